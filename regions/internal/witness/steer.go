package witness

import (
	"math"
	"slices"
)

// A suggestion is a value of a source that may turn a comparison round.
type suggestion struct {
	choice
	direct bool // the source's value was itself an operand
}

const (
	maxSuggestions = 96
	maxPerCompare  = 2 // times that one comparison makes suggestions in a run
)

func (m *machine) suggestAt(in *instr, x, y cell) {
	if m.maySuggest(in) {
		m.suggest(in.typ, x, y)
	}
}

func (m *machine) maySuggest(in *instr) bool {
	slot := &m.compared[uint(in.src.ID)%uint(len(m.compared))]
	if slot.in != in {
		slot.in, slot.times = in, 0
	}
	slot.times++
	return slot.times <= maxPerCompare
}

// maxTable is the length of the longest table that is searched for its extremes.
const maxTable = 256

// suggestExtremes looks for data that selects the least and the greatest entry
// of a constant table, in which the pointer p has found an entry.
func (m *machine) suggestExtremes(in *instr, v *view, p, entry cell) {
	size := int64(in.typ.size)
	if !in.typ.integer() || entry.t != 0 || v.hi-v.lo > maxTable*size || !m.maySuggest(in) {
		return
	}
	least, most, lowest, highest := entry.n, entry.n, p.n, p.n
	for at := v.lo; at+size <= v.hi; at += size {
		m.steps--
		bits, _ := m.read(v.obj, at, size)
		if n := in.typ.decode(bits); n < least {
			least, lowest = n, at
		} else if n > most {
			most, highest = n, at
		}
	}
	for _, at := range [...]int64{highest, lowest} {
		if at != p.n {
			m.suggest(widest, cell{(p.n - v.lo) / size, p.t & influence}, cell{n: (at - v.lo) / size})
		}
	}
}

// suggest looks for values of the sources that would make x and y meet.
func (m *machine) suggest(typ scalar, x, y cell) {
	if len(m.suggestions) >= maxSuggestions || m.probe != nil {
		return
	}
	m.steps -= int64(len(m.readings) / 4)
	m.suggestFor(typ, x, y)
	m.suggestFor(typ, y, x)
}

// suggestFor guesses that an operand is a source's last value, or differs from
// it by a constant or a factor.
func (m *machine) suggestFor(typ scalar, operand, goal cell) {
	const recent = 2
	sources := m.involved(operand.t)
	slices.SortFunc(sources, func(a, b *source) int { return m.readings[b.index].when - m.readings[a.index].when })
	if i := slices.IndexFunc(sources, func(s *source) bool { return m.readings[s.index].last == operand.n }); i >= 0 && len(sources) > recent {
		sources[0], sources[i] = sources[i], sources[0]
	}
	for _, src := range sources[:min(len(sources), recent)] {
		r := &m.readings[src.index]
		direct := r.last == operand.n || typ.integer() && typ.wrap(r.last) == operand.n
		add := func(s setting) {
			next := suggestion{choice{src, s}, direct}
			if s.value != r.last && !slices.Contains(m.suggestions, next) {
				m.suggestions = append(m.suggestions, next)
			}
		}
		if typ.class == floating || r.typ.class == floating {
			suggestFloat(typ, r.typ, goal, add)
			continue
		}
		gap := goal.n - operand.n
		if src.input && src.place.base != nil {
			gap /= src.place.stride()
		}
		meeting := r.last + gap
		if direct && r.last != operand.n {
			meeting = goal.n // the operand is the value converted
		}
		guesses := []int64{meeting, meeting + 1, meeting - 1}
		if !direct {
			guesses = append(guesses, r.last-gap)
			if operand.n != 0 {
				guesses = append(guesses, int64(math.Ceil(float64(r.last)*min(max(float64(goal.n)/float64(operand.n), -1<<20), 1<<20))))
			}
		}
		for _, n := range guesses {
			if r.typ.wrap(n) == n {
				add(always(n))
			}
		}
	}
}

func suggestFloat(compared, source scalar, goal cell, add func(setting)) {
	f := float64(goal.n)
	if compared.class == floating {
		f = goal.float()
	}
	if !(math.Abs(f) < 1<<40) {
		return
	}
	for _, g := range [...]float64{f + 1, f - 1, f} {
		if source.class == floating {
			add(setting{constant, true, source.round(g)})
		} else {
			add(always(int64(g)))
		}
	}
}

// A progress records what the runs of a search have achieved. Both tables are
// hashed: a collision only costs a trial.
type progress struct {
	edges [64]uint64
	// reach holds the highest and the negated lowest offset of each access, plus far.
	reach [128][2]int64
}

// cover notes that a branch which depends on a source took an edge. To only
// just pass a guard counts apart, so that the search combines such values.
func (m *machine) cover(f *frame, e *edge, cond tag) {
	h := (uint32(cond&(atUpper|atLower))<<20 + uint32(e.pc)*31 + uint32(e.from.Index) + uint32(len(f.code.instrs))<<16) * 0x9e3779b1 >> 20
	if word, bit := &m.progress.edges[h/64], uint64(1)<<(h%64); *word&bit == 0 {
		*word |= bit
		m.novel, m.newEdge = true, m.newEdge || cond.has(atUpper) != cond.has(atLower)
	}
}

// approach notes how close data has driven an access to the ends of its object.
func (m *machine) approach(a access, v *view) {
	if t := a.at.t | a.size.t; !t.has(data) || t.has(outside) || v.hi == far && v.obj.spans == nil {
		return
	}
	reach := &m.progress.reach[uint(a.value.ID+a.value.Pos.Line)%uint(len(m.progress.reach))]
	if high, low := far+a.at.n+a.size.n, far-a.at.n; high > reach[0] || low > reach[1] {
		reach[0], reach[1], m.novel = max(reach[0], high), max(reach[1], low), true
	}
}
