package snapshot

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// The tags of a pointer or a slice. A greater one is that of the shared value
// with the number tag-firstShared.
const (
	tagNil = iota
	tagNew
	tagEmpty
	tagForeign
	firstShared
)

// A Writer encodes a series of values, which may share their parts. The Namer may be
// nil if they hold no position, and no map with pointers for keys.
type Writer struct {
	Form  Form
	Namer Namer
	Data  []byte
	// Counts says how many values of each type a Reader will have to make, in the order in which it meets the types.
	Counts []int
	// Err is not nil once a value could not be written.
	Err error

	seen    identities
	strings map[string]int
	symbols symbols
	counted []int32 // by coder: one more than its index in Counts
}

// Write adds what p points to. Equal values give equal bytes, as long as the keys of
// their maps are integers, strings, or pointers that have been met or have different ranks.
func Write[T any](w *Writer, p *T) {
	defer catch(&w.Err)
	coderFor[T]().encode(w, unsafe.Pointer(p))
}

// WriteEach adds what each pointer of a list points to.
func WriteEach[T any](w *Writer, list []*T) {
	defer catch(&w.Err)
	c := coderFor[T]()
	for _, p := range list {
		c.encode(w, unsafe.Pointer(p))
	}
}

// Number adds n.
func (w *Writer) Number(n uint64) {
	if n < 0x80 {
		w.Data = append(w.Data, byte(n))
	} else {
		w.Data = binary.AppendUvarint(w.Data, n)
	}
}

func (w *Writer) label(l Label) {
	w.Number(tagForeign)
	w.Number(uint64(l.Owner))
	w.Number(uint64(l.Index))
}

// repeats writes the tag of a value that has been met before, and reports whether it has.
func (w *Writer) repeats(id identity) bool {
	n, ok := w.seen.find(id)
	if ok {
		w.Number(uint64(firstShared + n))
	}
	return ok
}

// fresh writes the tag of n values that have not been met before.
func (w *Writer) fresh(c *coder, n int) {
	if w.Number(tagNew); w.Form != Whole {
		return
	}
	if int(c.id) >= len(w.counted) {
		w.counted = append(w.counted, make([]int32, int(c.id)+1-len(w.counted))...)
	}
	if w.counted[c.id] == 0 {
		w.Counts = append(w.Counts, 0)
		w.counted[c.id] = int32(len(w.Counts))
	}
	w.Counts[w.counted[c.id]-1] += n
}

func (w *Writer) text(s string) {
	if s == "" {
		w.Number(tagNil)
		return
	}
	if w.Form == Whole {
		if n, ok := w.strings[s]; ok {
			w.Number(uint64(firstShared + n))
			return
		}
		if w.strings == nil {
			w.strings = map[string]int{}
		}
		w.strings[s] = len(w.strings)
	}
	w.Number(tagNew)
	w.Number(uint64(len(s)))
	w.Data = append(w.Data, s...)
}

// An identity tells shared values apart. A structure and its first field have
// one address, and so do two slices of one array.
type identity struct {
	at     unsafe.Pointer
	length int32
	coder  int32
}

// identities numbers the values that were met. Looking them up is most of what writing
// costs, and this table, which hashes the address alone, takes a third of a map's time.
type identities struct {
	list  []identity
	slots []int32 // one more than an index in list, by open addressing
}

func (t *identities) slot(id identity) *int32 {
	mask := uint64(len(t.slots) - 1)
	for i := uint64(uintptr(id.at)) * 0x9e3779b97f4a7c15 >> bits.LeadingZeros64(mask); ; i++ {
		if s := &t.slots[i&mask]; *s == 0 || t.list[*s-1] == id {
			return s
		}
	}
}

func (t *identities) find(id identity) (n int, ok bool) {
	if len(t.list) == 0 {
		return 0, false
	}
	n = int(*t.slot(id)) - 1
	return n, n >= 0
}

func (t *identities) add(id identity) {
	if 2*len(t.list) >= len(t.slots) {
		t.slots = make([]int32, max(4*len(t.slots), 32))
		for i, old := range t.list {
			*t.slot(old) = int32(i + 1)
		}
	}
	t.list = append(t.list, id)
	*t.slot(id) = int32(len(t.list))
}
