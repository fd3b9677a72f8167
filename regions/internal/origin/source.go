package origin

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
)

// register returns the origin of a load from a device's data register. Its other
// registers hold counts and states, which the hardware keeps in range.
func (w *walk) register(load *ir.Value, fn *function) (Origin, bool) {
	if !load.Volatile {
		return Origin{}, false
	}
	at := fn.placeOf(load.Args[0])
	root := bare(at.root)
	record, register, _ := strings.Cut(load.Field, ".")
	if register == "" && root.Op == ir.Addr && root.Object.Type.Kind == ir.Int {
		register = root.Object.Name
	}
	// In a variable of the program's own, the stores say what there is.
	own := len(at.homes) > 0 && (root.Op == ir.Addr || !allCapitals(register)) && slices.ContainsFunc(w.index().writes[at.homes[0].key], isVariableStore)
	nameless := register == "" && root.Op == ir.Const && at.path == 0 && load.Type.Bits == 8
	if own || !nameless && !split(register).isDataRegister() || split(record+" "+register+" "+fn.Name).has(converterWords) {
		return Origin{}, false
	}
	// A serial port's register is wider than the byte that it holds.
	o := received(rangeOf(load.Type).Meet(cr.Interval{Lo: -1 << 7, Hi: 1<<8 - 1}), load.Pos, "it is read from a device")
	o.field = true
	return o, true
}

func isVariableStore(e event) bool { return e.v.Op == ir.Store && e.v.Args[1].Op != ir.Const }

// isInbox reports whether c lies in a global buffer that unseen code fills with
// packets, going by its name and that of the function which reads it.
func (w *walk) isInbox(c cell, fn *function) bool {
	o := c.root.Object.Linked()
	if c.then != nil || o.Storage != ir.Global || o.Static || o.ReadOnly() || o.Type == nil || !isBuffer(o.Type) || !w.alias.Escapes(o) {
		return false
	}
	words := split(o.Name)
	return !words.sends() && !words.has(outputWords) &&
		(words.has(receiveWords) || (words.has(bufferWords) || words.has(frameWords)) && split(fn.Name).has(receiveWords))
}

// isBuffer reports whether t is an array of bytes, or a union that aligns one.
func isBuffer(t *ir.Type) bool {
	return holdsBytes(ir.Field{Type: t}) || t.Union && slices.ContainsFunc(t.Fields, holdsBytes)
}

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

// unseenWrite returns what a function without a body leaves at s from its argument.
func (w *walk) unseenWrite(e event, s spot) Origin {
	callee := calleeName(e.v)
	words := split(callee)
	fills := false
	switch design := designOf(e.v); {
	case s.then != nil || s.typ.Kind != ir.Int:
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
	case c.then == nil && isBytes(call.Type) && (words.has(frameWords) || words.has(receiveWords)):
		return received(rangeOf(c.typ), call.Pos, callee+" returns received bytes")
	case c.then == nil && words.has([]string{"pull"}):
		return received(rangeOf(c.typ), call.Pos, callee+" returns received bytes")
	case split(fn.Name).receives() || words.receives():
		return inPacket(c.spot, call.Pos, callee+" returns a packet", false)
	}
	return Origin{}
}

// inPacket returns the origin of the scalar at s in a structure that describes a packet:
// one with a pointer to its bytes, and their number. A stack may have chosen that too.
func inPacket(s spot, pos ir.Pos, text string, byStack bool) Origin {
	for s.depth() > 2 {
		s = *s.then
	}
	if len(s.homes) == 0 || s.homes[0].record == nil || !describesPacket(s.homes[0].record) {
		return Origin{}
	}
	switch member := split(s.homes[0].member); {
	case s.then != nil && member.has(payloadWords):
		return received(rangeOf(s.then.typ), pos, text)
	case s.then == nil && member.has(lengthWords) && (!byStack || member.has([]string{"size"})):
		return frameOf(longestPacket)
	case s.then == nil && member.has(lengthWords):
		return lengthOf(s.typ, pos, text)
	}
	return Origin{}
}

