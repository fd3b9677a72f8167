package witness

import (
	"math"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
)

// An event is an operation on state. The events of successive steps that take one
// path line up, and show how each number moves from step to step.
type event struct {
	value        *ir.Value
	kind         eventKind
	typ          cell.Scalar
	x, y, result int64 // for memory: the offset, the size, and the value that is set
	tag          cell.Tag
	object       *memory.Object
	lo, hi       int64 // what an access may reach
}

type eventKind uint8

const (
	computes eventKind = iota
	tests
	reads
	writes
	sets // a write to state, with its value
)

// note records an event. A step with too many has no closed form.
func (r *recorder) note(e event) {
	if len(r.turn.trace) <= maxNotes {
		r.turn.trace = append(r.turn.trace, e)
	}
}

// A motion is the latest event at one place in a trace, and what each step adds to its numbers.
type motion struct {
	event
	dx, dy, dresult int64
	steady          bool // the last two steps added the same
	sameView        bool // they set pointers into one object, if any
}

// motions lines up three successive turns. It returns nil if they did different things.
func motions(a, b, c *Turn) []motion {
	if a.Path != c.Path || b.Path != c.Path || len(c.trace) > maxNotes || len(a.trace) != len(c.trace) || len(b.trace) != len(c.trace) ||
		b.Next.Key-b.Next.scalars != c.Next.Key-c.Next.scalars {
		return nil
	}
	list := make([]motion, len(c.trace))
	for i, e := range c.trace {
		first, second := a.trace[i], b.trace[i]
		if first.value != e.value || second.value != e.value || e.kind == sets && first.object != e.object {
			return nil
		}
		m := motion{event: e, dx: e.x - second.x, dy: e.y - second.y, dresult: e.result - second.result}
		m.steady = m.dx == second.x-first.x && m.dy == second.y-first.y && m.dresult == second.result-first.result
		m.sameView = e.tag.View() == second.tag.View()
		list[i] = m
	}
	return list
}

// room returns how many steps of d keep n from lo to hi.
func room(n, d, lo, hi int64) int64 {
	switch {
	case n < lo || n > hi:
		return 0
	case d > 0:
		return int64(min(uint64(hi-n)/uint64(d), math.MaxInt64))
	case d < 0:
		return int64(min(uint64(n-lo)/uint64(-d), math.MaxInt64))
	}
	return math.MaxInt64
}

// horizon returns for how many more steps the event is sure to move as it does now:
// until a test turns, a number wraps, or an access reaches its limit.
func (m motion) horizon() int64 {
	lo, hi := m.typ.Limits()
	switch op := m.value.Op; {
	case !m.steady:
		return 0
	case m.dx == 0 && m.dy == 0 && m.dresult == 0:
		return math.MaxInt64
	case m.kind == sets:
		return math.MaxInt64 // the operations that made the value have their own events
	case m.kind == reads && !m.tag.Has(cell.Poison), m.kind == writes && op != ir.Store, m.typ.Class == cell.Floating:
		return 0
	case m.kind == reads || m.kind == writes:
		return room(m.x, m.dx, m.lo, m.hi-m.y)
	case m.kind == tests:
		gap, d := m.x-m.y, m.dx-m.dy
		if gap != 0 && (gap > 0) == (m.x > m.y) && m.x|m.y >= 0 || m.typ.Class == cell.Signed && m.typ.Spare > 0 && gap != 0 {
			return max(room(gap, d, 1, math.MaxInt64), room(gap, d, math.MinInt64, -1))
		}
		return math.MaxInt64 * cell.Truth(d == 0)
	case op == ir.PtrAdd, op == ir.PtrDiff && m.dresult*m.value.Int == m.dx-m.dy, op == ir.Convert && m.typ.Class == cell.Pointer:
		return math.MaxInt64
	case op == ir.Add, op == ir.Sub, op == ir.Convert && m.value.Args[0].Type.Kind == ir.Int,
		op == ir.Mul && (m.dx == 0 || m.dy == 0), op == ir.Shl && m.dy == 0:
		return room(m.result, m.dresult, lo, hi)
	case m.dy != 0 || m.x < 0 || m.y <= 0:
	case m.dresult == m.dx && (op == ir.Rem || op == ir.And && m.y&(m.y+1) == 0):
		return room(m.result, m.dresult, 0, m.y-cell.Truth(op == ir.Rem))
	case m.dresult == 0 && op == ir.Div:
		return room(m.x%m.y, m.dx, 0, m.y-1)
	case m.dresult == 0 && op == ir.Shr && m.y < 63:
		return room(m.x&(1<<m.y-1), m.dx, 0, 1<<m.y-1)
	}
	return 0
}

// Horizon takes three turns of one move in a row. If every number moved steadily in
// them, it returns how many more steps are sure to do the same, and otherwise 0.
func Horizon(a, b, c *Turn) int64 {
	all := motions(a, b, c)
	n := math.MaxInt64 * cell.Truth(all != nil)
	for _, m := range all {
		n = min(n, m.horizon())
	}
	return n
}

// shortTable is how many elements a leap writes one by one. More become poison.
const shortTable = 64

// Leap returns the state n steps after the last of three turns, within their horizon.
func (r *Rig) Leap(a, b, c *Turn, n int64) *State {
	all := motions(a, b, c)
	return r.alter(c.Next, func(mem *memory.Memory) {
		for _, m := range all {
			switch first, last := m.x+m.dx, m.x+n*m.dx; {
			case m.kind == reads && m.dx != 0:
				mem.Spoil(m.object, m.lo, m.hi)
			case m.kind != sets && (m.kind != writes || m.object.Mark != 0):
			case m.kind == sets && m.dx == 0:
				mem.Put(m.object, m.x, m.typ, cell.Value{N: m.result + n*m.dresult, T: m.tag})
			case m.kind == sets && m.y == 1 && m.dresult == 0 && max(m.dx, -m.dx) == 1:
				mem.Fill(m.object, min(first, last), max(first, last)+1, byte(m.result), m.tag)
			case m.kind == sets && n <= shortTable && m.sameView:
				for i := int64(1); i <= n; i++ {
					mem.Put(m.object, m.x+i*m.dx, m.typ, cell.Value{N: m.result + i*m.dresult, T: m.tag})
				}
			default:
				mem.Spoil(m.object, min(first, last), max(first, last)+m.y)
			}
		}
	})
}

// Forget returns the state after c without what keeps three turns from having a
// closed form: checksums, and the content of the arrays that they read. If nothing
// is decided by those, the steps from there take the same path. It may return nil.
func (r *Rig) Forget(a, b, c *Turn) *State {
	erratic := slices.DeleteFunc(motions(a, b, c), func(m motion) bool {
		hinders := m.kind == sets && m.dx == 0 && (!m.steady || m.typ.Class == cell.Floating && m.dresult != 0) || m.kind == reads && m.dx != 0
		return !hinders
	})
	if len(erratic) == 0 {
		return nil
	}
	return r.alter(c.Next, func(mem *memory.Memory) {
		for _, m := range erratic {
			if m.kind == sets {
				m.lo, m.hi = m.x, m.x+m.y
			}
			mem.Spoil(m.object, m.lo, m.hi)
		}
	})
}

func (r *Rig) alter(from *State, change func(*memory.Memory)) *State {
	r.m.meter = meter.Meter{}
	r.m.mem.Restore(from.memory)
	change(&r.m.mem)
	next := *from
	next.memory, next.scalars = r.m.mem.Save(), cell.Scramble(from.scalars)
	next.rekey()
	return &next
}
