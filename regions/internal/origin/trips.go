package origin

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// trips returns the origin of the number of times that l goes round. It is
// received if received data has a say in it, and nothing unknown counts it.
func (w *walk) trips(l *ir.Loop, at site) Origin {
	about := topic{v: l.Header.Control, frame: at.frame, offset: int64(l.Header.Index), depth: -1}
	if w.open[about] {
		return Origin{}
	}
	w.open[about] = true
	defer delete(w.open, about)
	var counted, ended Origin
	most, limited := int64(longestPacket), false
	for _, b := range at.fn.Blocks[l.Header.Index:l.End] {
		if b.Kind != ir.If || l.Contains(b.Succs[0]) && l.Contains(b.Succs[1]) {
			continue
		}
		at.block, at.use, at.edge, at.before = b, b, nil, nil
		switch exit, counts := w.exit(b, l, at); {
		case !counts:
			ended = either(ended, exit)
		case exit.Kind == Unknown:
			return Origin{}
		default:
			if most, limited = min(most, exit.Range.Hi), true; exit.Kind == Received {
				counted = exit
			}
		}
	}
	o := counted
	if o.Kind != Received {
		// Data that can only end a counted loop early does not make it long.
		switch text := at.fn.cutUp(l); {
		case limited:
			o = w.stepped(l, at)
		case text != nil:
			o = w.wholeText(text.Args[0], at.at(text), map[*ir.Value]bool{})
			most = min(most, (o.Range.Hi+1)/shortestItem)
		default:
			o = ended
		}
	}
	if o.Kind != Received {
		return Origin{}
	}
	o.Range = cr.Interval{Hi: most}
	return o.then(l.Pos, "it decides how long this loop runs")
}

// stepped returns the origin of the steps by which l walks over records.
func (w *walk) stepped(l *ir.Loop, at site) Origin {
	for _, b := range at.fn.Blocks[l.Header.Index:l.End] {
		for _, v := range b.Values {
			if v.Op != ir.PtrAdd && v.Op != ir.Add && v.Op != ir.Sub || v.Args[1].Op == ir.Const {
				continue
			}
			if counter := counterIn(v, l); counter != nil && at.fn.tested[counter.ID] && feeds(v, counter) {
				at.block, at.use = b, b
				if o := w.value(v.Args[1], at); o.Kind == Received {
					return o
				}
			}
		}
	}
	return Origin{}
}

// exit returns the origin of the iterations that the branch of b lets l make, and
// whether it counts them. If it does not, it looks at data or at what a call gives.
func (w *walk) exit(b *ir.Block, l *ir.Loop, at site) (o Origin, counted bool) {
	_, left, right := (&test{v: b.Control}).sides()
	for _, pair := range [][2]*ir.Value{{left, right}, {right, left}} {
		if pair[0] == nil {
			continue
		}
		if counter := counterIn(pair[0], l); counter != nil {
			end := pair[1]
			if left := bare(pair[0]); (left.Op == ir.PtrDiff || left.Op == ir.Sub) && counterIn(left.Args[0], l) == nil {
				// It tests what is left, as in end - p >= 2.
				end = left.Args[0]
			}
			return w.distance(counter, end, at), true
		}
		if changesIn(bare(pair[0]), l, at.fn) {
			return Origin{}, true
		}
	}
	if right != nil && left.Op == ir.Const {
		left, right = right, left
	}
	if o = w.value(left, at); o.Kind != Received || right != nil && right.Op != ir.Const {
		return Origin{}, false
	}
	o.Range, o.Tested = cr.Interval{Hi: longestPacket}, false
	if read := bare(left); at.fn.readsElement(read) || read.Op == ir.Phi && slices.ContainsFunc(read.Args, at.fn.readsElement) {
		// The program may have ended the data in its buffer itself.
		return Origin{}, false
	}
	return o, false
}

// readsElement reports whether v is read from a place in a buffer that varies.
func (fn *function) readsElement(v *ir.Value) bool {
	v = bare(v)
	return v.Op == ir.Load && fn.placeOf(v.Args[0]).path != 0
}

// changesIn reports whether v is read from a cell that l writes.
func changesIn(v *ir.Value, l *ir.Loop, fn *function) bool {
	if v.Op != ir.Load {
		return false
	}
	at := fn.placeOf(v.Args[0])
	return at.path == 0 && slices.ContainsFunc(fn.events[at.root], func(e event) bool {
		return e.v.Op == ir.Store && l.Contains(e.v.Block) && e.path == 0 && e.offset == at.offset
	})
}

// distance returns the origin of the steps that a counter takes to get to end, which is nil for zero.
func (w *walk) distance(counter, end *ir.Value, at site) Origin {
	if isPointer(counter) {
		if end == nil || !isPointer(end) || end.Op == ir.Const {
			return Origin{}
		}
		return w.remaining(end, at)
	}
	first, last := settled(w.start(counter, at)), fixed(0)
	if end != nil {
		last = settled(w.value(end, at))
	}
	step, regular := stride(counter)
	o, most := last, last.Range.Hi-first.Range.Lo
	if step < 0 || !regular && last.Kind == Fixed && first.Kind > Fixed {
		o, most = first, first.Range.Hi-last.Range.Lo
	}
	if o.Kind == Unknown || first.Kind == Unknown && !o.extent || last.Kind == Unknown {
		return Origin{}
	}
	o.Range = cr.Interval{Hi: max(most, 0) / max(step, -step, 1)}
	return o
}
