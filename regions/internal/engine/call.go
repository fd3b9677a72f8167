package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/role"
	kept "dspcheck/regions/internal/state"
	"slices"
)

// A Call is a call that can be reached, of one of its possible callees.
type Call struct {
	Value   *ir.Value
	Callee  *ir.Object // nil if it is not known
	Args    []Val
	Facts   *cr.Facts
	Loop    *Loop
	Summary *Summary   // nil if the callee has no body, or is part of a recursion
	Design  *ir.Design // nil if it has none

	bound map[*Input]Val // the inputs of Summary that mattered
}

func (e *evaluator) call(v *ir.Value) Val {
	args := make([]Val, len(v.Args)-1)
	for i, a := range v.Args[1:] {
		if args[i] = e.exact(a); a.Type.Kind == ir.Int {
			e.lend(a)
		} else if f := v.Callee(); f == nil || f.Func == nil && calleeDesign(v, f) == nil {
			e.release(args[i])
		}
	}
	callees, complete := e.callees(v)
	if !complete && v.Callee() != nil {
		// A weak function may be the one that runs, or another may take its place.
		before := e.cur
		e.callOne(callees[0], args)
		e.cur = before
		e.unseen(callees[0].Func, "a function that may be replaced")
		return e.unseen(nil, "a function that may be replaced")
	}
	if !complete || len(callees) > budget.Targets || len(callees) == 0 {
		e.noteCall(&Call{Args: args})
		for _, f := range callees {
			if f.Func != nil || DesignOf(f) != nil {
				e.inapplicable("the call has too many or unknown targets")
				break
			}
		}
		for _, f := range callees {
			if f.Func != nil {
				e.apply(&write{all: true, callee: f.Func, cause: "a call through a pointer"})
			}
		}
		return e.unseen(nil, "a call through a pointer")
	}
	before := e.cur
	var ways []*junction
	results := make([]Val, len(callees))
	for i, f := range callees {
		e.cur = before
		if results[i] = e.callOne(f, args); e.cur.mem != nil {
			ways = append(ways, &junction{state: e.cur, way: i})
		}
	}
	j := e.merge(ways)
	if j == nil || v.Type == nil || e.roles.Of(v) == role.Ignored {
		return Val{}
	}
	return e.pick(j, v.Type, func(i int) Val { return e.coerce(results[i], resultType(callees[i], v), v.Type) })
}

func resultType(f *ir.Object, call *ir.Value) *ir.Type {
	if f.Func != nil && f.Func.Result != nil {
		return f.Func.Result
	}
	return call.Type
}

// coerce passes x, of type from, as the type to. The two differ only where a
// declaration does not match its definition.
func (pt *point) coerce(x Val, from, to *ir.Type) Val {
	switch {
	case !x.valid || from.Kind != to.Kind || (x.Root != nil) != (to.Kind == ir.Pointer):
		return pt.datum(to, "a declaration that does not match its definition")
	case to.Kind == ir.Int && (from.Bits != to.Bits || from.Signed != to.Signed):
		return pt.settle(recast(x, from, to), to, role.Followed)
	}
	return x
}

// callees returns the functions that a call may reach here, and whether that is all.
func (e *evaluator) callees(v *ir.Value) ([]*ir.Object, bool) {
	if f := v.Callee(); f != nil {
		_, only := e.prog.Targets(v.Source())
		return []*ir.Object{f}, only || f.Func == nil || calleeDesign(v, f) != nil
	}
	var known []*ir.Object
	for _, r := range e.target(v.Args[0]).Root.Leaves() {
		switch {
		case r.Kind == Object && r.Object.Storage == ir.Function:
			known = append(known, r.Object)
		case r.Kind != Null:
			return e.prog.Targets(v.Source())
		}
	}
	return known, true
}

func (e *evaluator) noteCall(c *Call) {
	if e.guessing == 0 {
		if c.Value, c.Facts = e.at, e.cur.facts; e.loop != nil {
			c.Loop = e.loop.info
		}
		e.found.Calls = append(e.found.Calls, c)
	}
}

// unseen evaluates a call of f, or of code that is not in the program, knowing nothing of it.
func (e *evaluator) unseen(f *ir.Func, what string) Val {
	e.apply(&write{all: true, callee: f, cause: "memory after " + what})
	return e.datum(e.at.Type, "the result of "+what)
}

// inapplicable records that what a callee needs could not be checked here.
func (e *evaluator) inapplicable(cause string) {
	if e.guessing == 0 {
		e.found.Checks = append(e.found.Checks, &Check{Kind: Applies, Value: e.at, Facts: e.cur.facts, Cause: cause})
	}
}

func (e *evaluator) callOne(f *ir.Object, args []Val) Val {
	c := &Call{Callee: f, Args: args, Summary: e.summary(f), Design: calleeDesign(e.at, f)}
	e.noteCall(c)
	if c.Design != nil {
		return e.callDesigned(c)
	}
	if c.Summary != nil {
		return e.callSummarised(c, true)
	}
	if kept.ReturnsTwice(f) {
		e.apply(&write{all: true, later: true, callee: e.fn.Object.Linked().Func, cause: "memory after a long jump"})
	}
	if f.Func == nil {
		return e.unseen(nil, "a function without a body")
	}
	e.inapplicable("the call is recursive and has no design")
	return e.unseen(f.Func, "a recursive call")
}

// callSummarised applies a callee's summary. If valid is false, the call is not
// known to meet the design that the summary was made under.
func (e *evaluator) callSummarised(c *Call, valid bool) Val {
	s := c.Summary
	if e.prover.Overdrawn() {
		e.inapplicable(budgetSpent)
		return e.unseen(c.Callee.Func, "a call that the budget did not reach")
	}
	b := e.bind(c)
	b.recallInputs()
	c.bound = b.inputs
	writes := b.writes()
	if valid && (!b.meetsRequirements() || !b.independent(writes)) {
		e.inapplicable(b.failure)
		valid = false
	}
	if e.guessing == 0 {
		for _, n := range s.Needs {
			b.need(n)
		}
	}
	if !valid {
		return e.unseen(c.Callee.Func, "a call that is not known to be safe")
	}
	if !s.Returns {
		e.cur = state{}
		return Val{}
	}
	// All that the callee read is read before anything is written.
	result, post := b.val(s.Result), b.facts(s.Post)
	stores := make([][2]Val, len(s.Stores))
	for i, st := range s.Stores {
		stores[i] = [2]Val{b.root(st.Root).plus(cr.Int(st.Offset)), b.val(st.Value)}
	}
	for _, w := range writes {
		if w.all {
			e.apply(&w.write)
		} else {
			e.store(w.at, w.write)
		}
	}
	for i, st := range s.Stores {
		w := scalarWrite(st.Type, st.Field, stores[i][1])
		w.remote = true
		e.store(stores[i][0], w)
	}
	if e.asserts = e.asserts || s.asserts; s.asserts && slices.ContainsFunc(post.Conds(), func(c cr.Cond) bool { return e.prover.Glance(e.cur.facts, c.Not()) }) {
		e.inapplicable(failedAssert)
	}
	e.cur.facts = e.cur.facts.Concat(post)
	return result
}

// operandRole says how much the i'th operand of a call matters to its callee.
func (e *evaluator) operandRole(call *ir.Value, i int) role.Role {
	callee := call.Callee()
	if i == 0 || callee == nil || call.Args[i].Type.Kind == ir.Pointer || calleeDesign(call, callee) != nil {
		return role.Length
	}
	if s := e.summary(callee); s != nil && s.lengths[i-1] {
		return role.Length
	}
	return role.Followed
}
