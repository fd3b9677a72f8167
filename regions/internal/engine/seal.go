package engine

import (
	"sync"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/internal/snapshot"
	"dspcheck/regions/internal/memo"
)

// begin returns a task that evaluates f, and its world.
func (p *Program) begin(stage string, f *ir.Func) (*memo.Task, *world) {
	t := p.Memory.Task(stage, f)
	// A function may be evaluated both before and after the invariants are found, and each time has its record.
	memo.Input(t, new(p.frames != nil))
	return t, newWorld(p, t, f, p.frames[f.Object])
}

// seal lets other cached work depend on r, which is the result of t, or on its summary.
func seal(t *memo.Task, r *Result) *Result {
	receipt := t.Receipt()
	if r == nil || receipt == nil {
		return r
	}
	r.receipt, r.seal = receipt, sync.OnceValue(r.whole)
	if s := r.Summary; s != nil {
		s.seal = sync.OnceValue(func() *memo.Seal { return s.outline(receipt) })
	}
	return r
}

// Seal stands for all of the result. So nothing in it may be changed, but by [Result.Overrule].
func (r *Result) Seal() *memo.Seal {
	if r.seal == nil {
		return nil
	}
	return r.seal()
}

// Overrule makes a doubt of one of the accesses.
func (r *Result) Overrule(a *Access, cause string) {
	if a.Verdict, a.Cause = Unproved, cause; r.receipt != nil {
		r.seal = sync.OnceValue(r.whole)
	}
}

func (r *Result) whole() *memo.Seal {
	var verdicts []byte
	for _, a := range r.Accesses {
		verdicts = append(append(verdicts, byte(a.Verdict)), a.Cause...)
	}
	held := snapshot.ToEach(r.Calls)
	if r.Summary != nil {
		held = append(held, snapshot.ToEach(r.Summary.Inputs)...)
	}
	return r.receipt.Whole(verdicts, held)
}

// Seal stands for what the evaluation of a caller can see of the summary.
func (s *Summary) Seal() *memo.Seal {
	if s.seal == nil {
		return nil
	}
	return s.seal()
}

// outline leaves out the variables that the summary does not mention, as a caller never comes to them.
func (s *Summary) outline(receipt *memo.Receipt) *memo.Seal {
	var mentioned []*Var
	seen := map[int64]bool{}
	return receipt.Outline(snapshot.To(s), func(w *snapshot.Writer) {
		snapshot.Write(w, s)
		for ; len(mentioned) > 0; mentioned = mentioned[1:] {
			snapshot.Write(w, &mentioned[0])
		}
	}, func(p snapshot.Pointer) bool {
		if x := snapshot.As[cr.Sym](p); x != nil && x.Kind() == cr.KindVar && !seen[x.Rank()] {
			seen[x.Rank()], mentioned = true, append(mentioned, s.vars[x.Rank()])
		}
		return snapshot.As[Need](p) != nil || snapshot.As[Input](p) != nil
	})
}
