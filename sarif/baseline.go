package sarif

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"dspcheck/internal/report"
)

// ParseBaseline reads a report that Write made.
func ParseBaseline(data []byte) (report.Baseline, error) {
	log, err := gosarif.FromBytes(data)
	if err != nil {
		return nil, fmt.Errorf("not a SARIF report: %w", err)
	}
	var known report.Baseline
	for _, run := range log.Runs {
		if run == nil || run.Tool.Driver == nil || run.Tool.Driver.Name != "dspcheck" {
			continue
		}
		if known == nil {
			known = report.Baseline{}
		}
		for _, res := range run.Results {
			remember(known, res)
		}
	}
	if known == nil {
		return nil, errors.New("not a SARIF report of dspcheck")
	}
	return known, nil
}

func remember(b report.Baseline, res *gosarif.Result) {
	if res == nil || res.Level == nil {
		return
	}
	id, ok := res.PartialFingerprints[fingerprintKey].(string)
	level, err := report.ParseLevel(*res.Level)
	if old, seen := b[id]; !ok || err != nil || seen && old.Level >= level {
		return
	}
	first, _, _ := strings.Cut(valueOf(res.Message.Text), "\n")
	record := report.Record{Rule: valueOf(res.RuleID), Level: level, Message: unescape(strings.TrimSuffix(first, "."))}
	if len(res.Locations) > 0 {
		place := valueOf(valueOf(res.Locations[0]).PhysicalLocation)
		if uri, err := url.Parse(valueOf(valueOf(place.ArtifactLocation).URI)); err == nil {
			record.File = uri.Path
		}
		record.Line = valueOf(valueOf(place.Region).StartLine)
	}
	b[id] = record
}

var unescape = strings.NewReplacer("{{", "{", "}}", "}", `\[`, "[", `\]`, "]").Replace

// valueOf reads a property that a report may leave out.
func valueOf[T string | int | gosarif.Location | gosarif.PhysicalLocation | gosarif.ArtifactLocation | gosarif.Region](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}
