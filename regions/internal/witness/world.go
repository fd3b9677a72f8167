package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

// A world makes up what a run takes from outside: its inputs, the content of its
// callers' buffers, registers, and the results of functions that have no body.
type world struct {
	meter   *meter.Meter
	mem     *memory.Memory
	catalog *trial.Catalog
	supply  *trial.Supply
	stack   *stack

	shared  func(*ir.Object) bool // see Query
	history *stimuli              // nil unless the run is a step of a history

	pointees  map[*trial.Place]*memory.Object // behind input pointers
	designing bool                            // the root's design is being evaluated, so the inputs read are its own
	// disturbed says that the run is not one from start-up in which no data is made
	// up, or that it has read a register or waited for a variable to change.
	disturbed bool
}

// maxPlaceDepth is the length of the lists that callers are taken to provide.
const maxPlaceDepth = 4

// input returns the value of a place.
func (w *world) input(p *trial.Place) cell.Value {
	p.Designed = p.Designed || w.designing
	typ := cell.ScalarOf(p.Typ)
	switch {
	case typ.Class == cell.Opaque:
		return cell.Poisoned
	case w.history != nil:
		return w.stimulus(p, typ)
	case typ.Class == cell.Pointer && p.Base == nil:
		return w.pointee(p)
	case typ.Class == cell.Pointer:
		typ = cell.Scalar{Class: cell.Signed, Spare: typ.Spare, Size: typ.Size}
	}
	src := w.catalog.SourceOf(trial.SourceKey{Place: p, Input: true})
	c := cell.Value{N: w.supply.Reading(src).Setting.Number(src, typ, 0), T: src.Bit()}
	w.supply.Record(src, nil, typ, c.N)
	switch {
	case p.Designed:
	case p.Param != nil && !p.IsPointer() && designOf(w.stack.root) != nil:
		// The design allows any value, but it is meant only where a mask or guard admits it.
		c.T |= cell.Raw | cell.Foreign | cell.OriginOf(uint64(src.Index), 0)
	default:
		c.T |= cell.Input
	}
	if p.IsPointer() {
		base := w.input(p.Base)
		return cell.Value{N: base.N + c.N*p.Stride(), T: base.T | c.T}
	}
	return c
}

// pointee returns a pointer to an object of its own, of no known size.
func (w *world) pointee(p *trial.Place) cell.Value {
	if p.Object != nil {
		return cell.Value{T: w.mem.Global(p.Object).Whole}
	}
	if p.Depth > maxPlaceDepth {
		return cell.Value{T: cell.Input}
	}
	o := w.pointees[p]
	if o == nil {
		o = w.mem.NewObject(&memory.Object{Blank: cell.Unset, Content: memory.Mixed, Place: p}, -1)
		w.pointees[p] = o
	}
	return cell.Value{T: o.Whole}
}

// maxPlaces limits the inputs of a search. An array of structures has no end of them.
const maxPlaces = 512

// choose picks the outside content that a load finds.
func (w *world) choose(load *ir.Value, o *memory.Object, at int64) cell.Value {
	typ, parent := cell.ScalarOf(load.Type), w.placeOfObject(o)
	isSample := o.Content == memory.Samples || load.Field == "" && (parent.Object == nil || parent.Target().Kind != ir.Int && parent.Target().Kind != ir.Float)
	if (isSample || w.history != nil) && typ.Class != cell.Pointer && !w.designing {
		return w.sample(load, typ, o, at)
	}
	if len(w.catalog.Places) >= maxPlaces && w.catalog.Places[trial.PlaceKey{Parent: parent, Offset: at}] == nil {
		return cell.Poisoned
	}
	return w.input(w.catalog.PlaceIn(parent, at, load.Type, load.Field))
}

// sample picks an element of a buffer.
func (w *world) sample(site *ir.Value, typ cell.Scalar, o *memory.Object, at int64) cell.Value {
	src := w.sourceIn(o, site.Field)
	if w.history != nil && inHeader(site, at) {
		src = w.apart(src, at)
	}
	n := w.supply.SettingAt(src, site).Number(src, typ, at/int64(typ.Size))
	w.supply.Record(src, site, typ, n)
	c := w.datum(src, site, n, uint64(at))
	if o.Given && o.Mark != 0 {
		c.T = c.T&^cell.OriginBits | cell.Raw | cell.Initial // no guard admits a state that no step has stored
	}
	if o.Content != memory.Samples && w.history == nil {
		c.T |= cell.Foreign
	}
	return c
}

// inHeader reports whether a load picks one of the first elements of a buffer by its
// number. Such elements each have a meaning, so a history chooses them apart.
func inHeader(load *ir.Value, at int64) bool {
	return load.Op == ir.Load && load.Field == "" && uint64(at) < headerBytes && !decode.Moves(load.Args[0])
}

// apart returns a source for one element of the buffer that src fills.
func (w *world) apart(src *trial.Source, at int64) *trial.Source {
	return w.catalog.SourceOf(trial.SourceKey{Place: src.Place, Address: at + 1})
}

func (w *world) sourceIn(o *memory.Object, field string) *trial.Source {
	if o.Source == nil || o.Source.Field != field {
		o.Source = w.catalog.SourceOf(trial.SourceKey{Place: w.placeOfObject(o), Field: field})
	}
	return o.Source
}

