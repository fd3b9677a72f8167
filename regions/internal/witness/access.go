package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
)

// nullPage is the fixed addresses that are taken for offsets from null.
const nullPage = 32

// permit returns the object that an access may be carried out on. It is nil if
// the access is out of bounds, which is then judged, or goes nowhere known.
func (m *machine) permit(a memory.Access) *memory.Object {
	m.control.steered |= a.At.T | a.Size.T
	v := m.mem.ViewOf(a.At)
	switch {
	case (a.At.T | a.Size.T).Has(cell.Poison):
		if a.Write && v.Obj != nil {
			m.mem.Spoil(v.Obj, v.Lo, v.Hi)
		} else if a.Write && a.At.T.Has(cell.Poison) {
			m.mem.SpoilAll()
		}
		return nil
	case a.Size.N == 0:
		return nil
	case v.Obj == nil:
		if uint64(a.At.N) < nullPage && !a.Value.Volatile {
			m.meter.Stop(meter.Ended)
		}
		return nil
	case v.Obj.Elsewhere:
		if a.Write {
			m.mem.CallOut()
		}
		return nil
	}
	m.judge.noteReached(a.Value)
	if limit, ok := m.mem.Exceeded(a); ok {
		m.judge.stray(a, limit, Fault{})
		return nil
	}
	if m.history != nil {
		m.history.accessed(a, v)
	} else if (a.At.T | a.Size.T).Has(cell.SourceBits) {
		m.control.progress.approach(a, v)
	}
	if v.Based != 0 {
		m.restricts.checkRestrict(a)
	}
	if a.Write && m.history == nil {
		v.Obj.AddStain(v.Lo, v.Hi, a.At.T.Selecting()|a.Size.T.Selecting())
	}
	return v.Obj
}

func (m *machine) load(in *decode.Instr, p cell.Value) cell.Value {
	v, size := m.mem.ViewOf(p), int64(in.Typ.Size)
	o := v.Obj
	if p.T&^(cell.ViewBits|cell.Counter) != 0 || p.N < v.Lo || p.N+size > v.Hi || o.Checked {
		o = m.permit(memory.Access{Value: in.Src, Operand: 0, Write: false, At: p, Size: cell.Value{N: size}})
	}
	if m.history != nil {
		m.history.footprint.note(o, false)
	}
	switch {
	case in.Typ.Class == cell.Opaque:
		return cell.Poisoned
	case m.history != nil && o != nil && (!in.Src.Volatile || isShared(o)):
		if (in.Src.Volatile || in.Role&decode.Polling != 0 && isShared(o)) && m.readsShared(in, o, p) {
			return cell.Poisoned
		}
		p.T = p.T.Confined() // any element that is there will do
	case in.Src.Volatile && (o == nil && !p.T.Has(cell.ViewBits|cell.Poison) || o != nil && (o.Decl == nil || o.Decl.Storage != ir.Local)):
		return m.world.loadVolatile(in, o, p)
	case o == nil:
		return cell.Poisoned
	}
	n, t := m.mem.Read(o, p.N, size)
	c := cell.Value{N: in.Typ.Decode(n), T: t}
	if t.Has(cell.ViewBits) && in.Role&decode.Moving != 0 && size < m.mem.PointerSize {
		c.N = cell.Scalar{Class: cell.Signed, Spare: in.Typ.Spare}.Wrap(c.N)
	} else if t.Has(cell.Unset|cell.ViewBits) || in.Typ.Class == cell.Pointer {
		c = m.world.interpret(in.Src, in.Typ, o, p.N, c)
	}
	if o.ReadOnly && p.T&(cell.Data|outside) == cell.Data {
		m.world.suggestExtremes(in, v, p, c)
	}
	c.T |= p.T.Selecting() | p.T&cell.Kept | o.StainAt(p.N, size)
	return c
}

func (m *machine) store(in *decode.Instr, p, c cell.Value) {
	v, size := m.mem.ViewOf(p), int64(in.Typ.Size)
	o := v.Obj
	if p.T&^(cell.ViewBits|cell.Counter) != 0 || p.N < v.Lo || p.N+size > v.Hi || o.Checked {
		o = m.permit(memory.Access{Value: in.Src, Operand: 0, Write: true, At: p, Size: cell.Value{N: size}})
	}
	if m.history != nil {
		c = m.history.stored(in, o, p, m.admitted(in.Src, c))
	}
	if o != nil {
		o.Written = true
		c.T &^= in.Mark & p.T // a table that a loop fills counts nothing
		m.mem.Put(o, p.N, in.Typ, c)
	}
	// An address in a register lets a DMA controller write there at any time.
	if c.T.Has(cell.ViewBits) && (o == nil || in.Src.Volatile && in.Typ.Class != cell.Pointer) && !m.mem.ObjectOf(c).Attach() {
		m.mem.Escape(m.mem.ObjectOf(c))
		m.mem.ObjectOf(c).AddStain(-memory.Far, memory.Far, cell.Poison)
	}
}
