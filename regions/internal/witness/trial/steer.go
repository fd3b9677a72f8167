package trial

import (
	"math"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

// A suggestion is a value of a source that may turn a comparison round.
type suggestion struct {
	Choice
	direct bool // the source's value was itself an operand
}

const (
	MaxSuggestions = 96
	maxPerCompare  = 2 // times that one comparison makes suggestions in a run
)

// SuggestAt is suggest for the first few times that a run compares at one place.
func (s *Supply) SuggestAt(at *ir.Value, typ cell.Scalar, x, y cell.Value) {
	if s.MaySuggest(at) {
		s.Suggest(typ, x, y)
	}
}

// MaySuggest counts a comparison, and reports whether it is still worth a suggestion.
func (s *Supply) MaySuggest(at *ir.Value) bool {
	slot := &s.compared[uint(at.ID)%uint(len(s.compared))]
	if slot.at != at {
		slot.at, slot.times = at, 0
	}
	slot.times++
	return slot.times <= maxPerCompare
}

// Suggest looks for values of the sources that would make x and y meet.
func (s *Supply) Suggest(typ cell.Scalar, x, y cell.Value) {
	if len(s.Suggestions) >= MaxSuggestions || s.Quiet {
		return
	}
	s.Meter.Steps -= int64(len(s.Readings) / 4)
	s.suggestFor(typ, x, y)
	s.suggestFor(typ, y, x)
}

// suggestFor guesses that an operand is a source's last value, or differs from
// it by a constant or a factor.
func (s *Supply) suggestFor(typ cell.Scalar, operand, goal cell.Value) {
	const recent = 2
	sources := s.Involved(operand.T)
	slices.SortFunc(sources, func(a, b *Source) int { return s.Readings[b.Index].when - s.Readings[a.Index].when })
	if i := slices.IndexFunc(sources, func(set *Source) bool { return s.Readings[set.Index].Last == operand.N }); i >= 0 && len(sources) > recent {
		sources[0], sources[i] = sources[i], sources[0]
	}
	for _, src := range sources[:min(len(sources), recent)] {
		r := &s.Readings[src.Index]
		direct := r.Last == operand.N || typ.Integer() && typ.Wrap(r.Last) == operand.N
		add := func(set Setting) {
			next := suggestion{Choice{src, set}, direct}
			if set.value != r.Last && !slices.Contains(s.Suggestions, next) {
				s.Suggestions = append(s.Suggestions, next)
			}
		}
		if typ.Class == cell.Floating || r.Typ.Class == cell.Floating {
			suggestFloat(typ, r.Typ, goal, add)
			continue
		}
		gap := goal.N - operand.N
		if src.Input && src.Place.Base != nil {
			gap /= src.Place.Stride()
		}
		meeting := r.Last + gap
		if direct && r.Last != operand.N {
			meeting = goal.N // the operand is the value converted
		}
		guesses := []int64{meeting, meeting + 1, meeting - 1}
		if !direct {
			guesses = append(guesses, r.Last-gap)
			if operand.N != 0 {
				guesses = append(guesses, int64(math.Ceil(float64(r.Last)*min(max(float64(goal.N)/float64(operand.N), -1<<20), 1<<20))))
			}
		}
		for _, n := range guesses {
			if r.Typ.Wrap(n) == n {
				add(Always(n))
			}
		}
	}
}

func suggestFloat(compared, source cell.Scalar, goal cell.Value, add func(Setting)) {
	f := float64(goal.N)
	if compared.Class == cell.Floating {
		f = goal.Float()
	}
	if !(math.Abs(f) < 1<<40) {
		return
	}
	for _, g := range [...]float64{f + 1, f - 1, f} {
		if source.Class == cell.Floating {
			add(Setting{constant, true, source.Round(g)})
		} else {
			add(Always(int64(g)))
		}
	}
}

// SuggestBits proposes to turn the bits of a mask in a value that a source has just given.
func (s *Supply) SuggestBits(x cell.Value, mask int64) {
	for _, src := range s.Involved(x.T) {
		if r := &s.Readings[src.Index]; r.Last == x.N && len(s.Suggestions) < MaxSuggestions {
			s.Suggestions = append(s.Suggestions, suggestion{Choice{src, Always(r.Typ.Wrap(x.N ^ mask))}, true})
		}
	}
}

// SuggestField proposes a value for some bits, which are x, of what a source has just given.
func (s *Supply) SuggestField(x cell.Value, shift, mask, goal int64) {
	for _, src := range s.Involved(x.T) {
		r := &s.Readings[src.Index]
		next := suggestion{Choice{src, Always(r.Typ.Wrap(r.Last&^(mask<<shift) | goal<<shift))}, true}
		if r.Last>>shift&mask == x.N && goal&mask == goal && goal != x.N && len(s.Suggestions) < MaxSuggestions && !slices.Contains(s.Suggestions, next) {
			s.Suggestions = append(s.Suggestions, next)
		}
	}
}

// Ideas returns the suggestions whose source was itself compared.
func (s *Supply) Ideas() []Choice {
	var ideas []Choice
	for _, sg := range s.Suggestions {
		if sg.direct {
			ideas = append(ideas, sg.Choice)
		}
	}
	return ideas
}
