package engine

import (
	"context"
	"sync"

	"dspcheck/alias"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/prove"
	kept "dspcheck/regions/internal/state"
)

// A Program is what the evaluation of one function knows about the others. It is
// safe for concurrent use.
type Program struct {
	run       context.Context // cancels every evaluation
	alias     *alias.Info
	summaries func(*ir.Func) *Summary
	// Entries and State say how the program runs, and what it keeps between calls.
	Entries *entry.Set
	State   *kept.Index
	// Memory keeps evaluations from one run to the next. It may be nil.
	Memory *memo.Memory

	frames map[*ir.Object][]*kept.Frame // by function; set between evaluations, by Assume
	tables tables
}

// tables remembers the ranges of the values in constant tables.
type tables struct {
	mu     sync.Mutex
	ranges map[column]columnRange
}

type columnRange struct {
	cr.Interval
	ok bool
}

// NewProgram returns a Program. Summaries gives nil for a function that has not
// been evaluated; it is asked only about callees of the function in hand.
func NewProgram(run context.Context, prog *ir.Program, info *alias.Info, memory *memo.Memory, summaries func(*ir.Func) *Summary) *Program {
	entries := entry.Find(prog, info)
	return &Program{
		run: run, alias: info, summaries: summaries, Memory: memory, Entries: entries, State: kept.New(prog, info, entries),
		tables: tables{ranges: map[column]columnRange{}},
	}
}

// Assume lets the evaluations that follow rely on the invariants of the frames.
// Each costs at every read of its cells, so a function gets only those that it wants.
func (p *Program) Assume(frames []*kept.Frame, wants func(*ir.Func, *kept.Frame) bool) {
	p.frames = map[*ir.Object][]*kept.Frame{}
	for _, fr := range frames {
		for _, f := range fr.Served() {
			if wants(f, fr) {
				p.frames[f.Object] = append(p.frames[f.Object], fr)
			}
		}
	}
}

// Frames returns the frames whose invariants f relies on.
func (p *Program) Frames(f *ir.Func) []*kept.Frame { return p.frames[f.Object] }

// NewProver returns a prover that stops when the run is cancelled.
func (p *Program) NewProver(steps int) *prove.Prover { return prove.New(p.run, steps) }

// summary returns the summary of a callee, or nil.
func (e *evaluator) summary(callee *ir.Object) *Summary {
	switch {
	case callee.Func == nil:
		return nil
	case callee == e.fn.Object.Linked():
		return e.opts.self
	}
	return e.prog.Summary(callee.Func)
}

func (p *tables) columnRange(col column) (cr.Interval, bool) {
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
