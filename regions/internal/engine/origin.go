package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// Passes returns the value that the call gives an input of any evaluation of its
// callee. One in memory is known only if the callee's summary speaks of it.
func (c *Call) Passes(in *Input) (Val, bool) {
	if in.Base == nil {
		if in.Param >= len(c.Args) {
			return Val{}, false
		}
		return c.Args[in.Param], c.Args[in.Param].valid
	}
	for _, known := range c.inputs() {
		if v, ok := c.bound[known]; ok && known.samePlace(in) {
			return v, v.valid
		}
	}
	return Val{}, false
}

func (c *Call) inputs() []*Input {
	if c.Summary == nil {
		return nil
	}
	return c.Summary.Inputs
}

// samePlace reports whether two inputs, of any evaluations of one function, are read from the same place.
func (in *Input) samePlace(other *Input) bool {
	switch {
	case in.Base == nil || other.Base == nil:
		return in.Base == other.Base && in.Param == other.Param
	case in.Offset != other.Offset || in.Type.Kind != other.Type.Kind:
		return false
	case in.Base.Input == nil || other.Base.Input == nil:
		return in.Base.Object == other.Base.Object
	}
	return in.Base.Input.samePlace(other.Base.Input)
}

// Global reports whether r is an object that exists once, and so is the same root in every function.
func (r *Root) Global() bool { return r.Kind == Object && r.rank == 0 }

// Pointer returns the front end's pointer that r counts from in f, if it is a
// parameter or is Unknown, or else nil.
func (r *Root) Pointer(f *ir.Func) *ir.Value {
	if r.Kind == Given && r.Input.Base == nil {
		return f.Params[r.Input.Param].Source()
	}
	return r.from
}

// Detached returns an Unknown root for use outside its evaluation, where it is the same as no other.
func (r *Root) Detached() *Root {
	s := *r
	s.Object = new(ir.Object)
	return &s
}

// Address returns the address of offset 0 in r. That of a Given root is its input times the size of an element.
func (r *Root) Address() cr.Expr { return r.addr }

// Exact reports whether p is known, and is not merely congruent to its expression.
func (p Val) Exact() bool { return p.valid && p.slack == 0 }

// Branches views p as a choice between two values, if it is one.
func (p Val) Branches() (c cr.Cond, then, otherwise Val, ok bool) {
	if p.Root != nil && p.Root.Kind == Choice {
		then, otherwise = p.arms()
		return p.Root.Cond, then, otherwise, true
	}
	if x := p.E.Sym(); p.Root == nil && x != nil && x.Kind() == cr.KindIf {
		c, a, b, _ := x.Branches()
		return c, integer(a), integer(b), true
	}
	return c, p, p, false
}

// Within reports whether r is made anew, or chosen anew, in each iteration of l.
func (r *Root) Within(l *Loop) bool { return r.born() >= l.Counter.Rank() }
