package link

import (
	"slices"

	"dspcheck/internal/ir"
)

// mergeTentative makes one variable of definitions such as "int n;" in several
// units, together with at most one that has an initialiser. They must have the
// same size and the same nearest main, and their units must not be rivals.
func (l *linker) mergeTentative() {
	type bucket struct {
		name name
		size int64
		main *symbol
	}
	var mains tree
	for _, s := range l.mains {
		mains.add(s)
	}
	buckets, mainOf := map[bucket][]*symbol{}, map[*ir.Unit]*symbol{}
	for _, s := range l.symbols {
		if s.Storage != ir.Global || !s.external() || !s.defined() || s.Weak || s.ReadOnly() {
			continue
		}
		b := bucket{name: s.name(), size: size(s.Object)}
		var ok bool
		if b.main, ok = mainOf[s.unit]; !ok {
			if c := mains.nearest(s.unit.File, func(*symbol) bool { return true }); c != nil && len(c.symbols) == 1 {
				b.main = c.symbols[0]
			}
			mainOf[s.unit] = b.main
		}
		buckets[b] = append(buckets[b], s)
	}
	claims := l.contestedClaims()
	for _, group := range buckets {
		if len(group) > 1 {
			merge(group, claims)
		}
	}
}

// merge joins the tentative definitions of a group to its leader.
func merge(group []*symbol, claims map[*ir.Unit][]string) {
	leader := group[max(0, slices.IndexFunc(group, (*symbol).initialised))]
	taken := map[string]bool{}
	take := func(s *symbol) {
		s.same = leader
		for _, c := range claims[s.unit] {
			taken[c] = true
		}
	}
	take(leader)
	for _, s := range group {
		if !s.initialised() && !slices.ContainsFunc(claims[s.unit], func(c string) bool { return taken[c] }) {
			take(s)
		}
	}
}

// contestedClaims returns for each unit the things that only one unit of a
// program can have and that another unit has too: its file, and the strong
// external functions written there. Units that share a claim are rivals.
func (l *linker) contestedClaims() map[*ir.Unit][]string {
	holders := map[string][]*ir.Unit{}
	var last *ir.Unit
	for _, s := range l.symbols {
		if s.unit != last {
			last = s.unit
			holders[last.File] = append(holders[last.File], last)
		}
		if s.Storage == ir.Function && s.external() && s.defined() && !s.Weak && (s.atHome() || s.Name == "main") {
			holders[s.Name] = append(holders[s.Name], s.unit)
		}
	}
	claims := map[*ir.Unit][]string{}
	for claim, units := range holders {
		if len(units) > 1 {
			for _, u := range units {
				claims[u] = append(claims[u], claim)
			}
		}
	}
	return claims
}

// initialised reports whether s may start as anything but zero. The IR does not
// tell "int n;" from "int n = 0;", and no program that links can.
func (s *symbol) initialised() bool {
	im := s.Init
	return im == nil || len(im.Pointers) > 0 || len(im.Holes) > 0 ||
		slices.ContainsFunc(im.Bytes, func(b byte) bool { return b != 0 })
}
