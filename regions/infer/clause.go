package infer

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// demands returns all that the function asks of its inputs: what its design requires,
// that no length wraps, and that its own arrays are long enough.
func (in *inferrer) demands() []engine.Requirement {
	var list []engine.Requirement
	for _, c := range in.Entry.Conds() {
		// The engine adds that no region is as large as memory.
		if limit, ok := c.E.Offset().Const(); ok && limit < 1<<(in.Func.Unit.PointerBits-5) {
			list = append(list, engine.Requirement{Cond: c})
		}
	}
	for _, r := range in.Summary.Requires {
		if r.Kind != engine.Huge {
			list = append(list, r)
		}
	}
	for _, n := range in.Summary.Needs {
		if n.Root.Sized {
			list = append(list, engine.Requirement{Guard: n.Guard, Cond: cr.GE(n.Lo, cr.Int(0))}, engine.Requirement{Guard: n.Guard, Cond: cr.LE(n.Hi, n.Root.Size)})
		}
	}
	return list
}

// A clause requires cond where all of when holds.
type clause struct {
	when []cr.Cond
	cond cr.Cond
}

func (c clause) size() int {
	n := c.cond.E.Size() + 4*len(c.when)
	for _, w := range c.when {
		n += w.E.Size()
	}
	return n
}

func (c clause) addTo(f *cr.Facts) *cr.Facts {
	if len(c.when) == 0 {
		return f.And(c.cond)
	}
	return f.Fork(c.when[0], clause{without(c.when, 0), c.cond}.addTo(nil), nil)
}

// inferRequires words what the function asks of its inputs, each thing once.
func (in *inferrer) inferRequires() []engine.Requirement {
	var clauses []clause
	var unsaid []engine.Requirement // of the evaluation itself, which its regions rest on
	for _, r := range in.demands() {
		for _, r.Cond = range in.plainly(r.Cond) {
			switch {
			case wraps(r.Cond.E) || in.holds(r.Guard, r.Cond):
			case in.readable(r.Cond, r.Guard, maxBoundSize):
				clauses = append(clauses, in.loosen(r))
			case r.Pos.File != "":
				unsaid = append(unsaid, r)
			}
		}
	}
	kept := in.essential(clauses)
	for i, c := range kept {
		// What is required in every mode is required outright.
		for j := len(c.when) - 1; j >= 0; j-- {
			if wider := (clause{without(kept[i].when, j), c.cond}); in.follows(wider, kept) {
				kept[i] = wider
			}
		}
	}
	kept = in.essential(kept)
	if slices.ContainsFunc(unsaid, func(r engine.Requirement) bool { return !in.follows(clause{r.Guard.Conds(), r.Cond}, kept) }) {
		for _, n := range in.Summary.Needs {
			if n.Root.Kind == engine.Given && !n.Hi.IsConst() {
				in.addGap(n.Root, "it rests on a condition that has no short form")
			}
		}
	}
	var list []engine.Requirement
	for _, c := range kept {
		if c.when == nil {
			in.given = in.given.And(c.cond)
		}
		in.requires = append(in.requires, in.implication(c.when, in.condition(c.cond)))
		list = append(list, engine.Requirement{Guard: (*cr.Facts)(nil).And(c.when...), Cond: c.cond, Pos: in.Func.Pos})
	}
	return list
}

func (in *inferrer) follows(c clause, others []clause) bool {
	var f *cr.Facts
	for _, o := range others {
		f = o.addTo(f)
	}
	return in.holds(f.And(c.when...), c.cond)
}

// essential returns the clauses that do not follow from the others, the shortest first.
func (in *inferrer) essential(clauses []clause) []clause {
	slices.SortStableFunc(clauses, func(a, b clause) int { return a.size() - b.size() })
	var kept []clause
	for _, c := range clauses {
		// What no input can meet is a defect, which a check reports without a design.
		if !in.follows(c, kept) && (c.when != nil || !in.follows(clause{nil, c.cond.Not()}, kept)) {
			kept = append(kept, c)
		}
	}
	for i := len(kept) - 1; i >= 0; i-- {
		if in.follows(kept[i], without(kept, i)) {
			kept = without(kept, i)
		}
	}
	return kept
}

func without[T clause | cr.Cond](list []T, i int) []T {
	return append(append([]T(nil), list[:i]...), list[i+1:]...)
}

// plainly returns conditions that together mean c, without its minima, and as
// constant limits where it is about one input.
func (in *inferrer) plainly(c cr.Cond) []cr.Cond {
	if vars := c.E.Vars(); len(vars) == 1 && c.E.Size() > 1 {
		x := vars[0].Expr()
		r := in.prover.Range((*cr.Facts)(nil).And(c), x)
		var limits []cr.Cond
		if r.Lo > x.Interval().Lo {
			limits = append(limits, cr.GE(x, cr.Int(r.Lo)))
		}
		if r.Hi < x.Interval().Hi {
			limits = append(limits, cr.LE(x, cr.Int(r.Hi)))
		}
		if in.holds((*cr.Facts)(nil).And(limits...), c) {
			return limits
		}
	}
	s := c.E.Find(func(s *cr.Sym) bool {
		slope, _, ok := c.E.Affine(s)
		return ok && (s.Kind() == cr.KindMin && slope.Interval().Lo > 0 || s.Kind() == cr.KindMax && slope.Interval().Hi < 0)
	})
	if s == nil || c.Rel != cr.NonNegative {
		return []cr.Cond{c}
	}
	zero := cr.Int(0)
	return slices.Concat(in.plainly(cr.GE(c.E.Subst(s, s.Arg(0)), zero)), in.plainly(cr.GE(c.E.Subst(s, s.Arg(1)), zero)))
}

