// Package cell defines the values of the interpreter: a number, and a tag that says
// where the number came from. Package witness explains what the tags are for.
package cell

// A Value is a value at run time. The number is an integer extended to 64 bits
// as its type demands, the bits of a float64, or a pointer's offset in bytes.
type Value struct {
	N int64
	T Tag
}

// A Tag says where a value came from. It packs flags, a set of sources, a view
// and an origin into one word, so that most operations only have to OR two tags.
type Tag uint64

const (
	Poison  Tag = 1 << iota // not known: the number means nothing
	Data                    // depends on data, by value or by control
	Input                   // depends on a parameter or global that no design names
	Foreign                 // data in memory that no design names
	Raw                     // data that no mask, shift or modulo has confined
	Flipped                 // falls as its raw origin rises
	Counter                 // has been stepped in a loop
	Length                  // depends on how often raw data or an input let a loop run
	Wrapped                 // a count that passed the end of its type
	AtUpper                 // a comparison that its origin meets at the upper edge
	AtLower                 // the same at the lower edge
	Unset                   // in memory only: outside content that is yet to be chosen
	Kept                    // in a history: computed from what is kept between calls
	Initial                 // in a history: from a variable that its module's functions have yet to set

	// The sources are the data sites and inputs that a value depends on, hashed
	// to one bit each.
	SourceShift, SourceCount     = 14, 10
	SourceBits               Tag = (1<<SourceCount - 1) << SourceShift

	// The view is a pointer's index in the views of its memory, or 0 for a fixed address.
	viewShift, MaxViews     = 24, 1 << 20
	ViewBits            Tag = (MaxViews - 1) << viewShift

	// The origin identifies the datum behind a raw value, so that a guard can be
	// matched with a use. For a wrapped value it is the number of the wrap.
	OriginShift     = 44
	OriginBits  Tag = (1<<20 - 1) << OriginShift

	// Influence is what passes from a condition to what it selects, and from an
	// address to what is found there.
	Influence = Data | Input | Foreign | Length | SourceBits
	// Intricate tags cannot be combined by OR, or are followed operation by operation.
	Intricate = ViewBits | OriginBits | Kept
)

// Poisoned is the value that nobody knows.
var Poisoned = Value{T: Poison}

// View returns the index of a pointer's view.
func (t Tag) View() int { return int(t & ViewBits >> viewShift) }

// Has reports whether t has any bit of u.
func (t Tag) Has(u Tag) bool { return t&u != 0 }

// ViewTag is the tag of a pointer that has the view with that index.
func ViewTag(index int) Tag { return Tag(index) << viewShift }

// OriginOf hashes two numbers to an origin, which is never zero.
func OriginOf(a, b uint64) Tag {
	return Tag(Scramble(Scramble(a)+b))&OriginBits | 1<<OriginShift
}

// Scramble is a bijection that spreads each bit of x over the whole word.
func Scramble(x uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	x = (x + golden) * golden
	x = (x ^ x>>29) * golden
	return x ^ x>>32
}

// Mix is the tag of a result that rises with both of its operands. It has no view.
func Mix(x, y Tag) Tag {
	const identity = OriginBits | Flipped
	t := (x | y) &^ (identity | AtUpper | AtLower | ViewBits)
	switch {
	case x&y&Raw != 0 && x&identity != y&identity:
		return t | OriginOf(uint64(x&identity)>>8+uint64(y&identity)>>8, 0)
	case x.Has(Raw), !y.Has(Raw) && x.Has(OriginBits):
		return t | x&identity
	}
	return t | y&identity
}

// Negated is the tag of a value that falls as the one tagged t rises.
func (t Tag) Negated() Tag {
	if t.Has(Raw) {
		return t ^ Flipped
	}
	return t
}

// Unrelated is the tag of a value that depends on the one tagged t in a way
// that no guard on that one can confine.
func (t Tag) Unrelated() Tag {
	if t.Has(Raw) {
		return t&^(OriginBits|Flipped) | OriginOf(uint64(t&OriginBits), 1)
	}
	return t
}

// Field is the tag of the bits that a mask cuts from the raw value tagged t. A guard
// on one field of a register says nothing of another.
func (t Tag) Field(mask int64) Tag {
	return t&^OriginBits | OriginOf(uint64(t&OriginBits), uint64(mask))
}

// Confined is the tag of a value that the code has itself put in a range.
func (t Tag) Confined() Tag { return t &^ (Raw | Flipped | Wrapped | OriginBits) }

// Selecting is what the tag of an address passes to the content it selects.
func (t Tag) Selecting() Tag {
	if t.Has(Raw) {
		return t&Influence | Length
	}
	return t & Influence
}

// Truth returns a condition as C has it: 1 or 0.
func Truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
