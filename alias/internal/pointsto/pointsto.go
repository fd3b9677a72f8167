// Package pointsto works out what each pointer of a program may point to, who
// calls whom, and who writes what.
//
// The method is Andersen's, with side effects and an unknown client as in
// Rountev and Ryder, "Points-to and Side-Effect Analyses for Programs Built with
// Precompiled Libraries". Each pointer value is a node that holds a set of
// places, and each operation says that one set includes another. The analysis
// follows neither the order of statements nor the calling context.
//
// # Fields
//
// A place is a progression of byte offsets in an object (see [span]). Two
// accesses exchange pointers if their bytes can overlap, so members stay apart
// while casts, unions and pointer arithmetic need no cases of their own. The
// elements of an array are one.
//
// # The outside
//
// One special place stands for all memory that unseen code can reach. A pointer
// that may hold it may point to any object that has escaped, without listing
// them, which keeps the sets small. An object escapes when its address is passed
// to unseen code, stored in an escaped object, or turned into an integer. An
// integer that is turned into a pointer, by a cast or through memory, points
// outside.
//
// # Cost
//
// Only new members of a set are propagated, as lists that nodes share. A set that grows past [maxSet] lets
// its members escape and keeps only the outside, and an object with more than
// [maxPlaces] places is treated as one cell from then on. So the work for each
// operation is bounded, at the price of precision only.
//
// Accesses are taken to stay inside their object, and inside an array member
// that confines them: finding those that do not is the checkers' job.
package pointsto

import (
	"slices"

	"dspcheck/internal/ir"
)

// A Result holds the solution for one program. It is safe for concurrent use.
// Its methods take objects linked or not, and return them linked.
type Result struct {
	solver
}

// Analyze solves the program, which must be linked.
func Analyze(prog *ir.Program) *Result {
	r := &Result{}
	s := &r.solver
	s.init(prog)
	for _, f := range s.funcs {
		s.constrain(f)
	}
	s.solve()
	// Who has no caller is known only once indirect calls are resolved. What
	// enters through such a function points outside, and so adds no callers.
	s.buildCallGraph()
	s.enterUncalled()
	s.solve()
	s.collectEffects()
	return r
}

// A Set is what a pointer may point to, besides nothing.
type Set struct {
	Objects []*ir.Object
	// Outside says that it may also point to any object that escapes, or to
	// memory that the program does not declare.
	Outside bool
}

// PointsTo returns what v may point to. The value may be one that ir.Expand made.
func (r *Result) PointsTo(v *ir.Value) Set {
	return r.setOf(r.placesOf(v))
}

func (s *solver) placesOf(v *ir.Value) []place {
	if f := s.home(v); f != nil {
		places := s.placesIn(f.nodes[v.ID])
		if op := root(v).Op; f.dormant && op != ir.Addr && op != ir.Alloc {
			// Nothing flows into its parameters, which must not pass for knowledge.
			places = append(places, s.places[outside])
		}
		return places
	}
	return s.placesOfCopy(v)
}

// home returns the function that holds v, or nil if it is not the front end's.
func (s *solver) home(v *ir.Value) *function {
	if v.Block == nil {
		return s.paramOf[v]
	}
	return s.blockOf[v.Block]
}

func (s *solver) placesIn(n nodeID) []place {
	if n == none {
		n = unknown
	}
	set := s.nodes[n].set
	places := make([]place, len(set))
	for i, p := range set {
		places[i] = s.places[p]
	}
	return places
}

// placesOfCopy follows a value of an expanded function back to its roots. That
// is more precise than asking for its origin, which all calls share.
func (s *solver) placesOfCopy(v *ir.Value) []place {
	var places []place
	seen := map[*ir.Value]bool{v: true}
	for work := []*ir.Value{v}; len(work) > 0; work = work[1:] {
		var from []*ir.Value
		switch w := work[0]; {
		case s.home(w) != nil:
			places = append(places, s.placesOf(w)...)
		case w.DerivedFrom() != nil:
			from = w.DerivedFrom()
		case w.Op == ir.Undef, isZero(w):
		case w.Origin != nil:
			from = []*ir.Value{w.Origin}
		case (w.Op == ir.Addr || w.Op == ir.Alloc) && s.find(w.Object) != nil:
			places = append(places, place{object: s.find(w.Object)})
		default:
			places = append(places, s.places[outside])
		}
		for _, w := range from {
			if !seen[w] {
				seen[w] = true
				work = append(work, w)
			}
		}
	}
	for i, p := range places {
		places[i] = p.anywhere()
	}
	return places
}

