// Package snapshot turns a graph of Go values into bytes, and back.
//
// It serves the cache, whose entries only the same binary reads, so it follows the
// layout of types in memory, unexported fields included. A new field of a result
// is then cached, and counts in its digest, without anybody having to remember it.
// Sharing and cycles survive. Functions, channels and interfaces must be nil.
//
// Two things are left out of the bytes and listed beside them, for the caller to
// name: pointers into what the graph does not own, and source positions, which
// move when nothing else does.
package snapshot

import (
	"errors"
	"fmt"
	"reflect"
	"unsafe"

	"dspcheck/internal/ir"
)

// A Pointer is the address of a value, with the value's type.
type Pointer struct {
	typ reflect.Type
	at  unsafe.Pointer
}

// To returns p as a Pointer.
func To[T any](p *T) Pointer { return Pointer{reflect.TypeFor[T](), unsafe.Pointer(p)} }

// As returns p as a *T, or nil if it points to something else.
func As[T any](p Pointer) *T {
	if p.typ != reflect.TypeFor[T]() {
		return nil
	}
	return (*T)(p.at)
}

// A Snapshot is an encoded graph.
type Snapshot struct {
	Data      []byte
	Foreign   []Pointer // each once
	Positions []*ir.Pos // of each that is not zero, in order
}

// A Boundary says where a graph ends.
type Boundary struct {
	// Foreign is asked once about each pointer below the root. It may be nil.
	Foreign func(Pointer) bool
	// Held, if not nil, is told of each pointer that is followed.
	Held func(Pointer)
}

// failure carries an error up through the coders.
type failure struct{ error }

func catch(err *error) {
	switch v := recover().(type) {
	case nil:
	case failure:
		*err = v.error
	default:
		panic(v)
	}
}

// Take encodes what root points to. Maps with integer or string keys are taken in
// order, so equal graphs that have no others give equal bytes.
func Take(root Pointer, b Boundary) (s Snapshot, err error) {
	defer catch(&err)
	e := encoder{Boundary: b, seen: map[identity]int{}, strings: map[string]int{}}
	coderOf(root.typ).encode(&e, root.at)
	return e.Snapshot, nil
}

// Restore decodes s into what root points to, which must have the type that s was
// taken from. Foreign and Positions may have been replaced one for one.
func Restore(s Snapshot, root Pointer) (err error) {
	defer catch(&err)
	d := decoder{Snapshot: s}
	if coderOf(root.typ).decode(&d, root.at); len(d.Data)+len(d.Foreign)+len(d.Positions) > 0 {
		return errDamaged
	}
	return nil
}

var errDamaged = errors.New("the snapshot does not fit its type")

func unsupported(t reflect.Type) failure {
	return failure{fmt.Errorf("a snapshot cannot hold a %v", t)}
}
