package loopdependence

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"dspcheck/analysis"
	"dspcheck/regions/depend"
	"dspcheck/regions/finding"
)

// An outcome is that of a promise for one copy of its loop.
type outcome struct {
	broken  *analysis.Diagnostic // with no place yet
	doubt   string
	assumes bool // the proof rests on something that a caller may break
}

func (c *check) test(f *depend.Func, l *analysis.Loop) outcome {
	if c.count != nil {
		return c.testCount(f, l)
	}
	var o outcome
	nest, limits := c.nest(f, l)
	for _, level := range nest {
		a := f.Test(level, limits)
		o.assumes = o.assumes || len(a.Distinct)+len(a.Provided) > 0
		if level == l {
			a.Dependences = append(a.Dependences, c.races(f, l, limits.Private)...)
		}
		for _, d := range a.Dependences {
			switch {
			case d.Reduction && c.reductions:
			case c.certain(d, a):
				if o.broken == nil || o.broken.Level < analysis.Error && !d.Witness.NeedsData {
					o.broken = c.collision(d)
				}
			default:
				o.doubt = cmp.Or(o.doubt, "the loop may carry "+d.String())
			}
		}
		if len(a.Doubts) > 0 {
			o.doubt = cmp.Or(o.doubt, a.Doubts[0].Reason)
		}
	}
	return o
}

// nest returns the loops that the promise covers. Their counters are private.
func (c *check) nest(f *depend.Func, l *analysis.Loop) ([]*analysis.Loop, depend.Limits) {
	nest, limits := []*analysis.Loop{l}, c.Limits
	for _, inner := range f.Loops {
		if len(nest) == c.collapse || inner.Parent != nest[len(nest)-1] {
			continue
		}
		if nest = append(nest, inner); inner.Header.Control == nil {
			continue
		}
		for _, v := range inner.Header.Control.Args {
			for v.Op == analysis.OpConvert {
				v = v.Args[0]
			}
			if v.Op == analysis.OpPhi && v.Block == inner.Header {
				limits.Private = append(slices.Clip(limits.Private), v.Name)
			}
		}
	}
	return nest, limits
}

// races returns a dependence for each scalar that threads share and assign. One
// that every iteration sets before it reads it is harmless in sequence, but not here.
func (c *check) races(f *depend.Func, l *analysis.Loop, private []string) []*depend.Dependence {
	var list []*depend.Dependence
	for _, name := range c.Outer {
		if c.threads && !slices.Contains(private, name) {
			list = append(list, cmp.Or(f.Race(l, name), &depend.Dependence{Kind: depend.Output, Name: name, Scalar: true}))
		}
	}
	return list
}

// certain reports whether d is sure to break the promise.
func (c *check) certain(d *depend.Dependence, a *depend.Answer) bool {
	switch {
	case d.Witness == nil:
		return false
	case c.threads && a.Opaque:
		return false // a callee may take a lock
	case c.Lockstep && d.Kind == depend.Output && d.Source == d.Sink:
		return false // the lanes of one store are written in order on most machines
	case c.collapse > 1 && c.Lanes > 0:
		return false // distances count in the collapsed loop
	}
	return !c.synchronised(d)
}

var exclusive = regexp.MustCompile(`\bomp\s+(atomic|critical|ordered|scan|threadprivate)\b|(?i:\bomp_?(atomic|critical)\b)`)

// synchronised reports whether the loop, or a function in which the dependence
// lies, has an OpenMP construct that orders iterations. The IR keeps none of them.
func (c *check) synchronised(d *depend.Dependence) bool {
	if !c.threads && c.name != "omp simd" {
		return false
	}
	texts := []analysis.Pos{c.loop.Extent}
	for _, fn := range c.pass.Program.Funcs {
		if fn != c.fn && (fn.Extent.Covers(d.Source.Pos) || fn.Extent.Covers(d.Sink.Pos)) {
			texts = append(texts, fn.Extent)
		}
	}
	return slices.ContainsFunc(texts, func(pos analysis.Pos) bool { return exclusive.MatchString(c.pass.Source(pos)) })
}

func (c *check) collision(d *depend.Dependence) *analysis.Diagnostic {
	w, first, second := d.Witness, d.Kind != depend.Anti, d.Kind != depend.Flow
	out := &analysis.Diagnostic{
		Level:   analysis.Error,
		Message: fmt.Sprintf("%s on %s breaks the promise of %s", d.Kind, d.Name, c.name),
		Details: []string{fmt.Sprintf("%s%s %s %s, and %s %s it",
			with(w.Inputs), w.Source, finding.Verb(first), w.Place, w.Sink, finding.Verb(second))},
		Related: []analysis.Related{{Pos: d.Source.Pos, Message: "the earlier " + finding.Noun(first) + " is here"}},
	}
	if d.Sink.Pos != d.Source.Pos {
		out.Related = append(out.Related, analysis.Related{Pos: d.Sink.Pos, Message: "the later " + finding.Noun(second) + " is here"})
	}
	switch {
	case w.NeedsData:
		out.Level, out.Details = analysis.Warning, append(out.Details, "the data decides whether both happen")
	case d.Reduction:
		out.Details = append(out.Details, d.Name+" belongs in a reduction clause")
	case d.Scalar && d.Kind == depend.Output:
		out.Details = append(out.Details, d.Name+" is declared outside the loop, and is in no private clause")
	}
	return out
}

func with(inputs string) string {
	if inputs == "" {
		return ""
	}
	return "with " + inputs + ": "
}

func (c *check) testCount(f *depend.Func, l *analysis.Loop) outcome {
	proved, run := f.Count(l, *c.count)
	switch {
	case proved:
		return outcome{}
	case run == nil:
		return outcome{doubt: "the trip count is not known to fit"}
	}
	promised := fmt.Sprintf("a multiple of %d", c.count.Multiple)
	if run.Trips < c.count.Min {
		promised = fmt.Sprintf("at least %d", c.count.Min)
	} else if c.count.Max > 0 && run.Trips > c.count.Max {
		promised = fmt.Sprintf("at most %d", c.count.Max)
	}
	return outcome{broken: &analysis.Diagnostic{
		Level:   analysis.Error,
		Message: fmt.Sprintf("a trip count of %d breaks the promise of %s", run.Trips, c.name),
		Details: []string{fmt.Sprintf("%sthe loop runs %s, and the pragma promises %s", with(run.Inputs), finding.Count(run.Trips, "time"), promised)},
	}}
}
