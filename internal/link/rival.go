package link

import (
	"slices"

	"dspcheck/internal/ir"
)

// A Rival is a body that a unit's calls were not linked to, though a build might
// link them to it: one of several ports of a function, each in a file of its own.
type Rival struct {
	Caller *ir.Unit
	Body   *ir.Func
}

// rivals lists the rivals of all calls, in the order of the units.
func (l *linker) rivals() (list []Rival) {
	for _, s := range l.symbols {
		c := s.nearest
		if c == nil || s.Storage != ir.Function || s.defined() {
			continue
		}
		bodies := slices.Concat(c.symbols, c.deeper)
		// Bodies from one text differ by their flags, and the caller's own flags fit only one.
		texts := map[ir.Pos]int{}
		for _, b := range bodies {
			if b.same == b {
				texts[b.Pos]++
			}
		}
		for _, b := range bodies {
			if b.Func != nil && b.same == b && b != c.unique && texts[b.Pos] == 1 {
				list = append(list, Rival{s.unit, b.Func})
			}
		}
	}
	return list
}
