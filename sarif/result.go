package sarif

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/report"
)

const (
	fingerprintKey = "dspcheck/v1"
	maxRelated     = 100 // as many as code scanning displays
)

func (e encoder) result(f report.Finding) *gosarif.Result {
	f.Flow = shorten(f.Flow, max(maxRelated-len(f.Related), maxRelated/2))
	f.Related = shorten(f.Related, maxRelated-len(f.Flow))
	res := gosarif.NewRuleResult(f.Rule).WithLevel(f.Level.String())
	res.Message = gosarif.Message{Text: new(prose(f, plain)), Markdown: new(prose(f, markdown))}
	res.Locations = []*gosarif.Location{e.location(f.Pos)}
	if f.Func != "" {
		res.Locations[0].LogicalLocations = []*gosarif.LogicalLocation{{Name: &f.Func, Kind: new("function")}}
	}
	res.WithPartialFingerPrints(gosarif.Properties{fingerprintKey: f.IDs[0]})
	if hash, ok := e.lineHash(f.Pos); ok {
		res.PartialFingerprints[lineHashKey] = hash
	}
	if len(f.Places()) == 0 {
		return res
	}
	for i, rel := range f.Places() {
		res.RelatedLocations = append(res.RelatedLocations, e.step(rel.Pos, rel.Message).WithId(i+1))
	}
	flow := &gosarif.ThreadFlow{}
	for _, rel := range slices.Concat(f.Flow, []analysis.Related{{Pos: f.Pos, Message: f.Message}}, f.Related) {
		flow.Locations = append(flow.Locations, &gosarif.ThreadFlowLocation{Location: e.step(rel.Pos, rel.Message)})
	}
	res.CodeFlows = []*gosarif.CodeFlow{{ThreadFlows: []*gosarif.ThreadFlow{flow}}}
	return res
}

// shorten keeps at most n steps of a path. The last one is kept, being what the path leads to.
func shorten(steps []analysis.Related, n int) []analysis.Related {
	if len(steps) <= n {
		return steps
	}
	return slices.Concat(steps[:n-1], steps[len(steps)-1:])
}

func (e encoder) step(pos ir.Pos, text string) *gosarif.Location {
	return e.location(pos).WithMessage(plainMessage(text))
}

func (e encoder) location(pos ir.Pos) *gosarif.Location {
	name, inside := e.files.InRepo(pos.File)
	uri := &url.URL{Path: name}
	artifact := &gosarif.ArtifactLocation{}
	if inside {
		artifact.URIBaseId = new("%SRCROOT%")
	} else {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(name, "/")
	}
	place := &gosarif.PhysicalLocation{ArtifactLocation: artifact.WithUri(uri.String())}
	if pos.Line > 0 {
		pos = e.files.Chars(pos)
		place.Region = gosarif.NewSimpleRegion(int(pos.Line), int(pos.EndLine)).
			WithStartColumn(int(pos.Col)).WithEndColumn(int(pos.EndCol))
	}
	return &gosarif.Location{PhysicalLocation: place}
}

// A syntax says how source text is quoted in one kind of message.
type syntax struct {
	text, link func(string) string
	newline    string
}

var (
	// Single braces would be read as placeholders.
	doubleBraces  = strings.NewReplacer("{", "{{", "}", "}}").Replace
	escapeBracket = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`).Replace

	plain    = syntax{text: plainText, link: escapeBracket, newline: "\n"}
	markdown = syntax{text: escapeMarkdown, link: escapeMarkdown, newline: "\n\n"}
)

// plainText escapes brackets only where they could form a link, as in f[i](1),
// since many viewers show the backslashes.
func plainText(text string) string {
	if strings.Contains(text, "](") {
		return escapeBracket(text)
	}
	return text
}

func escapeMarkdown(text string) string {
	var b strings.Builder
	for i, r := range text {
		if strings.ContainsRune("\\`*_[]<>&~|$#!@:", r) || i == 0 && strings.ContainsRune("-+=", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

func plainMessage(text string) *gosarif.Message {
	return gosarif.NewTextMessage(doubleBraces(plainText(report.Printable(text))))
}

// prose joins all that a finding says, with a link to each related location.
// Narrow layouts show only the first sentence, so the message ends in a stop.
func prose(f report.Finding, s syntax) string {
	lines := []string{s.text(report.Printable(f.Message))}
	if len(f.Details)+len(f.Places()) > 0 {
		lines[0] += "."
	}
	for _, detail := range f.Details {
		lines = append(lines, s.text(report.Printable(detail)))
	}
	for i, rel := range f.Places() {
		lines = append(lines, fmt.Sprintf("[%s](%d)", s.link(report.Printable(rel.Message)), i+1))
	}
	return doubleBraces(strings.Join(lines, s.newline))
}

const maxDescription = 1024

func rule(a *analysis.Analyzer) *gosarif.ReportingDescriptor {
	doc := a.Doc
	full, _, _ := strings.Cut(strings.TrimSpace(doc.Text), "\n\n")
	if full = strings.Join(strings.Fields(full), " "); full == "" || len(full) > maxDescription {
		full = doc.Summary
	}
	tags := []string{"correctness"}
	for _, cwe := range doc.CWE {
		tags = append(tags, fmt.Sprintf("external/cwe/cwe-%03d", cwe))
	}
	// There is no security-severity: it is set for a whole rule and would replace
	// each result's own level, so that a note would rank with an error.
	return &gosarif.ReportingDescriptor{
		ID:                   a.Name,
		Name:                 &a.Name,
		ShortDescription:     gosarif.NewMultiformatMessageString(doc.Summary),
		FullDescription:      gosarif.NewMultiformatMessageString(full),
		Help:                 gosarif.NewMultiformatMessageString(report.Help(doc, false)).WithMarkdown(report.Help(doc, true)),
		DefaultConfiguration: &gosarif.ReportingConfiguration{Level: "warning"},
		Properties:           gosarif.Properties{"tags": tags, "precision": "high", "problem.severity": "warning"},
	}
}
