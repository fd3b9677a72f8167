package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
)

// interpret finishes a load that found a pointer, wants one, or found outside
// content that is yet to be chosen.
func (w *world) interpret(load *ir.Value, typ cell.Scalar, o *memory.Object, at int64, c cell.Value) cell.Value {
	switch {
	case c.T&^(cell.Unset|cell.Influence) == 0 && c.T.Has(cell.Unset):
		stain := c.T & cell.Influence
		c = w.choose(load, o, at)
		w.mem.Put(o, at, typ, c)
		c.T |= stain
	case c.T.Has(cell.Unset):
		return cell.Poisoned
	case c.T.Has(cell.ViewBits):
		if int64(typ.Size) != w.mem.PointerSize || typ.Class == cell.Floating {
			return cell.Poisoned
		}
		if c.N = (cell.Scalar{Class: cell.Unsigned, Spare: typ.Spare}).Wrap(c.N); c.N > w.mem.ObjectOf(c).Size || w.mem.ObjectOf(c).Size == memory.Far {
			c.N = cell.Scalar{Class: cell.Signed, Spare: typ.Spare}.Wrap(c.N)
		}
	case c.T.Has(cell.Raw):
		return cell.Poisoned // bytes of data, read as an address
	}
	return c
}

// peek loads a scalar without judging the access. The Load describes it.
func (w *world) peek(load *ir.Value, p cell.Value) cell.Value {
	v, typ := w.mem.ViewOf(p), cell.ScalarOf(load.Type)
	size := int64(typ.Size)
	if p.T.Has(cell.Poison) || typ.Class == cell.Opaque || p.N < v.Lo || p.N+size > v.Hi || v.Obj.Elsewhere {
		return cell.Poisoned
	}
	o := v.Obj
	n, t := w.mem.Read(o, p.N, size)
	c := cell.Value{N: typ.Decode(n), T: t}
	if t.Has(cell.Unset | cell.ViewBits) {
		c = w.interpret(load, typ, o, p.N, c)
	}
	c.T |= p.T.Selecting() | o.StainAt(p.N, size)
	return c
}

func (w *world) peekPointer(p cell.Value) cell.Value { return w.peek(&w.catalog.PointerLoad, p) }

// outsideByte chooses a byte that a library function reads. A copy of inputs is
// poison, since the fields that the bytes make up are not known here.
func (w *world) outsideByte(v *ir.Value, o *memory.Object, at int64) (uint64, cell.Tag) {
	if o.Content != memory.Samples && (v.Name == "" || !w.placeOfObject(o).HoldsSamples()) {
		return 0, cell.Poison
	}
	c := w.sample(v, cell.Byte, o, at)
	w.mem.Write(o, at, 1, uint64(c.N), c.T)
	return uint64(c.N), c.T
}

// locate returns the bytes that a target stands for now. The object is nil for
// a fixed address or an input that was never read; lo is then above hi if the
// target could be anywhere.
func (w *world) locate(f *frame, to decode.Target) (o *memory.Object, lo, hi int64) {
	var p cell.Value
	if to.Root.Op == ir.Addr {
		p.T = w.mem.Global(to.Root.Object).Whole
	} else {
		p = f.value(to.Root)
	}
	for _, offset := range to.Derefs[:to.Depth] {
		p = w.peekPointer(cell.Value{N: p.N + offset, T: p.T})
	}
	v := w.mem.ViewOf(p)
	switch {
	case v.Obj == nil:
		return nil, cell.Truth(p.T.Has(cell.Poison)), 0
	case to.Size == 0 || p.T.Has(cell.Poison):
		return v.Obj, v.Lo, v.Hi
	}
	return v.Obj, max(p.N+to.Offset, v.Lo), min(p.N+to.Offset+to.Size, v.Hi)
}

// spoilEffects poisons all that some code may write.
func (w *world) spoilEffects(f *frame, e *decode.Effects) {
	type extent struct {
		o      *memory.Object
		lo, hi int64
	}
	// Every target is located first, since one may lead through another.
	extents := make([]extent, len(e.Writes))
	for i, to := range e.Writes {
		o, lo, hi := w.locate(f, to)
		extents[i] = extent{o, lo, hi}
	}
	if e.Wild || slices.ContainsFunc(extents, func(x extent) bool { return x.o == nil && x.lo > x.hi }) {
		w.mem.SpoilAll()
		return
	}
	for i, x := range extents {
		if x.o != nil && e.Writes[i].Handout {
			w.mem.Escape(x.o)
		} else if x.o != nil {
			w.mem.Spoil(x.o, x.lo, x.hi)
		}
	}
	if e.Unknown {
		w.mem.CallOut()
	}
}

// maxTable is the length of the longest table that is searched for its extremes.
const maxTable = 256

// suggestExtremes looks for data that selects the least and the greatest entry
// of a constant table, in which the pointer p has found an entry.
func (w *world) suggestExtremes(in *decode.Instr, v *memory.View, p, entry cell.Value) {
	size := int64(in.Typ.Size)
	if !in.Typ.Integer() || entry.T != 0 || v.Hi-v.Lo > maxTable*size || !w.supply.MaySuggest(in.Src) {
		return
	}
	least, most, lowest, highest := entry.N, entry.N, p.N, p.N
	for at := v.Lo; at+size <= v.Hi; at += size {
		w.meter.Steps--
		bits, _ := w.mem.Read(v.Obj, at, size)
		if n := in.Typ.Decode(bits); n < least {
			least, lowest = n, at
		} else if n > most {
			most, highest = n, at
		}
	}
	for _, at := range [...]int64{highest, lowest} {
		if at != p.N {
			w.supply.Suggest(cell.Int64, cell.Value{N: (p.N - v.Lo) / size, T: p.T & cell.Influence}, cell.Value{N: (at - v.Lo) / size})
		}
	}
}
