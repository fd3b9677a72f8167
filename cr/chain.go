package cr

// An Op says how a [Chain] takes in its step.
type Op uint8

// The operators of a chain.
const (
	Plus Op = iota
	Times
)

// A Chain is a chain of recurrences. The chain {init, +, step} over a loop variable
// starts at init and gains the value of step in each iteration; {init, *, step} is
// multiplied by it. The step may be a chain over the same loop, and both parts may be
// chains over outer loops, which are those of lower rank.
//
// What has no such form is kept as it is: a closed form such as k/2, or the sum or
// product of two chains that no rule joins. The zero Chain is 0. Chains are immutable.
type Chain struct {
	leaf Expr
	node *node // nil in a leaf
}

// A node is the recurrence {a, op, b} over loop or, with no loop, just a op b.
type node struct {
	loop *Sym
	op   Op
	a, b Chain
}

// NewChain returns {init, op, step} over the variable loop, which counts iterations
// from 0. Neither part may vary with a loop of higher rank, nor init with this one.
func NewChain(init Chain, op Op, step Chain, loop *Sym) Chain {
	if op == Plus && step.is(0) || op == Times && (step.is(1) || init.is(0)) {
		return init
	}
	return Chain{node: &node{loop, op, init, step}}
}

func (c Chain) is(v int64) bool { return c.node == nil && c.leaf.Is(v) }

// newton returns the chain of the polynomial in k with the given coefficients: its
// forward differences at 0, each made a chain by lift.
func newton(coeffs []Expr, k *Sym, lift func(Expr) Chain) Chain {
	table := make([]Expr, len(coeffs))
	for i := range table {
		table[i] = horner(coeffs, Int(int64(i)))
	}
	for i := 1; i < len(table); i++ {
		for j := len(table) - 1; j >= i; j-- {
			table[j] = table[j].Sub(table[j-1])
		}
	}
	var c Chain
	for i := len(table) - 1; i >= 0; i-- {
		c = NewChain(lift(table[i]), Plus, c, k)
	}
	return c
}

func leaf(e Expr) Chain { return Chain{leaf: e} }

// Closed returns c as an expression in its loop variables, if it has a closed form.
func (c Chain) Closed() (Expr, bool) {
	n := c.node
	if n == nil {
		return c.leaf, true
	}
	if e, ok := c.binomialSum(); ok {
		return e, true
	}
	a, okA := n.a.Closed()
	b, ok := n.b.Closed()
	if ok && n.loop != nil {
		if n.op == Plus {
			b, ok = Sum(b, n.loop)
		} else {
			b, ok = product(b, n.loop)
		}
	}
	switch {
	case !okA || !ok:
		return Expr{}, false
	case n.op == Plus:
		return a.Add(b), true
	}
	return a.Mul(b), true
}

// maxDegree keeps the factorials in denominators far from overflow.
const maxDegree = 10

// binomialSum is Newton's formula: {c0, +, c1, +, c2, ...} is the sum of ci*C(k, i).
func (c Chain) binomialSum() (Expr, bool) {
	k := c.node.loop
	sum, binomial := Expr{}, Int(1)
	for i := int64(0); k != nil && i <= maxDegree; i++ {
		coef, more := c, c.over(k) && c.node.op == Plus
		if more {
			coef, c = c.node.a, c.node.b
		} else if c.varies(k) {
			break
		}
		e, ok := coef.Closed()
		if sum = sum.Add(e.Mul(binomial)); !more || !ok {
			return sum, ok
		}
		binomial = binomial.Mul(k.Expr().Plus(-i)).Over(i + 1)
	}
	return Expr{}, false
}

// over reports whether c is a recurrence over k.
func (c Chain) over(k *Sym) bool {
	return c.node != nil && c.node.loop != nil && c.node.loop.hash == k.hash
}

// varies reports whether c depends on k.
func (c Chain) varies(k *Sym) bool {
	if c.node == nil {
		return c.leaf.Mentions(k)
	}
	return c.over(k) || c.node.a.varies(k) || c.node.b.varies(k)
}
