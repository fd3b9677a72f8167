// Package budget holds the limits on the work of every stage, and the type that
// counts work against them.
//
// Budgets count steps and sizes, never time, so that results are the same on
// every machine and for any number of workers.
package budget

import "context"

// A Budget counts the steps of one task against an allowance. It is for one goroutine.
type Budget struct {
	run         context.Context
	used, limit int
}

// New returns a budget of so many steps. It is spent at once when run is cancelled.
func New(run context.Context, steps int) *Budget { return &Budget{run: run, limit: steps} }

// Charge counts steps that were taken.
func (b *Budget) Charge(steps int) { b.used += steps }

// Used returns the steps that were charged.
func (b *Budget) Used() int { return b.used }

// Renew allows so many steps from now on, whatever was left.
func (b *Budget) Renew(steps int) { b.limit = b.used + steps }

// Spent reports whether the task must stop.
func (b *Budget) Spent() bool { return b.used > b.limit || b.run.Err() != nil }
