package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
)

// An index is a use of a kept count that only something unknown limits.
type index struct {
	count  *ir.Value // its load
	n      int64
	into   cell.Value // the element
	inside bool
}

func (r *recorder) noteIndex(v *ir.Value, count, element cell.Value) {
	if view := r.mem.ViewOf(element); view.Obj != nil && view.Hi != memory.Far && len(r.indices) < maxNotes {
		r.indices = append(r.indices, index{unconverted(v.Args[1]), count.N, element, view.Lo <= element.N && element.N < view.Hi})
	}
}

// vouched reports whether the index of an access is one that the step has
// just used for another array. The size of that array says how far the count may go.
func (r *recorder) vouched(a memory.Access) bool {
	i := slices.IndexFunc(r.indices, func(x index) bool { return !x.inside && x.into.N == a.At.N && x.into.T.View() == a.At.T.View() })
	if i < 0 || a.At.T.Has(cell.Raw|cell.Input) {
		return false
	}
	wrong := r.indices[i]
	return wrong.count.Op == ir.Load && slices.ContainsFunc(r.indices, func(other index) bool {
		return other.inside && other.n == wrong.n && r.mem.ObjectOf(other.into) != r.mem.ObjectOf(wrong.into) &&
			decode.SameAddress(other.count, wrong.count, maxTermDepth)
	})
}

// testify takes down a fault that needs no outside length, if state is to blame for it.
// The tags are as for weigh.
func (j *judge) testify(f Fault, t, bound cell.Tag) {
	r := j.history
	onState := t.Has(cell.Kept) || slices.ContainsFunc(j.control.branches, func(b openBranch) bool { return b.cond.Has(cell.Kept) })
	index, drawn := r.stimuli.drawOf(t)
	size, _ := r.stimuli.drawOf(bound)
	// A size that was made up says nothing about other objects, and its own block
	// is overrun only if the code has measured against it.
	sized := size.fate&decode.Sizing != 0
	measured := r.sized || drawn && index.fate&decode.Sizing != 0 || sized && r.from.measurer == r.move.Func
	if !onState || measured != sized || drawn && index.fate&decode.Collected != 0 && index.depth == r.stimuli.depth {
		return
	}
	f = j.describe(f, t&^cell.Data)
	f.NeedsData, f.Inputs = (t | j.control.path(0)).Has(cell.Data), nil
	if r.turn.Resumed {
		f.Loops, f.Vars = nil, nil // the history counts the iterations
	}
	r.turn.Fault, r.turn.Premature, r.turn.Counted = &f, t.Has(cell.Initial) || r.began && t.Has(cell.Counter) && f.Offset < 0, t.Has(cell.Counter) && t.Has(cell.Kept)
}
