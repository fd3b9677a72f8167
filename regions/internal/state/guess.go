package state

import (
	"slices"

	"dspcheck/regions/internal/budget"
)

// guess returns the claims to start from. Each is as strong as can be, and the induction weakens it.
func (fr *Frame) guess() []*claim {
	sums := fr.sums()
	var claims []*claim
	add := func(c claim) {
		if c.most = unreached; len(claims) < budget.FrameClaims {
			claims = append(claims, &c)
		}
	}
	for _, c := range sums {
		if add(c); slices.ContainsFunc(c.sum[:], func(t term) bool { return t.times != 0 && fr.setUp.done[fr.Cells[t.cell]] }) {
			c.late = true
			add(c)
		}
	}
	// Pointers that are used together are set together.
	for _, link := range fr.links {
		if i, j := slices.Index(fr.Cells, link[0]), slices.Index(fr.Cells, link[1]); min(i, j) >= 0 && link[0].IsPointer() && link[1].IsPointer() {
			add(claim{guard: guard{cell: i, not: true}, sum: [2]term{{j, value, -1}}, ladder: []int64{-1}})
			add(claim{guard: guard{cell: j, not: true}, sum: [2]term{{i, value, -1}}, ladder: []int64{-1}})
		}
	}
	// A count is below its capacity unless the capacity is still 0.
	for _, c := range sums {
		if limit := c.sum[1]; limit.times == -1 && limit.part == value && !fr.Cells[limit.cell].stepped {
			c.guard = guard{cell: limit.cell, not: true}
			add(c)
		}
	}
	for _, c := range sums {
		for _, g := range fr.guards() {
			if c.guard = g; c.sum[0].part != skew && !c.mentions(g.cell) && fr.setTogether(g.cell, &c) &&
				(c.sum[1].times != 0 || fr.counts(c.sum[0].cell)) {
				add(c)
			}
		}
	}
	return claims
}

// setTogether reports whether some function writes both a cell and one of those in c. If none does, the cell's value tells nothing of c.
func (fr *Frame) setTogether(cell int, c *claim) bool {
	return slices.ContainsFunc(c.sum[:], func(t term) bool {
		return t.times != 0 && slices.ContainsFunc(fr.Cells[t.cell].stores, func(s site) bool {
			return slices.ContainsFunc(fr.Cells[cell].stores, func(u site) bool { return u.in == s.in })
		})
	})
}

func (c *claim) mentions(cell int) bool {
	return slices.ContainsFunc(c.sum[:], func(t term) bool { return t.times != 0 && t.cell == cell })
}

// counts reports whether a cell is more than a flag or a state: it moves, or is set to something computed.
func (fr *Frame) counts(cell int) bool {
	c := fr.Cells[cell]
	return len(fr.modes[c]) == 0 || c.stepped || slices.ContainsFunc(c.stores, func(s site) bool { return !storesConstant(s.Value) })
}

// guards returns the conditions under which more may hold than always.
func (fr *Frame) guards() []guard {
	var list []guard
	for i, c := range fr.Cells {
		values := fr.modes[c]
		if c.IsPointer() && !c.stepped {
			list = append(list, guard{cell: i, not: true})
		}
		for _, v := range values {
			list = append(list, guard{cell: i, value: v})
		}
		if len(values) == 1 || len(values) > 0 && fr.counts(i) && !c.stepped {
			list = append(list, guard{cell: i, value: values[0], not: true})
		}
	}
	return list
}

// sums returns the quantities that are worth a bound, as claims that always hold.
func (fr *Frame) sums() []claim {
	var list []claim
	add := func(a, b term, ladder ...int64) {
		list = append(list, claim{guard: guard{cell: always}, sum: [2]term{a, b}, ladder: ladder})
	}
	for i, c := range fr.Cells {
		if !c.IsPointer() {
			add(term{i, value, 1}, term{})
			add(term{i, value, -1}, term{})
			continue
		}
		add(term{i, before, -1}, term{})
		add(term{i, after, -1}, term{})
		if !c.stepped && c.Target.Object != nil {
			add(term{i, before, 1}, term{})
		}
		if c.stepped && strideOf(c.Type) > 1 {
			add(term{i, skew, 1}, term{}, 0)
		}
	}
	for _, link := range fr.links {
		i, j := slices.Index(fr.Cells, link[0]), slices.Index(fr.Cells, link[1])
		if link[0].IsPointer() {
			i, j = j, i
		}
		if i < 0 || j < 0 {
			continue
		}
		switch a, b := fr.Cells[i], fr.Cells[j]; {
		case a.IsPointer() && a.Target.Object != nil && a.Target == b.Target:
			add(term{i, before, 1}, term{j, before, -1}, -strideOf(a.Type), 0)
			add(term{j, before, 1}, term{i, before, -1}, -strideOf(a.Type), 0)
		case a.IsPointer():
		case b.IsPointer():
			add(term{i, value, strideOf(b.Type)}, term{j, after, -1}, -strideOf(b.Type), 0)
		case fr.counts(i) || fr.counts(j):
			add(term{i, value, 1}, term{j, value, -1}, -1, 0, 1)
			add(term{j, value, 1}, term{i, value, -1}, -1, 0, 1)
			if a.stepped && b.stepped {
				add(term{i, value, 1}, term{j, value, 1})
			}
		}
	}
	return list
}
