package depend

import (
	"cmp"
	"fmt"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
)

// A ref is an access to the bytes lo up to hi of one whole object or pointee.
type ref struct {
	*engine.Access
	base   *engine.Root // neither a Member nor a Choice
	lo, hi cr.Expr
	facts  *cr.Facts
	named  *engine.Root   // the member, or else base
	inner  []*engine.Loop // the loops around it inside the tested one, outermost first

	extents map[int64]extent // by rank
}

func (r *ref) name() string { return describe.Name(r.named) }

// refs returns the accesses that the iterations may share, in block order.
func (t *tester) refs() []*ref {
	var list []*ref
	for _, a := range t.Accesses {
		if a.Value.Op != ir.Call && t.loop.Loop.Contains(a.Value.Block) {
			list = t.split(list, a, a.Root, a.Lo, a.Hi, a.Facts)
		}
	}
	return list
}

// split adds a ref for each root that an access chooses among.
func (t *tester) split(list []*ref, a *engine.Access, root *engine.Root, lo, hi cr.Expr, f *cr.Facts) []*ref {
	if root.Kind == engine.Choice {
		c := root.Cond
		list = t.split(list, a, root.Then, lo.Given(c), hi.Given(c), f.And(c))
		return t.split(list, a, root.Else, lo.Given(c.Not()), hi.Given(c.Not()), f.And(c.Not()))
	}
	r := &ref{Access: a, named: root, extents: map[int64]extent{}}
	for ; root.Kind == engine.Member; root = root.Parent {
		// Staying inside a row is what keeps a[i][j] apart from a[i+1][j].
		f = f.And(cr.GE(lo, cr.Int(0)), cr.LE(hi, root.Size))
		lo, hi = lo.Add(root.Start), hi.Add(root.Start)
	}
	if root.Type != nil && root.Type.Kind == ir.Array {
		r.named = root
	}
	if root.Kind == engine.Null || t.private(root) {
		return list
	}
	r.base, r.lo, r.hi, r.facts, r.inner = root, lo, hi, f, t.loopsAround(a.Loop)
	return append(list, r)
}

// loopsAround returns l and the loops between it and the tested one, outermost first.
func (t *tester) loopsAround(l *engine.Loop) []*engine.Loop {
	if l == t.loop {
		return nil
	}
	return append(t.loopsAround(l.Parent), l)
}

// private reports whether each iteration has its own instance of root.
func (t *tester) private(root *engine.Root) bool {
	if root.Kind != engine.Unknown && slices.Contains(t.Private, root.Name) && t.privateName(root) {
		return true
	}
	if root.Kind != engine.Object {
		return false
	}
	// Locals of fixed size are all made at the entry, wherever they are declared.
	o, loop := root.Object, t.loop.Loop.Extent
	return root.Within(t.loop) || o.Storage == ir.Local && o.Pos.File == loop.File &&
		before(loop.Line, loop.Col, o.Pos.Line, o.Pos.Col) && before(o.Pos.Line, o.Pos.Col, loop.EndLine, loop.EndCol)
}

// privateName reports whether a clause that names root means its memory. For a
// pointer it means only the pointer, unless it names a section such as p[0:n].
func (t *tester) privateName(root *engine.Root) bool {
	return root.Kind == engine.Object || slices.Contains(t.Private, root.Name+"[]")
}

func before(line, col, otherLine, otherCol int32) bool {
	return cmp.Or(cmp.Compare(line, otherLine), cmp.Compare(col, otherCol)) < 0
}

// separate reports whether the roots alone deal with a pair, by keeping it apart
// or by leaving a doubt. If not, the two count from the same address.
func (t *tester) separate(a, b *ref) bool {
	x, y := a.base, b.base
	switch {
	case x.Same(y) && !x.Within(t.loop):
		return false
	case x.Kind == engine.Object && y.Kind == engine.Object:
	case t.unreachable(x, y) || t.unreachable(y, x):
	case x.Kind == engine.Unknown || y.Kind == engine.Unknown:
		if !t.disjoint(a, b) {
			if x.Kind != engine.Unknown {
				a = b
			}
			t.doubt(a.Value.Pos, fmt.Sprintf("the address at line %d depends on %s", a.Value.Pos.Line, a.base.Cause))
		}
	case !restricted(x) && !restricted(y):
		names := [2]string{describe.Name(x), describe.Name(y)}
		if !slices.Contains(t.answer.Distinct, [2]string{names[1], names[0]}) {
			t.answer.Distinct = appendNew(t.answer.Distinct, names)
		}
	}
	return true
}

func restricted(r *engine.Root) bool {
	return r.Input != nil && r.Input.Base == nil && r.Input.Type.Restrict
}

// unreachable reports whether object is one that the other root cannot lead to,
// or that nothing writes.
func (t *tester) unreachable(object, other *engine.Root) bool {
	if object.Kind != engine.Object {
		return false
	}
	o := object.Object
	return o.ReadOnly() || other.Kind != engine.Unknown && o.Storage != ir.Global || !t.alias.AddressTaken(o) && !t.alias.Escapes(o)
}

// disjoint reports whether the whole program gives two accesses no common target.
func (t *tester) disjoint(a, b *ref) bool {
	xs, allX := t.alias.PointsTo(a.Value.Source().Args[a.Operand])
	ys, allY := t.alias.PointsTo(b.Value.Source().Args[b.Operand])
	if !allX {
		xs, ys, allX, allY = ys, xs, allY, allX
	}
	return allX && len(xs) > 0 && !slices.ContainsFunc(xs, func(o *ir.Object) bool {
		return slices.Contains(ys, o) || !allY && t.alias.Escapes(o)
	})
}

// precedes reports whether a comes before b in the text of one iteration.
func (t *tester) precedes(a, b *ref) bool {
	x, y := a.Value, b.Value
	switch {
	case x == y:
		return !a.Write && b.Write
	case x.Block == y.Block:
		return slices.Index(x.Block.Values, x) < slices.Index(x.Block.Values, y)
	case leads(x.Block, y.Block):
		return true
	case leads(y.Block, x.Block):
		return false
	}
	p, q := outermost(x), outermost(y)
	return before(p.Line, p.Col, q.Line, q.Col)
}

// outermost returns where v stands in the text of the function.
func outermost(v *ir.Value) ir.Pos {
	pos := v.Pos
	for s := v.Via; s != nil; s = s.Outer {
		pos = s.Pos
	}
	return pos
}

// leads reports whether control can pass from one block to another, without
// going round a loop that holds both.
func leads(from, to *ir.Block) bool {
	seen := map[*ir.Block]bool{}
	for work := []*ir.Block{from}; len(work) > 0; work = work[1:] {
		for _, next := range work[0].Succs {
			if back := next.Index <= work[0].Index; !seen[next] && (!back || !next.Loop.Contains(to)) {
				seen[next], work = true, append(work, next)
			}
		}
	}
	return seen[to]
}
