package budget_test

import (
	"context"
	"testing"

	"dspcheck/regions/internal/budget"
)

func TestSpentAndRenewed(t *testing.T) {
	b := budget.New(t.Context(), 10)
	if b.Charge(10); b.Spent() {
		t.Error("the whole allowance may be used")
	}
	if b.Charge(1); !b.Spent() {
		t.Error("a step past the allowance does not spend it")
	}
	if b.Renew(5); b.Spent() || b.Used() != 11 {
		t.Errorf("after renewal: spent %v, used %d", b.Spent(), b.Used())
	}
}

func TestCancelled(t *testing.T) {
	run, cancel := context.WithCancel(t.Context())
	b := budget.New(run, 10)
	if cancel(); !b.Spent() {
		t.Error("the budget outlives its run")
	}
}
