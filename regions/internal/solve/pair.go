package solve

import (
	"fmt"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/ident"
	"dspcheck/regions/internal/witness"
)

// A pair is a pointer and an input that says where its elements end. Nothing
// declares it, so it counts only against overruns of a few shapes that no
// function is meant to have: see [question.breaksPair].
type pair struct {
	pointer *engine.Root
	length  *engine.Input // an integer, or a pointer to the end
	unit    int64         // the bytes that one of length stands for
	// named says that the parameters' names and order make the pair. Otherwise a
	// loop of the function walks just so far.
	named bool
}

// pairs returns those of a function.
func pairs(r *engine.Result) []pair {
	var list []pair
	for _, in := range r.Summary.Inputs {
		if in.Val.Root == nil || in.Type.Elem != nil && in.Type.Elem.Kind == ir.Struct {
			continue
		}
		if length := namedLength(r, in); length != nil {
			p := pair{pointer: in.Val.Root, length: length, unit: elementSize(in.Type), named: true}
			if slices.Contains(ident.Words(length.Name), "bytes") {
				p.unit = 1
			}
			list = append(list, p)
		} else if length := walkedLength(r, in); length != nil {
			list = append(list, pair{pointer: in.Val.Root, length: length, unit: elementSize(in.Type)})
		}
	}
	return list
}

// The words in the name of a length, those that only qualify one, and those of an end.
var (
	lengthWords = []string{"len", "length", "size", "sz", "count", "cnt", "bytes", "nbytes", "buflen", "bufsize", "bufsz", "datalen", "n", "num"}
	fillerWords = []string{"w", "u", "ul", "us", "x", "max", "block", "data", "buf", "buffer", "total", "samples", "of"}
	endWords    = []string{"end", "limit"}
)

// namedLength returns the parameter that goes with the pointer p, as in (buf, len),
// (dst, src, n) and (p, end).
func namedLength(r *engine.Result, p *engine.Input) *engine.Input {
	if p.Base != nil {
		return nil
	}
	adjacent := true
	for _, in := range r.Summary.Inputs {
		if in.Base != nil || in.Param <= p.Param {
			continue
		}
		words := ident.Words(in.Name)
		among := func(list []string) func(string) bool {
			return func(w string) bool { return slices.Contains(list, w) }
		}
		if in.Type.Kind == ir.Pointer {
			if adjacent && slices.ContainsFunc(words, among(endWords)) && elementSize(in.Type) == elementSize(p.Type) {
				return in
			}
			adjacent = false
			continue
		}
		// Of two pointers, src_len is about one.
		own := !slices.ContainsFunc(words, func(w string) bool { return !among(slices.Concat(lengthWords, fillerWords, ident.Words(p.Name)))(w) })
		if slices.ContainsFunc(words, among(lengthWords)) && (own || adjacent && !slices.Contains(words, "bits") && !slices.Contains(words, "bit")) {
			return in
		}
		break
	}
	return nil
}

// walkedLength returns the input up to which some loop walks all the elements of p.
func walkedLength(r *engine.Result, p *engine.Input) *engine.Input {
	for _, a := range r.Accesses {
		for _, n := range a.Needs {
			if x := n.Hi.Over(elementSize(p.Type)).Sym(); a.Loop != nil && n.Root.Input == p && n.Lo.Is(0) && x != nil && x.Kind() == cr.KindVar {
				return r.Var(x).Input
			}
		}
	}
	return nil
}

// size returns the bytes of the pair.
func (p pair) size() cr.Expr {
	if end := p.length.Val.Root; end != nil {
		return end.Address().Sub(p.pointer.Address())
	}
	return p.length.Val.E.Times(p.unit)
}

// Paired returns the accesses of r that go through the pointer of a pair, and whose
// region does not plainly end within its length.
func Paired(r *engine.Result) []*engine.Access {
	var list []*engine.Access
	for _, p := range pairs(r) {
		beyond := func(n *engine.Need) bool { return n.Hi.Sub(p.size()).Interval().Hi > 0 }
		for _, a := range r.Accesses {
			if base, _ := a.Root.Base(); base == p.pointer && !a.Limited && (p.named || a.Loop != nil && !a.Loop.Exact) &&
				(a.Verdict == engine.Unproved || slices.ContainsFunc(a.Needs, beyond)) {
				list = append(list, a)
			}
		}
	}
	return list
}

// paired returns the limit that a pair of the outermost function puts on root.
func (s *solver) paired(f *frame, root *engine.Root) (bound, bool) {
	if f.caller != nil || f.access.Limited {
		return bound{}, false
	}
	for _, p := range pairs(f.Result) {
		if p.pointer == root {
			return bound{limit: limit{size: p.size(), holder: f, root: root, pair: &p}}, true
		}
	}
	return bound{}, false
}

// has reports whether v is one of the two.
func (p *pair) has(v *Variable) bool {
	return p != nil && v.frame.caller == nil && (v.Input == p.length || v.Input == p.pointer.Input)
}

// A length that any unrolling and any header is small against, and that leaves no remainder.
const roundLength = 192

