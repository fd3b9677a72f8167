// Package loopdependence defines the rule loop-dependence.
//
// A promise is first tested in its own function. What depends on the arguments,
// such as a trip count or whether two pointers are distinct, is tested again in
// each caller, with the function inlined, and so on up the call graph.
package loopdependence

import (
	"fmt"
	"slices"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/regions/depend"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "loop-dependence",
	Doc: analysis.Doc{
		Summary: "a loop pragma promises what a dependence, or the trip count, breaks",
		Text: "A compiler takes these pragmas on trust: `omp simd`, `omp parallel for`, `GCC ivdep`, clang's\n" +
			"`assume_safety`, ADI's `no_alias`, `vector_for` and `loop_count`, and TI's `MUST_ITERATE`. The\n" +
			"finding gives two iterations that touch the same memory, or the trip count that breaks the promise.\n\n" +
			"Variables in `reduction`, `private` and `linear` clauses, distances of `safelen` or more, and lexically\n" +
			"forward dependences are allowed where the pragma allows them. If the fault lies in the arguments,\n" +
			"the finding is at the call. Under `--strict`, a promise that is not proved is a warning.",
		Faulty: `void integrate(float *x, int n)
{
#pragma omp simd
    for (int i = 1; i < n; i++)
        x[i] += x[i - 1];
}`,
		Fixed: `void integrate(float *x, int n)
{
    for (int i = 1; i < n; i++)
        x[i] += x[i - 1];
}`,
		CWE: []int{758, 362},
	},
	Requires: []*analysis.Analyzer{depend.Analyzer, alias.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := analysis.ResultOf[*depend.Info](pass, depend.Analyzer)
	calls := analysis.ResultOf[*alias.Info](pass, alias.Analyzer)
	pass.EachFunc(nil, func(fn *analysis.Func) {
		var own *depend.Func
		for _, l := range fn.Loops {
			for _, pragma := range l.Pragmas {
				p := parse(pragma)
				if p != nil && own == nil {
					own = info.Func(fn)
				}
				if p != nil && own != nil {
					c := &check{pass: pass, info: info, calls: calls, promise: p, fn: fn, loop: l}
					c.run(own)
				}
			}
		}
	})
	return nil, nil
}

// A check is that of one promise.
type check struct {
	pass  *analysis.Pass
	info  *depend.Info
	calls *alias.Info
	*promise
	fn   *analysis.Func
	loop *analysis.Loop

	contexts int // the callers that have been tried
}

// The limits on following a promise into callers.
const (
	maxDepth    = 3
	maxContexts = 32
)

func (c *check) run(own *depend.Func) {
	doubt := "an argument of the pragma is not a constant"
	if !c.unreadable {
		doubt = c.in(own, []*analysis.Func{c.fn})
	}
	if doubt != "" && c.pass.Strict {
		c.pass.Report(analysis.Diagnostic{
			Pos: c.Pos, Level: analysis.Warning, Func: c.fn.Name,
			Message: fmt.Sprintf("the promise of %s is not proved: %s", c.name, doubt),
		})
	}
}

// in tests the promise in f, which is the last of a chain of callers. It reports
// what is broken, and returns why the rest is not proved, or "".
func (c *check) in(f *depend.Func, chain []*analysis.Func) (doubt string) {
	top, copies := chain[len(chain)-1], f.Copies(c.loop)
	if len(copies) == 0 {
		return "the loop could not be followed from " + top.Name
	}
	open := false
	for _, l := range copies {
		o := c.test(f, l)
		if o.broken != nil {
			c.report(*o.broken, l, top)
			continue
		}
		if open = open || o.assumes || o.doubt != ""; doubt == "" {
			doubt = o.doubt
		}
	}
	if !open {
		return ""
	}
	callers := c.calls.Callers(top)
	settled := !c.calls.Entry(top)
	for _, caller := range callers {
		if c.contexts++; len(chain) > maxDepth || c.contexts > maxContexts || slices.Contains(chain, caller) {
			return doubt
		}
		g := c.info.Func(caller, chain...)
		if g == nil {
			return doubt
		}
		if !c.inlined(g, chain) {
			settled = false
		}
		if len(g.Copies(c.loop)) == 0 {
			settled = false
		} else if d := c.in(g, append(slices.Clip(chain), caller)); d != "" {
			if settled = false; doubt == "" {
				doubt = fmt.Sprintf("called from %s, %s", caller.Name, d)
			}
		}
	}
	if settled {
		return ""
	}
	return doubt
}

// inlined reports whether g is left with no call that may lead into the chain.
func (c *check) inlined(g *depend.Func, chain []*analysis.Func) bool {
	for _, b := range g.Blocks {
		for _, v := range b.Values {
			if v.Op == analysis.OpCall && (v.Callee() == nil || slices.Contains(chain, v.Callee().Func)) {
				return false
			}
		}
	}
	return true
}

// report places a finding at the pragma, or at the call in top that leads to l.
func (c *check) report(d analysis.Diagnostic, l *analysis.Loop, top *analysis.Func) {
	d.Pos, d.Func = c.Pos, top.Name
	if top != c.fn {
		d.Related = slices.Insert(d.Related, 0, analysis.Related{Pos: c.Pos, Message: "the promise is here"})
		d.Message = fmt.Sprintf("with these arguments, %s in %s", d.Message, c.fn.Name)
		for s := l.Via; s != nil; s = s.Outer {
			d.Pos = s.Pos
		}
	}
	c.pass.Report(d)
}
