package origin

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// stride returns the most that a variable of a loop grows by in one iteration, if
// it only grows by constants, or starts again from one. It is negative if it only shrinks.
func stride(phi *ir.Value) (step int64, ok bool) {
	seen := map[*ir.Value]bool{}
	var grows func(v *ir.Value, n int64) bool
	grows = func(v *ir.Value, n int64) bool {
		rest, k := splitConstant(v)
		switch {
		case rest == nil:
			return true
		case rest == phi:
			if n += k; step == 0 || n > step {
				step = n
			}
			return true
		case rest.Op != ir.Phi || !phi.Block.Loop.Contains(rest.Block) || rest.Block.Loop.Header == rest.Block:
			return false
		case seen[rest]:
			return true
		}
		seen[rest] = true
		return !slices.ContainsFunc(rest.Args, func(a *ir.Value) bool { return !grows(a, n+k) })
	}
	for i, a := range phi.Args {
		if phi.Block.Loop.Contains(phi.Block.Preds[i]) && !grows(a, 0) {
			return 0, false
		}
	}
	return step, step != 0
}

// counterIn returns the variable of l that v is computed from, if that moves on from its last value.
func counterIn(v *ir.Value, l *ir.Loop) *ir.Value { return counterWithin(v, l, maxMention/2+1) }

func counterWithin(v *ir.Value, l *ir.Loop, depth int) *ir.Value {
	if v = bare(v); v.Op == ir.Phi && v.Block == l.Header && moves(v) {
		return v
	}
	for _, a := range operands(v) {
		if depth > 0 {
			if counter := counterWithin(a, l, depth-1); counter != nil {
				return counter
			}
		}
	}
	return nil
}

// moves reports whether a variable of a loop is worked out from its own last value.
func moves(phi *ir.Value) bool {
	return inUpdate(phi, func(v *ir.Value) bool {
		return slices.ContainsFunc(operands(v), func(a *ir.Value) bool { return derives(a, phi) })
	})
}

// rises reports whether a variable of a loop is added to, and never subtracted from.
func rises(phi *ir.Value) bool {
	step, _ := stride(phi)
	return step >= 0 && moves(phi) && !inUpdate(phi, func(v *ir.Value) bool { return v.Op == ir.Sub && derives(v.Args[0], phi) })
}

// feeds reports whether the next value of a loop's variable is worked out from v.
func feeds(v, phi *ir.Value) bool {
	return inUpdate(phi, func(u *ir.Value) bool { return u == v })
}

// derives reports whether v is phi, or phi on some of the ways through its loop.
func derives(v, phi *ir.Value) bool {
	v = bare(v)
	return v == phi || v.Op == ir.Phi && v.Block.Index > phi.Block.Index && slices.Contains(v.Args, phi)
}

// inUpdate reports whether one of the values that a loop works out the next value of phi from is wanted.
func inUpdate(phi *ir.Value, wanted func(*ir.Value) bool) bool {
	seen := map[*ir.Value]bool{phi: true}
	var search func(v *ir.Value) bool
	search = func(v *ir.Value) bool {
		if seen[v] || v.Block == nil || !phi.Block.Loop.Contains(v.Block) {
			return false
		}
		if seen[v] = true; v.Op == ir.Phi {
			return slices.ContainsFunc(v.Args, search)
		}
		return v.Op != ir.Convert && wanted(v) || slices.ContainsFunc(operands(v), search)
	}
	return slices.ContainsFunc(phi.Args, search)
}

// start returns the origin of a loop's variable before the first iteration.
func (w *walk) start(phi *ir.Value, at site) Origin {
	o := none
	for i, a := range phi.Args {
		if !phi.Block.Loop.Contains(phi.Block.Preds[i]) {
			o = either(o, w.value(a, at.arriving(phi, i)))
		}
	}
	return o
}

