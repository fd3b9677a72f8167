package soundness

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// A shape is a way in which a size can grow with the parameters.
type shape struct {
	text string
	at   func(n, m int64) int64
}

var shapes = []shape{
	{"", func(_, _ int64) int64 { return 0 }},
	{"n", func(n, _ int64) int64 { return n }},
	{"m", func(_, m int64) int64 { return m }},
	{"n + m", func(n, m int64) int64 { return n + m }},
	{"2 * n", func(n, _ int64) int64 { return 2 * n }},
	{"3 * n", func(n, _ int64) int64 { return 3 * n }},
	{"4 * n", func(n, _ int64) int64 { return 4 * n }},
	{"2 * n + m", func(n, m int64) int64 { return 2*n + m }},
	{"n / 2", func(n, _ int64) int64 { return n / 2 }},
	{"(n + 1) / 2", func(n, _ int64) int64 { return (n + 1) / 2 }},
	{"n / m", func(n, m int64) int64 { return n / m }},
	{"n * m", func(n, m int64) int64 { return n * m }},
	{"n * m + n", func(n, m int64) int64 { return n*m + n }},
	{"n * n", func(n, _ int64) int64 { return n * n }},
	{"n * (n + 1) / 2", func(n, _ int64) int64 { return n * (n + 1) / 2 }},
}

// A formula is a shape plus a constant.
type formula struct {
	shape
	constant int64
}

func (f formula) value(at point) int64 { return f.at(at.n, at.m) + f.constant }

func (f formula) plus(n int64) formula { return formula{f.shape, f.constant + n} }

func (f formula) String() string {
	switch {
	case f.text == "":
		return fmt.Sprint(f.constant)
	case f.constant < 0:
		return fmt.Sprintf("%s - %d", f.text, -f.constant)
	case f.constant > 0:
		return fmt.Sprintf("%s + %d", f.text, f.constant)
	}
	return f.text
}

// fit gives the arrays the sizes that the finished runs just need. In half of the
// programs, one array then loses its first or its last element.
func (p *program) fit(runs []run) {
	random := rand.New(rand.NewPCG(p.seed, 1))
	var used []*array
	for i := range p.arrays {
		a := &p.arrays[i]
		ends := p.needs(runs, i, &a.origin)
		candidates := shapes[:1]
		if a.storage == heap || a.storage == variableLength || a.storage == parameter {
			candidates = shapes
		}
		a.size = tightest(candidates, ends, random).plus(a.origin)
		if len(ends) > 0 {
			used = append(used, a)
		}
	}
	if len(used) > 0 && random.IntN(2) == 0 {
		a := used[random.IntN(len(used))]
		if a.size.constant--; a.origin > 0 && random.IntN(2) == 0 {
			a.origin--
		}
	}
	for i := range p.arrays {
		// C has no empty array, and the pointer to the origin must be valid.
		for a, j := &p.arrays[i], 0; a.storage != parameter && j < len(p.points); j++ {
			a.size.constant += max(0, max(a.origin, 1)-a.size.value(p.points[j]))
		}
	}
}

// needs returns the index past the last that an array needs at each point where
// it is used, and raises origin to the most elements needed below index 0.
func (p *program) needs(runs []run, index int, origin *int64) map[point]int64 {
	ends, size := map[point]int64{}, p.element.size
	for _, r := range runs {
		if r.ending != finished || p.designed && r.n > fittedUpTo {
			continue
		}
		for _, s := range r.spans {
			if s.array == index {
				*origin = max(*origin, (size-1-s.lo)/size)
				ends[r.point] = max(ends[r.point], (s.hi+size-1)/size)
			}
		}
	}
	return ends
}

// tightest returns the formula that covers ends with the least to spare.
func tightest(candidates []shape, ends map[point]int64, random *rand.Rand) formula {
	best, least := formula{candidates[0], 1}, int64(math.MaxInt64)
	if len(ends) == 0 {
		return best
	}
	for _, i := range random.Perm(len(candidates)) {
		f := formula{candidates[i], math.MinInt32}
		for at, end := range ends {
			f.constant += max(0, end-f.value(at))
		}
		var spare int64
		for at, end := range ends {
			spare += f.value(at) - end
		}
		if spare < least {
			best, least = f, spare
		}
	}
	return best
}

// outside reports whether a span of a run at some point leaves its array.
func (p *program) outside(s span, at point) bool {
	a := p.arrays[s.array]
	return s.lo < -a.origin*p.element.size || s.hi > (a.size.value(at)-a.origin)*p.element.size
}
