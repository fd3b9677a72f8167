package origin

import (
	"fmt"
	"slices"

	"dspcheck/internal/ir"
)

// presumption returns the step at which the code's own names say that c is received, or nil.
// The walk goes on, so that it meets the tests, and falls back on this where the
// bytes come from code that it cannot see.
func presumption(c cell, fn *function) *Step {
	function := split(fn.Name)
	if c.typ.Kind != ir.Int || function.sends() {
		return nil
	}
	switch root := c.root; {
	case root.Op == ir.Param && isBytes(root.Type) && function.receives() && split(root.Name).namesInput():
		return &Step{Pos: fn.Pos, Text: fmt.Sprintf("%s is given received data at %s", fn.Name, root.Name)}
	case root.Op == ir.Load && isBytes(root.Type) && pointsToInput(fn.placeOf(root.Args[0]).homes, function):
		return &Step{Pos: root.Pos, Text: "these bytes are received data"}
	}
	for _, h := range c.homes {
		if holdsInput(h, function) {
			step := &Step{Pos: fn.Pos, Text: h.String() + " holds received data"}
			if c.load != nil && fn.sameAs(c.load) != nil {
				step.Pos = c.load.Pos
			}
			return step
		}
	}
	return nil
}

// pointsToInput reports whether a pointer with these homes is that to a packet's bytes.
func pointsToInput(homes []home, function name) bool {
	if len(homes) == 0 || split(homes[0].String()).sends() || split(homes[0].String()).has(outputWords) {
		return false
	}
	if record := homes[0].record; record != nil && describesPacket(record) && function.receives() {
		return true
	}
	return slices.ContainsFunc(homes, func(h home) bool { return split(h.String()).namesInbox() })
}

// holdsInput reports whether h is a buffer that input is gathered in.
func holdsInput(h home, function name) bool {
	words := split(h.String())
	if o := h.object; o != nil {
		// A stack that has one buffer for both directions does not say so in its name.
		shared := (words.has(bufferWords) || words.has(frameWords)) && function.has(receiveWords) && !words.sends() && !words.has(outputWords)
		return o.Type != nil && isBuffer(o.Type) && !o.Static && (words.namesInbox() || shared)
	}
	return h.array && words.namesInbox()
}

// isBuffer reports whether t is an array of bytes, or a union that aligns one.
func isBuffer(t *ir.Type) bool {
	return holdsBytes(ir.Field{Type: t}) || t.Union && slices.ContainsFunc(t.Fields, holdsBytes)
}
