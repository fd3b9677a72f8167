package snapshot

import (
	"encoding/binary"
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

// An identity tells shared values apart. A structure and its first field have
// one address, and so do two slices of one array.
type identity struct {
	at     unsafe.Pointer
	length int32
	coder  int32
}

type encoder struct {
	Snapshot
	Boundary
	seen    map[identity]int
	strings map[string]int
}

func (e *encoder) number(n uint64) { e.Data = binary.AppendUvarint(e.Data, n) }

// repeated writes the tag of a value that has been met before, or else notes the value.
func (e *encoder) repeated(id identity) bool {
	n, ok := e.seen[id]
	if ok {
		e.number(uint64(firstShared + n))
	} else {
		e.seen[id] = len(e.seen)
	}
	return ok
}

func (e *encoder) text(s string) {
	if s == "" {
		e.number(tagNil)
	} else if n, ok := e.strings[s]; ok {
		e.number(uint64(firstShared + n))
	} else {
		e.strings[s] = len(e.strings)
		e.number(tagNew)
		e.number(uint64(len(s)))
		e.Data = append(e.Data, s...)
	}
}

// A header is the layout of a slice.
type header struct {
	at            unsafe.Pointer
	length, limit int
}

// A decoder consumes its snapshot from the front.
type decoder struct {
	Snapshot
	shared  []header // a pointer uses only the address
	strings []string
}

func (d *decoder) number() uint64 {
	if len(d.Data) > 0 && d.Data[0] < 0x80 {
		n := d.Data[0]
		d.Data = d.Data[1:]
		return uint64(n)
	}
	n, size := binary.Uvarint(d.Data)
	if size <= 0 {
		panic(failure{errDamaged})
	}
	d.Data = d.Data[size:]
	return n
}

func (d *decoder) text() string {
	switch tag := d.number(); tag {
	case tagNil:
		return ""
	case tagNew:
		d.strings = append(d.strings, string(take(&d.Data, d.number())))
		return d.strings[len(d.strings)-1]
	default:
		return at(d.strings, tag-firstShared)
	}
}

// take removes the first n elements of a list, and returns them.
func take[T any](list *[]T, n uint64) []T {
	if n > uint64(len(*list)) {
		panic(failure{errDamaged})
	}
	first := (*list)[:n]
	*list = (*list)[n:]
	return first
}

func at[T any](list []T, i uint64) T { return take(&list, i+1)[i] }
