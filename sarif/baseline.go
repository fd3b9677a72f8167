package sarif

import (
	"errors"
	"fmt"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"dspcheck/analysis"
	"dspcheck/internal/report"
)

// A Baseline holds the level of each finding of an earlier report, by its ID.
type Baseline map[string]analysis.Level

// ParseBaseline reads a report that Write made.
func ParseBaseline(data []byte) (Baseline, error) {
	log, err := gosarif.FromBytes(data)
	if err != nil {
		return nil, fmt.Errorf("not a SARIF report: %w", err)
	}
	var known Baseline
	for _, run := range log.Runs {
		if run == nil || run.Tool.Driver == nil || run.Tool.Driver.Name != "dspcheck" {
			continue
		}
		if known == nil {
			known = Baseline{}
		}
		for _, res := range run.Results {
			known.add(res)
		}
	}
	if known == nil {
		return nil, errors.New("not a SARIF report of dspcheck")
	}
	return known, nil
}

func (b Baseline) add(res *gosarif.Result) {
	if res == nil || res.Level == nil {
		return
	}
	id, ok := res.PartialFingerprints[fingerprintKey].(string)
	if level, err := report.ParseLevel(*res.Level); ok && err == nil {
		b[id] = max(b[id], level)
	}
}

// Has reports whether a finding is known. One that has become more severe is not.
func (b Baseline) Has(f report.Finding) bool {
	level, ok := b[f.ID]
	return ok && f.Level <= level
}
