package analysis

import "slices"

// An Effort is the work that went into one function. It is the same in every run.
type Effort struct {
	Steps int
	// Cuts says what a budget left undone, in clauses such as "the proofs ran out of
	// steps". They are sorted, and each is there once.
	Cuts []string
}

// Spend adds e to the effort of fn.
func (p *Pass) Spend(fn *Func, e Effort) {
	p.run.mu.Lock()
	defer p.run.mu.Unlock()
	sum := p.run.out.Effort[fn]
	sum.Steps += e.Steps
	sum.Cuts = slices.Compact(slices.Sorted(slices.Values(slices.Concat(sum.Cuts, e.Cuts))))
	p.run.out.Effort[fn] = sum
}
