package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// A carried is a variable of a loop: a phi of its header, or a cell that it writes.
//
// Its position is the integer that the loop solves for. For an integer that is
// its value. For a pointer it is the steps of scale bytes from base, which keeps
// the pointer's alignment even where it has no closed form.
type carried struct {
	phi  *ir.Value
	cell *cell
	name string
	typ  *ir.Type
	role role

	init, value, next Val

	sym   cr.Expr // stands for the position until it is solved
	base  cr.Expr
	scale int64
	root  *Root // all that a pointer may point into
	grown int   // how often root has been widened
	lost  bool  // a pointer that is only known to be one

	solved   bool
	form     cr.Expr // the position, in the counter
	formNext cr.Expr // the recurrence that form solves, with all forms put in
	rows     int64   // if not zero, form is a table of the values up to this iteration
	derived  bool    // form comes from a rule of the algebra, and is not merely likely
	refused  bool    // a form was guessed and did not hold
	wraps    bool
}

// begin gives v the unknown that stands for it.
func (e *evaluator) begin(v *carried) {
	e.at = v.phi
	unknown := Var{Kind: Carried, Name: v.name, From: v.phi, typ: v.typ}
	if v.name == "" {
		unknown.Name = e.datumName()
	}
	if v.typ.Kind == ir.Pointer {
		if v.init.Root == nil {
			v.init = e.datum(v.typ, "a value that is not always set")
		}
		unknown.typ, unknown.within = nil, anyInteger
		v.root, v.scale, v.base = v.init.Root, stride(v.typ), v.init.E
	}
	if c := v.cell; c != nil {
		unknown = e.holding(unknown, c.root, c.offset, c.typ)
	}
	v.sym = e.declare(e.nextRank(), unknown)
}

// position returns the position at which v has the value x.
func (v *carried) position(x Val) cr.Expr {
	if v.root == nil {
		return x.E
	}
	return x.E.Sub(v.base).Over(v.scale)
}

// current returns the value of v at the start of an iteration.
func (v *carried) current() Val {
	at := v.sym
	if v.solved {
		at = v.form
	}
	switch {
	case v.lost:
		return pointer(v.root, zero)
	case v.root != nil:
		return pointer(v.root, v.base.Add(at.Times(v.scale)))
	case v.solved && v.wraps:
		return loose(at, below|above, v.typ)
	}
	return integer(at)
}

// forget drops the guesses, but not what failed ones have shown.
func (s *solver) forget() {
	s.claims = nil
	for _, v := range s.vars {
		v.solved, v.derived, v.rows = false, false, 0
	}
}

// abandon gives a loop up: whatever it changes is unknown.
func (e *evaluator) abandon(s *solver) {
	s.forget()
	s.abandoned = true
	for _, v := range s.vars {
		if v.root != nil {
			e.lose(v, "a loop that is too hard")
		}
	}
}

func (e *evaluator) lose(v *carried, cause string) {
	e.at = v.phi
	v.root, v.lost = e.datum(v.typ, cause).Root, true
}

// reshape compares what a pass took for granted, about memory and about what
// pointers point into, with what it found. It reports whether any of it was wrong.
func (e *evaluator) reshape(s *solver) bool {
	if s.latch.mem == nil {
		return false
	}
	changed := false
	for _, v := range s.vars {
		if v.root != nil && !v.lost && e.retarget(s, v) {
			changed = true
		}
	}
	for _, c := range s.assumed {
		switch {
		case !e.changedBy(s.writes, c):
			continue
		case c.born() >= s.counter.Rank():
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
	e.cur, e.at = s.entry, nil
	v := &carried{cell: &c, typ: c.typ, role: length, init: e.read(s.entry.mem, c)}
	if offset, ok := c.offset.Const(); ok {
		v.name = CellName(c.root, offset, c.typ)
	}
	if v.init.slack != 0 {
		v.init = e.settle(v.init, c.typ, followed)
	}
	e.begin(v)
	s.vars = append(s.vars, v)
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
		if slices.ContainsFunc(all, func(r *Root) bool { return r.born() >= s.counter.Rank() }) ||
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
	if v.scale > 1 && !whole(v.position(v.next)) {
		v.scale, changed = 1, true
	}
	return changed
}

// whole reports whether x is an integer wherever its symbols are.
func whole(x cr.Expr) bool { return x.Integral() || cr.Floor(x, one).Equal(x) }
