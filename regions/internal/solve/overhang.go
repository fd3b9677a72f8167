package solve

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/ident"
	"dspcheck/regions/internal/witness"
)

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
	slack := max(7, 3*elementSize(p.pointer.Input.Type))
	switch {
	case !p.named && (!testsLate || !q.readsFirst()), !q.callersAllow(m), q.countsBlocks(), q.readsTerminator(), q.appends(), q.mayBeTested(m):
		return false
	case testsLate && isCharacter(p.pointer.Type) && p.shared():
		return false // a string that ends by itself, and is compared with the pointer that has the length
	case has(func(v *Variable) bool { return v.Ground == witness.Received }):
		return q.testedNext() || q.relatesLength() || q.passesPacket()
	case !q.hi.IsConst() && !q.prover.Prove(q.reach, cr.LE(q.excess(up), cr.Int(slack))):
		return false
	case !q.wins(cr.GE(q.size, cr.Int(roundLength*p.unit))):
		return p.unit == 1 && !p.shared() && q.asksTooLittle() && !q.onlyFixedLengths()
	case q.takesMore():
		return p.named && q.countsOneTooFar()
	case q.allowsTerminator():
		return false
	case testsLate, has(func(v *Variable) bool { return v.Kind == engine.Datum || v.Ground == witness.Guarded }), len(q.settled) > 0:
		return true
	case !q.wins(cr.EQ(q.size, cr.Int(roundLength*p.unit))):
		// A device's memory comes in whole words, and vector code counts on padding for its last load.
		return !q.access.Value.Volatile && !q.loadsVector() && (p.unit == 1 || q.mindsRemainder())
	}
	return q.looksAhead()
}

// allowsTerminator reports whether a function such as snprintf is told in so many
// words that there is room for a terminator after the pair.
func (q *question) allowsTerminator() bool {
	v := q.access.Value
	return v.Op == ir.Touch && v.Int&(ir.TouchTerminated|ir.TouchFull) == ir.TouchTerminated &&
		q.prover.Prove(q.reach, cr.EQ(q.excess(up), cr.Int(1)))
}

// countsBlocks reports whether a loop that goes round once for each of the length
// takes more than an element each time. The length then counts sectors or frames.
func (q *question) countsBlocks() bool {
	l := q.holder.access.Loop
	if l == nil || !l.Finite || q.pair.length.Val.Root != nil || !l.Last.Sub(q.pair.length.Val.E).IsConst() {
		return false
	}
	step, _, affine := q.lo.Affine(l.Counter)
	return affine && step.Interval().Lo > q.pair.unit
}

// readsTerminator reports whether a loop over text reads the character after the last,
// having tested its count first. That is the way to copy or send a string with its terminator.
func (q *question) readsTerminator() bool {
	l := q.access.Loop
	return l != nil && q.depth == 0 && !q.access.Write && isCharacter(q.pair.pointer.Type) && q.lo.Equal(l.Counter.Expr()) &&
		(l.Exact || !q.readsFirst()) && q.prover.Prove(q.reach, cr.LE(q.lo, q.size))
}

func isCharacter(t *ir.Type) bool { return t != nil && strings.TrimPrefix(t.Name, "const ") == "char" }

// appends reports whether the access is a write to the element after the last whenever it is
// reached. The length is then that of a list, which the function is there to make longer.
func (q *question) appends() bool {
	return q.access.Write && q.access.Loop == nil && q.prover.Prove(q.reach, cr.EQ(q.lo, q.size))
}

// mayBeTested reports whether a test of the length may keep out that of m: what it is compared with was not
// understood, or would have to be so large that a sum wraps.
func (q *question) mayBeTested(m cr.Model) bool {
	var small []cr.Cond
	for _, c := range q.outer.Conds() {
		for _, x := range c.E.Vars() {
			switch v := q.describe(x); {
			case q.find(x) != nil || !q.comparesLength(c) || v.Kind == engine.Address:
			case v.From != nil && v.From.Op == ir.Unknown:
				return true
			default:
				small = append(small, cr.LE(x.Expr(), cr.Int(huge)))
			}
		}
	}
	return len(small) > 0 && q.prover.Prove(q.outer.And(small...).Map(m.Eval), never)
}

