package lower

import (
	"cmp"
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
	"dspcheck/regions/design"
)

// An attached is a comment with the declaration that it belongs to.
type attached struct {
	*Comment
	to decl
}

// A heading is the text of a function's declaration, up to its body or its end.
type heading struct {
	pos ir.Pos
	decl
	symbol *symbol
}

func byStart(a, b ir.Pos) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Col, b.Col))
}

// attachComments gives each comment to the function that it stands before or
// in, or whose prototype ends on the line where it starts.
func (u *unit) attachComments() {
	if len(u.in.Comments) == 0 {
		return
	}
	headings := u.headings()
	// from returns the last heading that starts at or before pos in its file.
	from := func(pos ir.Pos) *heading {
		i, found := slices.BinarySearchFunc(headings, pos, func(h heading, pos ir.Pos) int { return byStart(h.pos, pos) })
		if !found {
			i--
		}
		if i < 0 || headings[i].pos.File != pos.File {
			return nil
		}
		return &headings[i]
	}
	for i := range u.in.Comments {
		c := &u.in.Comments[i]
		h := from(c.Pos)
		if h == nil || h.def != nil || h.pos.EndLine != c.Pos.Line || c.Next.File == c.Pos.File && c.Next.Line == c.Pos.EndLine {
			h = from(c.Next)
			if h != nil && cmp.Or(cmp.Compare(c.Next.Line, h.pos.EndLine), cmp.Compare(c.Next.Col, h.pos.EndCol)) >= 0 {
				h = nil
			}
		}
		if h == nil {
			u.out.DesignErrors = append(u.out.DesignErrors, ir.DesignError{Pos: c.parse().Pos, Message: "the design does not stand before a function"})
			continue
		}
		h.symbol.comments = append(h.symbol.comments, attached{c, h.decl})
	}
}

func (c *Comment) parse() *design.Spec {
	return design.ParseComment(design.Text{Pos: c.Pos, Src: c.Text})
}

// headings lists the declarations of functions, by position.
func (u *unit) headings() []heading {
	var list []heading
	for _, s := range u.order {
		for _, d := range s.decls {
			if d.d.IsTypename() || d.d.Type().Kind() != cc.Function {
				continue
			}
			var last cc.Token
			if d.def != nil {
				last = d.def.CompoundStatement.Token
			} else {
				last = d.whole.Token
			}
			list = append(list, heading{span(u.in.Pos(firstToken(d.specs, d.d)), u.in.Pos(last)), d, s})
		}
	}
	slices.SortStableFunc(list, func(a, b heading) int { return byStart(a.pos, b.pos) })
	return slices.CompactFunc(list, func(a, b heading) bool { return byStart(a.pos, b.pos) == 0 })
}

// checkUnusedDesigns finds the errors in the designs that no lowered code needed.
func (u *unit) checkUnusedDesigns() {
	for _, s := range u.order {
		if len(s.comments) > 0 && s.state == untouched {
			u.try(s, func() { u.newDesigner(s).addComments() })
		}
	}
	for _, f := range u.in.DesignFiles {
		u.out.DesignErrors = append(u.out.DesignErrors, f.Errors...)
	}
	slices.SortFunc(u.out.DesignErrors, func(a, b ir.DesignError) int {
		return cmp.Or(byStart(a.Pos, b.Pos), cmp.Compare(a.Message, b.Message))
	})
	u.out.DesignErrors = slices.Compact(u.out.DesignErrors)
}

// A designer gathers the design of one function.
type designer struct {
	resolver
	symbol *symbol
	design ir.Design
	// unusable says that the design rests on something that the front end guessed.
	unusable bool
}

func (u *unit) newDesigner(s *symbol) *designer {
	t := u.symbolType(s)
	d := &designer{resolver: resolver{unit: u, function: s.name, result: t.elem}, symbol: s}
	d.params = u.paramsOf(s.main)
	return d
}

