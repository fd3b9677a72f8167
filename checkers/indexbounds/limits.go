package indexbounds

import (
	"fmt"
	"regexp"
	"slices"
	"sort"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions"
	"dspcheck/regions/finding"
)

// A limit is what a loop over an object of fixed size asks of its function's parameters.
type limit struct {
	access *regions.Obligation
	text   string
	most   int64 // the greatest value that fits, if there is one parameter
}

// noteLimits notes the loops that stay inside only if callers that nobody sees keep to a limit.
// One test will do for all the loops of a function, so each parameter gets only its tightest limit.
func noteLimits(pass *analysis.Pass, info *regions.Info) {
	type topic struct {
		fn     *analysis.Func
		params string
	}
	calls := analysis.ResultOf[*alias.Info](pass, alias.Analyzer)
	tightest := map[topic]limit{}
	info.Each(pass, regions.Affine, func(o *regions.Obligation) {
		cond, ok := condition(o)
		if !ok || !calls.Entry(o.Func) || len(calls.Callers(o.Func)) > 0 || asserts(pass, o.Func, cond.E.Vars()) {
			return
		}
		l, t := solve(o, cond), topic{o.Func, fmt.Sprint(cond.E.Vars())}
		if known, ok := tightest[t]; !ok || l.most < known.most {
			tightest[t] = l
		}
	})
	texts := map[*regions.Obligation]string{}
	for _, l := range tightest {
		texts[l.access] = l.text
	}
	finding.Advise(pass, info, regions.Affine, func(o *regions.Obligation) (risk, change string) {
		cond, ok := texts[o]
		if !ok {
			return "", ""
		}
		return fmt.Sprintf("%s stays inside %s only if %s", o.Func.Name, o.Buffer.Name, cond),
			fmt.Sprintf("test that before the loop, or hold the callers to it with /* dspcheck: requires %s */", cond)
	})
}

// condition returns what the function's own loop asks of the parameters. A limit on a member or
// a global is the program's own rule, which no test in this function would enforce.
func condition(o *regions.Obligation) (cr.Cond, bool) {
	if o.Verdict != regions.Bounded || !o.Limited || !o.Buffer.Size.IsConst() || o.Buffer.Kind == regions.SeveralBuffer || len(o.Calls) > 0 || o.Callee != "" ||
		len(o.Counters) == 0 || o.Offset.Rank() < o.Counters[0].Rank() {
		return cr.Cond{}, false
	}
	foreign := func(x *cr.Sym) bool {
		return !slices.ContainsFunc(o.Func.Params, func(p *analysis.Value) bool { return p.Name == x.Name() })
	}
	for _, n := range o.Needs {
		cond := cr.LE(n.Hi, n.Buffer.Size)
		if n.Buffer.Kind != regions.GivenBuffer && !cond.E.IsConst() && finding.Readable(cond.E) && !slices.ContainsFunc(cond.E.Vars(), foreign) {
			return cond, true
		}
	}
	return cr.Cond{}, false
}

// solve words a condition on one parameter as its greatest value, whatever rounding an unrolled loop has added.
func solve(o *regions.Obligation, cond cr.Cond) limit {
	const far = 1 << 24
	if vars := cond.E.Vars(); len(vars) == 1 {
		first := sort.Search(far, func(n int) bool { return cond.E.Subst(vars[0], cr.Int(int64(n))).Interval().Hi < 0 })
		if 0 < first && first < far {
			return limit{o, fmt.Sprintf("%s <= %d", vars[0].Name(), first-1), int64(first - 1)}
		}
	}
	return limit{o, cond.String(), far}
}

var assertedBelow = regexp.MustCompile(`(?i:assert)\w*\s*\((?:[^;]*\W)?(\w+)\s*<`)

// asserts reports whether the text of fn limits one of the parameters in an assertion, which the build has switched off.
func asserts(pass *analysis.Pass, fn *analysis.Func, params []*cr.Sym) bool {
	return slices.ContainsFunc(assertedBelow.FindAllStringSubmatch(pass.Source(fn.Extent), -1), func(m []string) bool {
		return slices.ContainsFunc(params, func(x *cr.Sym) bool { return x.Name() == m[1] })
	})
}
