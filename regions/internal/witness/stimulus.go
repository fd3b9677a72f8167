package witness

import (
	"cmp"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/trial"
)

// stimuli are the outside values of a history. All of them may steer. They are raw,
// and so no index or length until a guard admits them, with two exceptions:
//
//   - A value that the code collects in a buffer is received. It may be any length
//     that a parser reads in its header.
//   - An argument that sizes a heap block may be any size, as far as that block goes.
type stimuli struct {
	cache    *Cache
	instance *trial.Place      // of the structure that lasts from step to step, or nil
	draws    map[cell.Tag]draw // by origin

	depth     int        // of the state that the step starts from
	context   cell.Value // that the running entry was registered with
	consulted bool       // the step has looked at something that may change by itself
}

// A draw is where a value came in.
type draw struct {
	depth  int
	source *trial.Source
	value  int64
	fate   decode.Fate
}

// The sizes that a constructor is given.
const usualSize, leastSize, greatestSize = 64, 4, 4096

// datum tags a number that a source has given at a site. Data with equal identities share their guards.
func (w *world) datum(src *trial.Source, site *ir.Value, n int64, identity uint64) cell.Value {
	h := w.history
	if h == nil {
		return trial.Datum(src, n, identity)
	}
	c, d := trial.Datum(src, n, identity+cell.Scramble(uint64(h.depth))), draw{depth: h.depth, source: src, value: n}
	fn := w.stack.root
	if depth := len(w.stack.frames); depth > 0 {
		fn = w.stack.frames[depth-1].code.Fn
	}
	if site.Op == ir.Param || site.Block != nil {
		d.fate = h.cache.FateOf(fn, site)
	}
	if site.Op != ir.Param || n < leastSize || n > greatestSize {
		d.fate &^= decode.Sizing
	}
	if site.Type == nil || site.Type.Kind != ir.Int || !site.Volatile && site.Type.Bits > 32 {
		d.fate = 0
	}
	if d.fate != 0 {
		c.T &^= cell.Raw
	}
	h.draws[c.T&cell.OriginBits] = d
	return c
}

// drawOf returns where a value came in, if it is one outside value or rises with one.
func (h *stimuli) drawOf(t cell.Tag) (draw, bool) {
	d, ok := h.draws[t&cell.OriginBits]
	return d, ok && !t.Has(cell.Wrapped) && t.Has(d.source.Bit())
}

// stimulus returns an argument, or a value in memory that the caller provides.
func (w *world) stimulus(p *trial.Place, typ cell.Scalar) cell.Value {
	h := w.history
	switch {
	case typ.Class != cell.Pointer:
	case p.Depth > maxPlaceDepth:
		return cell.Poisoned
	case p.Param != nil && h.context.T.Has(cell.ViewBits) && isVoidPointer(p.Typ):
		return h.context
	case p.Param != nil && h.instance != nil && SameInstance(p.Typ, h.instance.Typ):
		o := w.guest(h.instance)
		o.Mark = cell.Kept
		return cell.Value{T: o.Whole}
	default:
		return cell.Value{T: w.guest(p).Whole}
	}
	site := cmp.Or(p.Param, &ir.Value{Op: ir.Load, Type: p.Typ})
	src := w.catalog.SourceOf(trial.SourceKey{Place: p})
	r := w.supply.Reading(src)
	n := r.Setting.Number(src, typ, 0)
	if p.Param != nil && !r.Own && typ.Integer() && h.cache.FateOf(w.stack.root, site)&decode.Sizing != 0 {
		n = usualSize
	}
	w.supply.Record(src, site, typ, n)
	return w.datum(src, site, n, 0)
}

// guest returns the outside memory that a place points to.
func (w *world) guest(p *trial.Place) *memory.Object {
	if w.pointees[p] == nil {
		w.pointees[p] = w.mem.NewObject(&memory.Object{Blank: cell.Unset, Content: memory.Mixed, Place: p, Given: true}, -1)
	}
	return w.pointees[p]
}

// callsBodies reports whether a loop calls code that can be seen, and so does more than wait.
func callsBodies(fn *ir.Func, l *ir.Loop) bool {
	seen := func(v *ir.Value) bool {
		return v.Op == ir.Call && (v.Callee() == nil || decode.BodyOf(v.Callee()) != nil)
	}
	return slices.ContainsFunc(fn.Blocks[l.Header.Index:l.End], func(b *ir.Block) bool { return slices.ContainsFunc(b.Values, seen) })
}