// lengthOf returns the origin of the length that a stack gives for what it has received.
func lengthOf(t *ir.Type, pos ir.Pos, text string) Origin {
	o := received(cr.Interval{Hi: min(longestPacket, rangeOf(t).Hi)}, pos, text)
	o.Framed, o.extent = true, true
	return o
}

func describesPacket(t *ir.Type) bool {
	words := split(t.Name)
	return (words.has(packetWords) || words.has(bufferWords) || words.has(eventWords)) &&
		slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return isBytes(f.Type) && split(f.Name).has(payloadWords) })
}

// isBytes reports whether t points to bytes, or to nothing in particular.
func isBytes(t *ir.Type) bool {
	return t.Kind == ir.Pointer && t.Elem != nil && (t.Elem.Kind == ir.Void || t.Elem.Kind == ir.Int && t.Elem.Size == 1)
}

func designed(fn *function) bool {
	return fn.Object.Design != nil && len(fn.Object.Design.Untrusted) > 0
}

func untrusted(fn *function, p *ir.Value) bool {
	return designed(fn) && slices.ContainsFunc(fn.Object.Design.Untrusted, func(c ir.Clause) bool { return isParam(c.Term, int(p.Int)) })
}

// A caller says who calls a function that the program itself does not.
type caller uint8

const (
	program  caller = iota // nobody, or somebody who sends
	anybody                // it is public
	receiver               // it is public, and its name says that it takes input
	stack                  // it is a callback
)

func (w *walk) callerOf(fn *function) caller {
	e, words := w.entries.Of(fn.Object.Linked().Func), split(fn.Name)
	switch {
	case e == nil || e.Kind == entry.Init && !words.has([]string{"open"}) && !words.receives() || words.sends():
		return program
	case e.Kind == entry.Callback:
		return stack
	case words.receives():
		return receiver
	}
	return anybody
}

// given returns the origin of an integer that unseen code passes.
func (w *walk) given(p *ir.Value, at site) Origin {
	fn, words := at.fn, split(p.Name)
	text := fmt.Sprintf("%s is given %s", fn.Name, p.Name)
	if untrusted(fn, p) {
		return received(rangeOf(p.Type), fn.Pos, text)
	}
	who := w.callerOf(fn)
	if who >= receiver && p.Type.Bits <= 16 && words.has(byteWords) && split(fn.Name).receives() {
		return received(rangeOf(p.Type).Meet(cr.Interval{Lo: -1 << 7, Hi: 0xff}), fn.Pos, text)
	}
	for _, i := range []int64{p.Int - 1, p.Int + 1} {
		if i < 0 || i >= int64(len(fn.Params)) || !isPointer(fn.Params[i]) || !words.has(lengthWords) && (i > p.Int || !words.isCount()) {
			continue
		}
		if w.givenContent(fn.Params[i], cell{spot: anyByte}, fn).Kind != Received {
			continue
		}
		if who == stack && isBytes(fn.Params[i].Type) {
			return lengthOf(p.Type, fn.Pos, text+", the length of what was received")
		}
		return frameOf(min(longestPacket, rangeOf(p.Type).Hi))
	}
	return Origin{}
}

// endsPacket reports whether the parameter end is the end of the received bytes at the one before.
func (w *walk) endsPacket(end *ir.Value, at site) bool {
	if end.Int == 0 || !split(end.Name).has(endWords) {
		return false
	}
	start, s := at.fn.Params[end.Int-1], anyByte
	if isPointer(start) && start.Type.Elem != nil && isBytes(start.Type.Elem) {
		s = spot{typ: start.Type.Elem, then: &anyByte}
	}
	return w.content(start, s, at).Kind == Received
}

