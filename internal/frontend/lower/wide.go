package lower

import (
	"slices"
	"strings"

	"dspcheck/internal/ir"
)

// On the C28x the smallest object is a word of 16 bits, and C counts in those.
// The IR still counts octets, so nothing after the lowering need know: a char is
// an integer of two octets. Numbers are converted where C's count meets the IR's:
// in sizeof (by package mend), between pointers and integers, and in the lengths
// that the library is given.

func (u *unit) wideChar() bool { return u.char.Size > 1 }

// octets converts a number of chars, of type t.
func (f *function) octets(n *ir.Value, t *ctype, pos ir.Pos) *ir.Value {
	if !f.wideChar() {
		return n
	}
	return f.emit(ir.Mul, t, pos, f.retype(n, t, pos), f.constant(t, f.char.Size, pos))
}

// chars converts a number of octets, or an address, to type t.
func (f *function) chars(n *ir.Value, t *ctype, pos ir.Pos) *ir.Value {
	if f.wideChar() {
		n = f.emit(ir.Div, f.size, pos, f.retype(n, f.size, pos), f.constant(f.size, f.char.Size, pos))
	}
	return f.retype(n, t, pos)
}

// widened returns a string of octets as one of chars.
func (u *unit) widened(text []byte) []byte {
	if !u.wideChar() {
		return text
	}
	wide := make([]byte, int64(len(text))*u.char.Size)
	for i, c := range text {
		wide[int64(i)*u.char.Size] = c
	}
	return wide
}

// wideOp emits a primitive whose length counts wide chars. The primitives that
// look at the content of memory know only octets, so those give unknown content.
func (c *libraryCall) wideOp(op ir.Op, t *ctype, flags int64, args []*ir.Value) *ir.Value {
	length := func(i int) *ir.Value { return c.octets(args[i], c.size, c.pos) }
	switch {
	case op == ir.Copy, op == ir.Fill && isNull(args[1]):
		return c.primitive(op, t, flags, args[0], args[1], length(2))
	case op == ir.Fill:
		return c.primitive(ir.Touch, nil, writeAll, args[0], length(2))
	case op == ir.Touch:
		return c.primitive(op, t, flags&^ir.TouchTerminated, args[0], length(1))
	case op != ir.StrLen:
		return c.primitive(op, t, flags, args...)
	}
	n := c.unknown(c.size, "the length of a string of 16-bit characters", c.pos)
	text, literal := literalText(args[0])
	if literal {
		n = c.bytes(int64(len(text)))
	}
	read := c.plusOne(n)
	if len(args) > 1 {
		n, read = c.atMost(c.size, n, args[1]), c.atMost(c.size, read, args[1])
	}
	if !literal {
		c.primitive(ir.Touch, nil, 0, args[0], c.octets(read, c.size, c.pos))
	}
	return c.emit(ir.Convert, c.size, c.pos, n) // a value of its own, which the caller may mark
}

// mixesUnits reports whether a routine writes both strings and other objects.
func mixesUnits(name string) bool {
	return strings.HasSuffix(name, "scanf") || strings.HasPrefix(name, "strtok")
}

// anything lowers a call as one that may do anything with its arguments.
func (c *libraryCall) anything() *ir.Value {
	c.havoc(c.name+" on 16-bit characters", c.pos, c.args)
	return c.unknown(c.gives, "a result of "+c.name, c.pos)
}

// measuresStrings reports whether a design speaks of the length of a string.
func measuresStrings(d *ir.Design) bool {
	var in func(*ir.Term) bool
	in = func(t *ir.Term) bool { return t != nil && (t.Op == ir.StrLen || slices.ContainsFunc(t.Args, in)) }
	return d != nil && (slices.ContainsFunc(d.Regions, func(r ir.Region) bool { return r.Terminated || in(r.First) || in(r.Last) }) ||
		slices.ContainsFunc(slices.Concat(d.Requires, d.Ensures), func(c ir.Clause) bool { return in(c.Term) }))
}
