package recover

import (
	"errors"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/frontend/syntax"
)

// element writes what the pointer at a site points to, as in a[i][j]. If the
// pointer is just the value of a variable, it returns that name too.
func (p *planner) element(made *plan, n *syntax.Node, s site) (text, name string, err error) {
	full := sequenced(n)
	busy := func(v *syntax.Var) bool {
		return full.Has(func(m *syntax.Node) bool { return m.Target() == v })
	}
	holder, offset, err := p.holder(made, s, busy)
	if err != nil {
		return "", "", err
	}
	made.holders = append(made.holders, holder)
	facts := s.facts.And(p.inObject(value{e: offset, elem: s.elem})...)
	offset = p.settle(facts, offset)
	if offset.Is(0) && sameType(holder.Type.Elem, s.elem) {
		name = holder.Name
	}
	sp := p.speller(n, s.state, facts, busy)
	text = holder.Name
	for t := holder.Type.Elem; ; t = t.Elem {
		scale, sized := p.scale(t)
		last := sameType(t, s.elem)
		index, ok := offset.Quo(scale)
		if !last && t.Class == syntax.Array && sized {
			index, ok = p.row(facts, offset, scale)
		} else if !last {
			ok = false
		}
		if !ok || !sized {
			return "", "", errors.New("it does not keep to the rows of its array")
		}
		subscript, err := sp.spell(index)
		if err != nil {
			return "", "", err
		}
		if text += "[" + subscript.text + "]"; last {
			return text, name, nil
		}
		offset = offset.Sub(index.Mul(scale))
	}
}

// row returns the row in which an offset lies, if the rest is proved to stay within it.
func (p *planner) row(f *cr.Facts, offset, length cr.Expr) (cr.Expr, bool) {
	var rows cr.Expr
	for coef, m := range offset.Terms() {
		if q, ok := coef.Mul(m).Quo(length); ok && q.Integral() {
			rows = rows.Add(q)
		}
	}
	if n, fixed := length.Const(); fixed {
		rows = rows.Add(cr.Floor(offset.Offset(), cr.Int(n)))
	}
	for _, shift := range []int64{0, -1, 1} {
		if column := offset.Sub(rows.Plus(shift).Mul(length)); p.prove(f, cr.GE(column, zero), cr.LT(column, length)) {
			return rows.Plus(shift), true
		}
	}
	return zero, false
}

// holder returns the variable that will hold the base at a site, and the offset from it.
func (p *planner) holder(made *plan, s site, busy func(*syntax.Var) bool) (*syntax.Var, cr.Expr, error) {
	v, origin := made.pointer, s.base.origin
	if made.loop != nil {
		if start, set := p.loops[made.loop].before.vals[v]; set && start.base == s.base {
			return v, s.e.Sub(start.e), nil
		}
		return nil, zero, lostBase(s.value)
	}
	switch {
	case origin == nil:
		return nil, zero, lostBase(s.value)
	case !s.sees(origin):
	case origin != v && (origin.Volatile || v.Volatile || origin.Const && !v.Const):
	case origin.Type.Class == syntax.Array:
		return origin, s.e, nil
	case slices.Contains(p.walkers, origin):
		if p.whole[origin] && p.anchorsOf(origin) == 1 {
			return origin, s.e, nil
		}
	case s.vals[origin].equal(value{base: s.base}) && !busy(origin):
		return origin, s.e, nil
	}
	return nil, zero, errors.New("no variable holds its base")
}

// sequenced returns the largest expression around n whose side effects may come
// before or after n.
func sequenced(n *syntax.Node) *syntax.Node {
	var path []*syntax.Node
	for ; n.Kind < syntax.Block; n = n.Parent {
		path = append(path, n)
	}
	for _, m := range slices.Backward(path) {
		if m.Kind != syntax.Comma && m.Kind != syntax.Logical && m.Kind != syntax.Paren {
			return m
		}
	}
	return path[0]
}
