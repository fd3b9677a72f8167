package depend

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
)

// trials are the values tried for inputs that are the callers' business, as a
// start and a step from one input to the next.
var trials = [][2]int64{{2, 0}, {1, 0}, {0, 0}, {-3, 0}, {37, 0}, {3, 50}, {200, -45}}

// always reports whether found succeeds under f for every trial of the inputs
// that f allows. A promise covers any trip count, but a loop such as
// a[i] = a[i+m] is at fault only if m makes no difference.
func (t *tester) always(f *cr.Facts, inputs []*cr.Sym, found func(*cr.Facts) bool) bool {
	for _, r := range t.Summary.Requires {
		f = f.And(r.Cond)
	}
	tried := false
	for _, trial := range trials {
		g := f
		for i, x := range inputs {
			g = g.And(cr.EQ(x.Expr(), cr.Int(trial[0]+int64(i)*trial[1])))
		}
		switch {
		case t.spent():
			return false
		case len(inputs) == 0:
			return found(g)
		case t.prove(g, never):
		case !found(g):
			return false
		default:
			tried = true
		}
	}
	return tried
}

// unbound returns the inputs of the expressions that no design speaks of.
func (t *tester) unbound(exprs ...cr.Expr) []*cr.Sym {
	var list []*cr.Sym
	for _, x := range exprs {
		for _, v := range x.Vars() {
			if v.Rank() <= engine.InputRank && !slices.ContainsFunc(t.Designed, sameAs(v)) && !slices.ContainsFunc(list, sameAs(v)) {
				list = append(list, v)
			}
		}
	}
	return list
}

// witness looks for a run in which the pair collides, and returns its model too.
func (p *pair) witness(f *cr.Facts) (w *Witness, model cr.Model) {
	for _, r := range []*ref{p.source, p.sink} {
		if r.Value.Volatile || r.Value.Op == ir.Touch || r.Value.Op == ir.StrLen {
			return nil, nil
		}
	}
	shape := []cr.Expr{p.lo.Sub(p.source.lo), p.source.hi.Sub(p.source.lo), p.hi.Sub(p.lo)}
	for _, l := range slices.Concat(p.source.inner, p.sink.inner) {
		shape = append(shape, l.Last)
	}
	inputs := slices.DeleteFunc(p.unbound(shape...), p.loop.Last.Mentions)
	if !p.always(f, inputs, func(g *cr.Facts) bool {
		m, ok := p.prover.Solve(p.overlap(g))
		if !ok {
			return false
		}
		found := p.confirm(m)
		if w == nil {
			w, model = found, m
		}
		return found != nil
	}) {
		return nil, nil
	}
	return w, model
}

// confirm turns a solution of the facts, which only say what a run may do, into
// a run that is certain. It returns nil if it cannot.
func (p *pair) confirm(m cr.Model) *Witness {
	same := func(x cr.Expr) cr.Expr { return x }
	first, second := p.pin(p.source.Access, m, same), p.pin(p.sink.Access, m, p.later)
	var ends [4]int64
	for i, x := range []cr.Expr{first.Eval(p.source.lo), first.Eval(p.source.hi), second.Eval(p.sink.lo), second.Eval(p.sink.hi)} {
		var known bool
		if ends[i], known = x.Const(); !known {
			return nil
		}
	}
	shared := max(ends[0], ends[2])
	if shared >= min(ends[1], ends[3]) || !p.chosen(p.source, first) || !p.chosen(p.sink, second) {
		return nil
	}
	w := &Witness{Inputs: p.inputs(first, second), Source: p.iteration(p.source.Loop, first), Sink: p.iteration(p.sink.Loop, second)}
	if !p.Reaches(p.source.Access, first) || !p.Reaches(p.sink.Access, second) {
		data := map[cell]int64{}
		if !p.steer(p.source.Access, first, m, same, data) || !p.steer(p.sink.Access, second, m, p.later, data) {
			return nil
		}
		w.NeedsData = true
	}
	root := p.source.named
	_, start := root.Base()
	at := cr.Int(shared).Sub(first.Eval(start))
	if w.Place = describe.Region(root, at, at.Plus(1)); root.Kind == engine.Object && root.Type != nil && root.Type.Scalar() {
		w.Place = describe.Name(root)
	}
	return w
}