// loadsVector reports whether the access reads a vector: by an intrinsic, or by assigning one that lies over samples.
func (q *question) loadsVector() bool {
	const vector = 16
	v := q.access.Value
	assigns := (v.Op == ir.Load || v.Op == ir.Copy && v.Name == "") && q.pair.unit > 1 && q.hi.Sub(q.lo).Is(vector)
	return !q.access.Write && (assigns || v.Op == ir.Touch && v.Int&ir.TouchVector != 0)
}

// readsFirst reports whether no exit of the loop compares with the length before the access.
func (q *question) readsFirst() bool {
	a := q.holder.access
	return a.Loop != nil && !slices.ContainsFunc(q.holder.exits(a.Loop), func(b *ir.Block) bool {
		c, ok := q.holder.test(b)
		return ok && b.Index < a.Value.Block.Index && q.comparesLength(c)
	})
}

// takesMore reports whether some loop passes the end of the pair at a round length,
// whatever the data is, or by so much that the length must count larger things, such
// as complex samples. The function then means the pointer to have more.
func (q *question) takesMore() bool {
	p, r := q.pair, q.holder.Result
	round := cr.Model{p.pointer.Address().Rank(): 0, p.length.Val.E.Rank(): roundLength}
	if end := p.length.Val.Root; end != nil {
		round[end.Address().Rank()] = roundLength
	}
	return slices.ContainsFunc(r.Accesses, func(a *engine.Access) bool {
		if a.Loop == nil || !a.Loop.Exact || !r.ClosedForm(a.Hi) {
			return false
		}
		var tolerated int64
		if slices.ContainsFunc(a.Facts.Conds(), func(c cr.Cond) bool { return c.E.Rank() > a.Loop.Counter.Rank() }) {
			tolerated = roundLength / 2 * p.unit
		}
		return slices.ContainsFunc(a.Needs, func(n *engine.Need) bool {
			beyond, known := round.Eval(n.Hi.Sub(p.size())).Const()
			return n.Root == p.pointer && known && beyond > tolerated
		})
	})
}

// asksTooLittle reports whether a function that overruns only short buffers takes
// it on itself to test the length, and so cannot leave that to its callers. A test
// for an empty buffer alone does not show it.
func (q *question) asksTooLittle() bool {
	least := q.leastTested()
	return least > 1 || q.testedNext() || least == 1 && !q.vetted() && slices.ContainsFunc(q.holder.Func.Blocks, func(b *ir.Block) bool {
		c, ok := q.holder.test(b)
		c = c.Map(q.settle)
		return ok && (q.asked(c) > 1 || q.asked(c.Not()) > 1 || q.comparesLength(c) && slices.ContainsFunc(c.E.Vars(), func(x *cr.Sym) bool { return q.describe(x).Kind == engine.Datum }))
	})
}

// vetted reports whether the whole pair has been handed to a function that answers with
// a number, before the access. That may be the test of its length.
func (q *question) vetted() bool {
	access := q.holder.access.Value
	if access.Via != nil {
		return false
	}
	passes := func(call *ir.Value, in *engine.Input) bool {
		return in.Base == nil && slices.ContainsFunc(call.Args, func(a *ir.Value) bool {
			for a.Op == ir.Convert {
				a = a.Args[0]
			}
			return a.Op == ir.Param && int(a.Int) == in.Param
		})
	}
	return slices.ContainsFunc(q.holder.Func.Object.Func.Blocks[:access.Source().Block.Index], func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool {
			return v.Op == ir.Call && v.Type != nil && v.Type.Kind == ir.Int && passes(v, q.pair.pointer.Input) && passes(v, q.pair.length)
		})
	})
}

