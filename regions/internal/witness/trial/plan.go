package trial

import (
	"slices"

	"dspcheck/regions/internal/witness/cell"
)

// A Plan holds the trials that are still to be run, in three classes.
type Plan struct {
	urgent []*Trial // a stack: hints, the first trial, repaired trials
	sweeps []*Trial // a queue: all inputs or all data set alike
	// leads is a stack of single changes to trials that achieved something new.
	// Taking the latest first combines the changes that help.
	leads []change
	rest  []change // a queue of less likely changes

	tried                  map[uint64]bool
	offered                map[Choice]int
	sweptInputs, sweptData bool
	learned                bool
}

type change struct {
	from *Trial
	Choice
}

var (
	dataSweeps = []Setting{
		{Pattern: highest}, Always(1), Always(0), Always(-1), {Pattern: falling}, {Pattern: rising},
		{Pattern: alternating, value: -1}, {Pattern: lowest}, {Pattern: random},
	}
	inputSweeps    = []Setting{Always(0), Always(5), Always(16)}
	designedSweeps = []Setting{Always(2), Always(0), Always(3), {Pattern: staggered, value: 2}, Always(4), Always(5), Always(9), Always(16)}
	// designedValues cover the remainders of the usual unrollings, and a count that no byte holds.
	designedValues = []int64{2, 0, 3, 4, 5, 6, 7, 8, 9, 15, 16, 17, 33, -1, 257}
	dataValues     = []Setting{{Pattern: highest}, Always(0), Always(1), Always(-1)}
)

// Next returns a trial that has not been run, or nil.
func (p *Plan) Next() *Trial {
	for {
		var t *Trial
		switch {
		case len(p.urgent) > 0:
			t, p.urgent = p.urgent[len(p.urgent)-1], p.urgent[:len(p.urgent)-1]
		case len(p.sweeps) > 0:
			t, p.sweeps = p.sweeps[0], p.sweeps[1:]
		case len(p.leads) > 0:
			c := p.leads[len(p.leads)-1]
			t, p.leads = c.from.With(c.Choice), p.leads[:len(p.leads)-1]
		case len(p.rest) > 0:
			t, p.rest = p.rest[0].from.With(p.rest[0].Choice), p.rest[1:]
		default:
			return nil
		}
		if h := t.Hash(); !p.tried[h] {
			p.tried[h] = true
			return t
		}
	}
}

// NewPlan returns a plan that starts with the first trial.
func NewPlan() Plan {
	return Plan{urgent: []*Trial{&First}, tried: map[uint64]bool{}, offered: map[Choice]int{}}
}

// Hasten makes t the next trial.
func (p *Plan) Hasten(t *Trial) { p.urgent = append(p.urgent, t) }

// A Review is what a plan needs to know of a run, besides what it was supplied with.
type Review struct {
	Steered cell.Tag    // the sources that decided a branch, an address or a size
	Novel   bool        // it achieved something new
	NewEdge bool        // data stood at the edge of a guard for the first time
	Edges   [2][]Choice // the greatest and the least values that the design allows
}

// maxOffers is how many trials may be given the same change.
const maxOffers = 3

// Learn plans the trials that follow from a run. Only the sources that steered
// it are worth changing.
func (p *Plan) Learn(run *Supply, r Review) {
	steering := run.Involved(r.Steered)
	p.sweep(run.Trial, steering)
	if !r.Novel && p.learned {
		return
	}
	if !p.learned {
		p.tryEdges(run.Trial, r.Edges)
	}
	p.learned = true
	var leads []change
	offer := func(to *[]change, c Choice) {
		if p.offered[c] < maxOffers {
			p.offered[c]++
			*to = append(*to, change{run.Trial, c})
		}
	}
	for _, sg := range run.Suggestions {
		switch {
		case !r.Steered.Has(sg.Source.Bit()):
		case sg.direct && r.NewEdge:
			leads = append(leads, change{run.Trial, sg.Choice})
		case sg.direct:
			offer(&leads, sg.Choice)
		default:
			offer(&p.rest, sg.Choice)
		}
	}
	for _, src := range steering {
		switch {
		case src.Designed():
			for _, n := range designedValues {
				offer(&p.rest, Choice{src, Always(n)})
			}
		case !src.Input && (len(steering) > 1 || run.Readings[src.Index].Own):
			for _, s := range dataValues {
				offer(&leads, Choice{src, s})
			}
		}
	}
	for _, sg := range run.Suggestions {
		if sg.direct && run.Readings[sg.Source.Index].Count > 1 && !sg.Source.Input {
			offer(&p.rest, Choice{sg.Source, Setting{once, sg.float, sg.value}})
			offer(&p.rest, Choice{sg.Source, Setting{alternating, sg.float, sg.value}})
		}
	}
	slices.Reverse(leads)
	p.leads = append(p.leads, leads...)
}

// tryEdges plans to take the inputs to the ends of their ranges, singly and together.
func (p *Plan) tryEdges(t *Trial, all [2][]Choice) {
	for _, edges := range all {
		corner := t
		for _, c := range edges {
			corner, p.sweeps = corner.With(c), append(p.sweeps, t.With(c))
		}
		p.sweeps = append(p.sweeps, corner)
	}
}

// sweep plans to set all inputs alike, and all data, when they first matter.
func (p *Plan) sweep(t *Trial, steering []*Source) {
	isData := func(src *Source) bool { return !src.Input }
	inputs := inputSweeps
	if slices.ContainsFunc(steering, (*Source).Designed) {
		inputs = designedSweeps
	}
	if !p.sweptInputs && slices.ContainsFunc(steering, func(src *Source) bool { return src.Input }) {
		p.sweptInputs = true
		for _, s := range inputs {
			p.sweeps = append(p.sweeps, &Trial{inputs: s})
		}
	}
	if !p.sweptData && slices.ContainsFunc(steering, isData) {
		p.sweptData = true
		for _, s := range dataSweeps {
			p.sweeps = append(p.sweeps, &Trial{inputs: t.inputs, data: s, choices: t.choices})
		}
		if !slices.ContainsFunc(steering, (*Source).Designed) {
			return
		}
		// The worst data may need more elements to show.
		for _, n := range [...]int64{3, 8} {
			for _, s := range dataSweeps {
				p.sweeps = append(p.sweeps, &Trial{inputs: Always(n), data: s})
			}
		}
	}
}
