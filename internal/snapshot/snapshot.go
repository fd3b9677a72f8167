// Package snapshot turns a graph of Go values into bytes, and back.
//
// It serves the cache, whose entries only the same binary reads, so it follows the
// layout of types in memory, unexported fields included. A new field of a result
// is then cached, and counts in its digest, without anybody having to remember it.
// Sharing and cycles survive. Functions, channels and interfaces must be nil.
//
// Two things are written as labels that the caller gives out: pointers into what the
// graph does not own, and source positions, which move when nothing else does.
//
// A field with the tag snapshot:"-" is never written, and one with the tag
// snapshot:"detail" is left out of an [Outline].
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
	to *coder
	at unsafe.Pointer
}

// To returns p as a Pointer.
func To[T any](p *T) Pointer { return Pointer{coderFor[T](), unsafe.Pointer(p)} }

// ToEach returns a list of pointers as Pointers.
func ToEach[T any](list []*T) []Pointer {
	c, all := coderFor[T](), make([]Pointer, len(list))
	for i, p := range list {
		all[i] = Pointer{c, unsafe.Pointer(p)}
	}
	return all
}

// As returns p as a *T, or nil if it points to something else.
func As[T any](p Pointer) *T {
	if p.to.typ != reflect.TypeFor[T]() {
		return nil
	}
	return (*T)(p.at)
}

// InIR reports whether p points to one of the types that the IR is made of.
func (p Pointer) InIR() bool { return p.to.inIR }

// A Label is the caller's name for a foreign pointer or a position.
type Label struct{ Owner, Index int }

// A Namer says where a graph ends.
type Namer interface {
	// Name is asked about the pointers below the root. One without a label is followed,
	// and not asked about again. The plain forms follow every symbol.
	Name(Pointer) (label Label, foreign bool)
	// Place is asked about each position that is not zero.
	Place(*ir.Pos) Label
	// Rank orders the pointers that are the keys of a map.
	Rank(Pointer) uint64
}

// A Resolver undoes a Namer.
type Resolver interface {
	Pointer(Label) (Pointer, bool)
	Position(Label) (*ir.Pos, bool)
}

// A Form says what a Writer's bytes are for.
type Form uint8

// The forms.
const (
	// Whole bytes can be read back.
	Whole Form = iota
	// Plain bytes are for comparing. They do not tell which slices and symbols are shared,
	// which depends on whether they were computed or read back.
	Plain
	// An Outline is plain, and has no details.
	Outline
)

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

var errDamaged = errors.New("the snapshot does not fit its type")

func unsupported(t reflect.Type) failure {
	return failure{fmt.Errorf("a snapshot cannot hold a %v", t)}
}
