package witness

import "slices"

// A plan holds the trials that are still to be run, in three classes.
type plan struct {
	urgent []*trial // a stack: hints, the first trial, repaired trials
	sweeps []*trial // a queue: all inputs or all data set alike
	// leads is a stack of single changes to trials that achieved something new.
	// Taking the latest first combines the changes that help.
	leads []change
	rest  []change // a queue of less likely changes

	tried                  map[uint64]bool
	offered                map[choice]int
	sweptInputs, sweptData bool
	learned                bool
}

type change struct {
	from *trial
	choice
}

var (
	dataSweeps = []setting{
		{pattern: highest}, always(1), always(0), always(-1), {pattern: falling}, {pattern: rising},
		{pattern: alternating, value: -1}, {pattern: lowest}, {pattern: random},
	}
	inputSweeps    = []setting{always(0), always(5), always(16)}
	designedSweeps = []setting{always(2), always(0), always(3), {pattern: staggered, value: 2}, always(4), always(5), always(9), always(16)}
	// designedValues cover the remainders of the usual unrollings, and a count that no byte holds.
	designedValues = []int64{2, 0, 3, 4, 5, 6, 7, 8, 9, 15, 16, 17, 33, -1, 257}
	dataValues     = []setting{{pattern: highest}, always(0), always(1), always(-1)}
)

// next returns a trial that has not been run, or nil.
func (p *plan) next() *trial {
	for {
		var t *trial
		switch {
		case len(p.urgent) > 0:
			t, p.urgent = p.urgent[len(p.urgent)-1], p.urgent[:len(p.urgent)-1]
		case len(p.sweeps) > 0:
			t, p.sweeps = p.sweeps[0], p.sweeps[1:]
		case len(p.leads) > 0:
			c := p.leads[len(p.leads)-1]
			t, p.leads = c.from.with(c.choice), p.leads[:len(p.leads)-1]
		case len(p.rest) > 0:
			t, p.rest = p.rest[0].from.with(p.rest[0].choice), p.rest[1:]
		default:
			return nil
		}
		if h := t.hash(); !p.tried[h] {
			p.tried[h] = true
			return t
		}
	}
}

// maxOffers is how many trials may be given the same change.
const maxOffers = 3

// learn plans the trials that follow from a run. Only the sources that steered
// it are worth changing.
func (p *plan) learn(m *machine) {
	steering := m.involved(m.steered)
	p.sweep(m.trial, steering)
	if !m.novel && p.learned {
		return
	}
	if !p.learned {
		p.tryEdges(m)
	}
	p.learned = true
	var leads []change
	offer := func(to *[]change, c choice) {
		if p.offered[c] < maxOffers {
			p.offered[c]++
			*to = append(*to, change{m.trial, c})
		}
	}
	for _, sg := range m.suggestions {
		switch {
		case !m.steered.has(sg.source.bit()):
		case sg.direct && m.newEdge:
			leads = append(leads, change{m.trial, sg.choice})
		case sg.direct:
			offer(&leads, sg.choice)
		default:
			offer(&p.rest, sg.choice)
		}
	}
	for _, src := range steering {
		switch {
		case src.designed():
			for _, n := range designedValues {
				offer(&p.rest, choice{src, always(n)})
			}
		case !src.input && (len(steering) > 1 || m.readings[src.index].own):
			for _, s := range dataValues {
				offer(&leads, choice{src, s})
			}
		}
	}
	for _, sg := range m.suggestions {
		if sg.direct && m.readings[sg.source.index].count > 1 && !sg.source.input {
			offer(&p.rest, choice{sg.source, setting{once, sg.float, sg.value}})
			offer(&p.rest, choice{sg.source, setting{alternating, sg.float, sg.value}})
		}
	}
	slices.Reverse(leads)
	p.leads = append(p.leads, leads...)
}

// tryEdges plans to take the inputs to the ends of their ranges, singly and together.
func (p *plan) tryEdges(m *machine) {
	for _, edges := range m.edges {
		corner := m.trial
		for _, c := range edges {
			corner, p.sweeps = corner.with(c), append(p.sweeps, m.trial.with(c))
		}
		p.sweeps = append(p.sweeps, corner)
	}
}

// sweep plans to set all inputs alike, and all data, when they first matter.
func (p *plan) sweep(t *trial, steering []*source) {
	isData := func(src *source) bool { return !src.input }
	inputs := inputSweeps
	if slices.ContainsFunc(steering, (*source).designed) {
		inputs = designedSweeps
	}
	if !p.sweptInputs && slices.ContainsFunc(steering, func(src *source) bool { return src.input }) {
		p.sweptInputs = true
		for _, s := range inputs {
			p.sweeps = append(p.sweeps, &trial{inputs: s})
		}
	}
	if !p.sweptData && slices.ContainsFunc(steering, isData) {
		p.sweptData = true
		for _, s := range dataSweeps {
			p.sweeps = append(p.sweeps, &trial{inputs: t.inputs, data: s, choices: t.choices})
		}
		if !slices.ContainsFunc(steering, (*source).designed) {
			return
		}
		// The worst data may need more elements to show.
		for _, n := range [...]int64{3, 8} {
			for _, s := range dataSweeps {
				p.sweeps = append(p.sweeps, &trial{inputs: always(n), data: s})
			}
		}
	}
}
