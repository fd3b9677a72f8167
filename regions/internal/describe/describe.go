// Package describe puts the engine's results into the user's words: offsets in
// elements and not bytes, ranges with both ends included, chains from the name of
// the array.
package describe

import (
	"fmt"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// Element returns the size of the elements that an object or pointee of type t is
// counted in: the innermost of an array, and bytes where there is no size.
func Element(t *ir.Type) int64 {
	for t != nil && t.Kind == ir.Array {
		t = t.Elem
	}
	if t == nil || t.Size <= 0 {
		return 1
	}
	return t.Size
}

// Expr returns x as compactly as a design would have it.
func Expr(x cr.Expr) string {
	if whole, fraction := Split(x); !whole.Is(0) && !fraction.Is(0) {
		if text := whole.String(); !whole.IsConst() && text[0] != '-' {
			return text + "+" + fraction.String()
		}
		return strings.Replace(fraction.String()+"+"+whole.String(), "+-", "-", 1)
	}
	return strings.NewReplacer(" + ", "+", " - ", "-").Replace(x.String())
}

// Split returns the terms of x that have whole coefficients, and the others, so
// that n*(n+1)/2 + k need not be written over one denominator.
func Split(x cr.Expr) (whole, fraction cr.Expr) {
	if x.Offset().Integral() {
		whole = x.Offset()
	}
	for coef, m := range x.Terms() {
		if coef.Integral() {
			whole = whole.Add(coef.Mul(m))
		}
	}
	return whole, x.Sub(whole)
}

// Region returns the bytes lo up to hi of r, as in x[0..n-1].
func Region(r *engine.Root, lo, hi cr.Expr) string { return Slice(Name(r), Element(r.Type), lo, hi) }

// Slice is Region for an array with the given name and size of elements.
func Slice(name string, element int64, lo, hi cr.Expr) string {
	first, last := cr.Floor(lo, cr.Int(element)), cr.Floor(hi.Plus(-1), cr.Int(element))
	if strings.HasPrefix(name, "*") {
		name = "(" + name + ")"
	}
	if first.Equal(last) {
		return fmt.Sprintf("%s[%s]", name, Expr(first))
	}
	return fmt.Sprintf("%s[%s..%s]", name, Expr(first), Expr(last))
}

// Name returns what a root is called.
func Name(r *engine.Root) string {
	var names []string
	for _, leaf := range r.Leaves() {
		switch {
		case leaf.Object != nil && leaf.Kind == engine.Object:
			names = append(names, Object(leaf.Object))
		case Nameless(leaf):
			names = append(names, "an unknown object")
		default:
			names = append(names, leaf.Name)
		}
	}
	if len(names) > 1 {
		return "(" + strings.Join(names, " or ") + ")"
	}
	return names[0]
}

// Nameless reports whether r stands for a pointer that no variable of the source holds.
func Nameless(r *engine.Root) bool {
	if r.Kind != engine.Unknown {
		return false
	}
	// The name of these values says why they are not known.
	from := r.Pointer(nil)
	return strings.HasPrefix(r.Name, "?") || from != nil && (from.Op == ir.Unknown || from.Op == ir.Data)
}

// Object returns what an object is called.
func Object(o *ir.Object) string {
	switch {
	case o.Storage == ir.Heap:
		if name := holder(o); name != "" {
			return name
		}
		return fmt.Sprintf("the block from line %d", o.Pos.Line)
	case o.Storage == ir.Literal:
		return "a string literal"
	case o.Name == "":
		return fmt.Sprintf("the object from line %d", o.Pos.Line)
	}
	return o.Name
}

// holder returns the variable that a heap block is first assigned to, or "".
func holder(o *ir.Object) string {
	if o.Unit == nil {
		return ""
	}
	for _, f := range o.Unit.Funcs {
		for _, b := range f.Blocks {
			for _, v := range b.Values {
				source := v
				for source.Op == ir.Convert {
					source = source.Args[0]
				}
				if source.Op == ir.Alloc && source.Object == o && v.Name != "" {
					return v.Name
				}
			}
		}
	}
	return ""
}

// Position returns where a pointer points as one expression, in elements and
// with the name of its root as a symbol.
func Position(r *engine.Root, offset cr.Expr) cr.Expr {
	// The lowest rank is written first, so the inputs move up by one.
	base := cr.Var(Name(r), 1, cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax})
	offset = offset.Rewrite(func(x *cr.Sym) (cr.Expr, bool) {
		if x.Kind() != cr.KindVar || x.Rank() >= engine.InputRank {
			return cr.Expr{}, false
		}
		return cr.Var(x.Name(), x.Rank()+1, x.Expr().Interval()), true
	})
	return base.Add(offset.Over(Element(r.Type)))
}

// Chain returns x as a chain of recurrences over the loops around it.
func Chain(x cr.Expr, l *engine.Loop) string { return cr.ChainOf(x, l.Counters()...).String() }

// Count returns "1 element" or "3 elements".
func Count(n int64, unit string) string {
	if n == 1 {
		return "1 " + unit
	}
	return fmt.Sprintf("%d %ss", n, unit)
}

// Verb returns "reads" or "writes".
func Verb(write bool) string {
	if write {
		return "writes"
	}
	return "reads"
}

// Noun returns "read" or "write".
func Noun(write bool) string { return strings.TrimSuffix(Verb(write), "s") }
