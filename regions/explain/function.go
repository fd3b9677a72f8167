package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/depend"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/overlap"
	"dspcheck/regions/internal/verdict"
)

// A writer explains one function.
type writer struct {
	page
	*names
	info     *verdict.Info
	fn       *verdict.Func
	loops    []*engine.Loop // outer before inner
	schedule *overlap.Schedule
	depend   *depend.Func
	prover   cr.Prover
}

// Func explains the nest of loops that holds a line of f, or else all of f. It
// returns "" if f was skipped.
func (x *Info) Func(files Source, f *ir.Func, line int32) string {
	info, fn := x.verdicts, x.verdicts.Of(f)
	if fn == nil {
		return ""
	}
	r := engine.Analyze(info.Program, fn.Func, engine.Options{Everything: true, Exact: len(fn.Own.Summary.Requires) == 0})
	loops := slices.SortedFunc(slices.Values(r.Loops), func(a, b *engine.Loop) int { return a.Loop.Header.Index - b.Loop.Header.Index })
	w := &writer{names: newNames(files, r, loops), info: info, fn: fn, loops: loops, schedule: overlap.NewSchedule(info, fn, r)}
	if len(loops) > 0 {
		w.depend = x.dependences.Func(f)
	}
	params := make([]string, len(fn.Params))
	for i, p := range fn.Params {
		params[i] = p.Name
	}
	w.heading(0, fmt.Sprintf("%s:%d: %s(%s)", files.Local(fn.Pos.File), fn.Pos.Line, fn.Name, strings.Join(params, ", ")))
	w.premises()
	nests := slices.DeleteFunc(slices.Clone(loops), func(l *engine.Loop) bool {
		span := l.Loop.Extent
		return l.Parent != nil || l.Loop.Via != nil || span.File != f.Extent.File || line < span.Line || line > span.EndLine
	})
	for _, l := range nests {
		w.loop(1, l)
	}
	if len(nests) == 0 {
		w.accesses(1, nil)
		w.children(1, nil)
	}
	return w.String()
}

// premises gives what the rest is true under.
func (w *writer) premises() {
	if d := engine.DesignOf(w.fn.Object); d != nil {
		var clauses []string
		for _, r := range d.Regions {
			clauses = append(clauses, describe.Verb(r.Write)+" "+excerpt(r.Text, 200))
		}
		for _, c := range d.Requires {
			clauses = append(clauses, "requires "+excerpt(c.Text, 200))
		}
		w.lines(1, "design", clauses...)
	}
	var assumed []string
	for _, q := range w.result.Summary.Requires {
		if text := q.Cond.String() + ", or a length wraps in " + lineOf(q.Pos.Line); q.Kind != engine.Huge && !slices.ContainsFunc(assumed, func(known string) bool {
			return strings.HasPrefix(known, q.Cond.String()+",")
		}) {
			assumed = append(assumed, text)
		}
	}
	w.lines(1, "assumes", assumed...)
	var kept []string
	for _, fr := range w.info.Program.Frames(w.fn.Func) {
		for _, text := range fr.Invariants() {
			if fr.UsedBy(w.fn.Func) && !slices.Contains(kept, text) {
				kept = append(kept, text)
			}
		}
	}
	w.lines(1, "state", kept...)
	if w.result.Spent {
		w.lines(1, "limit", "the budget for this function was spent, so some of it was not solved")
	}
}

// children explains the loops and calls that stand directly in l, or in no loop, as the source orders them.
func (w *writer) children(depth int, l *engine.Loop) {
	type child struct {
		pos   ir.Pos
		write func()
	}
	var list []child
	for _, inner := range w.loops {
		if inner.Parent == l {
			list = append(list, child{outermost(inner.Loop.Pos, inner.Loop.Via), func() { w.loop(depth, inner) }})
		}
	}
	for _, c := range w.result.Calls {
		if c.Loop == l {
			list = append(list, child{outermost(c.Value.Pos, c.Value.Via), func() { w.call(depth, c) }})
		}
	}
	slices.SortStableFunc(list, func(a, b child) int { return cmp.Compare(a.pos.Line, b.pos.Line) })
	for _, c := range list {
		c.write()
	}
}

// outermost returns the place in the function's own text that something stands for.
func outermost(pos ir.Pos, via *ir.Site) ir.Pos {
	for ; via != nil; via = via.Outer {
		pos = via.Pos
	}
	return pos
}

func (w *writer) where(pos ir.Pos, via *ir.Site) string {
	text := lineOf(outermost(pos, via).Line)
	if via != nil {
		text += ", in " + via.Callee
	}
	return text
}

func (w *writer) call(depth int, c *engine.Call) {
	title := fmt.Sprintf("call at %s: %s", w.where(c.Value.Pos, c.Value.Via), excerpt(w.files.Text(c.Value.Pos), 72))
	if c.Callee != nil && c.Value.Callee() == nil {
		title += ", if it calls " + c.Callee.Name
	}
	w.heading(depth, title)
	w.table(depth+1, "regions", w.callRegions(c))
	for _, check := range w.result.Checks {
		if check.Value == c.Value && !check.Holds && w.doubted(c.Value) {
			w.lines(depth+1, "not proved", check.Cause)
		}
	}
	if why := w.schedule.Opaque(c); why != "" {
		w.lines(depth+1, "order", "may depend on any call: "+why)
		return
	}
	w.lines(depth+1, "order", orders(w.schedule.Before(c))...)
}

// orders words how a call stands to earlier ones, with those that stand alike in one line.
func orders(list []overlap.Order) []string {
	var forms []string
	lines := map[string][]string{}
	for _, o := range list {
		form := "may depend on %s: " + strings.ReplaceAll(o.Reason, "%", "%%")
		if o.Reason == "" {
			form = "independent of %s" + assuming(o.Assumed)
		}
		if lines[form] == nil {
			forms = append(forms, form)
		}
		lines[form] = append(lines[form], fmt.Sprint(outermost(o.Earlier.Value.Pos, o.Earlier.Value.Via).Line))
	}
	for i, form := range forms {
		noun := "the call at line "
		if len(lines[form]) > 1 {
			noun = "the calls at lines "
		}
		forms[i] = fmt.Sprintf(form, noun+enumerate(lines[form]))
	}
	return forms
}

func assuming(pairs [][2]string) string {
	var items []string
	for _, p := range pairs {
		items = append(items, p[0]+" from "+p[1])
	}
	if slices.Sort(items); items == nil {
		return ""
	}
	return ", if " + strings.Replace(enumerate(items), " from ", " is distinct from ", 1)
}