func (s *solver) setOf(places []place) Set {
	objects := make([]*object, len(places))
	for i, p := range places {
		objects[i] = p.object
	}
	slices.SortFunc(objects, func(a, b *object) int { return a.index - b.index })
	var set Set
	for _, o := range slices.Compact(objects) {
		if o.Object == nil {
			set.Outside = true
		} else {
			set.Objects = append(set.Objects, o.Object)
		}
	}
	return set
}

// Escapes reports whether unseen code may get at o.
func (r *Result) Escapes(o *ir.Object) bool {
	obj := r.find(o)
	return obj == nil || obj.escaped
}

// AddressTaken reports whether the program uses the address of o for anything
// but loading from it, storing to it or calling it.
func (r *Result) AddressTaken(o *ir.Object) bool {
	obj := r.find(o)
	return obj == nil || obj.taken
}

// Owner returns the name of the function that declares or allocates o, or "".
func (r *Result) Owner(o *ir.Object) string {
	if obj := r.find(o); obj != nil && obj.owner != "" {
		return obj.owner
	}
	if o.Storage == ir.Global && o.Unit != nil {
		for _, f := range o.Unit.Funcs {
			if e := f.Extent; e.File == o.Pos.File && e.Line <= o.Pos.Line && o.Pos.Line <= e.EndLine &&
				(e.Line < o.Pos.Line || e.Col <= o.Pos.Col) && (o.Pos.Line < e.EndLine || o.Pos.Col < e.EndCol) {
				return f.Name
			}
		}
	}
	return ""
}

// FuncOf returns the function that holds v or its origin, or nil.
func (r *Result) FuncOf(v *ir.Value) *ir.Func {
	if f := r.home(v.Source()); f != nil {
		return f.Func
	}
	return nil
}

// Eval returns what a pointer term of a design may point to, if the parameters
// have the given values and the function's result is any of the results.
func (r *Result) Eval(t *ir.Term, params, results []*ir.Value) Set {
	return r.setOf(r.eval(t, params, results))
}

func (s *solver) eval(t *ir.Term, params, results []*ir.Value) (places []place) {
	switch {
	case t.Op == ir.Param && t.Int < int64(len(params)):
		return s.placesOf(params[t.Int])
	case t.Op == ir.Addr && s.find(t.Object) != nil:
		return []place{s.find(t.Object).start()}
	case t.Op == ir.Result:
		for _, v := range results {
			places = append(places, s.placesOf(v)...)
		}
	case t.Op == ir.PtrAdd:
		for _, p := range s.eval(t.Args[0], params, results) {
			if n := t.Args[1]; n.Op == ir.Const {
				places = append(places, p.plus(n.Int*t.Int))
			} else {
				places = append(places, p.stepped(t.Int))
			}
		}
	case t.Op == ir.Load && t.Type != nil:
		for _, p := range s.eval(t.Args[0], params, results) {
			places = append(places, s.contents(p, t.Type.Size)...)
		}
	default:
		return s.placesIn(unknown)
	}
	return places
}

func isPointer(v *ir.Value) bool { return v.Type != nil && v.Type.Kind == ir.Pointer }

func isZero(v *ir.Value) bool { return v.Op == ir.Const && v.Int == 0 }

// Meet reports whether pointers with the targets a and b may point into one object.
func (r *Result) Meet(a, b Set) bool {
	if a.Outside && (b.Outside || slices.ContainsFunc(b.Objects, r.Escapes)) || b.Outside && slices.ContainsFunc(a.Objects, r.Escapes) {
		return true
	}
	return slices.ContainsFunc(a.Objects, func(o *ir.Object) bool {
		return slices.ContainsFunc(b.Objects, func(p *ir.Object) bool { return o == p || MayCoincide(o, p) })
	})
}

// MayCoincide reports whether two objects may share storage although they are
// not one: compilers merge string literals, and a linker script may put a name
// that the program does not define anywhere.
func MayCoincide(a, b *ir.Object) bool {
	placed := func(o, other *ir.Object) bool {
		return o.Storage == ir.Global && !isDefined(o) && other.Storage == ir.Global && !other.Static
	}
	return a.Storage == ir.Literal && b.Storage == ir.Literal || placed(a, b) && placed(b, a)
}
