package lower

import (
	"cmp"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
	"dspcheck/regions/design"
)

// annotated reports whether C's own annotations may give s a design.
func (s *symbol) annotated() bool {
	return slices.ContainsFunc(s.decls, func(d decl) bool {
		if d.isPrototype() {
			for l := innermost(d.d).ParameterTypeList.ParameterList; l != nil; l = l.ParameterList {
				if b := innermost(l.ParameterDeclaration.Declarator); b != nil && b.AssignmentExpression != nil {
					return true
				}
			}
		}
		return d.attributes().find("access") != nil
	})
}

// addAnnotations adds the regions of access attributes and array parameters.
func (d *designer) addAnnotations() {
	decls := slices.Concat([]decl{d.symbol.main}, d.symbol.decls)
	for _, from := range decls {
		d.names = d.ownNames(from)
		for _, a := range from.attributes() {
			if isAttribute(a, "access") {
				d.addAccess(a)
			}
		}
	}
	for _, from := range decls {
		d.names = d.ownNames(from)
		for i, p := range d.paramsOf(from) {
			if i < len(d.params) && p.bound != nil && p.bound.AssignmentExpression != nil {
				d.addArrayParam(i, p)
			}
		}
	}
}

// annotate adds the region of count elements at p, unless the design already
// names p. What C allows there but a design cannot say is simply no design.
func (d *designer) annotate(pos ir.Pos, name, length string, write bool, resolve func() (p typed, count *ir.Term)) {
	_, _ = attempt(func() {
		p, count := resolve()
		if count == nil || slices.ContainsFunc(d.design.Regions, func(r ir.Region) bool { return r.Base.Equal(p.term) }) {
			return
		}
		r := d.elements(p, integerTerm(0), combine(ir.Sub, count, integerTerm(1)), pos)
		if strings.ContainsAny(length, "<&|^?=") || strings.Contains(length, ">>") {
			length = "(" + length + ")"
		}
		r.Text, r.Write = name+"[0.."+length+"-1]", write
		if count.Op == ir.Const {
			r.Text = name + "[0.." + integerTerm(count.Int-1).String() + "]"
		}
		d.design.Pos, d.design.Regions = cmp.Or(d.design.Pos, pos), append(d.design.Regions, r)
	})
}

func (d *designer) addArrayParam(i int, p param) {
	length := p.bound.AssignmentExpression
	static := p.bound.Case == cc.DirectDeclaratorStaticArr || p.bound.Case == cc.DirectDeclaratorArrStatic
	pos := span(d.in.Pos(p.decl.Declarator.NameTok()), d.in.Pos(p.bound.Token2))
	d.annotate(pos, p.name, text(length), !p.t.elem.readOnly(), func() (typed, *ir.Term) {
		count := d.written(length, pos)
		if count.Op == ir.Const && !static {
			return typed{}, nil
		}
		return d.pointerValue(d.param(i), pos), count
	})
}

// written resolves an integer expression that stands in the C source.
func (r *resolver) written(e cc.ExpressionNode, pos ir.Pos) *ir.Term {
	if n, cause := r.integer(e); cause == "" {
		return integerTerm(n)
	}
	src := text(e)
	return r.whole(r.parseExpanded(design.Text{Pos: pos, Src: src}, src))
}

// addAccess handles access(mode, pointer, size), which counts parameters from 1.
func (d *designer) addAccess(a *cc.AttributeValue) {
	args := arguments(a.ArgumentExpressionList)
	if len(args) != 3 {
		return
	}
	var index [2]int
	for i, e := range args[1:] {
		t, n, ok := d.literal(unparen(e))
		if !ok || t.Kind != ir.Int || n < 1 || n > int64(len(d.params)) {
			return
		}
		index[i] = int(n - 1)
	}
	mode, pos := strings.Trim(text(args[0]), "_"), d.in.Pos(a.Token)
	if mode == "none" || d.params[index[1]].t.Kind != ir.Int {
		return
	}
	d.annotate(pos, cmp.Or(d.names[index[0]], "p"), cmp.Or(d.names[index[1]], "n"), mode != "read_only", func() (typed, *ir.Term) {
		return d.pointerValue(d.param(index[0]), pos), d.param(index[1]).term
	})
}

// addCountedRegions adds to the design of a lowered function the counted_by
// members that it uses, where a parameter points to their structure. A design
// speaks of the count at entry, so the function must not be able to change it.
func (u *unit) addCountedRegions(s *symbol, used []*member) {
	old := cmp.Or(s.obj.Design, &ir.Design{})
	if len(used) == 0 || len(old.Errors) > 0 {
		return
	}
	d := u.newDesigner(s)
	d.design, d.names = *old, d.ownNames(s.main)
	for i, p := range d.params {
		if p.t.Kind != ir.Pointer || p.t.elem.record == nil {
			continue
		}
		members := p.t.elem.record.byName
		for _, m := range used {
			if members[m.name] != m || m.countedBy.ArgumentExpressionList == nil {
				continue
			}
			count := members[text(m.countedBy.ArgumentExpressionList.AssignmentExpression)]
			if count == nil || count.t.Kind != ir.Int || !keeps(s.obj.Func, s.obj.Func.Params[i], m, count) {
				continue
			}
			pos := u.in.Pos(m.countedBy.Token)
			d.annotate(pos, p.name+"->"+m.name, p.name+"->"+count.name, true, func() (typed, *ir.Term) {
				whole := typed{t: p.t.elem, term: d.param(i).term, place: true}
				return d.pointerValue(d.member(whole, m.name, pos), pos), d.load(d.member(whole, count.name, pos), pos).term
			})
		}
	}
	s.obj.Design = d.finish()
}

// keeps reports whether f selects the member m through p, and leaves its count
// alone: it stores to no such member, and does nothing with p but select members.
func keeps(f *ir.Func, p *ir.Value, m, count *member) (selects bool) {
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			switch {
			case v.Op == ir.Store && (v.Field == count.field || v.Field == m.field):
				return false
			case v.Op == ir.PtrAdd && v.Int == 1 && v.Args[0] == p && v.Args[1].Op == ir.Const:
				selects = selects || v.Args[1].Int == m.offset
			case slices.ContainsFunc(v.Args, func(a *ir.Value) bool { return a == p || v.Op != ir.Load && selection(a, p, count) }) && (v.Op < ir.Eq || v.Op > ir.Le):
				return false
			}
		}
	}
	return selects
}

// selection reports whether v is the address of the member m of *p.
func selection(v, p *ir.Value, m *member) bool {
	return v.Op == ir.PtrAdd && v.Args[0] == p && v.Args[1].Op == ir.Const && v.Args[1].Int*v.Int == m.offset
}
