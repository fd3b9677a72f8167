package engine

import (
	"context"
	"slices"
	"sync"

	"dspcheck/alias"
	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// A Program is what the evaluation of one function knows about the others. It is
// safe for concurrent use.
type Program struct {
	run       context.Context // cancels every evaluation
	alias     *alias.Info
	summaries func(*ir.Func) *Summary
	// The early functions may run before main. The concurrent ones are the
	// handlers, and the tasks and callbacks that unseen code is given.
	early, concurrent []*ir.Func

	invariants map[slot]cr.Interval // set between evaluations, by Infer

	mu         sync.Mutex
	ranges     map[column]columnRange
	interrupts map[*ir.Object][]*ir.Func
	footprints map[*ir.Func]footprint
}

type columnRange struct {
	cr.Interval
	ok bool
}

// NewProgram returns a Program. Summaries gives nil for a function that has not
// been evaluated; it is asked only about callees of the function in hand.
func NewProgram(run context.Context, prog *ir.Program, info *alias.Info, summaries func(*ir.Func) *Summary) *Program {
	p := &Program{
		run: run, alias: info, summaries: summaries,
		ranges: map[column]columnRange{}, interrupts: map[*ir.Object][]*ir.Func{}, footprints: map[*ir.Func]footprint{},
	}
	for _, f := range prog.Funcs {
		starts := slices.ContainsFunc(info.Callees(f), IsMain)
		if starts || Handler(info, f) {
			p.early = append(p.early, f)
		}
		if !starts && (Handler(info, f) || info.Entry(f) && info.AddressTaken(f.Object)) {
			p.concurrent = append(p.concurrent, f)
		}
	}
	return p
}

// summary returns the summary of a callee, or nil.
func (e *evaluator) summary(callee *ir.Object) *Summary {
	switch {
	case callee.Func == nil:
		return nil
	case callee == e.fn.Object.Linked():
		return e.opts.self
	}
	return e.prog.summaries(callee.Func)
}

// constant reports whether o always holds its initial image.
func (p *Program) constant(o *ir.Object) bool {
	if o.Init == nil || o.Weak {
		return false
	}
	return o.ReadOnly() || o.Storage == ir.Global && !p.alias.Escapes(o) && len(p.alias.Writers(o)) == 0
}

// fresh reports whether main finds o as it was initialised, and no interrupt changes it.
func (p *Program) fresh(o *ir.Object) bool {
	return o.Init != nil && !o.Weak && !slices.ContainsFunc(p.early, func(f *ir.Func) bool {
		return len(p.alias.Writers(o)) > 0 && p.alias.MayModify(f, o)
	})
}

// Handler reports whether f is, or looks like, an interrupt handler: nobody calls
// it, and it has nothing but globals to work on.
func Handler(info *alias.Info, f *ir.Func) bool {
	return f.Interrupt || len(f.Params) == 0 && !IsMain(f) && info.Entry(f) && len(info.Callers(f)) == 0
}

// reaches reports whether a pointer with a Given or Unknown root may point into
// an object, and whether the code shows that it does.
func (p *Program) reaches(r, object *Root) (may, shown bool) {
	o := object.Object
	if r.Kind == Given && object.rank != 0 || !p.alias.AddressTaken(o) && !p.alias.Escapes(o) {
		return false, false
	}
	if r.Kind != Unknown {
		return true, false
	}
	if r.from == nil {
		return true, true
	}
	objects, complete := p.alias.PointsTo(r.from)
	shown = slices.Contains(objects, o.Linked())
	return shown || !complete && p.alias.Escapes(o), shown
}

func (p *Program) columnRange(col column) (cr.Interval, bool) {
	if col.last-col.first < 16*col.step {
		return col.scan()
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	r, ok := p.ranges[col]
	if !ok {
		r.Interval, r.ok = col.scan()
		p.ranges[col] = r
	}
	return r.Interval, r.ok
}

// DesignOf returns the design of a function, or nil if it has none that parses.
func DesignOf(o *ir.Object) *ir.Design {
	for _, d := range []*ir.Design{o.Linked().Design, o.Design} {
		if d != nil && len(d.Errors) == 0 {
			return d
		}
	}
	return nil
}

// calleeDesign returns the design that a call of callee must meet. The caller's
// unit may see one on a prototype that the definition's unit does not.
func calleeDesign(call *ir.Value, callee *ir.Object) *ir.Design {
	if f := call.Args[0]; f.Op == ir.Addr {
		return DesignOf(f.Object)
	}
	return DesignOf(callee)
}