// readable reports whether c is short, can be written, and does not spell out the wrap of a wide type.
func (in *inferrer) readable(c cr.Cond, f *cr.Facts, size int) bool {
	return c.E.Size() <= size && !wraps(c.E) && in.writable(c.E, f)
}

// wraps reports whether x counts the times that a wide type has wrapped.
func wraps(x cr.Expr) bool {
	const wide = 1 << 24
	for coef := range x.Terms() {
		if !coef.Interval().Within(cr.Interval{Lo: -wide, Hi: wide}) {
			return true
		}
	}
	return false
}

// loosen drops from the guard of a requirement what a person would not say: what
// its breach implies anyway, and that the other lengths are not too short for a loop to run.
func (in *inferrer) loosen(r engine.Requirement) clause {
	var when []cr.Cond
	for _, c := range r.Guard.Conds() {
		related := slices.ContainsFunc(c.E.Vars(), r.Cond.E.Mentions)
		if in.readable(c, r.Guard, maxBoundSize/2) && (related || !slices.ContainsFunc(c.E.Vars(), func(x *cr.Sym) bool { return in.lengths[x.Rank()] || in.pointer(x) })) {
			when = append(when, in.plainly(c)...)
		}
	}
	for i := len(when) - 1; i >= 0; i-- {
		if in.holds((*cr.Facts)(nil).And(without(when, i)...).And(r.Cond.Not()), when[i]) {
			when = without(when, i)
		}
	}
	return clause{when, r.Cond}
}

func (in *inferrer) implication(when []cr.Cond, then string) string {
	var text []string
	for _, c := range when {
		text = append(text, in.condition(c.Not()))
	}
	return strings.Join(append(text, then), " || ")
}

// maxEnsured is the size of the largest value that an ensures clause gives.
const maxEnsured = 6

// inferEnsures words the scalars that the function leaves in its caller's memory, and its result.
func (in *inferrer) inferEnsures() {
	s := in.Summary
	if !s.Returns {
		return
	}
	for _, st := range s.Stores {
		if cell := (&engine.Input{Base: st.Root, Offset: st.Offset, Type: st.Type}); st.Root.Kind == engine.Given && nameable(cell) {
			in.ensure(engine.CellName(st.Root, st.Offset, st.Type), st.Value, nil)
		}
	}
	if t := in.Func.Result; t != nil && (t.Kind == ir.Int || t.Kind == ir.Pointer) && !slices.ContainsFunc(in.Func.Params, func(p *ir.Value) bool { return p.Name == "result" }) {
		if !in.ensure("result", s.Result, nil) && s.Result.Root == nil && s.Result.Exact() {
			in.ensureRange(s.Result.E)
		}
	}
}

// ensure says that name has the value v where the conditions hold, if that can be said.
func (in *inferrer) ensure(name string, v engine.Val, when []cr.Cond) bool {
	if !v.Exact() || when != nil && (v.Root == nil && (v.E.IsConst() || name == "result")) {
		return false
	}
	if value, ok := in.valueText(v); ok {
		in.ensures = append(in.ensures, in.implication(when, name+" == "+value))
		return true
	}
	// An initialiser may leave a field alone when it refuses its arguments.
	c, then, otherwise, ok := v.Branches()
	if !ok || when != nil || c.E.Size() > maxEnsured || !in.lasting(c.E) {
		return false
	}
	first, second := in.ensure(name, then, []cr.Cond{c}), in.ensure(name, otherwise, []cr.Cond{c.Not()})
	return first && second
}

func (in *inferrer) valueText(v engine.Val) (string, bool) {
	if v.E.Size() > maxEnsured || !in.lasting(v.E) {
		return "", false
	}
	switch {
	case v.Root == nil:
		return in.text(v.E), true
	case v.Root.Kind == engine.Null && v.E.Is(0):
		return "0", true
	case v.Root.Kind != engine.Given || v.Root.Input.Base != nil || v.Root.Name == "":
		return "", false
	case v.E.Is(0):
		return v.Root.Name, true
	}
	offset := v.E.Over(elementSize(v.Root))
	return v.Root.Name + "+" + in.operand(offset), offset.Integral()
}

// lasting reports whether x means the same in an ensures clause, which reads memory at return.
func (in *inferrer) lasting(x cr.Expr) bool {
	return in.writable(x, in.Summary.Post) && !slices.ContainsFunc(x.Vars(), func(v *cr.Sym) bool { return in.Var(v).Input.Base != nil })
}

// ensureRange bounds a result that has no closed form, such as a count of bytes written.
func (in *inferrer) ensureRange(x cr.Expr) {
	f := in.given.Concat(in.Summary.Post)
	hi, ok := in.prover.Upper(f, x, engine.InputRank)
	if !ok || hi.IsConst() || hi.Size() > maxEnsured/2 || !in.lasting(hi) {
		return
	}
	if lo := in.prover.Range(f, x).Lo; lo >= -1 && lo <= 1 && in.Func.Result.Signed {
		in.ensures = append(in.ensures, "result >= "+in.text(cr.Int(lo)))
	}
	in.ensures = append(in.ensures, "result <= "+in.text(hi))
}