// loadVolatile reads a register, or a variable that may change at any time. The
// object is nil for a fixed address.
func (w *world) loadVolatile(in *decode.Instr, o *memory.Object, p cell.Value) cell.Value {
	held := cell.Poisoned
	var src *trial.Source
	if o == nil {
		src = w.catalog.SourceOf(trial.SourceKey{Address: p.N})
	} else {
		// An array of registers is a mailbox, and holds a header.
		if src = w.sourceIn(o, in.Src.Field); w.history != nil && in.Src.Field == "" && uint64(p.N) < headerBytes && o.Size != memory.Far && o.Size > int64(in.Typ.Size) {
			src = w.apart(src, p.N)
		}
		if _, t := w.mem.Read(o, p.N, int64(in.Typ.Size)); !t.Has(cell.Unset) || in.Typ.Class == cell.Pointer {
			held = w.peek(in.Src, p)
		}
	}
	r := w.supply.Reading(src)
	// What the program itself keeps in a variable stays, unless the trial is
	// about that variable. A count stays in any case.
	kept := o != nil && o.Written && (!r.Own || held.T.Has(cell.Counter)) && in.Role&decode.Polling == 0
	w.disturbed = w.disturbed || held.T.Has(cell.Poison)
	kept = w.history == nil && (kept || in.Role&decode.Polling == 0 && w.asInitialised(o))
	switch {
	case in.Typ.Class == cell.Pointer || held.T.Has(cell.ViewBits):
		return cell.Value{N: held.N, T: held.T | cell.Data}
	case kept && !held.T.Has(cell.Poison):
		w.supply.Record(src, in.Src, in.Typ, held.N)
		return cell.Value{N: held.N, T: held.T | cell.Data | src.Bit()}
	}
	chosen := w.supply.SettingAt(src, in.Src)
	n := chosen.Number(src, in.Typ, r.Count)
	if chosen.Pattern == trial.Natural && !held.T.Has(cell.Poison) {
		n = held.N
	}
	c := w.poll(in, src, n)
	if changed := c.N != held.N || (c.T | held.T).Has(cell.Poison); changed && o != nil && w.history == nil {
		w.interrupted(in, o, p, !held.T.Has(cell.Poison))
	}
	if !c.T.Has(cell.Poison) {
		c = w.datum(src, in.Src, c.N, cell.Scramble(uint64(p.N))+uint64(c.N))
	}
	c.T |= p.T.Selecting()
	return c
}

// interrupted is called when a volatile variable is taken to hold something new. If
// only other code can have changed it, that may have changed more, beside it and elsewhere.
func (w *world) interrupted(in *decode.Instr, o *memory.Object, p cell.Value, known bool) {
	waited := in.Role&decode.Polling != 0
	switch {
	case waited && o.Written:
		w.mem.CallOut()
		w.mem.Spoil(o, -memory.Far, memory.Far)
	case (waited || known) && o.Decl != nil && !isRegister(in.Src) && w.shared != nil && w.shared(o.Decl):
		w.mem.CallOut()
		w.mem.Spoil(o, p.N, p.N+int64(in.Typ.Size))
	}
}

// asInitialised reports whether a volatile variable may be taken to hold what its
// initialiser says: for as long as the program has not waited for the outside or consulted it.
func (w *world) asInitialised(o *memory.Object) bool {
	return !w.disturbed && w.mem.CallsOut == 0 && o.Preset
}

// poll records n as the next value of a source. In a loop that only waits, it
// tries a few other values and then gives poison, which passes over the loop.
func (w *world) poll(in *decode.Instr, src *trial.Source, n int64) cell.Value {
	if f := w.stack.frames[len(w.stack.frames)-1]; w.history != nil && (in.Role&decode.Polling == 0 || callsBodies(f.code.Fn, in.Src.Block.Loop)) {
		w.history.consulted = true
	} else if in.Role&decode.Polling != 0 {
		tries := [...]int64{-1, 0, 1}
		trip := f.trip(in.Src.Block.Loop)
		w.disturbed = w.disturbed || trip > 0
		if trip > int64(len(tries)) {
			return cell.Poisoned
		}
		if trip > 0 {
			n = trial.Always(tries[trip-1]).Number(src, in.Typ, 0)
		}
	}
	w.supply.Record(src, in.Src, in.Typ, n)
	return cell.Value{N: n}
}

// result picks what a function without a body returns.
func (w *world) result(in *decode.Instr, key trial.SourceKey) cell.Value {
	switch in.Typ.Class {
	case cell.Opaque:
		return cell.Poisoned
	case cell.Pointer:
		if w.history != nil {
			return cell.Value{T: w.guest(w.catalog.PlaceOf(trial.PlaceKey{Param: in.Src})).Whole}
		}
		o := w.mem.NewObject(&memory.Object{Blank: cell.Poison, Elsewhere: true, Checked: true}, -1)
		return cell.Value{T: o.Whole | cell.Data | cell.Foreign}
	}
	src := w.catalog.SourceOf(key)
	r := w.supply.Reading(src)
	c := w.poll(in, src, w.supply.SettingAt(src, in.Src).Number(src, in.Typ, r.Count))
	if c.T.Has(cell.Poison) {
		return c
	}
	return w.datum(src, in.Src, c.N, uint64(r.Count))
}

func (w *world) placeOfObject(o *memory.Object) *trial.Place {
	if o.Place == nil {
		o.Place = w.catalog.PlaceOf(trial.PlaceKey{Object: o.Decl})
	}
	return o.Place
}
