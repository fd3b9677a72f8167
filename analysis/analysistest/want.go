package analysistest

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"dspcheck/internal/project"
	"dspcheck/internal/report"
	"dspcheck/internal/source"
)

type place struct {
	file string
	line int32
}

func (p place) String() string { return fmt.Sprintf("%s:%d", p.file, p.line) }

type want struct {
	place
	pattern *regexp.Regexp
	source  string
}

// expectations are what the comments of one program say.
type expectations struct {
	wants []want
	flags []string
}

// A directive may follow another in one comment, as it must on a line that ends
// in a design or an ignore comment.
var directive = regexp.MustCompile("(?m)/[/*]\\s*(?:want\\s+([\"`].*?)|flags:(.*?))\\s*(?:\\*/)?$")

// visit reads the comments of one file.
func (e *expectations) visit(path string, entry fs.DirEntry, err error) error {
	isDesign := filepath.Ext(path) == ".design"
	if err != nil || entry.IsDir() || !isDesign && !project.IsC(path) && !project.IsHeader(path) {
		return err
	}
	if isDesign {
		e.flags = append(e.flags, "--designs", path)
	}
	file, err := source.Read(path)
	if err != nil {
		return err
	}
	for start, end := range project.Comments(file.Text) {
		comment := file.Text[start:end]
		for _, m := range directive.FindAllStringSubmatchIndex(comment, -1) {
			line, _ := file.Position(start + m[0])
			if m[2] < 0 {
				e.flags = append(e.flags, strings.Fields(comment[m[4]:m[5]])...)
			} else if err := e.addWants(place{path, int32(line)}, comment[m[2]:m[3]]); err != nil {
				return fmt.Errorf("%s:%d: malformed want comment: %w", path, line, err)
			}
		}
	}
	return nil
}

func (e *expectations) addWants(at place, list string) error {
	for list != "" {
		quoted, err := strconv.QuotedPrefix(list)
		if err != nil {
			return err
		}
		text, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
		pattern, err := regexp.Compile("(?s)" + text)
		if err != nil {
			return err
		}
		e.wants = append(e.wants, want{at, pattern, quoted})
		list = strings.TrimSpace(list[len(quoted):])
	}
	return nil
}

// An observation is something that a report says about a line.
type observation struct {
	place
	text string
}

func observations(r *report.Report) []observation {
	seen := omissions(r)
	for _, f := range r.Findings {
		seen = append(seen, observation{place{f.Pos.File, f.Pos.Line}, describe(f)})
	}
	return seen
}

func omissions(r *report.Report) []observation {
	var seen []observation
	for _, f := range r.Failures {
		seen = append(seen, observation{place{file: f.File}, "failed: " + f.Cause})
	}
	for _, g := range r.Gaps {
		seen = append(seen, observation{place{g.Pos.File, g.Pos.Line}, "skipped: " + report.Reason(g)})
	}
	return seen
}

func describe(f report.Finding) string {
	lines := append([]string{fmt.Sprintf("%s: %s [%s]", f.Level, f.Message, f.Rule)}, f.Details...)
	for _, rel := range f.Related {
		lines = append(lines, fmt.Sprintf("%s:%d: %s", filepath.Base(rel.Pos.File), rel.Pos.Line, rel.Message))
	}
	return strings.Join(lines, "\n")
}

// compare pairs each observation with the first free pattern that matches it, and
// describes what is left over on either side.
func (e *expectations) compare(seen []observation) (faults []string) {
	free := slices.Clone(e.wants)
	for _, o := range seen {
		if i := slices.IndexFunc(free, func(w want) bool { return w.place == o.place && w.pattern.MatchString(o.text) }); i >= 0 {
			free = slices.Delete(free, i, i+1)
		} else {
			faults = append(faults, fmt.Sprintf("%s: unexpected %s", o.place, o.text))
		}
	}
	for _, w := range free {
		faults = append(faults, fmt.Sprintf("%s: no finding matches %s", w.place, w.source))
	}
	return faults
}
