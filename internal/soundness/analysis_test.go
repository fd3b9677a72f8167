package soundness

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"dspcheck/analysis"
	"dspcheck/checkers"
	"dspcheck/internal/ir"
	"dspcheck/regions"
)

// TestAnalysis tests the verdicts and the findings of all rules under --strict.
func TestAnalysis(t *testing.T) {
	count := campaign(t, func(t *testing.T, s *sample, prog *ir.Program, count *tally) []string {
		rules := checkers.All()
		out, err := analysis.Run(t.Context(), prog, append(rules, regions.Analyzer), analysis.Options{Jobs: 1, Strict: true})
		if err != nil {
			t.Fatal(err)
		}
		if len(out.Failures) > 0 || len(out.Skipped) > 0 {
			return []string{fmt.Sprint("the analysis failed: ", out.Failures, slices.Sorted(maps.Values(out.Skipped)))}
		}
		r := result{sample: s, count: count}
		for _, fn := range prog.Funcs {
			r.accesses = append(r.accesses, out.Results[regions.Analyzer].(*regions.Info).Accesses(fn)...)
		}
		for _, rule := range rules {
			r.findings = append(r.findings, out.Diagnostics[rule]...)
		}
		r.findings = slices.DeleteFunc(r.findings, func(d analysis.Diagnostic) bool { return d.Level == analysis.Note })
		if s.faulty() && !slices.ContainsFunc(r.accesses, func(a *regions.Access) bool { return a.Verdict == regions.Violated }) {
			count.add("programs that fault without a witness")
		}
		return slices.Concat(r.falseProofs(), r.falseErrors())
	})
	count.require(t, "safe accesses proved", 2)
	count.require(t, "errors confirmed", 5)
	if missed, faulty := count.counts["programs that fault without a witness"], count.counts["programs that fault"]; *programs >= batchSize && missed > faulty/10 {
		t.Errorf("no witness was found for %d of %d programs that fault", missed, faulty)
	}
}

// A result is what the analysis says about a sample.
type result struct {
	*sample
	count    *tally
	accesses []*regions.Access
	findings []analysis.Diagnostic // errors and warnings
}

// verdicts returns the verdicts on a site. It has one for each call that was inlined.
func (r *result) verdicts(at site) map[regions.Verdict]bool {
	found := map[regions.Verdict]bool{}
	for _, a := range r.accesses {
		if at.is(a.Pos, a.Write) {
			found[a.Verdict] = true
		}
	}
	return found
}

func (r *result) falseProofs() (complaints []string) {
	for i, at := range r.sites {
		verdicts, fault := r.verdicts(at), r.faults[i]
		var wrong string
		switch doubted := verdicts[regions.Violated] || verdicts[regions.Unknown]; {
		case fault == nil && verdicts[regions.Proved] && !doubted:
			r.count.add("safe accesses proved")
		case fault == nil && len(verdicts) > 0:
			r.count.add("safe accesses bounded or unknown")
		case fault == nil:
		case len(verdicts) == 0:
			wrong = "has no verdict"
		case !doubted && !verdicts[regions.Bounded]:
			wrong = "is proved"
		case !doubted && !slices.ContainsFunc(r.findings, func(d analysis.Diagnostic) bool { return mentions(d, at) || r.isCall(d.Pos) }):
			wrong = "is bounded and no call is reported"
		case len(r.findings) == 0:
			wrong = "has no finding"
		default:
			r.count.add("faulting accesses not proved")
		}
		if wrong != "" {
			complaints = append(complaints, fmt.Sprintf("%d:%d: a false proof: the access %s, but faults with n = %d, m = %d", at.line, at.col, wrong, fault.n, fault.m))
		}
	}
	return complaints
}

// isCall reports whether a line calls a function of the program.
func (r *result) isCall(pos ir.Pos) bool {
	return slices.ContainsFunc(fileScopeNames(), func(name string) bool { return strings.Contains(r.lines[pos.Line-1], name+"(") })
}

func (r *result) falseErrors() (complaints []string) {
	for _, d := range r.findings {
		switch {
		case d.Level != analysis.Error:
		case slices.ContainsFunc(r.certain, func(at site) bool { return mentions(d, at) }):
			r.count.add("errors confirmed")
		case !r.complete || r.calleeHasSizes && d.Func != r.root():
			r.count.add("errors beyond the runs")
		default:
			complaints = append(complaints, fmt.Sprintf("%d:%d: a false error: %s %q", d.Pos.Line, d.Pos.Col, d.Message, d.Details))
		}
	}
	return complaints
}

// mentions reports whether a finding stands on the line of a site, or has a path to it.
func mentions(d analysis.Diagnostic, at site) bool {
	return d.Pos.Line == at.line || slices.ContainsFunc(d.Related, func(rel analysis.Related) bool { return rel.Pos.Line == at.line })
}
