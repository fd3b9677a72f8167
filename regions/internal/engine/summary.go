package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/memo"
)

// A Summary is what a caller needs to know of a function. It speaks of the
// function's inputs, and holds only where its Requires are met.
type Summary struct {
	Inputs   []*Input
	Needs    []*Need
	Requires []Requirement
	// Stores are the scalars that it leaves in its caller's memory.
	Stores []Stored
	Result Val
	// Returns says that it may return, and Post what holds if it does.
	Returns bool
	Post    *cr.Facts
	// Vague says that a caller might learn more from the body than from this.
	Vague bool

	asserts bool // Post may rest on an assertion that NDEBUG removes
	writes  []*write
	relied  []reliance
	vars    map[int64]*Var `snapshot:"detail"` // of the variables that are no inputs
	lengths map[int]bool   // the parameters that a region depends on

	seal func() *memo.Seal `snapshot:"-"`
}

// AFact marks a Summary as a fact about a function.
func (*Summary) AFact() {}

// A Need is the bytes Lo up to but excluding Hi of Root, which must exist where
// Guard holds. Root is Given, or has a size that the bytes were not proved to fit.
type Need struct {
	Root   *Root
	Lo, Hi cr.Expr
	Guard  *cr.Facts
	Write  bool
	// Origins are the accesses that it stands for: in the function, or at its calls.
	Origins []Origin `snapshot:"detail"`
}

// StandsFor reports whether the access is among the origins of n, at any depth. A nil need has none.
func (n *Need) StandsFor(access *ir.Value) bool { return n.leadsTo(access, map[*Need]bool{}) }

func (n *Need) leadsTo(access *ir.Value, seen map[*Need]bool) bool {
	if n == nil || seen[n] {
		return false
	}
	seen[n] = true
	return slices.ContainsFunc(n.Origins, func(o Origin) bool { return o.Value == access || o.Need.leadsTo(access, seen) })
}

// An Origin is a value of the front end's that touches memory.
type Origin struct {
	Value *ir.Value
	Need  *Need // of the callee, if Value is a call
}

// A Stored is the value of a cell when a function returns.
type Stored struct {
	Root   *Root
	Offset int64
	Type   *ir.Type
	Field  string
	Value  Val
}

func (e *evaluator) summarise(result Val) {
	s := &Summary{asserts: e.asserts, vars: e.variables, Returns: e.cur.mem != nil, lengths: map[int]bool{}}
	e.found.Summary = s
	if s.Returns && e.design != nil {
		e.checkEnsures(result)
	}
	j := judge{e.variables, e.prover, e.bounds, e.design, Closed(e.fn), e.found.Spent, s, map[armKey]*cr.Facts{}, e.ledger.blocks}
	j.judgeChecks(e.found.Checks)
	j.judgeAccesses(e.found.Accesses)
	s.writes = e.visibleWrites()
	if s.Returns {
		e.summariseReturn(result)
	}
	s.Requires = dedupRequirements(e.requires)
	s.Inputs, s.relied = e.inputs, e.relied
	for _, n := range s.Needs {
		s.markLengths(e.variables, n.Lo, n.Hi)
		for _, c := range n.Guard.Conds() {
			s.markLengths(e.variables, c.E)
		}
	}
	if len(s.Requires) > 0 {
		// What was proved may rest on what the callers must see to.
		for _, a := range e.found.Accesses {
			if a.Verdict == Proved && (!a.Lo.IsConst() || !a.Hi.IsConst() || a.Root.Kind != Object) {
				a.Verdict = Bounded
			}
		}
	}
}

func (s *Summary) markLengths(vars map[int64]*Var, exprs ...cr.Expr) {
	for _, x := range exprs {
		for _, v := range x.Vars() {
			if in := vars[v.Rank()].Input; in != nil && in.Base == nil {
				s.lengths[in.Param] = true
			}
		}
	}
}

// need adds n to the summary, or widens a need that differs only by constants.
func (s *Summary) need(n *Need) (*Need, bool) {
	for _, m := range s.Needs {
		if !sameFacts(m.Guard, n.Guard) {
			continue
		}
		// Equal guards are made one, which a call binds once.
		if n.Guard = m.Guard; m.Write != n.Write || !m.Root.Same(n.Root) {
			continue
		}
		lo, loFixed := n.Lo.Sub(m.Lo).Const()
		hi, hiFixed := n.Hi.Sub(m.Hi).Const()
		if loFixed && hiFixed {
			m.Lo, m.Hi = m.Lo.Plus(min(lo, 0)), m.Hi.Plus(max(hi, 0))
			m.Origins = append(m.Origins, n.Origins...)
			return m, true
		}
	}
	if len(s.Needs) >= budget.Needs && (n.Origins[0].Need != nil || len(s.Needs) >= 4*budget.Needs) {
		return nil, false
	}
	s.Needs = append(s.Needs, n)
	return n, true
}

func sameFacts(f, g *cr.Facts) bool {
	if f == g {
		return true
	}
	if f.Len() != g.Len() || f.Size() != g.Size() {
		return false
	}
	a, b := f.Conds(), g.Conds()
	return len(a) == f.Len() && slices.EqualFunc(a, b, cr.Cond.Equal)
}

func dedupRequirements(all []Requirement) []Requirement {
	var kept []Requirement
	for _, r := range all {
		if !slices.ContainsFunc(kept, func(k Requirement) bool {
			return k.Cond.Equal(r.Cond) && (k.Guard == nil || sameFacts(k.Guard, r.Guard))
		}) {
			kept = append(kept, r)
		}
	}
	return kept
}

