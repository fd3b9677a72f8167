package cr

import "iter"

// An Op says how a [Chain] takes in its step.
type Op uint8

// The operators of a chain.
const (
	Plus Op = iota
	Times
	Over // divides by a positive step and rounds down, as a halving stride does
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
	if op == Plus && step.is(0) || op != Plus && (step.is(1) || init.is(0)) {
		return init
	}
	// {a, +, a*(r-1), *, r} is {a, *, r}.
	if op == Plus && step.geometric(loop) && init.Mul(step.node.b.Sub(number(1))).Equal(step.node.a) {
		op, step = Times, step.node.b
	}
	return Chain{node: &node{loop, op, init, step}}
}

func leaf(e Expr) Chain    { return Chain{leaf: e} }
func number(v int64) Chain { return leaf(Int(v)) }

func (c Chain) is(v int64) bool { return c.node == nil && c.leaf.Is(v) }

// Parts takes a recurrence apart, as [NewChain] put it together. It returns a nil
// loop for any other chain.
func (c Chain) Parts() (init Chain, op Op, step Chain, loop *Sym) {
	if c.node == nil || c.node.loop == nil {
		return c, Plus, Chain{}, nil
	}
	return c.node.a, c.node.op, c.node.b, c.node.loop
}

// Equal reports whether c and d are written alike. That decides the equality of
// polynomial and geometric chains, since each has one form.
func (c Chain) Equal(d Chain) bool {
	if c.node == nil || d.node == nil {
		return c.node == d.node && c.leaf.Equal(d.leaf)
	}
	sameLoop := c.node.loop == d.node.loop || d.node.loop != nil && c.over(d.node.loop)
	return sameLoop && c.node.op == d.node.op && c.node.a.Equal(d.node.a) && c.node.b.Equal(d.node.b)
}

// over reports whether c is a recurrence over k.
func (c Chain) over(k *Sym) bool {
	return c.node != nil && c.node.loop != nil && c.node.loop.hash == k.hash
}

// steps reports whether c is a recurrence over k with the given operator.
func (c Chain) steps(op Op, k *Sym) bool { return c.over(k) && c.node.op == op }

// geometric reports whether c is {a, *, r} over k, for an invariant r.
func (c Chain) geometric(k *Sym) bool { return c.steps(Times, k) && !c.node.b.varies(k) }

// varies reports whether c depends on k.
func (c Chain) varies(k *Sym) bool {
	if c.node == nil {
		return c.leaf.Mentions(k)
	}
	return c.over(k) || c.node.a.varies(k) || c.node.b.varies(k)
}

// innermost returns the loop of highest rank that c or d has a recurrence over, or nil.
func innermost(c, d Chain) *Sym {
	var k *Sym
	for _, n := range []*node{c.node, d.node} {
		if n == nil {
			continue
		}
		loop := n.loop
		if loop == nil {
			loop = innermost(n.a, n.b)
		}
		if k == nil || loop != nil && loop.rank > k.rank {
			k = loop
		}
	}
	return k
}

// mapParts rebuilds a node from f of its parts.
func (n *node) mapParts(f func(Chain) Chain) Chain {
	if n.loop == nil {
		return n.op.apply(f(n.a), f(n.b))
	}
	return NewChain(f(n.a), n.op, f(n.b), n.loop)
}

// Start returns the value of c in the first iteration of the loop k.
func (c Chain) Start(k *Sym) Chain {
	switch {
	case c.node == nil:
		return leaf(c.leaf.Subst(k, Expr{}))
	case c.over(k):
		return c.node.a
	}
	return c.node.mapParts(func(part Chain) Chain { return part.Start(k) })
}

// next returns c as it is one iteration of the loop k later.
func (c Chain) next(k *Sym) Chain {
	switch n := c.node; {
	case n == nil:
		return leaf(c.leaf.Subst(k, k.Expr().Plus(1)))
	case c.over(k):
		return NewChain(n.op.apply(n.a, n.b.Start(k)), n.op, n.b.next(k), k)
	}
	return c.node.mapParts(func(part Chain) Chain { return part.next(k) })
}

// Step returns the step function of c: what it gains in an iteration of the loop k,
// while the other loops stand still.
func (c Chain) Step(k *Sym) Chain {
	switch n := c.node; {
	case !c.varies(k):
		return Chain{}
	case c.steps(Plus, k):
		return n.b
	case c.steps(Times, k):
		return c.Mul(n.b.Sub(number(1)))
	case n != nil && n.op == Plus:
		return n.mapParts(func(part Chain) Chain { return part.Step(k) })
	}
	return c.next(k).Sub(c)
}

// Values yields c in iteration 0, 1, 2 and so on of the loop k, without end. It
// steps as the loop would, with one operation for each link, and needs no closed
// form. The values are chains over the other loops.
func (c Chain) Values(k *Sym) iter.Seq[Chain] {
	return func(yield func(Chain) bool) {
		for at := c; yield(at.Start(k)); {
			at = at.next(k)
		}
	}
}

// String writes c as {{x, +, n}, +, 1}. Links over the same loop share their braces.
func (c Chain) String() string { return c.format(false) }

// Labelled is [Chain.String] with the name of each loop: {{x, +, n}_i, +, 1}_j.
func (c Chain) Labelled() string { return c.format(true) }

func (c Chain) format(labels bool) string {
	n := c.node
	switch {
	case n == nil:
		return c.leaf.String()
	case n.loop == nil && n.op == Plus:
		return n.a.format(labels) + " + " + n.b.format(labels)
	case n.loop == nil:
		return n.a.operand(labels) + " " + n.op.String() + " " + n.b.operand(labels)
	}
	text := "{"
	for ; c.over(n.loop); c = c.node.b {
		text += c.node.a.format(labels) + ", " + c.node.op.String() + ", "
	}
	if text += c.format(labels) + "}"; labels {
		text += "_" + n.loop.name
	}
	return text
}

func (c Chain) operand(labels bool) string {
	switch {
	case c.node == nil:
		return c.leaf.operand()
	case c.node.loop == nil:
		return "(" + c.format(labels) + ")"
	}
	return c.format(labels)
}

// String returns "+", "*" or "/".
func (op Op) String() string { return [...]string{"+", "*", "/"}[op] }
