package state

import (
	"fmt"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// A Content is what one cell holds.
type Content struct {
	// Value is the integer, or for a pointer something that is zero only if it is null.
	Value cr.Expr
	// Before and After count the bytes of a pointer's block on either side of it.
	Before, After cr.Expr
}

// A Snapshot is the content of each cell of a frame at one moment.
type Snapshot []Content

// Equal reports whether two snapshots of one frame are written alike.
func (s Snapshot) Equal(t Snapshot) bool { return slices.EqualFunc(s, t, Content.equal) }

func (c Content) equal(d Content) bool {
	return c.Value.Equal(d.Value) && c.Before.Equal(d.Before) && c.After.Equal(d.After)
}

// A Sighting is a snapshot that meets the invariants, if the conditions When hold.
type Sighting struct {
	When []cr.Cond
	Snapshot
}

// A part is one of the numbers that describe a cell's content.
type part uint8

const (
	value part = iota
	before
	after
	skew // by how many bytes a pointer misses the start of an element
)

// A term is a multiple of one part of a cell. The zero term is 0.
type term struct {
	cell  int
	part  part
	times int64
}

// A guard says that a cell has, or does not have, a value.
type guard struct {
	cell  int // or always
	value int64
	not   bool
}

const always = -1

// A claim says that a sum of terms is at most a constant, wherever its guard holds
// and the pointers that it speaks of are not null.
type claim struct {
	guard guard
	sum   [2]term
	most  int64 // unreached, if the guard never holds
	late  bool  // it holds only once the frame is set up
	// ladder lists the only bounds that are worth having, or is nil.
	ladder   []int64
	weakened int `snapshot:"-"`
}

const unreached = cr.NoMin

// A shape is the cells of a frame, which claims and snapshots know by their order.
type shape []*Cell

func strideOf(t *ir.Type) int64 {
	if t.Elem == nil {
		return 1
	}
	return max(t.Elem.Size, 1)
}

func (cells shape) sumAt(c *claim, s Snapshot) cr.Expr {
	var x cr.Expr
	for _, t := range c.sum {
		switch content := s[t.cell]; {
		case t.times == 0:
		case t.part == value:
			x = x.Add(content.Value.Times(t.times))
		case t.part == before:
			x = x.Add(content.Before.Times(t.times))
		case t.part == after:
			x = x.Add(content.After.Times(t.times))
		default:
			x = x.Add(cr.Mod(content.After, cr.Int(strideOf(cells[t.cell].Type))))
		}
	}
	return x
}

// premises returns the conditions under which c says anything of s.
func (c *claim) premises(s Snapshot) []cr.Cond {
	var list []cr.Cond
	if g := c.guard; g.cell != always {
		is := cr.EQ(s[g.cell].Value, cr.Int(g.value))
		if g.not {
			is = is.Not()
		}
		list = append(list, is)
	}
	for i, t := range c.sum {
		if t.times != 0 && t.part != value && (i == 0 || c.sum[0].part == value || c.sum[0].cell != t.cell) {
			list = append(list, cr.NE(s[t.cell].Value, cr.Expr{}))
		}
	}
	return list
}

// bound returns the condition that x is within the bound most.
func bound(x cr.Expr, most int64) cr.Cond {
	if most == unreached {
		return cr.GE(cr.Expr{}, cr.Int(1))
	}
	return cr.LE(x, cr.Int(most))
}

func (cells shape) facts(claims []*claim, early bool, seen []Sighting) *cr.Facts {
	var all *cr.Facts
	for _, s := range seen {
		// The claims that have the same premises share one fork.
		var premises [][]cr.Cond
		var groups []*cr.Facts
		for _, c := range claims {
			said := bound(cells.sumAt(c, s.Snapshot), c.most)
			if holds, known := said.Decided(); c.late && early || holds && known {
				continue
			}
			when := c.premises(s.Snapshot)
			i := slices.IndexFunc(premises, func(p []cr.Cond) bool { return slices.EqualFunc(p, when, cr.Cond.Equal) })
			if i < 0 {
				i, premises, groups = len(groups), append(premises, when), append(groups, nil)
			}
			groups[i] = groups[i].And(said)
		}
		var one *cr.Facts
		for i, g := range groups {
			one = one.Concat(provided(premises[i], g))
		}
		all = all.Concat(provided(s.When, one))
	}
	return all
}

// provided returns the facts that f holds wherever all the conditions do.
func provided(conds []cr.Cond, f *cr.Facts) *cr.Facts {
	var none *cr.Facts
	for _, c := range slices.Backward(conds) {
		switch holds, known := c.Decided(); {
		case f == nil || known && !holds:
			return nil
		case known:
		case slices.ContainsFunc(f.Conds(), impossible):
			f = none.And(c.Not())
		default:
			f = none.Fork(c, f, nil)
		}
	}
	return f
}

func impossible(c cr.Cond) bool {
	holds, known := c.Decided()
	return known && !holds
}

// Invariants returns the frame's invariants in words.
func (fr *Frame) Invariants() []string {
	s := make(Snapshot, len(fr.Cells))
	for i, c := range fr.Cells {
		named := func(format string, n int) cr.Expr {
			return cr.Var(fmt.Sprintf(format, c.Name), int64(3*i+n), cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax})
		}
		s[i] = Content{named("%s", 1), named("before(%s)", 2), named("after(%s)", 3)}
	}
	var list []string
	for _, c := range fr.invariants {
		text := bound(shape(fr.Cells).sumAt(c, s), c.most).String()
		if c.guard.cell != always {
			text = "if " + c.premises(s)[0].String() + ", " + text
		}
		if c.late {
			text = "once set up, " + text
		}
		list = append(list, text)
	}
	return list
}
