package witness

// A cell is a value at run time. The number is an integer extended to 64 bits
// as its type demands, the bits of a float64, or a pointer's offset in bytes.
type cell struct {
	n int64
	t tag
}

// A tag says where a value came from. It packs flags, a set of sources, a view
// and an origin into one word, so that most operations only have to OR two tags.
type tag uint64

const (
	poison  tag = 1 << iota // not known: the number means nothing
	data                    // depends on data, by value or by control
	input                   // depends on a parameter or global that no design names
	foreign                 // data in memory that no design names
	raw                     // data that no mask, shift or modulo has confined
	flipped                 // falls as its raw origin rises
	counter                 // has been stepped in a loop
	length                  // depends on how often raw data or an input let a loop run
	wrapped                 // a count that passed the end of its type
	atUpper                 // a comparison that its origin meets at the upper edge
	atLower                 // the same at the lower edge
	unset                   // in memory only: outside content that is yet to be chosen

	// The sources are the data sites and inputs that a value depends on, hashed
	// to one bit each.
	sourceShift, sourceCount     = 12, 10
	sourceBits               tag = (1<<sourceCount - 1) << sourceShift

	// The view is a pointer's index in machine.views, or 0 for a fixed address.
	viewShift, maxViews     = 22, 1 << 20
	viewBits            tag = (maxViews - 1) << viewShift

	// The origin identifies the datum behind a raw value, so that a guard can be
	// matched with a use. For a wrapped value it is an index in machine.wraps.
	originShift     = 42
	originBits  tag = (1<<22 - 1) << originShift

	// influence is what passes from a condition to what it selects, and from an
	// address to what is found there.
	influence = data | input | foreign | length | sourceBits
	// intricate tags cannot be combined by OR.
	intricate = viewBits | originBits
)

var poisoned = cell{t: poison}

func (t tag) view() int      { return int(t & viewBits >> viewShift) }
func (t tag) has(u tag) bool { return t&u != 0 }

func viewTag(index int) tag { return tag(index) << viewShift }

// originOf hashes two numbers to an origin, which is never zero.
func originOf(a, b uint64) tag {
	return tag(scramble(scramble(a)+b))&originBits | 1<<originShift
}

// scramble is a bijection that spreads each bit of x over the whole word.
func scramble(x uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	x = (x + golden) * golden
	x = (x ^ x>>29) * golden
	return x ^ x>>32
}

// mix is the tag of a result that rises with both of its operands. It has no view.
func mix(x, y tag) tag {
	const identity = originBits | flipped
	t := (x | y) &^ (identity | atUpper | atLower | viewBits)
	switch {
	case x&y&raw != 0 && x&identity != y&identity:
		return t | originOf(uint64(x&identity)>>8+uint64(y&identity)>>8, 0)
	case x.has(raw), !y.has(raw) && x.has(originBits):
		return t | x&identity
	}
	return t | y&identity
}

// negated is the tag of a value that falls as the one tagged t rises.
func (t tag) negated() tag {
	if t.has(raw) {
		return t ^ flipped
	}
	return t
}

// unrelated is the tag of a value that depends on the one tagged t in a way
// that no guard on that one can confine.
func (t tag) unrelated() tag {
	if t.has(raw) {
		return t&^(originBits|flipped) | originOf(uint64(t&originBits), 1)
	}
	return t
}

// confined is the tag of a value that the code has itself put in a range.
func (t tag) confined() tag { return t &^ (raw | flipped | wrapped | originBits) }

// selecting is what the tag of an address passes to the content it selects.
func (t tag) selecting() tag {
	if t.has(raw) {
		return t&influence | length
	}
	return t & influence
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
