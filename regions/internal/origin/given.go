package origin

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
)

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
	e, words := w.entry(fn.Object.Linked().Func), split(fn.Name)
	switch {
	case !e.entered || e.Kind == entry.Init && !words.has([]string{"open"}) && !words.receives() || words.sends():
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
	named := words.has(packetWords) || words.has(receiveWords) || words.has(descriptorWords) && fn.hasLength(p)
	var is bool
	switch {
	case c.last().typ.Kind != ir.Int || elem == nil:
	case untrusted(fn, p):
		is = c.then == nil
	case who == program || words.sends() || words.has(outputWords):
	case elem.Kind == ir.Struct && HoldsPointer(elem):
		if who >= receiver || named {
			return inPacket(c.spot, fn.Pos, text, who == stack)
		}
	case isBytes(elem):
		// The address of a cursor, which the function moves on.
		is = c.depth() == 2 && (who >= receiver || named)
	case c.then != nil:
	case elem.Kind == ir.Struct:
		named = (named || split(elem.Name).has(packetWords)) && !fn.writes(p)
		if is = inMessage(p, c, who, named); !is && who == stack && measuresBytes(elem, c) {
			return frameOf(min(longestPacket, rangeOf(c.typ).Hi))
		}
	case elem.Kind == ir.Void:
		is = who >= receiver && (named || elem.Const || words.has(payloadWords)) && fn.hasLength(p) || named && elem.Const
	case isBytes(p.Type) && (elem.Const || !fn.writes(p) || named):
		// A callback is given keys and names too.
		plain := !words.has(tableWords) && !words.has(descriptorWords)
		is = named || plain && who >= receiver && (!isText(elem) || words.has(payloadWords) || split(fn.Name).receives()) ||
			plain && !isText(elem) && fn.picksApart(p)
	}
	if !is {
		return Origin{}
	}
	return received(rangeOf(c.last().typ), fn.Pos, text)
}

// writes reports whether fn stores through its parameter p. To cut a string into tokens is to read it.
func (fn *function) writes(p *ir.Value) bool {
	return slices.ContainsFunc(fn.events[p], func(e event) bool { return e.v.Op != ir.Call && !strings.HasPrefix(e.v.Name, "strtok") })
}

// hasLength reports whether a length follows the parameter p.
func (fn *function) hasLength(p *ir.Value) bool {
	return int(p.Int)+1 < len(fn.Params) && isInteger(fn.Params[p.Int+1]) && split(fn.Params[p.Int+1].Name).isLength()
}

// picksApart reports whether fn treats the bytes at p as a record, and not as an
// array of like elements: it reads one of them, and another or the run behind it.
func (fn *function) picksApart(p *ir.Value) bool {
	loads := fn.loads[p]
	if len(loads) == 0 {
		return false
	}
	first := fn.placeOf(loads[0].Args[0])
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			switch {
			case v.Op == ir.Copy:
				if at := fn.placeOf(v.Args[1]); at.root == p && at.path == first.path && at.offset != first.offset {
					return true
				}
			case v.Op == ir.Load && first.path == 0:
				if at := fn.placeOf(v.Args[0]); at.root == p && !at.equal(first) {
					return true
				}
			}
		}
	}
	return false
}
