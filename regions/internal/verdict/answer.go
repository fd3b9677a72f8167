package verdict

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/prove"
	"dspcheck/regions/internal/state"
)

// An audit looks at what an entry leaves to its callers. An access stays bounded only
// if its condition is over what they control, and some caller could meet it. It is
// a task of the cache, and so knows of the program only what is listed here.
type audit struct {
	entry   *entry.Entry // without its registrations
	context contexts
	result  *engine.Result
	prover  *prove.Prover

	received  *reception
	isPrivate func(state.Place) bool
	stepped   func(field string) bool
}

// The contexts of an entry are what it is registered with.
type contexts struct {
	given   bool
	objects []*ir.Object
}

// An objection turns an access, given by its order, into a doubt.
type objection struct {
	access int
	cause  string
}

const onState = "it depends on state that other calls set"

// audit turns into doubts the accesses of the entry fn that nobody answers for.
func (info *Info) audit(fn *Func, r *engine.Result) {
	if !slices.ContainsFunc(r.Accesses, func(a *engine.Access) bool { return a.Verdict == engine.Bounded }) {
		return
	}
	t, e := info.Program.Memory.Task("audit", nil), info.Entries.Of(fn.Func)
	au := audit{
		entry: &entry.Entry{Func: e.Func, Kind: e.Kind}, context: info.contextsOf(e), result: r, prover: info.Program.NewProver(budget.AuditSteps),
		received: info.reception(t, r), isPrivate: memo.Question(t, info.Program.State.Private), stepped: memo.Question(t, info.Program.State.Stepped),
	}
	memo.Give(t, r)
	memo.Input(t, au.entry)
	memo.Input(t, &au.context)
	for _, o := range memo.Do(t, au.objections) {
		r.Overrule(r.Accesses[o.access], o.cause)
	}
}

func (info *Info) contextsOf(e *entry.Entry) (c contexts) {
	for _, r := range e.Registrations {
		if r.Context != nil {
			objects, _ := info.Alias.PointsTo(r.Context)
			c.given, c.objects = true, append(c.objects, objects...)
		}
	}
	return c
}

func (au audit) objections() (list []objection, dear bool) {
	for i, a := range au.result.Accesses {
		for _, n := range a.Needs {
			if a.Verdict != engine.Bounded {
				break
			}
			if cause := au.unanswered(n, a.Facts); cause != "" {
				list = append(list, objection{i, cause})
				break
			}
		}
	}
	return list, au.prover.Steps() >= budget.WorthKeeping || au.received.scope != nil
}

func (au audit) private(in *engine.Input) bool { return private(au.entry, in, au.isPrivate) }

// private reports whether an input is the program's own state, or lies behind a pointer that is.
func private(e *entry.Entry, in *engine.Input, isPrivate func(state.Place) bool) bool {
	for ; in != nil && in.Base != nil; in = in.Base.Input {
		if p := in.Place(); p.Object != nil && !e.Answerable() || isPrivate(p) {
			return true
		}
	}
	return false
}

// requiresPrivate reports whether the entry f asks its callers for something of its own state.
func (info *Info) requiresPrivate(r *engine.Result) bool {
	e := info.Entries.Of(r.Func)
	return slices.ContainsFunc(r.Summary.Requires, func(q engine.Requirement) bool {
		return !e.Answerable() || slices.ContainsFunc(q.Cond.E.Vars(), func(x *cr.Sym) bool {
			return private(e, r.Var(x).Input, info.Program.State.Private)
		})
	})
}

// unanswered says why no caller can be asked for n, which is needed where the facts hold, or returns "".
func (au audit) unanswered(n *engine.Need, facts *cr.Facts) string {
	vars := slices.Concat(n.Lo.Vars(), n.Hi.Vars())
	if n.Root.Sized {
		vars = append(vars, n.Root.Size.Vars()...)
	}
	stateful := slices.ContainsFunc(vars, func(x *cr.Sym) bool { return au.private(au.result.Var(x).Input) })
	switch {
	case n.Root.Sized && au.received.inAny(vars):
		return "it depends on received data"
	case n.Root.Kind == engine.Given:
		return au.unansweredPointer(n, facts, stateful)
	case stateful:
		return onState
	case !au.entry.Answerable():
		return "it depends on what unseen code passes to this " + au.entry.Kind.String()
	case n.Root.Object != nil && n.Root.Object.Storage == ir.Heap:
		return "it may not fit the block that the function allocates"
	case au.prover.Holds(n.Guard.And(cr.LT(n.Lo, n.Hi), cr.GE(n.Lo, cr.Expr{})), cr.LT(n.Root.Size, n.Hi)):
		return "no caller can keep it inside"
	case au.guarded(n):
		return "the function's own test does not keep it inside"
	}
	return ""
}