// givenContent returns what lies at c behind a pointer that unseen code passes.
func (w *walk) givenContent(p *ir.Value, c cell, fn *function) Origin {
	who, words, elem := w.callerOf(fn), split(p.Name), p.Type.Elem
	text := fmt.Sprintf("%s is given received data at %s", fn.Name, p.Name)
	wire := words.has(packetWords) || words.has(receiveWords)
	var is bool
	switch {
	case c.last().typ.Kind != ir.Int || elem == nil:
	case untrusted(fn, p):
		is = c.then == nil
	case who == program || words.sends() || words.has(outputWords):
	case elem.Kind == ir.Struct && holdsPointer(elem):
		if who >= receiver || wire {
			return inPacket(c.spot, fn.Pos, text, who == stack)
		}
	case isBytes(elem):
		// The address of a cursor, which the function moves on.
		is = c.depth() == 2 && (who >= receiver || wire)
	case c.then != nil:
	case elem.Kind == ir.Struct:
		wire = (wire || split(elem.Name).has(packetWords)) && (elem.Const || who >= receiver) && !fn.writes(p)
		inBytes := c.typ.Size == 1 && len(c.homes) > 0 && c.homes[0].array
		is = wire && (who >= receiver || inBytes || len(c.homes) == 0 || isLaidOut(elem)) || who == stack && inBytes
		if !is && who == stack && len(c.homes) > 0 && split(c.homes[0].member).has(amountWords) && slices.ContainsFunc(elem.Fields, holdsBytes) {
			return frameOf(min(longestPacket, rangeOf(c.typ).Hi))
		}
	case elem.Kind == ir.Void:
		is = who >= receiver && (wire || elem.Const || words.has(payloadWords)) && fn.hasLength(p) || wire && elem.Const
	case isBytes(p.Type) && (elem.Const || !fn.writes(p) || wire):
		is = who >= receiver || wire || !words.has(tableWords) && !isText(elem) && fn.picksApart(p)
	}
	if !is {
		return Origin{}
	}
	return received(rangeOf(c.last().typ), fn.Pos, text)
}

func isText(t *ir.Type) bool {
	words := split(t.Name)
	return words.has([]string{"char"}) && !words.has([]string{"unsigned", "u"})
}

func holdsBytes(f ir.Field) bool {
	t := f.Type
	for t.Kind == ir.Array {
		t = t.Elem
	}
	return t != f.Type && t.Size == 1
}

func holdsPointer(t *ir.Type) bool {
	for t.Kind == ir.Array {
		t = t.Elem
	}
	return t.Kind == ir.Pointer || slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return holdsPointer(f.Type) })
}

// isLaidOut reports whether t is laid out as a wire format is: in integers, with no padding.
func isLaidOut(t *ir.Type) bool {
	end := int64(0)
	for _, f := range t.Fields {
		if f.Offset > end || f.Type.Kind == ir.Float {
			return false
		}
		end = max(end, f.Offset+f.Type.Size)
	}
	return true
}

// writes reports whether fn stores through its parameter p.
func (fn *function) writes(p *ir.Value) bool {
	return slices.ContainsFunc(fn.events[p], func(e event) bool { return e.v.Op != ir.Call })
}

// hasLength reports whether an integer follows the parameter p.
func (fn *function) hasLength(p *ir.Value) bool {
	return int(p.Int)+1 < len(fn.Params) && isInteger(fn.Params[p.Int+1])
}

// picksApart reports whether fn treats the bytes at p as a record, and not as an
// array of like elements: it reads one of them, and another or the run behind it.
func (fn *function) picksApart(p *ir.Value) bool {
	loads := fn.loads[p]
	if len(loads) == 0 {
		return false
	}
	first := fn.placeOf(loads[0].Args[0])
	differs := func(q *ir.Value) bool {
		at := fn.placeOf(q)
		return at.root == p && at.path == first.path && at.offset != first.offset
	}
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			if v.Op == ir.Copy && differs(v.Args[1]) || v.Op == ir.Load && first.path == 0 && (differs(v.Args[0]) || fn.placeOf(v.Args[0]).root == p && fn.placeOf(v.Args[0]).path != 0) {
				return true
			}
		}
	}
	return false
}

// admits words what a test lets through.
func admits(r cr.Interval) string {
	if r.Lo < 0 {
		return fmt.Sprintf("this test lets it be %d to %d", r.Lo, r.Hi)
	}
	return fmt.Sprintf("this test lets it be up to %d", r.Hi)
}
