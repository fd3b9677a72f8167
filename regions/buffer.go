package regions

import (
	"dspcheck/cr"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
)

// A BufferKind says what is known about the memory behind a pointer.
type BufferKind uint8

// The kinds of buffer.
const (
	NoBuffer      BufferKind = iota // a null pointer, a fixed address, or a target that is not known
	ObjectBuffer                    // a variable, a literal or an allocation
	MemberBuffer                    // an array inside a structure, or a row of an array
	GivenBuffer                     // whatever an input of the function points to
	SeveralBuffer                   // one of several, as the code chooses
)

// A Buffer is what an offset counts from.
type Buffer struct {
	Kind    BufferKind
	Name    string  // as the user would write it
	Element int64   // the size of an element in bytes, at least 1
	Size    cr.Expr // in bytes, if Sized
	Sized   bool
}

var bufferKinds = map[engine.RootKind]BufferKind{
	engine.Object: ObjectBuffer, engine.Member: MemberBuffer, engine.Given: GivenBuffer, engine.Choice: SeveralBuffer,
}

func bufferOf(r *engine.Root) Buffer {
	return Buffer{Kind: bufferKinds[r.Kind], Name: describe.Name(r), Element: describe.Element(r.Type), Size: r.Size, Sized: r.Sized}
}

// A Region is the bytes Lo up to but excluding Hi of a buffer.
type Region struct {
	Buffer Buffer
	Lo, Hi cr.Expr
}

// String returns the region as a design would name it: in elements, with both
// ends included, as in x[0..n-1].
func (r Region) String() string { return describe.Slice(r.Buffer.Name, r.Buffer.Element, r.Lo, r.Hi) }
