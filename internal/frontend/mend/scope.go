package mend

import "dspcheck/internal/frontend/pp"

// A ctype is as much of a type as it takes to tell which expressions rest on a guess.
type ctype struct {
	kind kind
	elem *ctype // of a pointer or array; the result of a function
	// doubt is why an opaque type is not known, or why the size of another is not.
	doubt string

	sized   bool // an array has a length
	defined bool // a record's body has been seen
	members map[pp.Sym]member
	slots   []*ctype // the members, as an initialiser counts them
}

type kind uint8

const (
	scalar kind = iota
	opaque      // cc/v4 is told that it is int
	pointer
	array
	function
	record
)

type member struct {
	t    *ctype
	slot int // -1 in an anonymous member
}

var (
	number  = &ctype{kind: scalar}
	boolean = &ctype{kind: scalar}
	text    = &ctype{kind: array, elem: number}
)

func opaqueType(cause string) *ctype { return &ctype{kind: opaque, doubt: cause} }

func pointerTo(t *ctype) *ctype { return &ctype{kind: pointer, elem: t} }

func (t *ctype) points() bool { return t.kind == pointer || t.kind == array }

func (t *ctype) decayed() *ctype {
	switch t.kind {
	case array:
		return pointerTo(t.elem)
	case function:
		return pointerTo(t)
	}
	return t
}

// A role is what an identifier stands for.
type role uint8

const (
	variable role = iota // or function
	typeName
	constant
)

// A binding is the meaning of an identifier or tag.
type binding struct {
	role    role
	t       *ctype
	depth   int
	guessed bool
	defined bool    // it is a function whose body has been seen
	doubt   string  // why the value of a constant is not known
	value   []token // of a constexpr variable
}

// scopes holds the names in sight. Every change is logged, so that leaving a
// block and abandoning a declaration are the same operation.
type scopes struct {
	ordinary, tagged pp.Table[*binding]
	log              []change
	depth            int
}

type change struct {
	table   *pp.Table[*binding]
	name    pp.Sym
	old     *binding
	defines *ctype // instead: the record that got its body
}

func (s *scopes) bind(table *pp.Table[*binding], name pp.Sym, b binding) *binding {
	b.depth = s.depth
	s.log = append(s.log, change{table: table, name: name, old: table.Get(name)})
	table.Set(name, &b)
	return &b
}

func (s *scopes) undo(mark int) {
	for i := len(s.log) - 1; i >= mark; i-- {
		if c := s.log[i]; c.defines != nil {
			*c.defines = ctype{kind: record}
		} else {
			c.table.Set(c.name, c.old)
		}
	}
	s.log = s.log[:mark]
}

func (s *scopes) enter() (mark int) {
	s.depth++
	return len(s.log)
}

func (s *scopes) leave(mark int) {
	s.depth--
	s.undo(mark)
}