// counter returns the origin of a variable of l that starts from first and grows by
// at most step in each iteration. Readings are the values that the loop has of it.
func (w *walk) counter(l *ir.Loop, first Origin, step int64, readings []*ir.Value, at site) Origin {
	if first.Kind != Fixed {
		return first
	}
	o := w.trips(l, at)
	if o.Kind != Received {
		return Origin{}
	}
	if l.Contains(at.use) {
		// The last step is taken on the way out.
		o.Range.Hi = max(o.Range.Hi-1, 0)
	}
	o.Range = cr.Interval{Lo: first.Range.Lo, Hi: first.Range.Lo + o.Range.Hi*step}.Meet(rangeOf(readings[0].Type))
	o.extent, o.Counted = false, true
	// A test anywhere in the loop may be what keeps it down in the next iteration.
	for _, v := range readings {
		for _, t := range at.fn.tests[v] {
			if o.Kind == Received && !t.isCall() && t.v.Block != nil && l.Contains(t.v.Block) {
				o = w.compare(t, v, at).unclear(o)
				o.Range.Lo = min(o.Range.Lo, first.Range.Lo)
			}
		}
	}
	return o
}

// growth returns the most that one iteration adds to a variable, if it adds nothing
// but constants and received values.
func (w *walk) growth(phi *ir.Value, at site) (most int64, ok bool) {
	if step, regular := stride(phi); regular {
		return step, step > 0
	}
	seen := map[*ir.Value]int64{phi: 0}
	var added func(v *ir.Value) (int64, bool)
	added = func(v *ir.Value) (n int64, ok bool) {
		if n, ok = seen[bare(v)]; ok {
			return n, ok
		}
		switch v = bare(v); {
		case v.Op == ir.Phi && v.Block.Index > phi.Block.Index && v.Block.Loop == phi.Block.Loop && !w.spent():
			for _, a := range v.Args {
				k, ok := added(a)
				if n = max(n, k); !ok {
					return 0, false
				}
			}
		case v.Op == ir.Add:
			at.block, at.use, at.edge = v.Block, v.Block, nil
			step := settled(w.value(v.Args[1], at))
			if n, ok = added(v.Args[0]); !ok || step.Kind != Fixed && step.Kind != Received || step.Range.Lo < 0 {
				return 0, false
			}
			n += min(step.Range.Hi, longestPacket)
		default:
			return 0, false
		}
		seen[v] = n
		return n, true
	}
	for i, a := range phi.Args {
		if phi.Block.Loop.Contains(phi.Block.Preds[i]) {
			n, ok := added(a)
			if most = max(most, n); !ok {
				return 0, false
			}
		}
	}
	return most, most > 0
}

// tally returns the origin of a count in memory, if a loop around the load does
// nothing to its cell but add constants.
func (w *walk) tally(load *ir.Value, at site) (Origin, bool) {
	fn, cell := at.fn, at.fn.placeOf(load.Args[0])
	isCell := func(v *ir.Value) bool {
		return v != nil && v.Op == ir.Load && fn.placeOf(v.Args[0]).equal(cell)
	}
	for l := load.Block.Loop; l != nil && cell.path == 0; l = l.Parent {
		step := int64(0)
		for _, e := range fn.events[cell.root] {
			if e.v.Op == ir.Store && e.equal(cell) && l.Contains(e.v.Block) {
				rest, n := splitConstant(e.v.Args[1])
				if !isCell(rest) || n <= 0 {
					return Origin{}, false
				}
				step = max(step, n)
			}
		}
		if step > 0 {
			before := at
			before.block, before.use, before.before, before.edge = l.Header.Preds[0], l.Header.Preds[0], nil, nil
			first := settled(w.content(load.Args[0], spot{typ: load.Type}, before))
			readings := slices.DeleteFunc(slices.Clone(fn.loads[cell.root]), func(v *ir.Value) bool { return !isCell(v) })
			return w.counter(l, first, step, readings, at), true
		}
	}
	return Origin{}, false
}
