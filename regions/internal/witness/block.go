package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
)

func (m *machine) fillBlock(v *ir.Value, dst, value, size cell.Value) {
	defer m.overwrite(v, dst, size)()
	if o := m.permit(memory.Access{Value: v, Operand: 0, Write: true, At: dst, Size: size}); o != nil {
		if value.T.Has(cell.ViewBits) {
			value = cell.Poisoned
		}
		m.mem.Fill(o, dst.N, dst.N+size.N, byte(value.N), value.T)
	}
}

func (m *machine) touch(v *ir.Value, p, size cell.Value) {
	write := v.Int&ir.TouchWrite != 0
	if v.Int&ir.TouchAll == 0 {
		// The function may stop early, so no length is evidence of a fault.
		if view := m.mem.ViewOf(p); write && view.Obj != nil {
			m.mem.Spoil(view.Obj, view.Lo, view.Hi)
		} else if write && p.T.Has(cell.Poison) {
			m.mem.SpoilAll()
		}
		return
	}
	if o := m.permit(memory.Access{Value: v, Operand: 0, Write: write, At: p, Size: size}); o != nil && write {
		m.mem.Spoil(o, p.N, p.N+size.N)
	}
}

// maxDrawn is the longest block of outside content that is drawn byte by byte. A longer one would use up the run.
const maxDrawn = 4096

func (m *machine) copyBlock(v *ir.Value, dst, src, size cell.Value) {
	defer m.overwrite(v, dst, size)()
	to := m.permit(memory.Access{Value: v, Operand: 0, Write: true, At: dst, Size: size})
	from := m.permit(memory.Access{Value: v, Operand: 1, Write: false, At: src, Size: size})
	if to == nil {
		if view := m.mem.ViewOf(dst); view.Obj != nil && size.N != 0 {
			m.mem.Spoil(view.Obj, max(view.Lo, dst.N), view.Hi)
		}
		return
	}
	// An assignment of a structure to itself is defined.
	if v.Int == 1 && from == to && max(dst.N, src.N) < min(dst.N, src.N)+size.N && (v.Name != "" || dst.N != src.N) {
		m.judge.overlap(Fault{Access: v, Write: true}, dst, src, size, size)
	}
	if from == nil || size.N > memory.MaxBlock || size.N > maxDrawn && from.Blank == cell.Unset {
		m.mem.Spoil(to, dst.N, dst.N+size.N)
		return
	}
	to.Written = true
	m.meter.Steps -= size.N / 4
	extra := src.T.Selecting() | from.StainAt(src.N, size.N)
	for i := range size.N {
		if dst.N > src.N {
			i = size.N - 1 - i
		}
		n, t := m.mem.Read(from, src.N+i, 1)
		if t.Has(cell.Unset) {
			m.meter.Steps -= 4 // drawing a byte costs as much as several operations
			n, t = m.world.outsideByte(v, from, src.N+i)
		}
		m.mem.Write(to, dst.N+i, 1, n, t|extra)
	}
}

// stringLength reads a string. Outside content ends after a few bytes, and its
// length is raw data.
func (m *machine) stringLength(in *decode.Instr, p, bound cell.Value) cell.Value {
	const outsideLength = 3
	bounded := len(in.Src.Args) > 1
	v := *m.mem.ViewOf(p)
	if (p.T | bound.T).Has(cell.Poison) || v.Obj == nil {
		m.permit(memory.Access{Value: in.Src, Operand: 0, Write: false, At: p, Size: cell.Value{N: 1, T: bound.T & cell.Poison}})
		return cell.Poisoned
	}
	t := cell.Mix(p.T.Selecting(), bound.T) | v.Obj.StainAt(v.Lo, v.Hi-v.Lo)
	for n := int64(0); ; n++ {
		if bounded && n == bound.N {
			return cell.Value{N: n, T: t}
		}
		a := memory.Access{Value: in.Src, Operand: 0, Write: false, At: p, Size: cell.Value{N: n + 1, T: t}}
		if _, out := m.mem.Exceeded(a); out || m.control.spent() {
			m.permit(a)
			return cell.Poisoned
		}
		m.meter.Steps--
		b, u := m.mem.Read(v.Obj, p.N+n, 1)
		if u.Has(cell.Unset) {
			if _, u = m.world.outsideByte(in.Src, v.Obj, p.N+n); u.Has(cell.Poison) {
				return cell.Poisoned
			}
			b = uint64('a' * cell.Truth(n < outsideLength))
			m.mem.Write(v.Obj, p.N+n, 1, b, u)
		}
		if u.Has(cell.Poison | cell.ViewBits) {
			return cell.Poisoned
		}
		if t = cell.Mix(t, u&^cell.Counter); b == 0 || in.Src.Int == ir.StrNumber && !continuesNumber(byte(b), n) {
			m.permit(a)
			return cell.Value{N: n, T: t}
		}
	}
}
