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

// universal varies the outside values of a doubt, and reports whether the access
// faults whenever it is reached. One value may keep the others from reaching it,
// so each is also varied while the rest are small, and while they are large.
func (s *search) universal(d *doubt) bool {
	if len(d.sources) == 0 || len(d.sources) > maxDoubtSources {
		return false
	}
	bases := []*trial{d.run.trial}
	if len(d.sources) > 1 {
		bases = append(bases, d.allAt(2), d.allAt(shortLength*shortLength))
	}
	for _, base := range bases {
		for _, src := range d.sources {
			for _, n := range d.candidates(d.run.readings[src.index].last) {
				if s.avoids(d, base.with(d.choose(src, n)), n) || s.left <= 0 {
					return false
				}
			}
		}
	}
	return true
}

func (d *doubt) choose(src *source, n int64) choice {
	_, top := d.run.readings[src.index].typ.limits()
	return choice{src, always(min(n, top))}
}

func (d *doubt) allAt(n int64) *trial {
	t := d.run.trial
	for _, src := range d.sources {
		t = t.with(d.choose(src, n))
	}
	return t
}

// avoids reports whether a trial, which has given some source the value n,
// reaches the access of a doubt and may not fault there.
func (s *search) avoids(d *doubt, t *trial, n int64) bool {
	p, steps := &probe{site: d.site}, int64(probeSteps)
	if slices.Contains(d.constants, n) {
		steps += n * stepsPerElement
	}
	tooLong := s.run(t, steps, p).status == overBudget && d.grows && n > shortLength
	return p.reached && !p.faulted && !tooLong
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
