package paths

import (
	"maps"
	"slices"

	"dspcheck/internal/ir"
)

// An arrival is a state at the start of a block, with its phis set.
type arrival struct {
	to *ir.Block
	*state
}

// region runs one pass of the loop l from its header, or the whole function if l
// is nil. It returns the states that leave the loop or come back to the header.
func (w *walker) region(l *ir.Loop, start *state) (out []arrival) {
	first, end := 0, w.horizon()
	if l != nil {
		first, end = l.Header.Index, l.End
	}
	waiting := map[*ir.Block][]*state{w.f.Blocks[first]: {start}}
	for _, b := range w.f.Blocks[first:end] {
		for _, s := range w.thin(waiting[b]) {
			if w.spent() {
				return nil
			}
			var next []arrival
			if b.Loop != l {
				next = w.loop(b.Loop, s)
			} else {
				next = w.block(b, s)
			}
			for _, a := range next {
				if l != nil && (a.to == l.Header || !l.Contains(a.to)) {
					out = append(out, a)
				} else {
					waiting[a.to] = append(waiting[a.to], a.state)
				}
			}
		}
		delete(waiting, b)
	}
	return out
}

// horizon returns the index of the first block from which on no path leads to
// a probe.
func (w *walker) horizon() int {
	last := w.probes[len(w.probes)-1].Block
	end := last.Index + 1
	for l := last.Loop; l != nil; l = l.Parent {
		end = l.End
	}
	return end
}

func (w *walker) block(b *ir.Block, s *state) (next []arrival) {
	for _, v := range b.Values {
		if v.Op != ir.Phi {
			w.execute(s, v)
		}
	}
	for i, to := range b.Succs {
		t := s.clone()
		w.steps += (len(t.values) + len(t.cells)) / 8
		if b.Kind != ir.If || w.assume(t, b.Control, i == 0) {
			w.cross(t, b, to)
			next = append(next, arrival{to, t})
		}
	}
	return next
}

// cross sets the phis of an edge, all at once, and drops the values that are dead.
func (w *walker) cross(s *state, from, to *ir.Block) {
	edge := slices.Index(to.Preds, from)
	var chosen []value
	for _, phi := range to.Phis() {
		chosen = append(chosen, w.get(s, phi.Args[edge]))
	}
	maps.DeleteFunc(s.values, func(v *ir.Value, _ value) bool { return w.lastUse[v.ID] < to.Index })
	for i, phi := range to.Phis() {
		s.values[phi] = chosen[i]
	}
}

// lastUses returns for each value the index of the last block that may need it.
func lastUses(f *ir.Func) []int {
	last := make([]int, f.NumValues)
	use := func(v *ir.Value, in *ir.Block) {
		at := in.Index
		for l := in.Loop; l != nil && (v.Block == nil || !l.Contains(v.Block)); l = l.Parent {
			at = l.End - 1
		}
		last[v.ID] = max(last[v.ID], at)
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			for i, a := range v.Args {
				if v.Op == ir.Phi {
					use(a, b.Preds[i])
				} else {
					use(a, b)
				}
			}
		}
		if b.Kind == ir.If {
			use(b.Control, b)
			for _, a := range b.Control.Args {
				use(a, b)
			}
		}
	}
	return last
}
