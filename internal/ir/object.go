package ir

// A Kind is a class of C types.
type Kind uint8

// The kinds of type.
const (
	Void Kind = iota
	Int
	Float
	Pointer
	Array
	Struct // or union
	Code   // a function
	Opaque // guessed, fixed-point, vector or complex: its values are never reasoned about
)

// A Type is a C type as the target lays it out.
type Type struct {
	Kind     Kind
	Signed   bool
	Const    bool
	Restrict bool
	Union    bool
	Bits     int    // of an Int, Float or Pointer
	Size     int64  // as sizeof gives it; -1 if incomplete, variable or guessed
	Name     string // as the user would write it
	Elem     *Type  // of a Pointer or Array
	Fields   []Field
}

// A Field is a member of a structure or union. The members of an anonymous
// member are listed in its place.
type Field struct {
	Name   string
	Offset int64
	Type   *Type
}

// A Storage says where an object lives.
type Storage uint8

// The kinds of storage.
const (
	Global Storage = iota // file scope, or a static local
	Literal
	Function
	Local // an automatic variable, VLA or alloca block
	Heap
)

// An Object is a variable, literal, function or allocation site.
type Object struct {
	Name    string // "alloc2" for a function's second heap allocation
	Storage Storage
	Type    *Type // for a heap or alloca block, an array of what its address is first cast to
	Pos     Pos
	Unit    *Unit
	Static  bool // no other unit can name it
	Defined bool // by this unit
	Weak    bool

	// Init is what a defined Global or a Literal holds at start-up, or nil if
	// that is not known.
	Init *Image

	Func   *Func   // the body of a Function, if this unit has it
	Design *Design // of a Function, as this unit sees it
	// Prototype is that of an external Function, if this unit sees one.
	Prototype *Prototype

	// Def is the object that this one stands for in the linked program: the
	// definition if there is one, else one declaration shared by all units.
	// Linking sets it for every object in Unit.Objects.
	Def *Object
}

// A Prototype gives the types of a function's parameters.
type Prototype struct {
	Params   []*Type
	Variadic bool
	File     string // where the unit first sees the function
}

// An Image is the initial content of an object, in little-endian order.
type Image struct {
	Bytes    []byte // the rest of the object is zero
	Pointers []Reloc
	Holes    []Span // bytes whose value is not known
}

// A Reloc is an address in an Image. Relocs are sorted by At.
type Reloc struct {
	At     int64
	Target *Object
	Offset int64
}

// A Span is the bytes Start up to but excluding End.
type Span struct{ Start, End int64 }