// designed reports whether the user has written a design for s.
func (u *unit) designed(s *symbol) bool {
	return len(s.comments) > 0 || slices.ContainsFunc(u.in.DesignFiles, func(f *design.File) bool { return f.Lookup(s.name) != nil })
}

// designOf returns the design of a function, or nil.
func (u *unit) designOf(s *symbol) *ir.Design {
	if u.designed(s) || s.annotated() {
		d := u.newDesigner(s)
		d.addComments()
		d.addEntries()
		d.addAnnotations()
		return d.finish()
	}
	return nil
}

func (d *designer) finish() *ir.Design {
	switch {
	case len(d.design.Errors) > 0:
		return &ir.Design{Pos: d.design.Pos, Errors: d.design.Errors}
	case d.unusable || d.design.Pos == ir.Pos{}:
		return nil
	}
	for _, o := range d.objects {
		d.reach(o)
	}
	return &d.design
}

// ownNames returns the names of the parameters, from the first of the
// declarations that has each.
func (d *designer) ownNames(first decl) []string {
	names := make([]string, len(d.params))
	for _, from := range slices.Concat([]decl{first, d.symbol.main}, d.symbol.decls) {
		for i, p := range d.paramsOf(from) {
			if i < len(names) && names[i] == "" && !slices.Contains(names, p.name) {
				names[i] = p.name
			}
		}
	}
	return names
}

func (d *designer) addComments() {
	for _, c := range d.symbol.comments {
		d.names, d.comment = d.ownNames(c.to), c.Comment
		d.add(c.parse())
	}
	d.out.DesignErrors = append(d.out.DesignErrors, d.design.Errors...)
}

func (d *designer) addEntries() {
	d.comment = nil
	for _, f := range d.in.DesignFiles {
		for _, e := range f.Lookup(d.symbol.name) {
			d.addEntry(e)
		}
	}
	if d.symbol.main.def != nil {
		d.out.DesignErrors = append(d.out.DesignErrors, d.design.Errors...)
	}
}

func (d *designer) addEntry(e design.Entry) {
	main := d.symbol.main
	if main.def == nil && (!main.isPrototype() || d.guessed(e.Name) != "") {
		d.giveUp(e.Pos, e.Name+" has no prototype")
		return
	}
	if d.names = e.Params; e.Params == nil {
		d.names = d.ownNames(main)
	}
	if len(d.names) != len(d.params) {
		d.design.Pos = cmp.Or(d.design.Pos, e.Pos)
		d.fail(design.Errorf(e.Pos, "the parameter list has %d names, but %s takes %d", len(d.names), e.Name, len(d.params)))
		return
	}
	d.add(e.Spec)
}

func (d *designer) fail(err *design.Error) {
	d.design.Errors = append(d.design.Errors, ir.DesignError(*err))
}

// giveUp drops the whole design: without one of its clauses it would mean something else.
func (d *designer) giveUp(pos ir.Pos, cause string) {
	if !d.unusable {
		d.unusable = true
		d.out.Gaps = append(d.out.Gaps, ir.Gap{Pos: pos, Cause: "the design of " + d.symbol.name + " is not used: " + cause})
	}
}

// part resolves one part of a design.
func (d *designer) part(pos ir.Pos, resolve func()) {
	if err, cause := attempt(resolve); err != nil {
		d.fail(err)
	} else if cause != "" {
		d.giveUp(pos, cause)
	}
}

func (d *designer) add(spec *design.Spec) {
	out := &d.design
	out.Pos = cmp.Or(out.Pos, spec.Pos)
	out.Errors = append(out.Errors, spec.Errors...)
	for _, r := range spec.Regions {
		d.part(r.Pos, func() { d.addRegion(d.region(r)) })
	}
	out.Requires = d.conditions(out.Requires, spec.Requires, false)
	out.Ensures = d.conditions(out.Ensures, spec.Ensures, true)
	for _, t := range spec.Untrusted {
		d.part(t.Pos, func() {
			out.Untrusted = append(out.Untrusted, ir.Clause{Pos: t.Pos, Text: t.String(), Term: d.value(d.parse(t, false)).term})
		})
	}
	out.ReceivesResult, out.Entry = out.ReceivesResult || spec.ReceivesResult, cmp.Or(out.Entry, spec.Entry)
	for _, list := range spec.Separate {
		pointers := make([]ir.Clause, len(list))
		for i, t := range list {
			pointers[i] = d.pointerClause(t, false)
		}
		out.Separate = append(out.Separate, pointers)
	}
	for _, c := range spec.Contexts {
		out.Contexts = append(out.Contexts, ir.Context{Pos: c.Pos, Input: d.edges(c.Input, false), Output: d.edges(c.Output, true)})
	}
}

