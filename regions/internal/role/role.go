// Package role finds the slice of a function that its verdicts depend on. Most of a
// DSP kernel is arithmetic on samples, which is in no such slice and is never evaluated.
package role

import "dspcheck/internal/ir"

// A Role says how much a value matters.
type Role uint8

// The roles, in rising order.
const (
	Ignored  Role = iota
	Followed      // a branch, a callee or the caller sees it
	Length        // an address, a size or a trip count depends on it
)

// A Map holds the roles of one function's values, by their IDs.
type Map struct {
	roles   []Role
	indexes []bool
	outlive []*ir.Loop
}

// Of returns the role of v.
func (m *Map) Of(v *ir.Value) Role { return m.roles[v.ID] }

// Indexes reports whether v goes into an address whole, with no mask between.
func (m *Map) Indexes(v *ir.Value) bool { return m.indexes[v.ID] }

// Outlives reports whether v, which is made in l, is used after it.
func (m *Map) Outlives(v *ir.Value, l *ir.Loop) bool {
	outermost := m.outlive[v.ID]
	return outermost != nil && outermost.Contains(l.Header)
}

// Assign finds the roles of f's values. Operand gives that of a call's i'th operand.
// With everything, each phi is followed.
func Assign(f *ir.Func, operand func(call *ir.Value, i int) Role, everything bool) *Map {
	m := &Map{make([]Role, f.NumValues), make([]bool, f.NumValues), make([]*ir.Loop, f.NumValues)}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			switch m.markOperands(v, operand); {
			case v.Op == ir.PtrAdd:
				m.markIndex(v.Args[1])
			case v.Op == ir.Phi && everything:
				m.mark(v, Followed)
			}
			for _, a := range v.Args {
				m.markUse(a, b)
			}
		}
		if b.Control != nil {
			m.mark(b.Control, controlRole(b))
			m.markUse(b.Control, b)
		}
	}
	return m
}

func (m *Map) markIndex(v *ir.Value) {
	if m.indexes[v.ID] {
		return
	}
	m.indexes[v.ID] = true
	if v.Op == ir.Phi || v.Op == ir.Convert || v.Op >= ir.Add && v.Op <= ir.Shr {
		for _, a := range v.Args {
			m.markIndex(a)
		}
	}
}

func controlRole(b *ir.Block) Role {
	for _, s := range b.Succs {
		if b.Loop != nil && !b.Loop.Contains(s) {
			return Length
		}
	}
	return Followed
}

// markUse notes that v is used in b, which may lie after v's loops.
func (m *Map) markUse(v *ir.Value, b *ir.Block) {
	if v.Block == nil {
		return
	}
	for l := v.Block.Loop; l != nil && !l.Contains(b); l = l.Parent {
		if known := m.outlive[v.ID]; known == nil || l.Contains(known.Header) {
			m.outlive[v.ID] = l
		}
	}
}

func (m *Map) markOperands(v *ir.Value, operand func(*ir.Value, int) Role) {
	switch v.Op {
	case ir.Load, ir.Alloc, ir.Copy, ir.Touch, ir.StrLen, ir.Fill:
		for _, a := range v.Args {
			m.mark(a, Length)
		}
	case ir.Store:
		m.mark(v.Args[0], Length)
		if v.Field != "" || v.Args[1].Type.Kind == ir.Pointer || Lent(v.Args[1]) != nil || fixedPlace(v.Args[0]) {
			m.mark(v.Args[1], Followed)
		}
	case ir.Call:
		for i, a := range v.Args {
			m.mark(a, operand(v, i))
		}
	default:
	}
}

// fixedPlace reports whether p is a constant away from a variable or a parameter.
func fixedPlace(p *ir.Value) bool {
	for p.Op == ir.Member || p.Op == ir.Convert || p.Op == ir.PtrAdd && p.Args[1].Op == ir.Const {
		p = p.Args[0]
	}
	return p.Op != ir.Phi && p.Op != ir.PtrAdd
}

// Raise gives v, and all that it is computed from, at least the role r.
func (m *Map) Raise(v *ir.Value, r Role) { m.mark(v, r) }

func (m *Map) mark(root *ir.Value, r Role) {
	for work := []*ir.Value{root}; len(work) > 0; {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		if m.roles[v.ID] >= r || v.Type == nil || v.Type.Kind != ir.Int && v.Type.Kind != ir.Pointer {
			continue
		}
		m.roles[v.ID] = r
		if v.Op != ir.Load && v.Op != ir.Call && (v.Op != ir.Data || v.Int == ir.DataDigits || v.Int == ir.DataWord) {
			work = append(work, v.Args...)
		}
	}
}

// Lent returns the pointer that v is, or is made from, if it allows writing.
func Lent(v *ir.Value) *ir.Value {
	for v.Op == ir.Convert && v.Type.Kind == ir.Int {
		v = v.Args[0]
	}
	if t := v.Type; t.Kind != ir.Pointer || t.Elem != nil && (t.Elem.Const || t.Elem.Kind == ir.Code) {
		return nil
	}
	return v
}