// chosen reports whether a pointer with several targets has that of r in the model.
func (p *pair) chosen(r *ref, m cr.Model) bool {
	for root := r.Root; root.Kind == engine.Choice; {
		holds, known := root.Cond.Map(m.Eval).Decided()
		switch {
		case !known:
			return false
		case holds:
			root = root.Then
		default:
			root = root.Else
		}
	}
	return true
}

// pin returns the inputs of m, and the counters around an access in the
// iteration that rename selects. What m leaves open is zero.
func (t *tester) pin(a *engine.Access, m cr.Model, rename func(cr.Expr) cr.Expr) cr.Model {
	pinned := cr.Model{}
	for rank, v := range m {
		if rank <= engine.InputRank {
			pinned[rank] = v
		}
	}
	_, start := a.Root.Base()
	for _, x := range slices.Concat(a.Loop.Counters(), t.unbound(a.Lo, a.Hi, start)) {
		pinned[x.Rank()], _ = m.Eval(rename(x.Expr())).Offset().Const()
	}
	return pinned
}

// A cell is a place in an input buffer.
type cell struct {
	root   *engine.Root
	offset int64
}

// steer reports whether an access is reached once the data that its branches
// test is as m has it. Only what a run is free to choose counts: volatile reads,
// and input buffers that the function does not write, with one value for a cell.
func (t *tester) steer(a *engine.Access, pinned, m cr.Model, rename func(cr.Expr) cr.Expr, data map[cell]int64) bool {
	steered := maps.Clone(pinned)
	for _, x := range a.Facts.Vars() {
		v := t.Var(x)
		i := slices.IndexFunc(t.Accesses, func(load *engine.Access) bool { return load.Value == v.From })
		value, known := m.Eval(rename(x.Expr())).Const()
		if v.Kind != engine.Datum || i < 0 || !known || v.From.Op != ir.Load {
			continue
		}
		load := t.Accesses[i]
		if !v.From.Volatile {
			root, start := load.Root.Base()
			offset, fixed := pinned.Eval(load.Lo.Add(start)).Const()
			if old, seen := data[cell{root, offset}]; !fixed || seen && old != value || !t.inputBuffer(root) {
				continue
			}
			data[cell{root, offset}] = value
		}
		steered[x.Rank()] = value
	}
	return t.Reaches(a, steered)
}

func (t *tester) inputBuffer(root *engine.Root) bool {
	return root.Kind == engine.Given && !slices.ContainsFunc(t.Accesses, func(a *engine.Access) bool {
		return a.Write && slices.ContainsFunc(a.Root.Leaves(), func(r *engine.Root) bool {
			base, _ := r.Base()
			return base.Same(root)
		})
	})
}

// inputs lists the integer inputs that the models fix.
func (t *tester) inputs(models ...cr.Model) string {
	var list []string
	for _, in := range t.Summary.Inputs {
		for _, m := range models {
			if v, ok := m.Eval(in.Val.E).Const(); ok && in.Val.Root == nil {
				list = appendNew(list, fmt.Sprintf("%s = %d", in.Name, v))
			}
		}
	}
	return strings.Join(list, ", ")
}

// iteration names the iteration that m gives to l and to the loops around it,
// by their variables where they have any.
func (t *tester) iteration(l *engine.Loop, m cr.Model) string {
	text := fmt.Sprintf("iteration %d", m[l.Counter.Rank()])
	for _, v := range l.Variables {
		value, ok := m.Eval(v.Value.E).Const()
		if ok && v.Closed && !v.Wraps && v.Value.Root == nil && v.Name != "" && v.Value.E.Mentions(l.Counter) {
			text = fmt.Sprintf("%s = %d", v.Name, value)
			if control := l.Loop.Header.Control; control != nil && slices.Contains(control.Args, v.Phi) {
				break
			}
		}
	}
	if l.Parent == nil {
		return text
	}
	return t.iteration(l.Parent, m) + ", " + text
}
