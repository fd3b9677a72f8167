package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/memo"
	kept "dspcheck/regions/internal/state"
)

// A Val is an integer, or a pointer as a root and an offset in bytes.
type Val struct {
	E    cr.Expr
	Root *Root // nil for an integer
	// slack is not zero if the integer is only congruent to E, modulo the size of
	// its type. Wrapping commutes with + - *, so it is put off until it matters.
	slack slack
	valid bool
}

// slack says on which sides an expression may lie outside its type.
type slack uint8

const (
	below slack = 1 << iota
	above
)

func integer(x cr.Expr) Val          { return Val{E: x, valid: true} }
func pointer(r *Root, x cr.Expr) Val { return Val{E: x, Root: r, valid: true} }

// A RootKind says what a pointer points into.
type RootKind uint8

// The kinds of root.
const (
	Object  RootKind = iota // a variable, literal, function or allocation
	Given                   // whatever an input points to
	Member                  // an array inside Parent
	Choice                  // Then where Cond holds, and Else elsewhere
	Null                    // nothing
	Fixed                   // memory at a fixed address
	Unknown                 // something else
)

// A Root is what a pointer's offset counts from. Roots are immutable.
type Root struct {
	Kind   RootKind
	Name   string
	Type   *ir.Type // of an object, or of what the pointer was declared to point to
	Object *ir.Object
	Input  *Input
	Cause  string // why it is Unknown

	Size  cr.Expr // in bytes, if Sized
	Sized bool

	Parent *Root   // nil for a Member that is only a limit, in a Need
	Start  cr.Expr // of a Member, in its Parent

	Cond       cr.Cond
	Then, Else *Root

	addr  cr.Expr    // the address of offset 0
	rank  int64      // identifies a Given or Unknown root, and an instance of a local
	from  *ir.Value  // the front end's pointer that an Unknown root stands for, or nil
	place kept.Place // where the pointer was read, if that is a global or a field
}

// Place returns where the pointer that r stands for was read, if that is a global or a field.
func (r *Root) Place() kept.Place { return r.place }

var (
	nullRoot  = memo.Constant(&Root{Kind: Null, Name: "NULL"})
	fixedRoot = memo.Constant(&Root{Kind: Fixed, Name: "a fixed address"})
)

// Same reports whether r and s, of one evaluation, are the same root.
func (r *Root) Same(s *Root) bool {
	switch {
	case r == s:
		return true
	case r == nil || s == nil || r.Kind != s.Kind:
		return false
	case r.Kind == Member:
		return r.Parent.Same(s.Parent) && (r.Parent != nil || r.Name == s.Name) && r.Start.Equal(s.Start) && r.Size.Equal(s.Size)
	case r.Kind == Choice:
		return r.Cond.Equal(s.Cond) && r.Then.Same(s.Then) && r.Else.Same(s.Else)
	}
	return r.rank == s.rank && r.Object == s.Object
}

// Base returns the root that a Member lies in, and its offset there.
func (r *Root) Base() (*Root, cr.Expr) {
	var start cr.Expr
	for ; r.Kind == Member && r.Parent != nil; r = r.Parent {
		start = start.Add(r.Start)
	}
	return r, start
}

// born returns the greatest rank that r depends on.
func (r *Root) born() int64 {
	switch r.Kind {
	case Member:
		return max(r.Parent.born(), r.Start.Rank())
	case Choice:
		return max(r.Cond.E.Rank(), r.Then.born(), r.Else.born())
	default:
		return r.rank
	}
}

// Leaves returns the roots that r chooses among, each once.
func (r *Root) Leaves() []*Root { return r.addLeaves(nil) }

func (r *Root) addLeaves(list []*Root) []*Root {
	if r.Kind == Choice {
		return r.Else.addLeaves(r.Then.addLeaves(list))
	}
	for _, known := range list {
		if known.Same(r) {
			return list
		}
	}
	return append(list, r)
}

func (r *Root) width() int {
	if r.Kind == Choice {
		return r.Then.width() + r.Else.width()
	}
	return 1
}

func chooseRoot(c cr.Cond, a, b *Root) *Root {
	holds, known := c.Decided()
	if known && !holds {
		return b
	}
	if known || a.Same(b) {
		return a
	}
	return &Root{Kind: Choice, Name: a.Name, Type: a.Type, Cond: c, Then: a, Else: b}
}

// memberRoot confines p to size bytes. Choices stay outermost in a root.
func memberRoot(p Val, size cr.Expr, name string, t *ir.Type) *Root {
	if r := p.Root; r.Kind == Choice {
		a, b := p.arms()
		return chooseRoot(r.Cond, memberRoot(a, size, name, t), memberRoot(b, size, name, t))
	}
	return &Root{Kind: Member, Name: name, Type: t, Parent: p.Root, Start: p.E, Size: size, Sized: true}
}

// arms splits a pointer whose root is a Choice.
func (p Val) arms() (then, otherwise Val) {
	r := p.Root
	return pointer(r.Then, p.E.Given(r.Cond)), pointer(r.Else, p.E.Given(r.Cond.Not()))
}

func (p Val) plus(bytes cr.Expr) Val { return pointer(p.Root, p.E.Add(bytes)) }

// flat returns p as an offset from the whole object, not from a member.
func (p Val) flat() Val {
	base, start := p.Root.Base()
	return pointer(base, p.E.Add(start))
}

// rewrite applies f to every expression in p.
func (p Val) rewrite(f func(cr.Expr) cr.Expr) Val {
	if p.E = f(p.E); p.Root != nil {
		p.Root = p.Root.rewrite(f)
	}
	return p
}

func (r *Root) rewrite(f func(cr.Expr) cr.Expr) *Root {
	switch {
	case r.Kind == Choice:
		return chooseRoot(r.Cond.Map(f), r.Then.rewrite(f), r.Else.rewrite(f))
	case r.Kind == Member && r.Parent != nil:
		s := *r
		s.Parent, s.Start = r.Parent.rewrite(f), f(r.Start)
		return &s
	case r.Sized && !r.Size.IsConst():
		s := *r
		s.Size = f(r.Size)
		return &s
	}
	return r
}

// maxRoots limits the roots that one pointer may choose among.
const maxRoots = 12

// choose returns a where c holds and b elsewhere, both of type t.
func (sy *symbols) choose(c cr.Cond, a, b Val, t *ir.Type) Val {
	if !a.valid || !b.valid || (a.Root == nil) != (b.Root == nil) {
		return sy.datum(t, "a value that is not always set")
	}
	v := Val{E: a.E, slack: a.slack | b.slack, valid: true}
	if a.Root != nil {
		if v.Root = chooseRoot(c, a.Root, b.Root); v.Root.width() > maxRoots {
			return sy.datum(t, "a pointer that has too many targets")
		}
	}
	if !a.E.Equal(b.E) {
		v.E = sy.limit(cr.If(c, a.E, b.E), formula.MaxLengthSize)
	}
	return v
}