// guarded reports whether the function tests its inputs against about the size of
// the object, and so has taken on itself what it would otherwise leave to its callers.
func (au audit) guarded(n *engine.Need) bool {
	size, sized := n.Root.Size.Const()
	if !sized || n.Hi.IsConst() || n.Hi.Interval().Hi <= 2*size {
		return false
	}
	most, ok := au.prover.Upper(n.Guard, n.Hi, 0)
	end, fixed := most.Const()
	return ok && fixed && !formula.Enormous(most) && end > size && end <= 2*size
}

func (au audit) unansweredPointer(n *engine.Need, facts *cr.Facts, stateful bool) string {
	in := n.Root.Input
	switch {
	case au.private(in):
		return "the pointer is one that other calls set"
	case stateful && !au.belowCapacity(n, facts):
		return onState
	case in.Base == nil && entry.IsContext(in.Type) && !au.fitsContexts(n, facts):
		return "it may not fit the context that is registered with this " + au.entry.Kind.String()
	case in.Base != nil && !n.Hi.IsConst() && au.ownContext(in):
		return onState
	}
	return ""
}

// belowCapacity reports whether a need that moves with the program's state stays
// below a length that the callers supply, as a ring's head does in their buffer.
func (au audit) belowCapacity(n *engine.Need, facts *cr.Facts) bool {
	size := int64(1)
	if t := n.Root.Type; t != nil {
		size = max(t.Size, 1)
	}
	known := facts.And(cr.NE(n.Root.Address(), cr.Expr{}))
	if !au.prover.Holds(known, cr.GE(n.Lo, cr.Expr{})) {
		return false
	}
	// What follows a structure's header is a block of the program's own making.
	if n.Root.Input.Base == nil && n.Root.Type != nil && n.Root.Type.Kind == ir.Struct && au.movesWithin(n) {
		return au.prover.Holds(known, cr.LE(n.Hi, cr.Int(size)))
	}
	related := false
	for _, in := range au.result.Summary.Inputs {
		capacity := in.Val.E
		if in.Val.Root != nil || au.private(in) && !au.supplied(in) {
			continue
		}
		if au.prover.Holds(known.And(cr.GE(capacity, cr.Int(1))), cr.LE(n.Hi, capacity.Times(size))) {
			return true
		}
		related = related || slices.ContainsFunc(known.Conds(), func(c cr.Cond) bool {
			return c.E.Mentions(capacity.Sym()) && slices.ContainsFunc(n.Hi.Vars(), c.E.Mentions)
		})
	}
	// With no such length a constant limit will do, unless it is only about the end of the index's type.
	most, ok := au.prover.Upper(known, n.Hi, 0)
	return !related && ok && !formula.Enormous(most) && most.Interval().Hi <= n.Hi.Interval().Hi/2+size
}

// movesWithin reports whether the end of n depends on a field of the very structure that it is about.
func (au audit) movesWithin(n *engine.Need) bool {
	return slices.ContainsFunc(n.Hi.Vars(), func(x *cr.Sym) bool { return au.result.Var(x).Input.Base.Same(n.Root) })
}

// supplied reports whether an input is a field that the code only takes from its callers, if perhaps with a test.
func (au audit) supplied(in *engine.Input) bool {
	return in.Place().Object == nil && !au.stepped(in.Field)
}

// fitsContexts reports whether the objects that the entry is registered with are large enough for n.
func (au audit) fitsContexts(n *engine.Need, facts *cr.Facts) bool {
	return !slices.ContainsFunc(au.context.objects, func(o *ir.Object) bool {
		return o.Type == nil || o.Type.Size >= 0 && !au.prover.Holds(facts, cr.LE(n.Hi, cr.Int(o.Type.Size)))
	})
}

// ownContext reports whether an input lies behind a context that the program has registered itself.
func (au audit) ownContext(in *engine.Input) bool {
	for in.Base != nil && in.Base.Input != nil {
		in = in.Base.Input
	}
	return in.Base == nil && entry.IsContext(in.Type) && au.context.given
}
