package paths

import (
	"slices"

	"dspcheck/internal/ir"
)

// A Program gives what holds of the whole program at all times, as alias.Info does.
type Program interface {
	PointsTo(*ir.Value) (objects []*ir.Object, complete bool)
	Targets(call *ir.Value) (funcs []*ir.Object, complete bool)
	Recursive(*ir.Func) bool
	Escapes(*ir.Object) bool
	MayModify(*ir.Func, *ir.Object) bool
}

// A targetSet is what a pointer may point to, besides nothing.
type targetSet struct {
	objects []*ir.Object
	// Outside says that it may also point to any object that escapes, or to
	// memory that the program does not declare.
	outside bool
}

func (w *walker) pointsTo(v *ir.Value) targetSet {
	objects, complete := w.whole.PointsTo(v)
	return targetSet{objects, !complete}
}

// meet reports whether pointers with the targets a and b may point into one object.
func (w *walker) meet(a, b targetSet) bool {
	if a.outside && (b.outside || slices.ContainsFunc(b.objects, w.whole.Escapes)) || b.outside && slices.ContainsFunc(a.objects, w.whole.Escapes) {
		return true
	}
	return slices.ContainsFunc(a.objects, func(o *ir.Object) bool {
		return slices.ContainsFunc(b.objects, func(p *ir.Object) bool { return o == p || mayCoincide(o, p) })
	})
}

// mayCoincide reports whether two objects may share storage although they are
// not one: compilers merge string literals, and a linker script may put a name
// that the program does not define anywhere.
func mayCoincide(a, b *ir.Object) bool {
	placed := func(o, other *ir.Object) bool {
		return o.Storage == ir.Global && !o.Defined && other.Storage == ir.Global && !other.Static
	}
	return a.Storage == ir.Literal && b.Storage == ir.Literal || placed(a, b) && placed(b, a)
}
