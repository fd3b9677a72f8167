package witness

import (
	"cmp"
	"slices"
	"strings"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/ident"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/trial"
)

// stimuli are the outside values of a history. All of them may steer. They are raw,
// and so no index or length until a guard admits them, with these exceptions:
//
//   - A value that the code collects in a buffer is received. It may be any length
//     that a parser reads in its header.
//   - An argument that sizes a heap block, or the storage that a constructor is
//     given, may be any size as far as that block goes.
//   - The length that follows a buffer in the parameters may be 1.
type stimuli struct {
	cache    *decode.View
	instance *trial.Place      // of the structure that lasts from step to step, or nil
	draws    map[cell.Tag]draw // by origin

	depth     int            // of the state that the step starts from
	context   cell.Value     // that the running entry was registered with
	callback  *memory.Object // see State
	consulted bool           // the step has looked at something that may change by itself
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
		d.fate = h.fateOf(fn, site)
	}
	if site.Op != ir.Param || n < leastSize || n > greatestSize {
		d.fate &^= decode.Sizing
	}
	if site.Type == nil || site.Type.Kind != ir.Int || !site.Volatile && site.Type.Bits > 32 {
		d.fate = 0
	}
	if d.fate != 0 || n == 1 && bufferBefore(fn, site) != nil {
		c.T &^= cell.Raw
	}
	h.draws[c.T&cell.OriginBits] = d
	return c
}

// bufferBefore returns the parameter before the integer parameter v of fn, if that points to plain numbers.
func bufferBefore(fn *ir.Func, v *ir.Value) *ir.Value {
	if v.Op != ir.Param || v.Int == 0 || v.Type.Kind != ir.Int {
		return nil
	}
	if p := fn.Params[v.Int-1]; p.Type.Kind == ir.Pointer && p.Type.Elem != nil && p.Type.Elem.Kind <= ir.Float {
		return p
	}
	return nil
}

// The words of a parameter that gives the size of the buffer before it, and nothing else.
var sizeWords = strings.Fields("size sz len length capacity cap buf buffer storage max")

// fateOf adds to the fate of v that it may give the size of storage that fn keeps.
func (h *stimuli) fateOf(fn *ir.Func, v *ir.Value) decode.Fate {
	fate := h.cache.FateOf(fn, v) &^ (decode.Retained | decode.Sought)
	p := bufferBefore(fn, v)
	if p != nil && !p.Type.Elem.Const && h.cache.FateOf(fn, p)&h.cache.FateOf(fn, v)&decode.Retained != 0 &&
		!slices.ContainsFunc(ident.Words(v.Name), func(word string) bool { return !slices.Contains(sizeWords, word) }) {
		fate |= decode.Sizing
	}
	return fate
}

// sizeStorage replaces each buffer that a constructor is given with its size by one of that size.
func (w *world) sizeStorage(fn *ir.Func, args []cell.Value) {
	for i, size := range args {
		p := bufferBefore(fn, fn.Params[i])
		if d, _ := w.history.drawOf(size.T); p != nil && d.fate&decode.Sizing != 0 && w.history.cache.FateOf(fn, p)&decode.Retained != 0 {
			decl := &ir.Object{Name: p.Name, Storage: ir.Heap, Pos: fn.Pos, Type: &ir.Type{Kind: ir.Array, Elem: p.Type.Elem, Size: -1}}
			o := &memory.Object{Decl: decl, Site: decode.Seed(fn.Name), Blank: cell.Poison, SizeTag: size.T, Mark: cell.Kept}
			args[i-1] = cell.Value{T: w.mem.NewObject(o, size.N*max(p.Type.Elem.Size, 1)).Whole}
		}
	}
}

// drawOf returns where a value came in, if it is one outside value or rises with one.
func (h *stimuli) drawOf(t cell.Tag) (draw, bool) {
	d, ok := h.draws[t&cell.OriginBits]
	return d, ok && !t.Has(cell.Wrapped) && t.Has(d.source.Bit())
}

// collected reports whether a value has come in from outside, and was kept in a buffer.
func (h *stimuli) collected(c cell.Value) bool {
	d, drawn := h.drawOf(c.T)
	return drawn && c.T.Has(cell.Kept) && d.fate&decode.Collected != 0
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
	case p.Param != nil && h.instance != nil && Carries(p.Param, h.instance.Param):
		o := w.guest(h.instance)
		o.Mark = cell.Kept
		return cell.Value{T: o.Whole}
	case p.Param != nil && p.Typ.Elem != nil && p.Typ.Elem.Kind == ir.Code:
		return cell.Value{T: w.callback(p).Whole}
	default:
		return cell.Value{T: w.guest(p).Whole}
	}
	site := cmp.Or(p.Param, &ir.Value{Op: ir.Load, Type: p.Typ})
	src := w.catalog.SourceOf(trial.SourceKey{Place: p})
	r := w.supply.Reading(src)
	n := r.Setting.Number(src, typ, 0)
	if p.Param != nil && !r.Own && typ.Integer() && h.fateOf(w.stack.root, site)&decode.Sizing != 0 {
		n = usualSize
	}
	w.supply.Record(src, site, typ, n)
	return w.datum(src, site, n, 0)
}

// callback returns the function that a parameter points to. An entry that only looks
// it up is given one that was registered, and one that refuses duplicates a new one.
func (w *world) callback(p *trial.Place) *memory.Object {
	h := w.history
	fate := h.cache.FateOf(w.stack.root, p.Param)
	stored := fate&(decode.Collected|decode.Retained) != 0
	switch {
	case fate&decode.Sought == 0 || h.callback == nil:
	case stored:
		p = w.catalog.PlaceOf(trial.PlaceKey{Param: p.Param, Offset: int64(h.depth)})
	default:
		return h.callback
	}
	if stored && h.callback == nil {
		h.callback = w.guest(p)
	}
	return w.guest(p)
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