// conditions adds to list those that it lacks: a header and a definition often
// say the same.
func (d *designer) conditions(list []ir.Clause, texts []design.Text, atReturn bool) []ir.Clause {
	for _, t := range texts {
		d.part(t.Pos, func() {
			term := d.condition(d.parse(t, atReturn))
			if term.Op == ir.Eq && term.Args[0].Op == ir.ItemSize && term.Args[0].Args[0].Op == ir.Result {
				d.design.ItemSize = term.Args[1]
			} else if !slices.ContainsFunc(list, func(c ir.Clause) bool { return c.Term.Equal(term) }) {
				list = append(list, ir.Clause{Pos: t.Pos, Text: t.String(), Term: term})
			}
		})
	}
	return list
}

func (d *designer) pointerClause(t design.Text, atReturn bool) ir.Clause {
	c := ir.Clause{Pos: t.Pos, Text: t.String()}
	d.part(t.Pos, func() { c.Term = d.pointer(d.parse(t, atReturn)).term })
	return c
}

func (d *designer) edges(list []design.Edge, atReturn bool) []ir.Edge {
	var edges []ir.Edge
	for _, e := range list {
		edges = append(edges, ir.Edge{Pointer: d.pointerClause(e.Pointer, atReturn), Func: e.Func, Name: e.Name})
	}
	return edges
}

func (d *designer) addRegion(r ir.Region) {
	if !slices.ContainsFunc(d.design.Regions, func(old ir.Region) bool {
		return old.Write == r.Write && old.Received == r.Received && old.Late == r.Late && old.Terminated == r.Terminated && old.Partial == r.Partial &&
			old.ElemSize == r.ElemSize && old.Base.Equal(r.Base) && old.First.Equal(r.First) && old.Last.Equal(r.Last)
	}) {
		d.design.Regions = append(d.design.Regions, r)
	}
}

func (d *designer) region(r design.Region) ir.Region {
	var p typed
	first, last := integerTerm(0), integerTerm(0)
	switch {
	case r.Base.Src == "":
		p = d.pointer(d.parse(r.First, false))
		last = d.distance(d.pointer(d.parse(r.Last, false)), p, r.Last.Pos)
	case r.First.Src == "":
		if p = d.pointer(d.parse(r.Base, false)); r.IsString {
			p.t, last = d.pointerTo(d.char), stringLength(p.term)
		}
	default:
		p = d.pointer(d.parse(r.Base, false))
		first, last = d.whole(d.parse(r.First, false)), d.whole(d.parse(r.Last, false))
	}
	region := d.elements(p, first, last, r.Pos)
	region.Text, region.Write = r.String(), r.Write
	region.Received, region.Late, region.Partial, region.Terminated = r.Received, r.Late, r.Partial, r.IsString && r.Write
	return region
}

// elements returns the region p[first..last]. An offset in p moves to the
// bounds, and rows of variable length are counted in their elements.
func (d *designer) elements(p typed, first, last *ir.Term, pos ir.Pos) ir.Region {
	row, size := d.stride(p, pos)
	base, offset := peel(p.term, size)
	one := integerTerm(1)
	if row != nil {
		first, last = combine(ir.Mul, first, row), combine(ir.Sub, combine(ir.Mul, plus(last, one), row), one)
	}
	return ir.Region{Pos: pos, Base: base, First: plus(offset, first), Last: plus(offset, last), ElemSize: size}
}
