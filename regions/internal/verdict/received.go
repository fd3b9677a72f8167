package verdict

import (
	"cmp"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/origin"
)

// A reception tells which inputs of an entry are received data, which no caller controls.
type reception struct {
	called  bool
	origins *origin.Inquiry
	result  *engine.Result
	scope   *origin.Scope
	known   map[*engine.Input]bool
}

func (info *Info) reception(t *memo.Task, r *engine.Result) *reception {
	// A weak function that rivals replace is linked to no body.
	linked := cmp.Or(r.Func.Object.Linked().Func, r.Func)
	rc := &reception{called: len(info.Alias.Callers(linked)) > 0, origins: info.origins.For(t), result: r, known: map[*engine.Input]bool{}}
	memo.Input(t, &rc.called)
	return rc
}

// inAny reports whether one of the variables is received data. Where the program
// calls the entry too, those calls are judged by what they pass.
func (rc *reception) inAny(vars []*cr.Sym) bool {
	return !rc.called && slices.ContainsFunc(vars, func(x *cr.Sym) bool {
		in := rc.result.Var(x).Input
		if _, known := rc.known[in]; !known && in != nil && in.Base != nil && in.Type.Kind == ir.Int {
			rc.known[in] = rc.originOf(in).Kind == origin.Received
		}
		return rc.known[in]
	})
}

func (rc *reception) originOf(in *engine.Input) origin.Origin {
	f := rc.result.Func
	if rc.scope == nil {
		rc.scope = new(rc.origins.In(f))
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if x, ok := rc.result.Value(v); ok && v.Op == ir.Load && x.Root == nil && x.E.Equal(in.Val.E) {
				return rc.scope.At(v, b)
			}
		}
	}
	// Only a callee reads it.
	if p := in.Base.Input; p != nil && p.Base == nil && in.Field == "" {
		return rc.scope.Bytes(f.Params[p.Param], f.Blocks[0])
	}
	return origin.Origin{}
}

// requiresReceived reports whether an entry asks its callers for something of received data.
func (info *Info) requiresReceived(r *engine.Result) bool {
	if len(r.Summary.Requires) == 0 {
		return false
	}
	rc := info.reception(nil, r)
	return slices.ContainsFunc(r.Summary.Requires, func(q engine.Requirement) bool { return rc.inAny(q.Cond.E.Vars()) })
}
