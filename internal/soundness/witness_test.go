package soundness

import (
	"fmt"
	"slices"
	"testing"

	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/bridge/witness"
)

// TestWitness tests the search alone: a fault that needs no data must happen on
// all data, and most programs that fault must be found out.
func TestWitness(t *testing.T) {
	count := campaign(t, func(t *testing.T, s *sample, prog *ir.Program, count *tally) (complaints []string) {
		out := witness.Search(witness.Query{Func: irtest.Func(t, prog, s.root()), Start: !s.designed})
		for _, f := range out.Faults {
			same := func(at site) bool { return at.is(f.Access.Pos, f.Write) }
			switch i := slices.IndexFunc(s.sites, same); {
			case f.NeedsData && i >= 0 && s.faults[i] != nil:
				count.add("warnings confirmed")
			case f.NeedsData:
				count.add("warnings that need other data than the harness has")
			case slices.ContainsFunc(s.certain, same):
				count.add("errors confirmed")
			case !s.finished[pointOf(s, f.Inputs)]:
				count.add("errors beyond the runs")
			default:
				complaints = append(complaints, fmt.Sprintf("line %d: a false error: %d bytes at %d of %d", f.Access.Pos.Line, f.Size, f.Offset, f.Extent))
			}
		}
		if s.faulty() && len(out.Faults) == 0 {
			count.add("programs missed")
		}
		return complaints
	})
	count.require(t, "errors confirmed", 5)
	if missed, faulty := count.counts["programs missed"], count.counts["programs that fault"]; *programs >= batchSize && missed > faulty/10 {
		t.Errorf("the search missed %d of %d programs that fault", missed, faulty)
	}
}

func pointOf(s *sample, inputs witness.Inputs) point {
	at := s.points[0]
	for _, in := range inputs {
		switch in.Name {
		case "n":
			at.n = in.Value
		case "m":
			at.m = in.Value
		}
	}
	return at
}
