package origin

import (
	"slices"

	"dspcheck/internal/ir"
)

// A test is something that may tell some values of an integer from others: a
// comparison, a branch on the integer itself, or a call or a table that is given it.
type test struct {
	v      *ir.Value
	branch *ir.Block // that it decides, or nil
	arg    int       // the operand of a call
}

// maxMention limits how deep in a test's operands a value is looked for.
const maxMention = 8

func (fn *function) findTests() {
	decides := map[*ir.Value]bool{}
	for _, b := range fn.Blocks {
		if b.Kind == ir.If {
			decides[b.Control] = true
			fn.mention(&test{v: b.Control, branch: b})
		}
	}
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			if isComparison(v) && !decides[v] {
				fn.mention(&test{v: v})
			}
		}
	}
	// A result or a flag is tested through the variables that it is merged into, too.
	for _, b := range slices.Backward(fn.Blocks) {
		for _, phi := range b.Phis() {
			for _, a := range phi.Args {
				if a = bare(a); (a.Op == ir.Call || a.Op == ir.Phi) && fn.tested[phi.ID] {
					fn.tested[a.ID] = true
				}
			}
		}
	}
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			for i, a := range v.Args {
				if (v.Op == ir.Call || v.Op == ir.Data) && isInteger(a) {
					fn.mentionIn(&test{v: v, arg: i}, a, maxMention)
				}
			}
			if index := fn.lookup(v); index != nil {
				fn.mentionIn(&test{v: v}, index, 1)
			}
		}
	}
}

// lookup returns the index with which v reads a constant table, or nil.
func (fn *function) lookup(v *ir.Value) *ir.Value {
	if v.Op != ir.Load || v.Args[0].Op != ir.PtrAdd {
		return nil
	}
	if root := fn.placeOf(v.Args[0]).root; root.Op != ir.Addr || !root.Object.ReadOnly() {
		return nil
	}
	index, _ := splitConstant(v.Args[0].Args[1])
	return index
}

// isCall reports whether t hands the value to a function, or to a table that stands for one.
func (t *test) isCall() bool { return t.branch == nil && !isComparison(t.v) }

// limitsByConstant reports whether t holds a value against a constant.
func (t *test) limitsByConstant() bool {
	return isComparison(t.v) && (t.v.Args[0].Op == ir.Const || t.v.Args[1].Op == ir.Const)
}

// sides returns what t compares. The right is nil where it stands for zero.
func (t *test) sides() (op ir.Op, left, right *ir.Value) {
	if isComparison(t.v) {
		return t.v.Op, t.v.Args[0], t.v.Args[1]
	}
	return ir.Ne, t.v, nil
}

func (fn *function) mention(t *test) {
	_, left, right := t.sides()
	if fn.mentionIn(t, left, maxMention); right != nil {
		fn.mentionIn(t, right, maxMention)
	}
}

func (fn *function) mentionIn(t *test, v *ir.Value, depth int) {
	if v.Op == ir.Const || depth == 0 {
		return
	}
	first := fn.same[v.ID]
	if list := fn.tests[first]; len(list) == 0 || list[len(list)-1] != t {
		fn.tests[first] = append(list, t)
	}
	if !t.isCall() {
		fn.tested[first.ID] = true
	}
	for _, a := range parts(v) {
		fn.mentionIn(t, a, depth-1)
	}
}

// operands returns the values that v is computed from by plain arithmetic.
func operands(v *ir.Value) []*ir.Value {
	if isArithmetic(v) || v.Op == ir.Convert || v.Op == ir.PtrAdd || v.Op == ir.PtrDiff {
		return v.Args
	}
	return nil
}

// parts is operands, but also sees through c ? constant : v.
func parts(v *ir.Value) []*ir.Value {
	if v.Op != ir.Phi || len(v.Args) != 2 || v.Block.Loop != nil && v.Block.Loop.Header == v.Block {
		return operands(v)
	}
	for i, a := range v.Args {
		if other := v.Args[1-i]; a.Op == ir.Const && other.Op != ir.Const && other.Op != ir.Phi {
			return v.Args[1-i : 2-i]
		}
	}
	return nil
}

// mentions reports whether v is computed from subject, which is the first of its kind.
func (fn *function) mentions(v, subject *ir.Value, depth int) bool {
	return v != nil && depth > 0 && (fn.same[v.ID] == subject ||
		slices.ContainsFunc(parts(v), func(a *ir.Value) bool { return fn.mentions(a, subject, depth-1) }))
}

// An outcome is what is known of a test at some later point.
type outcome uint8

const (
	unrelated outcome = iota // it does not come before, or leaves no trace
	held
	failed
	unclear // either may be so, and other tests may tell which
)

// outcomeAt says how t came out on the way to b. If edge is not nil, b is left for it.
func (fn *function) outcomeAt(t *test, b, edge *ir.Block) outcome {
	from := t.branch
	switch {
	case from == nil && fn.leads(t.v.Block, b):
		return unclear
	case from == nil, from == b && edge == nil, !fn.leads(from, b):
		return unrelated
	}
	takes := func(s *ir.Block) bool {
		if from == b {
			return s == edge
		}
		return s.Index > from.Index && fn.leads(s, b) || s.Index <= from.Index && !s.Loop.Contains(b)
	}
	switch yes, no := takes(from.Succs[0]), takes(from.Succs[1]); {
	case yes && !no:
		return held
	case no && !yes:
		return failed
	case fn.remembered(t):
		return unclear
	}
	return unrelated
}

// remembered reports whether the arms of a branch set a flag or clamp a value, so
// that its outcome still counts after they have met again.
func (fn *function) remembered(t *test) bool {
	yes, no := t.branch.Succs[0], t.branch.Succs[1]
	op, _, _ := t.sides()
	isConstant := func(v *ir.Value) bool { return v.Op == ir.Const }
	for _, b := range fn.Blocks[t.branch.Index+1:] {
		if !fn.leads(t.branch, b) {
			continue
		}
		if slices.ContainsFunc(b.Phis(), func(phi *ir.Value) bool { return fn.tested[phi.ID] && slices.ContainsFunc(phi.Args, isConstant) }) {
			return true
		}
		if fn.leads(yes, b) && fn.leads(no, b) {
			return false
		}
		if op != ir.Eq && op != ir.Ne && slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v.Op == ir.Store }) {
			return true
		}
	}
	return false
}

// counts reports whether t ends a loop by holding the loop's rising counter against
// subject. That limits the counter, and not the subject.
func (fn *function) counts(t *test, subject *ir.Value) bool {
	if t.branch == nil || t.branch.Loop == nil || !isComparison(t.v) {
		return false
	}
	l := t.branch.Loop
	if l.Contains(t.branch.Succs[0]) && l.Contains(t.branch.Succs[1]) {
		return false
	}
	return slices.ContainsFunc(t.v.Args, func(side *ir.Value) bool {
		counter, _ := splitConstant(side)
		if counter != nil && counter.Op == ir.PtrAdd && counter.Args[1].Op == ir.Const {
			counter = counter.Args[0]
		}
		return counter != nil && counter != subject && counter.Op == ir.Phi && counter.Block == l.Header && rises(counter)
	})
}

// returnsAtOnce reports whether b leads to a return with no further branch.
func returnsAtOnce(b *ir.Block) bool {
	for b.Kind == ir.Jump && b.Succs[0].Index > b.Index {
		b = b.Succs[0]
	}
	return b.Kind == ir.Return || b.Kind == ir.Stop
}
