package infer

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/engine"
	"dspcheck/internal/ir"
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
	if c.when == nil {
		return f.And(c.cond)
	}
	return f.Fork(c.when[0], clause{tail(c.when), c.cond}.addTo(nil), nil)
}

func tail(list []cr.Cond) []cr.Cond {
	if len(list) == 1 {
		return nil
	}
	return list[1:]
}

// inferRequires words what the function asks of its inputs, each thing once.
func (in *inferrer) inferRequires() []engine.Requirement {
	demands := in.demands()
	var clauses []clause
	for _, r := range demands {
		if !in.holds(r.Guard, r.Cond) && in.writable(r.Cond.E, r.Guard) {
			clauses = append(clauses, in.loosen(r))
		}
	}
	slices.SortStableFunc(clauses, func(a, b clause) int { return a.size() - b.size() })
	follows := func(c clause, others []clause) bool {
		var f *cr.Facts
		for _, o := range others {
			f = o.addTo(f)
		}
		return in.holds(f.And(c.when...), c.cond)
	}
	var kept []clause
	for _, c := range clauses {
		// What no input can meet is a defect, and the check reports it.
		if !follows(c, kept) && !follows(clause{c.when, c.cond.Not()}, kept) || c.when != nil && !follows(c, kept) {
			kept = append(kept, c)
		}
	}
	for i := len(kept) - 1; i >= 0; i-- {
		if others := slices.Delete(slices.Clone(kept), i, i+1); follows(kept[i], others) {
			kept = others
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

// loosen drops from the guard of a requirement what a person would not say: what
// its breach implies anyway, and that the other lengths are not too short for a loop to run.
func (in *inferrer) loosen(r engine.Requirement) clause {
	when := slices.DeleteFunc(slices.Clone(r.Guard.Conds()), func(c cr.Cond) bool {
		related := slices.ContainsFunc(c.E.Vars(), r.Cond.E.Mentions)
		return !in.writable(c.E, r.Guard) || !related && slices.ContainsFunc(c.E.Vars(), func(x *cr.Sym) bool { return in.lengths[x.Rank()] || in.pointer(x) })
	})
	for i := len(when) - 1; i >= 0; i-- {
		if others := slices.Delete(slices.Clone(when), i, i+1); in.holds((*cr.Facts)(nil).And(others...).And(r.Cond.Not()), when[i]) {
			when = others
		}
	}
	if len(when) == 0 {
		when = nil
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
const maxEnsured = 8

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
	if !v.Exact() {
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
