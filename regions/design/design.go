// Package design parses the language of designs. It knows no C: names, types
// and macros are resolved by the lowering.
//
// Parsing has two stages, because macros stand between them. The first splits a
// comment or a design file into clauses and leaves each expression as a [Text];
// it is the same for every unit, so a design file goes through it once. The
// second, [ParseExpr], parses one expression after a unit has expanded it.
// Expanding whole clauses instead would let a macro named "input" break the
// syntax, and would hide N in 0..N, which is one number to a preprocessor.
package design

import (
	"fmt"
	"regexp"
	"strings"

	"dspcheck/internal/ir"
)

// A Spec is a design as written. If it has Errors, the rest may be incomplete.
type Spec struct {
	Pos      ir.Pos
	Regions  []Region
	Requires []Text
	Ensures  []Text
	Separate [][]Text
	Contexts []Context
	Errors   []ir.DesignError

	Untrusted      []Text
	ReceivesResult bool
	Entry          ir.EntryKind
}

// A Region is Base[First..Last]. In the form [First, Last] it has no Base, and
// in the form *Base it has no First or Last.
type Region struct {
	Text
	Base, First, Last Text
	// The flags are those of an [ir.Region].
	Write, Received, Late, Partial bool
	// IsString says that the region holds a string. If it has no First, it is
	// the whole string at Base, with its terminator.
	IsString bool
}

// A Context is one allowed assignment of pointers to objects.
type Context struct {
	Pos           ir.Pos
	Input, Output []Edge
}

// An Edge is "Pointer -> Func:Name", or "Pointer -> Name" for a global.
type Edge struct {
	Pointer    Text
	Func, Name string
}

// A Text is a piece of source and its place. Where it crosses the margin of a
// comment, that is blanked out.
type Text struct {
	Pos ir.Pos
	Src string
}

// String returns the text on one line, without comments.
func (t Text) String() string {
	var s strings.Builder
	end := 0
	for _, tok := range lex(t) {
		if tok.off > end && s.Len() > 0 {
			s.WriteByte(' ')
		}
		s.WriteString(tok.text)
		end = tok.off + len(tok.text)
	}
	return s.String()
}

// An Error is a fault in a design.
type Error ir.DesignError

func (e *Error) Error() string { return e.Message }

// Errorf returns an Error.
func Errorf(pos ir.Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// try runs a part of a parser, which gives up by a panic with an *Error.
func try(parse func()) (err *Error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			err = r
		default:
			panic(r)
		}
	}()
	parse()
	return nil
}

var identifier = regexp.MustCompile(`[A-Za-z_]\w*`)

// Identifiers lists the names in the text of a design. Their declarations must
// reach the lowering; so must those named by the text with its macros expanded.
func Identifiers(text string) []string { return identifier.FindAllString(text, -1) }