// asked returns the bytes that c asks the pair to have, or 0.
func (q *question) asked(c cr.Cond) int64 {
	if n, ok := q.size.Sub(c.E.Times(q.pair.unit)).Const(); ok && c.Rel == cr.NonNegative {
		return n
	}
	return 0
}

// leastTested returns the most bytes that a test on the way asks for.
func (q *question) leastTested() int64 {
	var least int64
	for _, c := range q.outer.Conds() {
		least = max(least, q.asked(c))
	}
	return least
}

// testedNext reports whether the first test after the access asks for the bytes that it has just read.
// If those have been stored already and it asks for one more, it is about an optional part that follows.
func (q *question) testedNext() bool {
	b := q.holder.access.Value.Block
	c, ok := q.holder.test(b)
	hi, fixed := q.hi.Const()
	if !ok || !fixed || hi <= 1 {
		return false
	}
	asked := max(q.asked(c), q.asked(c.Not()))
	stores := slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return (v.Op == ir.Store || v.Op == ir.Copy) && objectBehind(v.Args[0]) == nil })
	readsLast := slices.ContainsFunc(q.holder.Accesses, func(a *engine.Access) bool {
		return a.Value.Block == b && a.Root == q.pair.pointer && a.Hi.Is(asked-1)
	})
	return asked >= hi && (!stores || !readsLast)
}

// relatesLength reports whether the way to the access compares the length with something that moves it.
func (q *question) relatesLength() bool {
	return slices.ContainsFunc(q.reach.Conds(), q.comparesLength)
}

func (q *question) comparesLength(c cr.Cond) bool {
	return len(c.E.Vars()) > len(q.size.Vars()) && slices.ContainsFunc(q.size.Vars(), c.E.Mentions)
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
	calls := q.Passed(q.pair.length)
	return len(calls) == 0 || slices.ContainsFunc(calls, func(c Passing) bool {
		const period = 4
		if i := q.pair.length.Param + 1; q.pair.length.Base == nil && i < len(c.Call.Args) && unconverted(c.Call.Args[i]).Op == ir.Unknown {
			return false // a constant from a header that is missing
		}
		return !c.Known || !q.prover.Prove(c.Facts, cr.NE(cr.Mod(c.Value, cr.Int(period)), cr.Int(n%period)))
	})
}

// onlyFixedLengths reports whether the function is called in sight, and always with a constant length that
// does no harm. Its test of the length then tells those few apart, and is not meant for any other.
func (q *question) onlyFixedLengths() bool {
	if q.pair.length.Val.Root != nil {
		return false
	}
	calls := q.Passed(q.pair.length)
	return len(calls) > 0 && !slices.ContainsFunc(calls, func(c Passing) bool {
		return !c.Known || !c.Value.IsConst() || q.wins(cr.EQ(q.pair.length.Val.E, c.Value))
	})
}

// onlyTail reports whether long pairs are overrun too, but none of a round length.
func (q *question) onlyTail() bool {
	round := cr.Int(roundLength * q.pair.unit)
	return q.wins(cr.GE(q.size, round)) && !q.wins(cr.EQ(q.size, round)) && !q.spent()
}

// describePair names the pair, and the design that would allow what the access does.
func (q *question) describePair() *witness.Pair {
	p := q.pair
	if p == nil {
		return nil
	}
	d := &witness.Pair{Pointer: p.pointer.Name, Length: p.length.Name, Tail: q.onlyTail()}
	if _, hi, ok := q.holder.Span(q.holder.access); ok {
		verb := "reads"
		if q.access.Write {
			verb = "writes"
		}
		d.Design = fmt.Sprintf("%s %s[0..%s]", verb, d.Pointer, cr.Floor(hi.Plus(-1), cr.Int(elementSize(p.pointer.Input.Type))))
	}
	return d
}
