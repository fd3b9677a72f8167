// Package lower turns a checked C syntax tree into the IR.
//
// The parser is trusted for syntax, name resolution, literals and the layout of
// structures. Types and constants are worked out again here, from the syntax:
// the parser drops qualifiers, promotes as if int had 32 bits, and cannot say
// which sizes and values rest on a name that the front end made up. There is
// one evaluator. A constant expression is lowered like any other, into a
// function that is thrown away, and is constant if it folds.
//
// Work is done on demand, starting from the wanted definitions and following
// the addresses that remain in their finished bodies and images, so a header
// costs little more than its parsing.
//
// Every variable starts out in memory. [ir.Finish] inlines the small helpers
// and then promotes what it can to SSA values.
package lower

import (
	"cmp"
	"fmt"
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// A unit is the state of the lowering of one translation unit.
type unit struct {
	in  *Input
	out *ir.Unit

	int, char, void, size, ptrdiff *ctype

	basics      map[cc.Kind]*ctype
	words       [9]*ctype
	records     map[*cc.StructOrUnionSpecifier]*ctype
	unlaid      []*record
	enumerators map[*cc.Enumerator]enumValue
	enumOrder   map[*cc.Scope][]*cc.Enumerator
	trailing    map[*ir.Type]*record // see function.window

	symbols  map[string]*symbol // the names at file scope
	order    []*symbol          // as first declared
	symbolOf map[*ir.Object]*symbol
	locals   map[*cc.Declarator]*local
	reached  map[*ir.Object]bool
	modelled map[string]*modelUse
	current  *function // the definition being lowered, or nil
}

// Unit lowers a translation unit. What cannot be lowered becomes a Gap.
func Unit(in *Input) *ir.Unit {
	u := newUnit(in)
	u.declareAll()
	u.attachComments()
	for _, s := range u.order {
		if u.wanted(s) {
			u.try(s, func() { u.reach(u.object(s)) })
		}
	}
	for i := 0; i < len(u.out.Objects); i++ { //nolint:intrange // the list grows meanwhile
		o := u.out.Objects[i]
		if s := u.symbolOf[o]; s != nil {
			u.define(s)
		}
		for used := range o.Uses() {
			u.reach(used)
		}
	}
	u.attachModels()
	u.checkUnusedDesigns()
	for _, o := range u.out.Objects {
		if o.Func != nil {
			u.openTrailingArrays(o.Func)
			u.out.Funcs = append(u.out.Funcs, o.Func)
		}
	}
	slices.SortFunc(u.out.Funcs, func(a, b *ir.Func) int {
		return cmp.Compare(u.symbolOf[a.Object].main.d.Visible(), u.symbolOf[b.Object].main.d.Visible())
	})
	return u.out
}

func newUnit(in *Input) *unit {
	u := &unit{
		in:          in,
		out:         &ir.Unit{File: in.File, PointerBits: in.PointerBits},
		basics:      map[cc.Kind]*ctype{},
		records:     map[*cc.StructOrUnionSpecifier]*ctype{},
		enumerators: map[*cc.Enumerator]enumValue{},
		enumOrder:   map[*cc.Scope][]*cc.Enumerator{},
		trailing:    map[*ir.Type]*record{},
		symbols:     map[string]*symbol{},
		symbolOf:    map[*ir.Object]*symbol{},
		locals:      map[*cc.Declarator]*local{},
		modelled:    map[string]*modelUse{},
		reached:     map[*ir.Object]bool{},
	}
	u.int, u.char, u.void = u.basic(cc.Int), u.basic(cc.Char), u.basic(cc.Void)
	u.out.WideChar = u.wideChar()
	u.size = u.unsigned(int64(in.PointerBits / 8)).named("size_t")
	if t := in.AST.SizeT; t != nil && !cc.IsSignedInteger(t) {
		u.size = u.basic(t.Kind()).named("size_t")
	}
	u.ptrdiff = u.size.named("ptrdiff_t")
	u.ptrdiff.Signed = true
	return u
}

// wanted reports whether s is lowered even if nothing in the unit refers to it.
func (u *unit) wanted(s *symbol) bool {
	switch d := s.main; {
	case d.def != nil:
		return u.in.Wanted == nil || u.in.Wanted(d.def)
	case !s.definesVariable() || s.name == "__predefined_declarator" || u.guessed(s.name) != "":
		return false
	}
	return !s.static() || s.attributes().find("used", "section") != nil
}

// reach adds an object to the unit.
func (u *unit) reach(o *ir.Object) {
	if !u.reached[o] {
		u.reached[o] = true
		u.out.Objects = append(u.out.Objects, o)
	}
}

func (u *unit) guessed(name string) (cause string) {
	if u.in.Guessed == nil {
		return ""
	}
	return u.in.Guessed(name)
}

// An unsupported is the panic with which the lowering gives up on valid C.
type unsupported string

// try does some work on s, and turns a panic into a gap.
func (u *unit) try(s *symbol, work func()) {
	defer func(current *function) {
		u.current = current
		r := recover()
		if r == nil {
			return
		}
		gap := ir.Gap{Pos: u.in.Pos(s.main.d.NameTok()), Cause: fmt.Sprint("internal error: ", r)}
		if what, ok := r.(unsupported); ok {
			gap.Cause = string(what) + " is not supported"
		}
		if s.main.def != nil {
			gap.Func = s.name
		}
		u.out.Gaps = append(u.out.Gaps, gap)
	}(u.current)
	u.current = nil
	work()
}
