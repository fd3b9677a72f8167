package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

// A doubt is a fault that depends on an outside length. It is evidence only if
// any value that reaches the access will do, as for int a[n] with i <= n.
type doubt struct {
	site    site
	fault   Fault
	run     *trial.Supply
	sources []*trial.Source
	// grows says that the way to the fault depends on those values, and so may be long.
	grows     bool
	constants []int64 // of the code on that way
}

// A probe is a run that watches one site.
type probe struct {
	site             site
	reached, faulted bool
}

func (j *judge) noteReached(v *ir.Value) {
	if j.probe != nil && j.probe.site == j.stack.siteOf(v) {
		j.probe.reached = true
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

// universal varies the outside values of a doubt, and reports whether the access
// faults whenever it is reached. One value may keep the others from reaching it,
// so each is also varied while the rest are small, and while they are large.
func (s *search) universal(d *doubt) bool {
	if len(d.sources) == 0 || len(d.sources) > maxDoubtSources {
		return false
	}
	bases := []*trial.Trial{d.run.Trial}
	if len(d.sources) > 1 {
		bases = append(bases, d.allAt(2), d.allAt(shortLength*shortLength))
	}
	for _, base := range bases {
		for _, src := range d.sources {
			for _, n := range d.candidates(d.run.Readings[src.Index].Last) {
				if s.avoids(d, base.With(d.choose(src, n)), n) || s.left <= 0 {
					return false
				}
			}
		}
	}
	return true
}

func (d *doubt) choose(src *trial.Source, n int64) trial.Choice {
	_, top := d.run.Readings[src.Index].Typ.Limits()
	return trial.Choice{Source: src, Setting: trial.Always(min(n, top))}
}

func (d *doubt) allAt(n int64) *trial.Trial {
	t := d.run.Trial
	for _, src := range d.sources {
		t = t.With(d.choose(src, n))
	}
	return t
}

// avoids reports whether a trial, which has given some source the value n,
// reaches the access of a doubt and may not fault there.
func (s *search) avoids(d *doubt, t *trial.Trial, n int64) bool {
	p, steps := &probe{site: d.site}, int64(probeSteps)
	if slices.Contains(d.constants, n) {
		steps += n * stepsPerElement
	}
	tooLong := s.run(t, steps, p).meter.Status == meter.OverBudget && d.grows && n > shortLength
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
