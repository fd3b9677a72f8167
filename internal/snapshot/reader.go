package snapshot

import (
	"encoding/binary"
	"reflect"
	"sync"
	"unsafe"
)

// A Reader decodes the values of a Writer whose form is Whole, in their order.
type Reader struct {
	Resolver Resolver
	Data     []byte // what is left
	Counts   []int  // the Writer's; without them each value is allocated by itself
	// Err is not nil once the bytes have not fitted, or a label has meant nothing.
	Err error

	*scratch
}

// scratch is what a Reader needs only while it reads.
type scratch struct {
	shared  []shared
	strings []string
	slabs   []slab // by coder
}

var spareScratch = sync.Pool{New: func() any { return new(scratch) }}

// Close lets another Reader use the room that r has needed. Nothing more may be read.
func (r *Reader) Close() {
	if s := r.scratch; s != nil {
		clear(s.shared)
		clear(s.strings)
		clear(s.slabs)
		s.shared, s.strings, r.scratch = s.shared[:0], s.strings[:0], nil
		spareScratch.Put(s)
	}
}

// A shared value is a pointer, a map, or a slice with its length.
type shared struct {
	at     unsafe.Pointer
	length int
}

// Read decodes the next value into the zero value that p points to, which must have
// the type that was written. It reports whether all has gone well so far.
func Read[T any](r *Reader, p *T) bool {
	if r.Err == nil {
		r.read(coderFor[T](), unsafe.Pointer(p))
	}
	return r.Err == nil
}

func (r *Reader) read(c *coder, p unsafe.Pointer) {
	defer catch(&r.Err)
	if r.scratch == nil {
		r.scratch = spareScratch.Get().(*scratch)
	}
	c.decode(r, p)
}

func (r *Reader) number() uint64 {
	if len(r.Data) > 0 && r.Data[0] < 0x80 {
		n := r.Data[0]
		r.Data = r.Data[1:]
		return uint64(n)
	}
	n, size := binary.Uvarint(r.Data)
	need(size > 0)
	r.Data = r.Data[size:]
	return n
}

func (r *Reader) label() Label {
	need(r.Resolver != nil)
	return Label{int(r.number()), int(r.number())}
}

func (r *Reader) bytes(n uint64) []byte {
	need(n <= uint64(len(r.Data)))
	first := r.Data[:n]
	r.Data = r.Data[n:]
	return first
}

func (r *Reader) text() string {
	switch tag := r.number(); tag {
	case tagNil:
		return ""
	case tagNew:
		r.strings = append(r.strings, string(r.bytes(r.number())))
		return r.strings[len(r.strings)-1]
	default:
		return earlier(r.strings, tag)
	}
}

func earlier[T any](list []T, tag uint64) T {
	need(tag-firstShared < uint64(len(list)))
	return list[tag-firstShared]
}

func need(ok bool) {
	if !ok {
		panic(failure{errDamaged})
	}
}

// A slab is an array from which the values of one type are handed out. Nearly all that
// is read is small, and stays in use as long as the rest.
type slab struct {
	at         unsafe.Pointer
	used, size int
}

// allocate returns n zero values in a row.
func (r *Reader) allocate(c *coder, n int) unsafe.Pointer {
	if int(c.id) >= len(r.slabs) {
		r.slabs = append(r.slabs, make([]slab, int(c.id)+1-len(r.slabs))...)
	}
	s := &r.slabs[c.id]
	if s.used+n > s.size {
		size := n
		if s.at == nil && len(r.Counts) > 0 {
			// Each value takes a byte at least.
			size, r.Counts = max(n, min(r.Counts[0], len(r.Data))), r.Counts[1:]
		}
		var array header
		reflect.NewAt(c.sliceType(), unsafe.Pointer(&array)).Elem().Grow(size)
		*s = slab{at: array.at, size: array.limit}
	}
	s.used += n
	return unsafe.Add(s.at, (s.used-n)*c.size)
}

// A header is the layout of a slice.
type header struct {
	at            unsafe.Pointer
	length, limit int
}
