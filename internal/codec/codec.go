// Package codec turns a graph of plain Go values into bytes and back.
//
// Unlike gob and JSON it keeps sharing and cycles, of which the IR is full: each
// pointer is written as a number, and what it points to is written later, once.
// That queue also keeps the stack shallow however long a chain of values is.
// Repeated strings, such as the file name in every position, are written once.
//
// The format is found by reflection and carries no description of itself, so it
// follows every change to a type, but only the build that wrote it can read it.
// Values may hold booleans, integers, strings, arrays, slices, maps, pointers,
// and structures whose fields are all exported.
package codec

import (
	"encoding/binary"
	"errors"
	"fmt"
	"reflect"
)

// Encode returns the bytes for all that root leads to. It panics on a kind of
// value that it cannot write.
func Encode[T any](root *T) []byte {
	e := encoder{pointers: map[uintptr]int{}, strings: map[string]int{}}
	e.pointer(reflect.ValueOf(root))
	for i := 0; i < len(e.queue); i++ {
		e.value(e.queue[i].Elem())
	}
	return e.out
}

type encoder struct {
	out      []byte
	queue    []reflect.Value // every pointer seen; its number is its index plus 1
	pointers map[uintptr]int
	strings  map[string]int
}

func (e *encoder) number(n int) { e.out = binary.AppendUvarint(e.out, uint64(n)) }

func (e *encoder) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Bool:
		if e.out = append(e.out, 0); v.Bool() {
			e.out[len(e.out)-1] = 1
		}
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		e.out = binary.AppendVarint(e.out, v.Int())
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		e.out = binary.AppendUvarint(e.out, v.Uint())
	case reflect.String:
		e.string(v.String())
	case reflect.Pointer:
		e.pointer(v)
	case reflect.Struct:
		for i := range v.NumField() {
			e.value(v.Field(i))
		}
	case reflect.Array:
		e.elements(v)
	case reflect.Slice:
		e.length(v)
		e.elements(v)
	case reflect.Map:
		e.length(v)
		for key, elem := range v.Seq2() {
			e.value(key)
			e.value(elem)
		}
	default:
		panic(fmt.Sprintf("codec: cannot encode a %s", v.Type()))
	}
}

// length writes 0 for nil, and else the length plus 1.
func (e *encoder) length(v reflect.Value) {
	if v.IsNil() {
		e.number(0)
	} else {
		e.number(v.Len() + 1)
	}
}

func (e *encoder) elements(v reflect.Value) {
	if holdsBytes(v) {
		e.out = append(e.out, v.Bytes()...)
		return
	}
	for i := range v.Len() {
		e.value(v.Index(i))
	}
}

func holdsBytes(v reflect.Value) bool { return v.Type().Elem().Kind() == reflect.Uint8 }

// string writes a string's number, followed by its text the first time. The
// empty string is number 0.
func (e *encoder) string(s string) {
	if n, seen := e.strings[s]; seen || s == "" {
		e.number(n)
		return
	}
	e.strings[s] = len(e.strings) + 1
	e.number(len(e.strings))
	e.number(len(s))
	e.out = append(e.out, s...)
}

func (e *encoder) pointer(v reflect.Value) {
	if v.IsNil() {
		e.number(0)
		return
	}
	// A structure and its first field have one address, but differ in type.
	n := e.pointers[v.Pointer()]
	if n == 0 || e.queue[n-1].Type() != v.Type() {
		e.queue = append(e.queue, v)
		n = len(e.queue)
		e.pointers[v.Pointer()] = n
	}
	e.number(n)
}

var errMalformed = errors.New("malformed data")

// Decode is the inverse of Encode.
func Decode[T any](data []byte) (root *T, err error) {
	// Bad data shows as an index out of range or a pointer of the wrong type.
	defer func() {
		if v := recover(); v != nil {
			root, err = nil, fmt.Errorf("%w: %v", errMalformed, v)
		}
	}()
	d := decoder{in: data, strings: []string{""}}
	d.pointer(reflect.ValueOf(&root).Elem())
	for i := 0; i < len(d.queue); i++ {
		d.value(d.queue[i].Elem())
	}
	if len(d.in) > 0 || root == nil {
		return nil, errMalformed
	}
	return root, nil
}

type decoder struct {
	in      []byte
	queue   []reflect.Value
	strings []string
}

func (d *decoder) take(n int) []byte {
	taken := d.in[:n:len(d.in)]
	d.in = d.in[n:]
	return taken
}

func (d *decoder) unsigned() uint64 {
	n, size := binary.Uvarint(d.in)
	if size <= 0 {
		panic("cut short")
	}
	d.in = d.in[size:]
	return n
}

func (d *decoder) number() int { return int(d.unsigned()) }

// length returns -1 for nil. An element takes at least a byte, which bounds
// what bad data can make the decoder allocate.
func (d *decoder) length() int {
	n := d.number() - 1
	if n > len(d.in) {
		panic("length too great")
	}
	return n
}

func (d *decoder) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(d.unsigned() != 0)
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		zigzag := d.unsigned()
		v.SetInt(int64(zigzag>>1) ^ -int64(zigzag&1))
	case reflect.String:
		n := d.number()
		if n == len(d.strings) {
			d.strings = append(d.strings, string(d.take(d.number())))
		}
		v.SetString(d.strings[n])
	case reflect.Pointer:
		d.pointer(v)
	case reflect.Struct:
		for i := range v.NumField() {
			d.value(v.Field(i))
		}
	case reflect.Array:
		d.elements(v)
	case reflect.Slice:
		if n := d.length(); n >= 0 {
			v.Set(reflect.MakeSlice(v.Type(), n, n))
			d.elements(v)
		}
	case reflect.Map:
		d.entries(v)
	default:
		v.SetUint(d.unsigned())
	}
}

func (d *decoder) elements(v reflect.Value) {
	if holdsBytes(v) {
		copy(v.Bytes(), d.take(v.Len()))
		return
	}
	for i := range v.Len() {
		d.value(v.Index(i))
	}
}

func (d *decoder) entries(v reflect.Value) {
	n := d.length()
	if n >= 0 {
		v.Set(reflect.MakeMapWithSize(v.Type(), n))
	}
	for range n {
		key, elem := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		d.value(key)
		d.value(elem)
		v.SetMapIndex(key, elem)
	}
}

func (d *decoder) pointer(v reflect.Value) {
	n := d.number()
	if n == len(d.queue)+1 {
		d.queue = append(d.queue, reflect.New(v.Type().Elem()))
	}
	if n != 0 {
		v.Set(d.queue[n-1])
	}
}
