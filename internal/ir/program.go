package ir

// A Program is a set of linked units. It may hold several executables and
// libraries at once: each use of a name is linked to the definition nearest it.
type Program struct {
	Units []*Unit
	// Funcs holds every function to analyse, in a fixed order. Identical copies
	// of a header's function appear once, and Object.Def leads to that one.
	Funcs []*Func
}

// Source returns the front end's value that v is, or is a copy of.
func (v *Value) Source() *Value {
	if v.Origin != nil {
		return v.Origin
	}
	return v
}

// Callee returns the linked function that a Call names directly, or nil.
func (v *Value) Callee() *Object {
	if f := v.Args[0]; f.Op == Addr && f.Object.Storage == Function {
		return f.Object.Linked()
	}
	return nil
}

// Linked returns the object that o stands for in the linked program.
func (o *Object) Linked() *Object {
	if o.Def != nil {
		return o.Def
	}
	return o
}

// Contains reports whether b is in the loop or in one nested in it.
func (l *Loop) Contains(b *Block) bool { return l.Header.Index <= b.Index && b.Index < l.End }

// Phis returns the phis of b, which are its first values.
func (b *Block) Phis() []*Value {
	n := 0
	for n < len(b.Values) && b.Values[n].Op == Phi {
		n++
	}
	return b.Values[:n]
}
