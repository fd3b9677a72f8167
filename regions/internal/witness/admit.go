package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
)

// A range check admits its least value as plainly as its greatest. Both matter in a
// history, where a limit that is lowered does as much harm as one that is raised.
//
//	if (n == 0 || n > 16) return; // admits 1 and 16

// A check is what the tests of a step have shown of one raw datum.
type check struct {
	floored bool // one less would have failed a test
	capped  bool // a test keeps greater values out
}

// admitLeast notes a comparison of raw data with a constant. It returns the tags of
// both edges if the datum has now passed a range check at its lower end.
func (r *recorder) admitLeast(in *decode.Instr, x, y cell.Value, holds bool) cell.Tag {
	datum, limit := x, y
	if y.T.Has(cell.Raw) {
		datum, limit = y, x
	}
	if !datum.T.Has(cell.Raw) || datum.T.Has(cell.Counter|cell.Flipped|cell.Length) || limit.T != 0 || datum.N < 0 || !in.Typ.Integer() {
		return 0
	}
	origin := datum.T & cell.OriginBits
	c := r.checks[origin]
	if op := in.Src.Op; op == ir.Eq || op == ir.Ne {
		c.floored = c.floored || limit.N == 0 && datum.N == 1
	} else {
		c.floored = c.floored || edgeOf(in, x, y, holds) == cell.AtLower && datum.N > 0
		c.capped = c.capped || holds == x.T.Has(cell.Raw)
	}
	r.checks[origin] = c
	return (cell.AtUpper | cell.AtLower) * cell.Tag(cell.Truth(c.floored && c.capped))
}

// admitted confines raw data that is stored under a guard which it only just passes.
func (m *machine) admitted(store *ir.Value, c cell.Value) cell.Value {
	if m.stack.block = store.Block; c.T.Has(cell.Raw) && !c.T.Has(cell.Kept) && m.control.guarded(c.T, true, false) {
		c.T = c.T.Confined()
	}
	return c
}

// admitStored confines the variable that a comparison has read, if the step has just
// stored raw data there, and that is the greatest or the least which the test admits.
//
//	length = c; if (length > 64) state = IDLE;
func (m *machine) admitStored(f *frame, test *ir.Value, result cell.Tag) {
	if !result.Has(cell.AtUpper) || test.Op != ir.Lt && test.Op != ir.Le {
		return
	}
	for i, arg := range test.Args {
		load, c := unconverted(arg), f.value(arg)
		d, drawn := m.history.stimuli.drawOf(c.T)
		if load.Op != ir.Load || !drawn || d.depth != m.history.stimuli.depth || !c.T.Has(cell.Raw) || f.value(test.Args[1-i]).T != 0 {
			continue
		}
		p := f.value(load.Args[0])
		if o := m.mem.ObjectOf(p); o != nil && o.Mark != 0 && !p.T.Has(cell.Poison) {
			if n, t := m.mem.Read(o, p.N, load.Type.Size); t&cell.OriginBits == c.T&cell.OriginBits {
				m.mem.Write(o, p.N, load.Type.Size, n, t.Confined())
				m.history.retagged(o, p.N, n, t, t.Confined())
			}
		}
	}
}
