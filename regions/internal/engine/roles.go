package engine

import "dspcheck/internal/ir"

// A role says how much a value matters. Most of a DSP kernel is arithmetic on
// samples, which no verdict depends on and which is never evaluated.
type role uint8

const (
	ignored  role = iota
	followed      // a branch, a callee or the caller sees it
	length        // an address, a size or a trip count depends on it
)

func (e *evaluator) markRoles() {
	e.roles = make([]role, e.Func.NumValues)
	e.indexes = make([]bool, e.Func.NumValues)
	e.outlive = make([]*ir.Loop, e.Func.NumValues)
	for _, b := range e.Func.Blocks {
		for _, v := range b.Values {
			if e.markOperands(v); v.Op == ir.PtrAdd {
				e.markIndex(v.Args[1])
			}
			for _, a := range v.Args {
				e.markUse(a, b)
			}
		}
		if b.Control != nil {
			e.mark(b.Control, controlRole(b))
			e.markUse(b.Control, b)
		}
	}
}

func (e *evaluator) markIndex(v *ir.Value) {
	if e.indexes[v.ID] {
		return
	}
	e.indexes[v.ID] = true
	if v.Op == ir.Phi || v.Op == ir.Convert || v.Op >= ir.Add && v.Op <= ir.Shr {
		for _, a := range v.Args {
			e.markIndex(a)
		}
	}
}

func controlRole(b *ir.Block) role {
	for _, s := range b.Succs {
		if b.Loop != nil && !b.Loop.Contains(s) {
			return length
		}
	}
	return followed
}

// markUse notes that v is used in b, which may lie after v's loops.
func (e *evaluator) markUse(v *ir.Value, b *ir.Block) {
	if v.Block == nil {
		return
	}
	for l := v.Block.Loop; l != nil && !l.Contains(b); l = l.Parent {
		if known := e.outlive[v.ID]; known == nil || l.Contains(known.Header) {
			e.outlive[v.ID] = l
		}
	}
}

func (e *evaluator) markOperands(v *ir.Value) {
	switch v.Op {
	case ir.Load, ir.Alloc, ir.Copy, ir.Touch, ir.StrLen, ir.Fill:
		for _, a := range v.Args {
			e.mark(a, length)
		}
	case ir.Store:
		e.mark(v.Args[0], length)
		if v.Field != "" || v.Args[1].Type.Kind == ir.Pointer || lent(v.Args[1]) != nil || fixedPlace(v.Args[0]) {
			e.mark(v.Args[1], followed)
		}
	case ir.Call:
		for i, a := range v.Args {
			e.mark(a, e.argumentRole(v, i-1))
		}
	case ir.Phi:
		if e.opts.Everything {
			e.mark(v, followed)
		}
	default:
	}
}

func (e *evaluator) argumentRole(call *ir.Value, i int) role {
	callee := call.Callee()
	if i < 0 || callee == nil || call.Args[i+1].Type.Kind == ir.Pointer || calleeDesign(call, callee) != nil {
		return length
	}
	if s := e.summary(callee); s != nil && s.lengths[i] {
		return length
	}
	return followed
}

// fixedPlace reports whether p is a constant away from a variable or a parameter.
func fixedPlace(p *ir.Value) bool {
	for p.Op == ir.Member || p.Op == ir.Convert || p.Op == ir.PtrAdd && p.Args[1].Op == ir.Const {
		p = p.Args[0]
	}
	return p.Op != ir.Phi && p.Op != ir.PtrAdd
}

func (e *evaluator) mark(root *ir.Value, r role) {
	for work := []*ir.Value{root}; len(work) > 0; {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		if e.roles[v.ID] >= r || v.Type == nil || v.Type.Kind != ir.Int && v.Type.Kind != ir.Pointer {
			continue
		}
		e.roles[v.ID] = r
		if v.Op != ir.Load && v.Op != ir.Call && v.Op != ir.Data {
			work = append(work, v.Args...)
		}
	}
}
