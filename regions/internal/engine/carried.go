package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/induction"
	"dspcheck/regions/internal/role"
)

// A carried is a variable of a loop: a phi of its header, or a cell that it writes.
//
// Its position is the integer that the loop solves for. For an integer that is
// its value. For a pointer it is the steps of scale bytes from where it starts, which
// keeps the pointer's alignment even where it has no closed form.
type carried struct {
	induction.Variable // its position

	phi  *ir.Value
	cell *cell
	name string
	role role.Role

	init, value, next Val

	scale int64
	root  *Root // all that a pointer may point into
	grown int   // how often root has been widened
}

// begin makes v a variable of the loop, with an unknown that stands for it.
func (e *evaluator) begin(s *solver, v *carried) {
	e.at = v.phi
	unknown := Var{Kind: Carried, Name: v.name, From: v.phi, typ: v.Type}
	if v.name == "" {
		unknown.Name = e.datumName()
	}
	if v.Type.Kind == ir.Pointer {
		if v.init.Root == nil {
			v.init = e.datum(v.Type, "a value that is not always set")
		}
		unknown.typ, unknown.within = nil, anyInteger
		v.root, v.scale = v.init.Root, stride(v.Type)
	}
	if c := v.cell; c != nil {
		unknown.Place = c.place()
	}
	v.Sym, v.Init = e.declare(e.nextRank(), unknown), v.position(v.init)
	v.Length, v.InMemory = v.role == role.Length, v.cell != nil
	s.vars, s.Vars = append(s.vars, v), append(s.Vars, &v.Variable)
}

// position returns the position at which v has the value x.
func (v *carried) position(x Val) cr.Expr {
	if v.root == nil {
		return x.E
	}
	return x.E.Sub(v.init.E).Over(v.scale)
}

// current returns the value of v at the start of an iteration.
func (v *carried) current() Val {
	at := v.Sym
	if v.Solved {
		at = v.Form
	}
	switch {
	case v.Lost:
		return pointer(v.root, zero)
	case v.root != nil:
		return pointer(v.root, v.init.E.Add(at.Times(v.scale)))
	case v.Solved && v.Wraps:
		return loose(at, below|above, v.Type)
	}
	return integer(at)
}

// abandon gives a loop up: whatever it changes is unknown.
func (e *evaluator) abandon(s *solver) {
	s.Forget()
	s.abandoned = true
	for _, v := range s.vars {
		if v.root != nil {
			e.lose(v, "a loop that is too hard")
		}
	}
}

func (e *evaluator) lose(v *carried, cause string) {
	e.at = v.phi
	v.root, v.Lost = e.datum(v.Type, cause).Root, true
}

// reshape compares what a pass took for granted, about memory and about what
// pointers point into, with what it found. It reports whether any of it was wrong.
func (e *evaluator) reshape(s *solver) bool {
	if s.latch.mem == nil {
		return false
	}
	changed := false
	for _, v := range s.vars {
		if v.root != nil && !v.Lost && e.retarget(s, v) {
			changed = true
		}
	}
	for _, c := range s.assumed {
		switch {
		case !e.changedBy(s.writes, c):
			continue
		case c.born() >= s.Counter.Rank():
			s.dirty[c.root.rank] = true
		default:
			e.carry(s, c)
		}
		changed = true
	}
	return changed
}

// carry makes a cell a variable of the loop.
func (e *evaluator) carry(s *solver, c cell) {
	e.cur, e.at = state{s.Entry, s.before}, nil
	v := &carried{Variable: induction.Variable{Type: c.typ}, cell: &c, role: role.Length, init: e.read(s.before, c)}
	if offset, ok := c.offset.Const(); ok {
		v.name = CellName(c.root, offset, c.typ)
	}
	if v.init.slack != 0 {
		v.init = e.settle(v.init, c.typ, role.Followed)
	}
	e.begin(s, v)
}

// maxGrowth limits how often the targets of a pointer are widened. A walk along
// a list would find a new one every time.
const maxGrowth = 2

// retarget makes the root and the scale of a pointer cover its next value.
func (e *evaluator) retarget(s *solver, v *carried) bool {
	const cause = "a pointer that is reassigned in a loop"
	if v.next.Root == nil {
		e.lose(v, cause)
		return true
	}
	changed := false
	if !v.next.Root.Same(v.root) {
		had := v.root.Leaves()
		all := v.next.Root.addLeaves(slices.Clone(had))
		if slices.ContainsFunc(all, func(r *Root) bool { return r.born() >= s.Counter.Rank() }) ||
			len(all) > len(had) && v.grown == maxGrowth || len(all) > maxRoots {
			e.lose(v, cause)
			return true
		}
		if changed = len(all) > len(had) || len(all) > 1 && v.grown == 0; changed {
			e.at = v.phi
			v.root = all[0]
			for _, r := range all[1:] {
				v.root = chooseRoot(e.coin(), v.root, r)
			}
			v.grown++
		}
	}
	if v.scale > 1 && !formula.Whole(v.position(v.next)) {
		v.scale, changed = 1, true
	}
	return changed
}
