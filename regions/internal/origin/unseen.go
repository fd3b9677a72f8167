package origin

import (
	"fmt"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// libraryResult returns the origin of what a function that reads or parses input gives.
func libraryResult(call *ir.Value, function string) Origin {
	r := rangeOf(call.Type)
	if split(function).has(characterWords) {
		r = r.Meet(cr.Interval{Hi: 0xff})
	}
	return received(r, call.Pos, function+" returns it")
}

// unseenResult returns the origin of the result of a function without a body.
func (w *walk) unseenResult(call *ir.Value, at site) Origin {
	callee := call.Callee()
	if callee == nil {
		return Origin{}
	}
	switch words, design := split(callee.Name), designOf(call); {
	case design != nil && design.ReceivesResult, design == nil && words.readsInteger():
		return libraryResult(call, callee.Name)
	case len(call.Args) == 2 && words.swapsBytes():
		return swapped(w.value(call.Args[1], at), call.Type)
	case words.measuresPacket():
		return frameOf(longestPacket)
	}
	// The count that a reader returns is the length of what it has received.
	for i := 1; i+1 < len(call.Args); i++ {
		if isPointer(call.Args[i]) && isInteger(call.Args[i+1]) && split(callee.Name).has(readWords) && isBytes(call.Args[i].Type) {
			if room := w.value(call.Args[i+1], at); room.Kind == Fixed {
				return countOf(call, callee.Name, room.Range.Hi)
			}
		}
	}
	return Origin{}
}

// countOf returns the origin of the result of a function that reads at most so many elements.
func countOf(call *ir.Value, function string, most int64) Origin {
	o := lengthOf(call.Type, call.Pos, fmt.Sprintf("%s may receive up to %d", function, most))
	o.Range.Hi = min(most, rangeOf(call.Type).Hi)
	return o
}

func designOf(call *ir.Value) *ir.Design {
	if call.Callee() == nil {
		return nil
	}
	if d := call.Args[0].Object.Design; d != nil {
		return d
	}
	return call.Callee().Design
}

func isParam(t *ir.Term, index int) bool {
	for t.Op == ir.PtrAdd {
		t = t.Args[0]
	}
	return t.Op == ir.Param && t.Int == int64(index)
}

// sent returns what the program itself puts at s in the items of a queue.
func (w *walk) sent(sends []ir.Send, s spot) Origin {
	o := none
	for _, send := range sends[:min(len(sends), budget.OriginWays)] {
		at := site{fn: w.function(send.In), block: send.Call.Block, use: send.Call.Block, before: send.Call}
		o = either(o, w.content(send.Item, s, at).then(send.Call.Pos, "it is put in a queue"))
	}
	return settled(o)
}

// unseenWrite returns what a function without a body leaves at s from its argument.
func (w *walk) unseenWrite(e event, s spot) Origin {
	callee := calleeName(e.v)
	words := split(callee)
	fills := false
	switch design := designOf(e.v); {
	case design != nil && len(design.Sends) > 0 && isParam(design.Regions[0].Base, e.operand-1):
		return w.sent(design.Sends, s).then(e.v.Pos, "it is taken from the queue")
	case s.then != nil || s.typ.Kind != ir.Int || !travels(s, words.has(queueWords)):
	case design != nil:
		fills = slices.ContainsFunc(design.Regions, func(r ir.Region) bool { return r.Received && isParam(r.Base, e.operand-1) })
	case words.sends() || words.has(computeWords):
	case isBytes(e.v.Args[e.operand].Type) && e.operand+1 < len(e.v.Args) && isInteger(e.v.Args[e.operand+1]):
		fills = words.has(readWords) || isSizeOf(e, e.v.Args[e.operand+1])
	default:
		// The length that a reader hands back is at most what it was given.
		fills = words.has(readWords) && (e.operand > 1 || isBytes(e.v.Args[1].Type)) && e.root.Op != ir.Param && !followsBuffer(e)
	}
	if !fills {
		return none
	}
	return received(rangeOf(s.typ), e.v.Pos, callee+" fills it in")
}

// travels reports whether the scalar at s can have come from the outside world. A structure
// with pointers has not, and what comes out of a queue is an event of the program's own
// unless it is a byte or carries some.
func travels(s spot, queued bool) bool {
	carries := len(s.homes) == 0 && s.typ.Size == 1
	for _, h := range s.homes {
		if h.record != nil && HoldsPointer(h.record) {
			return false
		}
		carries = carries || h.record != nil && slices.ContainsFunc(h.record.Fields, holdsBytes) || h.record == nil && s.typ.Size == 1
	}
	return carries || !queued
}

// isSizeOf reports whether n is the size, in bytes or bits, of the variable that e is given.
func isSizeOf(e event, n *ir.Value) bool {
	return n.Op == ir.Const && (e.root.Op == ir.Addr || e.root.Op == ir.Alloc) && e.root.Object.Type != nil &&
		(e.root.Object.Type.Size == n.Int || 8*e.root.Object.Type.Size == n.Int)
}

// followsBuffer reports whether e is given the address of an integer after that of some bytes.
func followsBuffer(e event) bool {
	elem := bare(e.v.Args[e.operand]).Type.Elem
	return elem != nil && elem.Kind == ir.Int && elem.Size > 1 && slices.ContainsFunc(e.v.Args[1:e.operand], func(a *ir.Value) bool {
		return isBytes(a.Type) && (bare(a).Op != ir.Addr || bare(a).Object.Storage != ir.Literal)
	})
}

// calleeName returns the name of the function that is called, or of the member that points to it.
func calleeName(call *ir.Value) string {
	if callee := call.Callee(); callee != nil {
		return callee.Name
	}
	return call.Args[0].Field
}

// unseenContent returns what lies at c behind the pointer that a function without a body returns.
func unseenContent(call *ir.Value, c cell, fn *function) Origin {
	callee := calleeName(call)
	words := split(callee)
	switch {
	case words.sends() || words.has(allocationWords) || split(fn.Name).sends():
	case c.then == nil && (isBytes(call.Type) && (words.has(frameWords) || words.has(receiveWords)) || slices.Contains(words, "pull")):
		return received(rangeOf(c.typ), call.Pos, callee+" returns received bytes")
	case split(fn.Name).receives() || words.receives():
		return inPacket(c.spot, call.Pos, callee+" returns a packet", false)
	}
	return Origin{}
}