// breaksPair reports whether an access that can pass the end of a pair is a defect,
// and not a sign that the function asks for more than its length: x[0..n+taps-2],
// a terminator after n characters, or a header whose presence the callers see to.
func (q *question) breaksPair(m cr.Model) bool {
	p := q.pair
	has := func(is func(*Variable) bool) bool {
		return slices.ContainsFunc(q.vars, func(v *Variable) bool { return v.Role == Index && !v.owed() && is(v) })
	}
	testsLate := has(func(v *Variable) bool { return v.Kind == engine.Counter && v.Ground == witness.Guarded })
	slack := max(8, 3*elementSize(p.pointer.Input.Type))
	switch {
	case !p.named && !testsLate, !q.callersAllow(m):
		return false
	case has(func(v *Variable) bool { return v.Ground == witness.Received }):
		return q.leastTested() > 0 || q.relatesLength()
	case !q.prover.Prove(q.reach, cr.LE(q.excess(up), cr.Int(slack))):
		return false
	case !q.wins(cr.GE(q.size, cr.Int(roundLength/4*p.unit))):
		// Only short buffers are overrun: a test of the length asks for too little.
		return q.leastTested() > 1 && p.unit == 1
	case testsLate, has(func(v *Variable) bool { return v.Kind == engine.Datum || v.Ground == witness.Guarded }), len(q.settled) > 0:
		return true
	case !q.wins(cr.EQ(q.size, cr.Int(roundLength*p.unit))):
		return p.unit == 1 || q.mindsRemainder()
	}
	return q.countsOneTooFar() || q.looksAhead()
}

// leastTested returns the greatest length that a branch on the way asks for.
func (q *question) leastTested() int64 {
	var least int64
	for _, v := range q.vars {
		if !q.pair.has(v) {
			continue
		}
		for _, t := range q.testsOf(v) {
			if n, ok := q.size.Sub(t.E.Times(q.pair.unit)).Const(); ok {
				least = max(least, n/q.pair.unit)
			}
		}
	}
	return least
}

// relatesLength reports whether the way to the access compares the length with something that moves it.
func (q *question) relatesLength() bool {
	return slices.ContainsFunc(q.reach.Conds(), func(c cr.Cond) bool {
		return len(c.E.Vars()) > len(q.size.Vars()) && slices.ContainsFunc(q.size.Vars(), c.E.Mentions)
	})
}

// mindsRemainder reports whether the function has code for a length that is not
// round. Without any, a kernel may well be meant for multiples of its step.
func (q *question) mindsRemainder() bool {
	return slices.ContainsFunc(q.holder.Accesses, func(a *engine.Access) bool {
		base, _ := a.Root.Base()
		return base == q.pair.pointer && a.Lo.Find(func(s *cr.Sym) bool {
			return s.Kind() == cr.KindFloor && slices.ContainsFunc(q.size.Vars(), s.Arg(0).Mentions)
		}) != nil
	})
}

// countsOneTooFar reports whether the access is p[i], for i from 0 up to and including the length.
// A polynomial of degree n has that many coefficients.
func (q *question) countsOneTooFar() bool {
	l := q.access.Loop
	return l != nil && q.depth == 0 && q.lo.Equal(l.Counter.Expr().Times(q.pair.unit)) && len(q.pair.length.Name) > 1 &&
		q.prover.Prove(q.reach, cr.LE(q.lo, q.size))
}

// looksAhead reports whether the access is to a byte that only some data asks for,
// such as the one after an escape. In text it is the terminator.
func (q *question) looksAhead() bool {
	l, element := q.holder.access.Loop, q.pair.pointer.Type
	return l != nil && element != nil && element.Size == 1 && !element.Signed && !slices.Contains(ident.Words(element.Name), "char") &&
		slices.ContainsFunc(q.outer.Conds(), func(c cr.Cond) bool { return c.Rel == cr.Zero && c.E.Rank() > l.Counter.Rank() })
}

// callersAllow reports whether some caller may pass a length with the remainder of that in m.
func (q *question) callersAllow(m cr.Model) bool {
	n, known := m.Eval(q.pair.length.Val.E).Const()
	if q.Public || !known || q.pair.length.Val.Root != nil {
		return true
	}
	calls := q.Callers()
	return len(calls) == 0 || slices.ContainsFunc(calls, func(c *engine.Call) bool {
		const period = 4
		passed, ok := c.Passes(q.pair.length)
		return !ok || !q.prover.Prove(c.Facts, cr.NE(cr.Mod(passed.E, cr.Int(period)), cr.Int(n%period)))
	})
}

// describePair names the pair, and the design that would allow what the access does.
func (q *question) describePair() *witness.Pair {
	p := q.pair
	if p == nil {
		return nil
	}
	d := &witness.Pair{Pointer: p.pointer.Name, Length: p.length.Name}
	if _, hi, ok := q.holder.Span(q.holder.access); ok {
		verb := "reads"
		if q.access.Write {
			verb = "writes"
		}
		d.Design = fmt.Sprintf("%s %s[0..%s]", verb, d.Pointer, cr.Floor(hi.Plus(-1), cr.Int(elementSize(p.pointer.Input.Type))))
	}
	return d
}
