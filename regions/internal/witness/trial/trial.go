// Package trial chooses the outside values of runs.
//
// A [Catalog] names the sources of those values, a [Trial] gives each a setting,
// and a [Supply] deals them out to one run and notes which other values would
// have turned its comparisons. From those notes a [Plan] makes the next trials.
package trial

import (
	"math"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

// A pattern is a way to fill a series of values.
type pattern uint8

const (
	Natural  pattern = iota // what a volatile variable holds, else zero
	constant                // the value throughout
	highest
	lowest
	alternating // the value, then another, by turns
	once        // the value, then another for ever
	rising
	falling
	staggered // the value plus the number of the source
	random    // seeded by the value
)

// A Setting says which values a source gives.
type Setting struct {
	Pattern pattern
	float   bool // value holds the bits of a float64
	value   int64
}

// Always returns the setting that gives n throughout.
func Always(n int64) Setting { return Setting{Pattern: constant, value: n} }

// Number returns the element at an index of the series, as a cell's number.
func (s Setting) Number(src *Source, typ cell.Scalar, index int64) int64 {
	lo, hi := typ.Limits()
	if typ.Class == cell.Floating {
		lo, hi = -1<<20, 1<<20
	}
	var n int64
	switch s.Pattern {
	case Natural:
	case highest:
		n = hi
	case lowest:
		n = lo
	case rising:
		n = index
	case falling:
		n = min(hi, 1000) - index
	case staggered:
		n = s.value + int64(src.Index%4)
	case random:
		h := cell.Scramble(cell.Scramble(uint64(src.Index)<<8+uint64(s.value)) + uint64(index))
		n = int64(h) >> (h & 3 * 20) // small numbers matter as much as large ones
	default:
		switch n = s.value; {
		case s.Pattern == alternating && index&1 != 0, s.Pattern == once && index != 0:
			n = cell.Truth(n == 0)
		case s.float && typ.Class == cell.Floating:
			return typ.Round(math.Float64frombits(uint64(n)))
		}
	}
	if typ.Class == cell.Floating {
		return typ.Round(float64(n))
	}
	return typ.Wrap(n)
}

// A Trial is the choice of all outside values for one run. It is never changed.
type Trial struct {
	inputs, data Setting  // for the sources without a choice of their own
	choices      []Choice // by source index
	Pins         int      // one more than an index in Query.Pins, or 0
}

// A Choice gives one source a setting of its own.
type Choice struct {
	Source *Source
	Setting
}

// First is the trial of small inputs and quiet data.
var First = Trial{inputs: Always(1)}

func (t *Trial) find(src *Source) (int, bool) {
	return slices.BinarySearchFunc(t.choices, src.Index, func(c Choice, index int) int { return c.Source.Index - index })
}

// setting returns the setting of a source, and whether it was chosen for that source alone.
func (t *Trial) setting(src *Source) (Setting, bool) {
	if i, ok := t.find(src); ok {
		return t.choices[i].Setting, true
	}
	if src.Input {
		return t.inputs, false
	}
	return t.data, false
}

// With returns a trial that differs from t in one choice.
func (t *Trial) With(c Choice) *Trial {
	u := &Trial{t.inputs, t.data, slices.Clone(t.choices), t.Pins}
	i, ok := t.find(c.Source)
	if ok {
		u.choices = slices.Delete(u.choices, i, i+1)
	}
	if fallback, _ := u.setting(c.Source); fallback != c.Setting || !c.Source.Input {
		u.choices = slices.Insert(u.choices, i, c)
	}
	return u
}

func (s Setting) hash(h uint64) uint64 {
	return cell.Scramble(cell.Scramble(h+uint64(s.Pattern)) + uint64(s.value))
}

// Hash is equal for trials that make the same choices.
func (t *Trial) Hash() uint64 {
	h := t.data.hash(t.inputs.hash(uint64(t.Pins) << 8))
	for _, c := range t.choices {
		h = c.hash(h + uint64(c.Source.Index)<<8)
	}
	return h
}

// Quiet reports whether t makes up no data.
func (t *Trial) Quiet() bool { return t.data.Pattern == Natural && len(t.choices) == 0 && t.Pins == 0 }

// Hint returns t with a term over the parameters of fn set to n, if the term names an input.
func (c *Catalog) Hint(t *Trial, fn *ir.Func, term *ir.Term, n int64) *Trial {
	p := c.PlaceOfTerm(fn, term)
	if term.Op == ir.PtrDiff {
		switch high, low := c.tie(fn, term.Args[0], term.Args[1]); {
		case high == nil:
		case high.Base == low:
			p, n = high, n*term.Int/high.Stride()
		case low.Base == high:
			p, n = low, -n*term.Int/low.Stride()
		}
	}
	if p == nil {
		return t
	}
	return t.With(Choice{c.SourceOf(SourceKey{Place: p, Input: true}), Always(n)})
}

// Extremes are the settings that turn most tests which suggest no value themselves.
var Extremes = []Setting{Always(0), {Pattern: highest}, Always(1)}

// Uniform returns the trial that gives all data one setting.
func Uniform(s Setting) *Trial { return &Trial{data: s} }
