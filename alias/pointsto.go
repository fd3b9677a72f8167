package alias

import (
	"slices"

	"dspcheck/internal/ir"
)

// PointsTo returns the objects that the pointer v may point into. Unless the
// list is complete, v may also point into any object that [Info.Escapes], or to
// memory that the program does not declare. It may be null in either case.
func (info *Info) PointsTo(v *ir.Value) (objects []*ir.Object, complete bool) {
	f := info.home(v)
	if f == nil || f.dormant || len(info.sets[f.nodes[v.ID]]) < longList {
		return objectsAt(info.placesOf(v))
	}
	// Many values share a long set, and it is sorted into objects once.
	key := idOf(info.sets[f.nodes[v.ID]])
	known, ok := info.targets.Load(key)
	if !ok {
		objects, complete = objectsAt(info.placesOf(v))
		known, _ = info.targets.LoadOrStore(key, objectList{objects, complete})
	}
	list, _ := known.(objectList)
	return slices.Clone(list.objects), list.complete
}

type objectList struct {
	objects  []*ir.Object
	complete bool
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
	set := s.sets[n]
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

// objectsAt returns the objects of some places, and whether none of them is the outside.
func objectsAt(places []place) (objects []*ir.Object, complete bool) {
	all := make([]*object, len(places))
	for i, p := range places {
		all[i] = p.object
	}
	slices.SortFunc(all, func(a, b *object) int { return a.index - b.index })
	complete = true
	for _, o := range slices.Compact(all) {
		if o.Object == nil {
			complete = false
		} else {
			objects = append(objects, o.Object)
		}
	}
	return objects, complete
}

// Escapes reports whether unseen code may read or write o: it gets the address,
// or can name the object. It can name an external variable unless that belongs
// to a program with a visible main that calls nothing unseen but the C library.
// Code that was not understood can name every variable of its own unit.
func (info *Info) Escapes(o *ir.Object) bool {
	obj := info.find(o)
	return obj == nil || obj.escaped
}

// AddressTaken reports whether the visible code uses the address of o for
// anything but a direct load, store or call. What unseen code may do with an
// external name is the business of [Info.Escapes].
func (info *Info) AddressTaken(o *ir.Object) bool {
	obj := info.find(o)
	return obj == nil || obj.taken
}

// ownerOf returns the name of the function that declares or allocates o, or "".
func (info *Info) ownerOf(o *ir.Object) string {
	if obj := info.find(o); obj != nil && obj.owner != "" {
		return obj.owner
	}
	if o.Storage == ir.Global && o.Unit != nil {
		for _, f := range o.Unit.Funcs {
			if e := f.Extent; e.Covers(o.Pos) &&
				(e.Line < o.Pos.Line || e.Col <= o.Pos.Col) && (o.Pos.Line < e.EndLine || o.Pos.Col < e.EndCol) {
				return f.Name
			}
		}
	}
	return ""
}

// holder returns the function that holds v or its origin, or nil.
func (info *Info) holder(v *ir.Value) *ir.Func {
	if f := info.home(v.Source()); f != nil {
		return f.Func
	}
	return nil
}

// eval returns what a pointer term of a design may point to, if the parameters
// have the given values and the function's result is any of the results.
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
