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
	"dspcheck/alias/internal/probe"
	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// The limits on one question. Past them the answer only loses precision.
const (
	maxStates  = 16     // at one block
	maxSteps   = 400000 // of the walk and its prover, in one attempt
	maxInlined = 4000   // values
)

// A Verdict says what holds on every path to a point. Both hold if there is no
// such path, or if both pointers are null.
type Verdict struct {
	Reached bool // some path may lead there
	Equal   bool // the pointers hold the same address
	Apart   bool // the elements that they point to share no byte
}

// Compare judges the two pointers of the probes in f, which must have some.
func Compare(whole Program, f *ir.Func) Verdict {
	f = inlineCallees(whole, f)
	question := question{whole: whole, f: f, probes: probe.Find(f), lastUse: lastUses(f)}
	if len(question.probes) == 0 {
		return Verdict{Equal: true, Apart: true}
	}
	for _, width := range []int{maxStates, 1} {
		w := newWalker(question, width)
		if w.region(nil, w.start()); !w.spent() {
			return w.verdict
		}
	}
	// A state that knows nothing stands for all paths.
	w := newWalker(question, 1)
	for _, at := range w.probes {
		w.observe(w.start(), at)
	}
	return w.verdict
}

// inlineCallees returns a copy of f with small callees inlined.
func inlineCallees(whole Program, f *ir.Func) *ir.Func {
	room := maxInlined
	return ir.Expand(f, func(call *ir.Value) *ir.Func {
		o := call.Callee()
		if o == nil || o.Func == nil || o.Weak || whole.Recursive(o.Func) || o.Func.NumValues > room/4 {
			return nil
		}
		room -= o.Func.NumValues + 1
		return o.Func
	})
}

type question struct {
	whole   Program
	f       *ir.Func
	probes  []*ir.Value // in block order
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
		fixed:    &base{targets: targetSet{outside: true}},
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

// observe adds to the verdict what holds in s at a probe.
func (w *walker) observe(s *state, at *ir.Value) {
	var e [2]extent
	for i, v := range probe.Operands(at) {
		e[i] = extent{w.get(s, v), max(v.Type.Elem.Size, 1)}
	}
	p, q := e[0].value, e[1].value
	w.verdict.Reached = true
	w.verdict.Equal = w.verdict.Equal && w.equal(s, p, q)
	w.verdict.Apart = w.verdict.Apart && (w.isNull(p) || w.isNull(q) || w.disjoint(s, e[0], e[1]))
}
