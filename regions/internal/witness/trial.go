package witness

import (
	"math"
	"slices"
)

// A pattern is a way to fill a series of values.
type pattern uint8

const (
	natural  pattern = iota // what a volatile variable holds, else zero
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

// A setting says which values a source gives.
type setting struct {
	pattern pattern
	float   bool // value holds the bits of a float64
	value   int64
}

func always(n int64) setting { return setting{pattern: constant, value: n} }

// number returns the element at an index of the series, as a cell's number.
func (s setting) number(src *source, typ scalar, index int64) int64 {
	lo, hi := typ.limits()
	if typ.class == floating {
		lo, hi = -1<<20, 1<<20
	}
	var n int64
	switch s.pattern {
	case natural:
	case highest:
		n = hi
	case lowest:
		n = lo
	case rising:
		n = index
	case falling:
		n = min(hi, 1000) - index
	case staggered:
		n = s.value + int64(src.index%4)
	case random:
		h := scramble(scramble(uint64(src.index)<<8+uint64(s.value)) + uint64(index))
		n = int64(h) >> (h & 3 * 20) // small numbers matter as much as large ones
	default:
		switch n = s.value; {
		case s.pattern == alternating && index&1 != 0, s.pattern == once && index != 0:
			n = truth(n == 0)
		case s.float && typ.class == floating:
			return typ.round(math.Float64frombits(uint64(n)))
		}
	}
	if typ.class == floating {
		return typ.round(float64(n))
	}
	return typ.wrap(n)
}

// A trial is the choice of all outside values for one run. It is never changed.
type trial struct {
	inputs, data setting  // for the sources without a choice of their own
	choices      []choice // by source index
	pins         int      // one more than an index in Query.Pins, or 0
}

type choice struct {
	source *source
	setting
}

var firstTrial = trial{inputs: always(1)}

func (t *trial) find(src *source) (int, bool) {
	return slices.BinarySearchFunc(t.choices, src.index, func(c choice, index int) int { return c.source.index - index })
}

// setting returns the setting of a source, and whether it was chosen for that source alone.
func (t *trial) setting(src *source) (setting, bool) {
	if i, ok := t.find(src); ok {
		return t.choices[i].setting, true
	}
	if src.input {
		return t.inputs, false
	}
	return t.data, false
}

// with returns a trial that differs from t in one choice.
func (t *trial) with(c choice) *trial {
	u := &trial{t.inputs, t.data, slices.Clone(t.choices), t.pins}
	i, ok := t.find(c.source)
	if ok {
		u.choices = slices.Delete(u.choices, i, i+1)
	}
	if fallback, _ := u.setting(c.source); fallback != c.setting || !c.source.input {
		u.choices = slices.Insert(u.choices, i, c)
	}
	return u
}

func (s setting) hash(h uint64) uint64 {
	return scramble(scramble(h+uint64(s.pattern)) + uint64(s.value))
}

func (t *trial) hash() uint64 {
	h := t.data.hash(t.inputs.hash(uint64(t.pins) << 8))
	for _, c := range t.choices {
		h = c.hash(h + uint64(c.source.index)<<8)
	}
	return h
}
