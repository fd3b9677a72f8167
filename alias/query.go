package alias

import (
	"errors"
	"fmt"

	"dspcheck/alias/internal/paths"
	"dspcheck/alias/internal/probe"
	"dspcheck/internal/ir"
)

// An Answer says how two pointers are related whenever control reaches a line.
type Answer uint8

// The answers.
const (
	May  Answer = iota // neither of the others could be shown
	Must               // they hold the same address
	No                 // the elements that they point to share no byte, or one pointer is null
)

// String returns "may alias", "must alias" or "no alias".
func (a Answer) String() string { return [...]string{"may", "must", "no"}[a] + " alias" }

// A Query asks about two pointers at one line.
//
// The IR does not keep every variable at every line, so the question is written
// into the file. Load the program with [Query.Source] in place of the file's own
// text, and pass the query to [Info.Query].
type Query struct {
	pointers [2]string
	source   string
}

// NewQuery returns a query on the text of a C file. The pointers are two C
// expressions with a comma between them, such as "p + 1, s->next". They are
// evaluated just before the statement on the line, which counts from 1. A line
// with no code stands for the next statement, or the end of its block.
func NewQuery(source string, line int, pointers string) (*Query, error) {
	pair, err := probe.Split(pointers)
	if err != nil {
		return nil, err
	}
	source, err = probe.Insert(source, line, pair)
	if err != nil {
		return nil, err
	}
	return &Query{pair, source}, nil
}

// Pointers returns the two expressions.
func (q *Query) Pointers() (first, second string) { return q.pointers[0], q.pointers[1] }

// Source returns the file's text with the question in it.
func (q *Query) Source() string { return q.source }

// Query answers q for the program that was loaded from its source. The answer
// holds for every configuration in which the function is built. It fails if an
// expression is not a pointer at that line, or if no analysed path leads there.
func (info *Info) Query(q *Query) (Answer, error) {
	found, reached, equal, apart := false, false, true, true
	for _, fn := range info.funcs {
		f := fn.Func
		probes := probe.Find(f)
		for _, at := range probes {
			if err := q.check(probe.Operands(at)); err != nil {
				return May, err
			}
		}
		if len(probes) > 0 && !info.isDormant(f) {
			v := paths.Compare(info, f)
			found, reached, equal, apart = true, reached || v.Reached, equal && v.Equal, apart && v.Apart
		}
	}
	switch {
	case !found:
		return May, errors.New("the line is dead or switched off, or its function does not compile with these expressions")
	case !reached:
		return May, errors.New("no path leads to the line")
	case apart:
		return No, nil
	case equal:
		return Must, nil
	}
	return May, nil
}

func (q *Query) check(operands [2]*ir.Value) error {
	for i, v := range operands {
		if v.Type.Kind == ir.Opaque {
			return fmt.Errorf("%s is not declared at that line, or its type is not known", q.pointers[i])
		}
		if v.Type.Kind != ir.Pointer {
			return fmt.Errorf("%s is not a pointer", q.pointers[i])
		}
	}
	return nil
}
