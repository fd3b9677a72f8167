package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/role"
)

// A Verdict is what is known about an access, from the best to the worst.
type Verdict uint8

// The verdicts. Only a witness can make an access Violated, so the engine never does.
const (
	Proved Verdict = iota
	Bounded
	Unproved
	Violated
)

func (v Verdict) String() string { return [...]string{"proved", "bounded", "unknown", "violated"}[v] }

// An Access is the bytes Lo up to but excluding Hi from Root, touched where Facts hold.
type Access struct {
	Value   *ir.Value // a load, store, library primitive or call
	Operand int       // the index of the pointer in Value.Args, or -1
	Write   bool
	Root    *Root
	Lo, Hi  cr.Expr
	Facts   *cr.Facts
	Loop    *Loop // the innermost around it, or nil

	// For a call: the callee, and the part of its summary or design that this is.
	Callee *ir.Object
	Need   *Need
	Region *ir.Region
	// Passed gives the callee's inputs that Need speaks of, as they are at the call.
	Passed []Passed

	Verdict Verdict
	Cause   string // what was missing, if it is Unproved
	// Limited says that an object or a design limits it, and that it was not
	// proved to stay inside. Only then can there be a witness.
	Limited bool
	Outside []*cr.Facts // the cases in which it may pass that limit
	Needs   []*Need     // what it asks of callers, if it is Bounded
}

// Inherited reports whether a stands for accesses of a callee to an array that the callee itself names.
func (a *Access) Inherited() bool { return a.Need != nil && a.Need.Root.Kind != Given }

// A Passed is the value that a call gives an integer input of its callee.
type Passed struct {
	Name  string
	Value cr.Expr
}

// A CheckKind says what a Check is about.
type CheckKind uint8

// The kinds of check.
const (
	Requires   CheckKind = iota // a call meets a clause of its callee's design
	Ensures                     // a return meets a clause of the function's design
	Applies                     // a callee's summary holds at a call
	NoOverflow                  // signed arithmetic stays in its type
)

// A Check is a condition, other than a bound, that must hold where Facts do.
type Check struct {
	Kind   CheckKind
	Value  *ir.Value // nil for Ensures
	Clause *ir.Clause
	Facts  *cr.Facts
	Conds  []cr.Cond
	Holds  bool
	Cause  string
}

// record notes that the current value touches the bytes lo to hi from p.
func (e *evaluator) record(p Val, lo, hi cr.Expr, a Access) {
	if e.guessing > 0 {
		return
	}
	a.Value, a.Root, a.Lo, a.Hi = e.at, p.Root, p.E.Add(lo), p.E.Add(hi)
	if a.Facts == nil {
		a.Facts = e.cur.facts
	}
	if filled := cr.LT(lo, hi); !e.prover.Glance(a.Facts, filled) {
		a.Facts = a.Facts.And(filled)
	}
	if e.loop != nil {
		a.Loop = e.loop.info
	}
	e.found.Accesses = append(e.found.Accesses, &a)
}

// target returns the pointer that v is.
func (e *evaluator) target(v *ir.Value) Val {
	if p := e.val(v); p.Root != nil {
		return p
	}
	return e.datum(&ir.Type{Kind: ir.Pointer}, "code that was not understood")
}

// scalarSize returns the size of what is loaded or stored, which for a guessed type is unknown.
func (e *evaluator) scalarSize(t *ir.Type) cr.Expr {
	if t.Size < 0 {
		return e.ranged(cr.Interval{Lo: 1, Hi: cr.NoMax}, "a type whose size is not known")
	}
	return cr.Int(t.Size)
}

func (e *evaluator) loadValue(v *ir.Value) Val {
	p := e.target(v.Args[0])
	e.record(p, zero, e.scalarSize(v.Type), Access{})
	pause := e.pauseAt(v)
	switch {
	case e.roles.Of(v) == role.Ignored:
		return Val{}
	case v.Volatile && !e.follows(p, v, pause):
		if p = p.flat(); p.Root.Kind == Object {
			return e.content(e.nextRank(), cell{root: p.Root, offset: p.E, typ: v.Type}, "a volatile value")
		}
		return e.datum(v.Type, "a volatile value")
	}
	e.ledger.recall(p, v.Type, v.Field)
	return e.load(e.cur.mem, p, v.Type, v.Field)
}

func (e *evaluator) storeValue(v *ir.Value) {
	p, x := e.target(v.Args[0]), v.Args[1]
	e.record(p, zero, e.scalarSize(x.Type), Access{Write: true})
	var value Val
	if x.Op == ir.Const || e.roles.Of(x) != role.Ignored {
		value = e.val(x)
	}
	e.store(p, scalarWrite(x.Type, v.Field, value))
	e.release(value)
	if v.Volatile && p.flat().Root.Kind != Object {
		e.lend(x)
	}
	e.ledger.stored(p, x.Type)
	e.pauseAt(v)
}

// blockAccess evaluates a Copy, a Fill or a Touch.
func (e *evaluator) blockAccess(v *ir.Value) {
	p, n := e.target(v.Args[0]), e.size(v.Args[len(v.Args)-1])
	w := write{hi: n, bounded: true, certain: v.Op != ir.Touch, samples: v.Name != ""}
	switch v.Op {
	case ir.Copy:
		w.source = e.target(v.Args[1])
		e.record(w.source, zero, n, Access{Operand: 1})
		if v.Volatile {
			w.source = Val{}
		}
	case ir.Fill:
		fill := e.val(v.Args[1])
		w.zeroes = fill.valid && fill.E.Is(0)
	default:
		if v.Int&ir.TouchWrite == 0 {
			e.record(p, zero, n, Access{})
			return
		}
		w.text = textOf(v.Int)
	}
	e.record(p, zero, n, Access{Write: true})
	e.store(p, w)
}

func (e *evaluator) size(v *ir.Value) cr.Expr {
	if n := e.exact(v); n.valid && n.Root == nil {
		return n.E
	}
	return e.ranged(cr.Interval{Hi: cr.NoMax}, "code that was not understood")
}
