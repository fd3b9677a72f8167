// Package prove puts the prover of package cr on a budget.
//
// A Prover degrades in two stages. Past its allowance it is hurried, and tries only
// quick proofs. Past twice as much it is spent, and knows only what intervals show.
// Either way "not proved" is the only thing that it can get wrong. Its user charges
// its own work too, and so learns when even that has become too much.
package prove

import (
	"context"

	"dspcheck/cr"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/formula"
)

var (
	zero cr.Expr
	one  = cr.Int(1)
)

// A Prover answers the questions of one task. It is for one goroutine.
type Prover struct {
	prover  cr.Prover
	charged int // those of the prover's steps that the budget has seen
	budget  *budget.Budget
	leisure int // the steps after which it is hurried
	ceiling int // and after which it is overdrawn
}

// New returns a Prover with an allowance of steps. It is spent once run is cancelled.
func New(run context.Context, steps int) *Prover {
	p := &Prover{budget: budget.New(run, 0)}
	p.Renew(steps)
	return p
}

// Hasten makes p give up sooner on hard questions; see [cr.Prover.Impatient].
func (p *Prover) Hasten() { p.prover.Impatient = true }

// Renew grants a new allowance, whatever was left of the last.
func (p *Prover) Renew(steps int) {
	p.leisure, p.ceiling = p.Steps()+steps, p.Steps()+budget.Overdraft*steps
	p.budget.Renew(2 * steps)
}

// Ration hurries p after so many more steps, if its allowance does not end sooner.
func (p *Prover) Ration(steps int) { p.leisure = min(p.leisure, p.Steps()+steps) }

// Within runs task with no more than so many steps of the allowance.
func (p *Prover) Within(steps int, task func()) {
	defer func(leisure int) { p.leisure = leisure }(p.leisure)
	p.Ration(steps)
	task()
}

// Charge counts work that is not the prover's.
func (p *Prover) Charge(steps int) { p.budget.Charge(steps) }

// Steps returns all the work so far.
func (p *Prover) Steps() int {
	p.budget.Charge(p.prover.Steps() - p.charged)
	p.charged = p.prover.Steps()
	return p.budget.Used()
}

// Hurried reports whether the allowance is used up, so that optional work is to be left out.
func (p *Prover) Hurried() bool { return p.Steps() > p.leisure || p.budget.Spent() }

// Spent reports whether no more proofs are tried.
func (p *Prover) Spent() bool { return p.Hurried() && p.budget.Spent() }

// Overdrawn reports whether the task has gone so far past its allowance, with no
// proofs at all, that it must stop building expressions.
func (p *Prover) Overdrawn() bool { return p.Steps() > p.ceiling }

// Holds reports whether c follows from f.
func (p *Prover) Holds(f *cr.Facts, c cr.Cond) bool {
	if p.Hurried() {
		return p.Glance(f, c)
	}
	return p.prover.Prove(f, c)
}

// Glance is a cheaper [Prover.Holds], for questions whose answer is usually no.
func (p *Prover) Glance(f *cr.Facts, c cr.Cond) bool {
	if holds, known := c.Decided(); known || p.Spent() {
		return holds && known
	}
	return p.prover.Glance(f, c)
}

// Simplify makes the choices in x that f decides.
func (p *Prover) Simplify(f *cr.Facts, x cr.Expr) cr.Expr {
	if p.Spent() || x.Find(formula.IsChoice) == nil {
		return x
	}
	return p.prover.Simplify(f, x)
}

// Upper is [cr.Prover.Upper].
func (p *Prover) Upper(f *cr.Facts, x cr.Expr, rank int64) (cr.Expr, bool) {
	if x.Rank() > rank && p.Spent() {
		return zero, false
	}
	return p.prover.Upper(f, x, rank)
}

// Lower is [cr.Prover.Lower].
func (p *Prover) Lower(f *cr.Facts, x cr.Expr, rank int64) (cr.Expr, bool) {
	least, ok := p.Upper(f, x.Neg(), rank)
	return least.Neg(), ok
}

// Range is [cr.Prover.Range].
func (p *Prover) Range(f *cr.Facts, x cr.Expr) cr.Interval {
	if p.Spent() {
		return x.Interval()
	}
	return p.prover.Range(f, x)
}

// Project is [cr.Prover.Project].
func (p *Prover) Project(f *cr.Facts, rank int64) []cr.Cond {
	if p.Hurried() {
		return nil
	}
	return p.prover.Project(f, rank)
}

// Learn adds c to f, together with what plainly follows and is easier to use.
func (p *Prover) Learn(f *cr.Facts, c cr.Cond) *cr.Facts {
	if holds, known := c.Decided(); holds && known {
		return f
	}
	g := f.And(c)
	if x := c.E.Find(func(x *cr.Sym) bool { return x.Kind() == cr.KindIf }); x != nil {
		on, _, _, _ := x.Branches()
		for _, side := range []cr.Cond{on, on.Not()} {
			if holds, known := given(c, side.Not()).Decided(); known && !holds {
				return p.Learn(p.Learn(g, side), given(c, side))
			}
		}
	}
	if c.Rel == cr.NonZero {
		if p.Glance(f, cr.GE(c.E, zero)) {
			return g.And(cr.GE(c.E, one))
		}
		if p.Glance(f, cr.LE(c.E, zero)) {
			return g.And(cr.LT(c.E, zero))
		}
	}
	return g
}

func given(c, on cr.Cond) cr.Cond {
	return c.Map(func(x cr.Expr) cr.Expr { return x.Given(on) })
}
