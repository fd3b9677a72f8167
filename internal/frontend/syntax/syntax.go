// Package syntax gives a small typed tree of each function, for rewriting source.
//
// The IR forgets variables and folds macros into numbers, and a rewrite needs
// both. This tree keeps them, and says of each node where its text is and whether
// a macro has a hand in it. It keeps nothing of cc/v4.
package syntax

import (
	"iter"

	"dspcheck/internal/source"
)

// A Func is a function definition.
type Func struct {
	Name   string
	File   *source.File
	Params []*Var
	Body   *Node
	Words  map[string]bool // every token of it, with macros expanded
	Model  Model
}

// A Model holds the target's signed types, and whether the language is C90.
type Model struct {
	Int, Long, LongLong *Type
	PointerBits         int
	C90                 bool
}

// A Var is a declared object or function.
type Var struct {
	Name  string
	Type  *Type
	Local bool // declared in the function
	// Plain says that it is automatic, and that only the assignments in the tree
	// change it: it is not volatile, and its address is not taken.
	Plain bool
	// Const and Volatile say that the word stands anywhere in its type.
	Const, Volatile bool
}

// A Class is a class of types.
type Class uint8

// The classes. Enumerations and _Bool are not Integers.
const (
	Unusual Class = iota
	Integer
	Pointer
	Array
)

// A Type is a C type without its qualifiers.
type Type struct {
	Class  Class
	Name   string
	Signed bool
	Size   int64 // in bytes; 0 if it is not known
	Elem   *Type
	Len    *Node // a Constant; nil if the array's length is not one
}

// A Kind is a kind of node. The comments list the children, of which only those
// of a Loop may be nil.
type Kind uint8

// The kinds of expression, and then those of statement.
const (
	Constant  Kind = iota // an integer; Op is its name if it is no plain number
	Name                  // of Var
	Paren                 // operand
	Unary                 // operand; Op is + - ! ~ * or &
	Prefix                // operand; Op is ++ or --
	Postfix               // likewise
	Binary                // left, right
	Logical               // left, right
	Choice                // condition, then, else
	Assign                // left, right; Op is = or += and so on
	Comma                 // operands
	Cast                  // operand
	Index                 // left, right
	Member                // operand; Op is . or ->
	Operation             // a call or an initialiser list: operands in any order
	Sealed                // what is not taken apart, such as sizeof x or assembly: the Names in it

	Block       // statements
	Declaration // declarators
	Declarator  // of Var: the initialiser, if any
	Expression  // the expression, if any
	If          // condition, then, and else if any
	Switch      // value, body
	Case        // statement
	Label       // statement
	Loop        // first clause, condition, step, body; Op is for, while or do
	Jump        // the value, if any; Op is the keyword
)

// A Span is the bytes Start up to but excluding End of a file's text.
type Span struct{ Start, End int }

// Holds reports whether t lies in s.
func (s Span) Holds(t Span) bool { return s.Start <= t.Start && t.End <= s.End }

// A Node is an expression or a statement.
type Node struct {
	Kind   Kind
	Op     string
	Kids   []*Node
	Parent *Node
	Type   *Type
	Var    *Var
	Value  int64

	Span
	Tokens []Span // its own, not those of its children
	// Written says that no macro made its own tokens. Whole says that its span
	// holds nothing else: no macro reaches across either end.
	Written, Whole bool

	first, last int // indexes of tokens
}

// All yields n and all below it, parents first. The nil Node has none.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.walk(yield) }
}

func (n *Node) walk(yield func(*Node) bool) bool {
	if n == nil {
		return true
	}
	if !yield(n) {
		return false
	}
	for _, kid := range n.Kids {
		if !kid.walk(yield) {
			return false
		}
	}
	return true
}

// Has reports whether match holds for n or a node below it.
func (n *Node) Has(match func(*Node) bool) bool {
	return !n.walk(func(m *Node) bool { return !match(m) })
}

// Inside reports whether n is outer or lies below it.
func (n *Node) Inside(outer *Node) bool {
	for ; n != nil && n != outer; n = n.Parent {
	}
	return n != nil
}

// Bare returns n without its parentheses.
func (n *Node) Bare() *Node {
	for n.Kind == Paren {
		n = n.Kids[0]
	}
	return n
}

// Target returns the variable that n assigns, steps or initialises, or nil.
func (n *Node) Target() *Var {
	switch n.Kind {
	case Assign, Prefix, Postfix:
		return n.Kids[0].Bare().Var
	case Declarator:
		return n.Var
	default:
		return nil
	}
}
