package origin

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// A walk answers one question.
type walk struct {
	*world
	steps int
	known map[question]Origin
	open  map[topic]bool // the values and cells that it is in the middle of
	// testing lists the tests whose other operands it is in the middle of. They do not narrow those.
	testing []*test
	vetoes  int // the received values that a test has left nothing of
	// surveying is not nil in a walk over all the stores to a member, and holds the members that it has met.
	surveying map[key]Origin
}

type question struct {
	v *ir.Value
	site
	under *test // the innermost that is left out
}

// A topic is a value, or a cell behind one as it is before some other value.
type topic struct {
	v, before *ir.Value
	frame     *frame
	offset    int64
	depth     int
}

// A site is the point of a function that a value is asked about for.
type site struct {
	fn *function
	// The value is taken at the end of block, or just before the value before, and
	// goes on from there to use. The tests that lead to either apply.
	block, use *ir.Block
	before     *ir.Value
	edge       *ir.Block // the successor that block is left for, or nil
	frame      *frame    // nil if any caller will do
	// left says that the value is left in memory, so the tests that follow apply too.
	left bool
}

// at returns the site just before v, on the way to s.
func (s site) at(v *ir.Value) site {
	s.block, s.before, s.edge = v.Block, v, nil
	return s
}

// arriving returns the site on the edge that gives phi its argument i.
func (s site) arriving(phi *ir.Value, i int) site {
	s.block, s.before, s.edge = phi.Block.Preds[i], nil, phi.Block
	return s
}

// A frame is a call that the walk has gone into.
type frame struct {
	call   *ir.Value
	caller site
	depth  int
}

func enter(call *ir.Value, from site) *frame {
	f := &frame{call, from.at(call), 1}
	if from.frame != nil {
		f.depth += from.frame.depth
	}
	return f
}

func (p *world) newWalk() *walk {
	return &walk{world: p, known: map[question]Origin{}, open: map[topic]bool{}}
}

func (w *walk) spent() bool {
	w.steps++
	return w.steps > budget.OriginSteps
}

// affords charges for looking through a list, and reports whether the budget covers it.
func (w *walk) affords(entries int) bool {
	const perStep = 8
	w.steps += entries / perStep
	return w.steps <= budget.OriginSteps
}

// value returns the origin of the integer v, within the tests on the way to the site.
func (w *walk) value(v *ir.Value, at site) Origin {
	if !isInteger(v) {
		return Origin{}
	}
	if v.Op == ir.Const {
		return fixed(constantOf(v))
	}
	at.before = nil
	asked := question{v: v, site: at}
	if len(w.testing) > 0 {
		asked.under = w.testing[len(w.testing)-1]
	}
	if o, ok := w.known[asked]; ok {
		return o
	}
	about := topic{v: v, frame: at.frame}
	if w.open[about] {
		return none
	}
	if w.spent() {
		return Origin{}
	}
	w.open[about] = true
	o := w.compute(v, at)
	if at.fn.same[v.ID] == v || v.Op != ir.Convert {
		o = w.narrow(o, at.fn.same[v.ID], at)
	}
	delete(w.open, about)
	if o.Kind != pending {
		w.known[asked] = o
	}
	return o
}

func (w *walk) compute(v *ir.Value, at site) Origin {
	switch {
	case v.Op == ir.Convert:
		return converted(w.value(v.Args[0], at), v.Type)
	case isArithmetic(v):
		return combined(v, w.value(v.Args[0], at), w.value(v.Args[1], at))
	case v.Op == ir.PtrDiff:
		return w.remaining(v.Args[0], at)
	case v.Op == ir.Phi:
		return w.phi(v, at)
	case v.Op == ir.Param:
		return w.param(v, at)
	case v.Op == ir.Load:
		if o, ok := w.register(v, at.fn); ok {
			return o
		}
		if o, ok := w.tally(v, at); ok {
			return o
		}
		return converted(w.content(v.Args[0], spot{typ: v.Type, load: v}, at.at(v)), v.Type)
	case v.Op == ir.Call:
		return w.result(v, at)
	case v.Op == ir.StrLen:
		return w.textLength(v, at)
	case v.Op == ir.Data && v.Int == ir.DataDigits:
		return printed(w.value(v.Args[0], at), v)
	case v.Op == ir.Data && v.Int == ir.DataReceived:
		return libraryResult(v, v.Name)
	case v.Op == ir.Data && v.Name == "fread" && v.Args[2].Op == ir.Const:
		return countOf(v, v.Name, v.Args[2].Int)
	case v.Op == ir.Data && len(v.Args) == 1 && split(v.Name).swapsBytes():
		return swapped(w.value(v.Args[0], at), v.Type)
	case v.Op == ir.Undef:
		return none
	}
	return Origin{}
}

func converted(o Origin, t *ir.Type) Origin {
	if o.Kind == Unknown || o.Kind == pending {
		return o
	}
	var cut bool
	o.Range, cut = wrap(o.Range, t)
	o.Wrapped = o.Wrapped || cut
	return o
}

