// Package paths compares two pointers at one point of a function, path by path.
//
// It answers the question of Martena and San Pietro, "Alias Analysis by Means of
// a Model Checker", but runs the function on symbols where they enumerate
// addresses, so the cost does not grow with the size of an array.
//
// A pointer is a base plus a polynomial offset. Each path has its own state: the
// values, the known cells of memory and the conditions that held on the way.
// States stay apart at a join, which is how two pointers that are set crosswise
// in the arms of an if are seen to differ. Only when there are too many are the
// most similar merged. A loop is run from a few generalised states until they
// cover all that comes back to its header (see [head]). Small callees are
// inlined. What a path does not know, such as the target of a parameter or the
// effect of another call, comes from the analysis of the whole program.
//
// As there, pointers are taken to stay with their objects, so pointers into
// different objects are never equal. Memory that is not volatile is taken to be
// left alone by interrupts.
package paths

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/internal/pointsto"
)

// The limits on one question. Past them the answer only loses precision.
const (
	maxStates  = 16      // at one block
	maxSteps   = 3000000 // of the walk and its prover, in one attempt
	maxInlined = 4000    // values
)

// A Verdict says what holds on every path to a point. Both hold if there is no
// such path, or if both pointers are null.
type Verdict struct {
	Reached bool // some path may lead there
	Equal   bool // the pointers hold the same address
	Apart   bool // the elements that they point to share no byte
}

// Compare evaluates the pointer terms p and q when control reaches the value at
// of f. Their parameters are the operands of that value.
func Compare(whole *pointsto.Result, f *ir.Func, at *ir.Value, p, q *ir.Term) Verdict {
	f, at = inlineCallees(whole, f, at)
	if at == nil {
		return Verdict{Equal: true, Apart: true}
	}
	question := question{whole: whole, f: f, at: at, p: p, q: q, lastUse: lastUses(f)}
	for _, width := range []int{maxStates, 1} {
		w := newWalker(question, width)
		if w.region(nil, w.start()); !w.spent() {
			return w.verdict
		}
	}
	// A state that knows nothing stands for all paths.
	w := newWalker(question, 1)
	w.observe(w.start())
	return w.verdict
}

// inlineCallees returns a copy of f with small callees inlined, and the copy of
// at, which is nil if inlining shows that it cannot be reached.
func inlineCallees(whole *pointsto.Result, f *ir.Func, at *ir.Value) (*ir.Func, *ir.Value) {
	room := maxInlined
	g := ir.Expand(f, func(call *ir.Value) *ir.Func {
		o := call.Callee()
		if o == nil || o.Func == nil || o.Weak || whole.Recursive(o.Func) || o.Func.NumValues > room/4 {
			return nil
		}
		room -= o.Func.NumValues + 1
		return o.Func
	})
	for _, b := range g.Blocks {
		if i := slices.IndexFunc(b.Values, func(v *ir.Value) bool { return v.Origin == at }); i >= 0 {
			return g, b.Values[i]
		}
	}
	return g, nil
}

type question struct {
	whole   *pointsto.Result
	f       *ir.Func
	at      *ir.Value
	p, q    *ir.Term
	lastUse []int
}

// A walker makes one attempt at a question.
type walker struct {
	question
	width   int // the states that a block may have
	prover  cr.Prover
	steps   int
	clock   int64 // dates symbols and bases
	statics map[*ir.Object]*base
	fixed   *base // of null and of fixed addresses
	verdict Verdict
}

func newWalker(q question, width int) *walker {
	return &walker{
		question: q,
		width:    width,
		statics:  map[*ir.Object]*base{},
		fixed:    &base{targets: pointsto.Set{Outside: true}},
		verdict:  Verdict{Equal: true, Apart: true},
	}
}

func (w *walker) spent() bool { return w.steps+w.prover.Steps() > maxSteps }

func (w *walker) start() *state {
	s := &state{values: map[*ir.Value]value{}}
	for _, p := range w.f.Params {
		s.values[p] = w.arbitrary(p)
	}
	return s
}

// observe adds to the verdict what holds in s.
func (w *walker) observe(s *state) {
	s = s.clone()
	w.verdict.Reached = true
	p, okP := w.term(s, w.p)
	q, okQ := w.term(s, w.q)
	if !okP || !okQ {
		return
	}
	w.verdict.Equal = w.verdict.Equal && w.equal(s, p, q)
	w.verdict.Apart = w.verdict.Apart &&
		(w.isNull(p) || w.isNull(q) || w.disjoint(s, extent{p, elemSize(w.p.Type)}, extent{q, elemSize(w.q.Type)}))
}

func elemSize(pointer *ir.Type) int64 { return max(pointer.Elem.Size, 1) }

// term evaluates t, unless that reads through a null pointer.
func (w *walker) term(s *state, t *ir.Term) (v value, ok bool) {
	args := make([]value, len(t.Args))
	for i, a := range t.Args {
		if args[i], ok = w.term(s, a); !ok {
			return value{}, false
		}
	}
	switch t.Op {
	case ir.Const:
		return value{n: cr.Int(t.Int)}, true
	case ir.Param:
		return w.get(s, w.at.Args[t.Int]), true
	case ir.Addr:
		return w.address(t.Object), true
	case ir.PtrAdd:
		return args[0].plus(args[1].n.Times(t.Int)), !w.isNull(args[0])
	case ir.Load:
		targets := func() pointsto.Set { return w.whole.Eval(t, w.at.Args, nil) }
		return w.load(s, args[0], t.Type, targets), !w.isNull(args[0])
	}
	n, ok := polynomial(t.Op, args[0].n, args[1].n)
	return value{n: n}, ok
}
