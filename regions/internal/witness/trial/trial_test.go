package trial_test

import (
	"slices"
	"testing"

	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

func TestPlanTriesWhatAComparisonSuggests(t *testing.T) {
	catalog, plan := trial.NewCatalog(32), trial.NewPlan()
	src := catalog.SourceOf(trial.SourceKey{Address: 0x4000})
	run := &trial.Supply{Meter: new(meter.Meter), Catalog: catalog, Trial: plan.Next()}
	run.Record(src, nil, cell.Byte, 0)
	run.Suggest(cell.Byte, trial.Datum(src, 0, 0), cell.Value{N: 0x7e})
	plan.Learn(run, trial.Review{Steered: src.Bit(), Novel: true})

	var given []int64
	for next := plan.Next(); next != nil; next = plan.Next() {
		run := &trial.Supply{Catalog: catalog, Trial: next}
		given = append(given, run.Reading(src).Setting.Number(src, cell.Byte, 0))
	}
	for _, want := range []int64{0x7d, 0x7e, 0x7f, 0xff} {
		if !slices.Contains(given, want) {
			t.Errorf("the trials give %v, and not %d", given, want)
		}
	}
}