// combined returns the origin of the arithmetic v on operands from a and b.
func combined(v *ir.Value, a, b Origin) Origin {
	if v.Op == ir.Or && (a.Kind == Received) != (b.Kind == Received) && a.Kind != Fixed && b.Kind != Fixed {
		// Bytes are being put together, and one is enough to go by.
		return either(a, b)
	}
	if v.Op == ir.Sub && a.extent && b.Kind != Fixed {
		a.Range.Lo, a.Tied = 0, true
		return a
	}
	if a.Kind == Unknown || b.Kind == Unknown || a.Kind == pending || b.Kind == pending {
		return Origin{}
	}
	o, other := a, b
	if b.Kind > a.Kind {
		o, other = b, a
	}
	tied := other.Kind != Fixed && (a.Tied || b.Tied)
	if tied && v.Op != ir.Add && v.Op != ir.Or || other.Kind != Fixed && (a.Kind != b.Kind || v.Op == ir.Sub) || o.field && cutsField(v, b) {
		return Origin{}
	}
	r, cut := arithmetic(v, a.Range, b.Range)
	if tied {
		// Each may be at its greatest only while the other is at its least.
		first, _ := arithmetic(v, a.Range, point(b.Range.Lo))
		second, _ := arithmetic(v, point(a.Range.Lo), b.Range)
		r, o.Tied, o.Spanned = first.Union(second), true, a.Spanned || b.Spanned
	}
	if isEmpty(r) {
		return Origin{}
	}
	o.Range, o.Wrapped = r, a.Wrapped || b.Wrapped || cut
	o.Framed, o.Tested, o.extent = a.Framed || b.Framed, a.Tested || b.Tested, o.extent && other.Kind == Fixed
	return o
}

// cutsField reports whether v takes some bits of a register, other than its low byte or half.
func cutsField(v *ir.Value, operand Origin) bool {
	whole := operand.Range == point(0xff) || operand.Range == point(0xffff)
	return v.Op == ir.And && !whole || v.Op == ir.Shr || v.Op == ir.Div || v.Op == ir.Rem
}

// swapped returns the origin of a value with its bytes reversed.
func swapped(o Origin, t *ir.Type) Origin {
	if o.Kind != Received || o.Tested && o.Range.Hi < 0xff {
		return Origin{}
	}
	o.Range = cr.TypeRange(min(t.Bits, (magnitude(o.Range)+15)/16*16, maxBits), false).Meet(rangeOf(t))
	return o
}

func (w *walk) phi(v *ir.Value, at site) Origin {
	if l := v.Block.Loop; l != nil && l.Header == v.Block {
		if step, ok := w.growth(v, at); ok {
			return w.counter(l, w.start(v, at), step, []*ir.Value{v}, at)
		}
	}
	o := none
	for i, a := range v.Args {
		o = either(o, w.value(a, at.arriving(v, i)))
	}
	return o
}

func (w *walk) param(p *ir.Value, at site) Origin {
	return w.passed(p, at, w.given(p, at), func(arg *ir.Value, from site) Origin { return converted(w.value(arg, from), p.Type) })
}

// passed asks about what the callers pass for p. Outside is the answer for callers that are not in the program.
func (w *walk) passed(p *ir.Value, at site, outside Origin, ask func(arg *ir.Value, from site) Origin) Origin {
	through := func(call *ir.Value, from site) Origin {
		if int(p.Int)+1 >= len(call.Args) {
			return Origin{}
		}
		return ask(call.Args[p.Int+1], from).then(call.Pos, "it is passed to "+at.fn.Name)
	}
	if at.frame != nil {
		return through(at.frame.call, at.frame.caller)
	}
	calls := w.calls(at.fn.Object.Linked().Func)
	if len(calls) == 0 || outside.Kind == Received && designed(at.fn) {
		return outside
	}
	o := none
	for _, c := range calls[:min(len(calls), budget.OriginWays)] {
		if o = either(o, through(c.v, c.site())); o.isWhole() {
			break
		}
	}
	return o
}

func (w *walk) result(call *ir.Value, at site) Origin {
	if len(w.bodies(call)) == 0 {
		return w.unseenResult(call, at)
	}
	return w.returned(call, at, func(result *ir.Value, from site) Origin { return converted(w.value(result, from), call.Type) })
}

// returned asks about each value that the call may return.
func (w *walk) returned(call *ir.Value, at site, ask func(result *ir.Value, from site) Origin) Origin {
	o := none
	for callee, inside := range w.callees(call, at) {
		for _, b := range callee.Blocks {
			if b.Kind == ir.Return && b.Control != nil {
				o = either(o, ask(b.Control, site{fn: callee, block: b, use: b, frame: inside}).then(call.Pos, callee.Name+" returns it"))
			}
		}
	}
	if o.Kind == pending {
		return Origin{}
	}
	return o
}

// callees yields the functions that the walk may go into at a call.
func (w *walk) callees(call *ir.Value, at site) func(func(*function, *frame) bool) {
	return func(yield func(*function, *frame) bool) {
		inside, bodies := enter(call, at), w.bodies(call)
		for _, f := range bodies[:min(len(bodies), budget.OriginWays)] {
			if inside.depth > budget.OriginDepth || w.spent() || !yield(w.function(f), inside) {
				return
			}
		}
	}
}