// visible reports whether a caller can see what is written to r.
func visible(r *Root) bool { return r.Kind != Fixed && (r.Kind != Object || r.rank == 0) }

// visibleWrites returns the function's writes in its caller's terms.
func (e *evaluator) visibleWrites() []*write {
	var list []*write
	for _, w := range e.writes {
		if !w.all && !visible(w.root) {
			continue
		}
		if v := e.widen(w); !slices.ContainsFunc(list, v.mergeInto) {
			list = append(list, v)
		}
		if len(list) > budget.Writes {
			e.found.Summary.Vague = true
			return []*write{{all: true, callee: e.fn.Object.Linked().Func, cause: "a callee that writes much"}}
		}
	}
	return list
}

// widen returns w with ends that are in terms of the inputs.
func (e *evaluator) widen(w *write) *write {
	v := &write{remote: true, all: w.all, callee: w.callee, globals: w.globals, occasion: w.occasion, pause: w.pause, cause: w.cause, root: w.root, typ: w.typ, field: w.field, samples: w.samples}
	switch {
	case w.all || w.root.Kind == Unknown:
	case w.bounded && max(w.lo.Rank(), w.hi.Rank()) <= InputRank:
		v.lo, v.hi, v.bounded = w.lo, w.hi, true
	default:
		for m := w.window; m != nil && m.Kind == Member && !v.bounded; m = m.Parent {
			if _, start := m.Base(); start.Rank() <= InputRank {
				v.lo, v.hi, v.bounded = start, start.Add(m.Size), true
			}
		}
		// Samples that follow a header must be seen to leave the header alone.
		if !v.bounded && w.bounded && w.root.Type != nil && w.root.Type.Kind == ir.Struct {
			v.lo, v.hi, v.bounded = e.bounds.span(w.facts, w.lo, w.hi)
		}
	}
	return v
}

// mergeInto makes known cover w too, if the two differ little.
func (w *write) mergeInto(known *write) bool {
	switch {
	case w.all || known.all:
		return w.all && known.all && w.callee == known.callee && w.globals == known.globals && w.occasion == known.occasion &&
			(w.pause == known.pause || w.pause != nil && known.pause != nil && *w.pause == *known.pause)
	case w.field != known.field || w.samples != known.samples || (w.typ == nil) != (known.typ == nil) ||
		w.typ != nil && (w.typ.Size != known.typ.Size || w.typ.Kind != known.typ.Kind):
		return false
	case w.root.Kind == Unknown:
		return known.root.Kind == Unknown && w.root.from == known.root.from
	case !w.root.Same(known.root):
		return false
	case w.bounded && known.bounded && w.lo.Equal(known.lo) && w.hi.Equal(known.hi):
		return true
	case w.samples && (w.root.Type == nil || w.root.Type.Kind != ir.Struct):
		known.bounded = false
		return true
	}
	return !known.bounded
}

func (e *evaluator) summariseReturn(result Val) {
	s := e.found.Summary
	s.Result = e.brief(result, e.fn.Result)
	seen := map[cellKey]bool{}
	for _, w := range s.writes {
		offset, fixed := w.lo.Const()
		if w.all || w.typ == nil || w.samples || !w.bounded || !fixed || !w.hi.Is(offset+w.typ.Size) {
			continue
		}
		c := cell{root: w.root, offset: w.lo, typ: w.typ, field: w.field}
		if w.typ.Kind != ir.Int && w.typ.Kind != ir.Pointer || seen[c.key()] {
			continue
		}
		if seen[c.key()] = true; len(s.Stores) == budget.Stores {
			s.Vague = true
			break
		}
		s.Stores = append(s.Stores, Stored{Root: w.root, Offset: offset, Type: w.typ, Field: w.field, Value: e.brief(e.read(e.cur.mem, c), c.typ)})
	}
	s.Post = e.relevant(e.cur.facts.Since(e.found.Entry))
}

const maxPost, maxStoredSize = 48, 28 // symbols in what a summary says of a return, and of one value

// brief replaces a value that would cost each caller more than it tells.
func (sy *symbols) brief(v Val, t *ir.Type) Val {
	switch {
	case v.E.Size() <= maxStoredSize:
		return v
	case v.Root != nil:
		return pointer(v.Root, sy.ranged(v.E.Interval(), "what a callee computes"))
	}
	return sy.blur(v, t, "what a callee computes")
}

// relevant keeps the facts that speak of the inputs, the result or a stored value.
func (e *evaluator) relevant(f *cr.Facts) *cr.Facts {
	s := e.found.Summary
	wanted := map[int64]bool{}
	want := func(x cr.Expr) cr.Expr {
		for _, v := range x.Vars() {
			if v.Rank() > InputRank {
				wanted[v.Rank()] = true
			}
		}
		return x
	}
	s.Result.rewrite(want)
	for _, st := range s.Stores {
		st.Value.rewrite(want)
	}
	s.Vague = s.Vague || len(wanted) > 0
	keep := func(c cr.Cond) bool {
		return c.E.Rank() <= InputRank || slices.ContainsFunc(c.E.Vars(), func(v *cr.Sym) bool { return wanted[v.Rank()] })
	}
	for range 2 {
		f.Filter(keep).Map(want)
	}
	return trim(f.Filter(keep), maxPost)
}
