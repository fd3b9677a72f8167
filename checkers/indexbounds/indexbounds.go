// Package indexbounds defines the rule index-bounds.
package indexbounds

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions"
	"dspcheck/regions/finding"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "index-bounds",
	Doc: analysis.Doc{
		Summary: "a constant or affine index, or a library function's length, is outside its object",
		Text: `The index is a constant or moves by a fixed step, or it is the length given to a memory or
string function, and it passes either end of a variable, an allocation or an array member.

A note marks a loop over an object of fixed size whose count comes from a parameter, in a function
that has no design and no visible caller. It gives the limit that callers must keep to.`,
		Faulty: `static short window[64];

void clear(void)
{
    for (int i = 0; i <= 64; i++)
        window[i] = 0;
}`,
		Fixed: `static short window[64];

void clear(void)
{
    for (int i = 0; i < 64; i++)
        window[i] = 0;
}`,
		CWE: []int{787, 125, 193},
	},
	Requires: []*analysis.Analyzer{regions.Analyzer, alias.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := analysis.ResultOf[*regions.Info](pass, regions.Analyzer)
	info.Each(pass, regions.Affine, func(o *regions.Obligation) {
		if e := info.Evidence(o); e != nil {
			pass.Report(finding.Defect(pass, o, e, offByOne(pass, e)))
		} else if o.Open && pass.Strict {
			pass.Report(finding.Doubt(o))
		}
	})
	noteLimits(pass, info)
	return nil, nil
}

// offByOne names the test of a loop that has <= where < would keep it inside.
func offByOne(pass *analysis.Pass, e *regions.Evidence) string {
	if e.Guard == nil || !e.Guard.Exit || e.Overhang() != e.UnitSize {
		return ""
	}
	if test := pass.Source(e.Guard.Pos); strings.Count(test, "<=") == 1 && !strings.Contains(test, "\n") {
		return fmt.Sprintf("the test %s lets the loop run once too often", test)
	}
	return ""
}

// noteLimits notes the loops that stay inside only if callers that nobody sees keep to a limit.
func noteLimits(pass *analysis.Pass, info *regions.Info) {
	calls := analysis.ResultOf[*alias.Info](pass, alias.Analyzer)
	// A limit on a field that several functions count on is the structure's own rule.
	users := map[string]map[string]bool{}
	for _, o := range info.Obligations() {
		if cond := limit(o); strings.Contains(cond, ".") || strings.Contains(cond, "->") {
			if users[cond] == nil {
				users[cond] = map[string]bool{}
			}
			users[cond][o.Func.Name] = true
		}
	}
	finding.Advise(pass, info, regions.Affine, func(o *regions.Obligation) (risk, change string) {
		cond := limit(o)
		if cond == "" || len(users[cond]) > 1 || !calls.Entry(o.Func) || len(calls.Callers(o.Func)) > 0 || restsOnSetting(o) {
			return "", ""
		}
		return fmt.Sprintf("%s stays inside %s only if %s", o.Func.Name, o.Buffer.Name, cond),
			fmt.Sprintf("test that before the loop, or hold the callers to it with /* dspcheck: requires %s */", cond)
	})
}

// restsOnSetting reports whether a loop's count is a variable that the program itself
// defines. That is no caller's doing, and often a constant in all but name.
func restsOnSetting(o *regions.Obligation) bool {
	for used := range o.Func.Object.Uses() {
		names := func(n regions.Need) bool {
			return slices.ContainsFunc(n.Hi.Vars(), func(x *cr.Sym) bool { return x.Name() == used.Name })
		}
		if used.Linked().Defined && slices.ContainsFunc(o.Needs, names) {
			return true
		}
	}
	return false
}

// limit returns the condition that a loop over an object of fixed size puts on the function's inputs, or "".
func limit(o *regions.Obligation) string {
	if o.Verdict != regions.Bounded || !o.Limited || !o.Buffer.Size.IsConst() || len(o.Counters) == 0 || o.Offset.Rank() < o.Counters[0].Rank() {
		return ""
	}
	for _, n := range o.Needs {
		if cond := cr.LE(n.Hi, n.Buffer.Size); n.Buffer.Kind != regions.GivenBuffer && !cond.E.IsConst() && finding.Readable(cond.E) {
			return cond.String()
		}
	}
	return ""
}
