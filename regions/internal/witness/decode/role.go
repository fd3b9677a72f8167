package decode

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

// A role is the part that a value plays in the loops around it.
type role uint8

const (
	// Stepping values compute the next value of a variable from its last.
	Stepping role = 1 << iota
	// StepFirst says that the step is the first operand, as in 1 + i.
	StepFirst
	// Carrying values lie on the way from a variable to its next value.
	Carrying
	// Polling values are read in a loop that does nothing but wait.
	Polling
	// Moving values are loaded only to be stored, so they may be part of a pointer.
	Moving
)

// findRoles returns the role of each value by ID.
func findRoles(fn *ir.Func) []role {
	roles := make([]role, fn.NumValues)
	for _, l := range fn.Loops {
		for _, phi := range l.Header.Phis() {
			w := chainWalk{roles, map[*ir.Value]bool{}, l, func(v *ir.Value) bool { return v == phi }}
			for i, arg := range phi.Args {
				if l.Contains(l.Header.Preds[i]) && arg != phi {
					w.reaches(arg)
				}
			}
		}
		markPolling(fn.Blocks[l.Header.Index:l.End], roles)
	}
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			if v.Op == ir.Store {
				old := func(u *ir.Value) bool { return u.Op == ir.Load && SameAddress(u.Args[0], v.Args[0], 6) }
				w := chainWalk{roles, map[*ir.Value]bool{}, nil, old}
				w.reaches(v.Args[1])
			}
		}
	}
	markMoving(fn, roles)
	return roles
}

func markMoving(fn *ir.Func, roles []role) {
	used := make([]bool, fn.NumValues)
	for _, b := range fn.Blocks {
		if b.Control != nil {
			used[b.Control.ID] = true
		}
		for _, v := range b.Values {
			for i, arg := range v.Args {
				used[arg.ID] = used[arg.ID] || v.Op != ir.Store || i != 1
			}
		}
	}
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			if v.Op == ir.Load && v.Type.Kind == ir.Int && !used[v.ID] {
				roles[v.ID] |= Moving
			}
		}
	}
}

// A chainWalk follows a variable's new value back to its old one, which is a
// loop's phi or a load of the place being stored.
type chainWalk struct {
	roles []role
	seen  map[*ir.Value]bool
	loop  *ir.Loop // to stay in; nil for a variable in memory
	isOld func(*ir.Value) bool
}

// maxMemoryChain keeps the walks of a function with many stores linear.
const maxMemoryChain = 24

func (w *chainWalk) reaches(v *ir.Value) bool {
	if w.isOld(v) {
		w.roles[v.ID] |= Carrying
		return true
	}
	if found, ok := w.seen[v]; ok {
		return found
	}
	if v.Block == nil || w.loop != nil && !w.loop.Contains(v.Block) || w.loop == nil && len(w.seen) > maxMemoryChain {
		return false
	}
	w.seen[v] = false
	found := w.through(v)
	if found {
		w.seen[v] = true
		w.roles[v.ID] |= Carrying
	}
	return found
}

func (w *chainWalk) through(v *ir.Value) bool {
	var r role
	switch v.Op {
	case ir.Phi:
		found := false
		for _, arg := range v.Args {
			found = w.reaches(arg) || found
		}
		return found
	case ir.Convert, ir.And, ir.Or, ir.Xor, ir.Rem, ir.Member:
		return w.reaches(v.Args[0])
	case ir.Sub, ir.Div, ir.Shl, ir.Shr, ir.PtrAdd:
		r = Stepping * role(cell.Truth(w.reaches(v.Args[0])))
	case ir.Add, ir.Mul:
		if v.Op == ir.Mul && cell.ScalarOf(v.Type).Class == cell.Floating {
			return false // the feedback of a filter counts nothing
		}
		if w.reaches(v.Args[0]) {
			r = Stepping
		} else if w.reaches(v.Args[1]) {
			r = Stepping | StepFirst
		}
	case ir.Call:
		r = Stepping * role(cell.Truth(slices.ContainsFunc(v.Args[1:], w.reaches)))
	}
	w.roles[v.ID] |= r
	return r != 0
}

// SameAddress reports whether a and b are computed alike, to the given depth.
func SameAddress(a, b *ir.Value, depth int) bool {
	if a == b {
		return true
	}
	if depth == 0 || a.Op != b.Op || a.Int != b.Int || a.Object != b.Object {
		return false
	}
	switch a.Op {
	case ir.Const, ir.Addr, ir.PtrAdd, ir.Member, ir.Convert, ir.Load:
		return slices.EqualFunc(a.Args, b.Args, func(x, y *ir.Value) bool { return SameAddress(x, y, depth-1) })
	}
	return false
}

// markPolling marks the reads of a loop that has no variable and stores nothing.
func markPolling(loop []*ir.Block, roles []role) {
	var reads []*ir.Value
	for _, b := range loop {
		if b.Loop != loop[0].Loop {
			return
		}
		for _, v := range b.Values {
			switch v.Op {
			case ir.Store, ir.Copy, ir.Fill, ir.Touch:
				return
			case ir.Load, ir.Call, ir.Data:
				reads = append(reads, v)
			}
		}
	}
	if len(loop[0].Phis()) == 0 {
		for _, v := range reads {
			roles[v.ID] |= Polling
		}
	}
}
