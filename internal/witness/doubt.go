package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// A doubt is a fault that depends on an outside length. It is evidence only if
// any value that reaches the access will do, as for int a[n] with i <= n.
type doubt struct {
	site    site
	fault   Fault
	run     *machine
	sources []*source
	// grows says that the way to the fault depends on those values, and so may be long.
	grows     bool
	constants []int64 // of the code on that way
}

// A probe is a run that watches one site.
type probe struct {
	site             site
	reached, faulted bool
}

func (m *machine) noteReached(v *ir.Value) {
	if m.probe != nil && m.probe.site == m.siteOf(v) {
		m.probe.reached = true
	}
}

const (
	maxDoubtSources = 6
	probeSteps      = 20_000
	// Every length up to shortLength is tried, and must be seen to fault.
	shortLength = 8
	// Constants up to maxBlockLength may be the length of a block that the code takes at a time.
	maxBlockLength, stepsPerElement = 4096, 32
)

// constants returns the numbers in the running functions that may be block lengths.
func (m *machine) constants() []int64 {
	var found []int64
	for _, f := range m.frames {
		for _, v := range f.code.fixed {
			if v.Op == ir.Const && scalarOf(v.Type).integer() && v.Int > shortLength && v.Int <= maxBlockLength {
				found = append(found, v.Int)
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// universal varies each outside value of a doubt, and reports whether the access
// faults whenever it is reached.
func (s *search) universal(d *doubt) bool {
	if len(d.sources) == 0 || len(d.sources) > maxDoubtSources {
		return false
	}
	for _, src := range d.sources {
		r := d.run.readings[src.index]
		_, top := r.typ.limits()
		for _, n := range d.candidates(r.last) {
			p, steps := &probe{site: d.site}, int64(probeSteps)
			if slices.Contains(d.constants, n) {
				steps += n * stepsPerElement
			}
			m := s.run(d.run.trial.with(choice{src, always(min(n, top))}), steps, p)
			tooLong := m.status == overBudget && d.grows && n > shortLength
			if p.reached && !p.faulted && !tooLong || s.left <= 0 {
				return false
			}
		}
	}
	return true
}

// candidates lists the values that might avoid the fault: neighbours, short
// lengths, whole blocks, and some large enough to make room for any fixed offset.
func (d *doubt) candidates(last int64) []int64 {
	values := []int64{last + 1, last - 1}
	for n := range int64(shortLength) {
		values = append(values, n+1)
	}
	return slices.Concat(values, []int64{16, 65, 2*max(d.fault.Offset, -d.fault.Offset) + 64}, d.constants, []int64{1 << 14, 1 << 24})
}
