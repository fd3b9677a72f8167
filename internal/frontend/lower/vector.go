package lower

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// An intrinsic is a call of a Helium or Neon function that the unit does not
// declare. Its name says all that matters: vldrhq_gather_offset_z_s32 is the
// mnemonic vldrhq, the modifiers gather, offset and z, and the lane type s32.
type intrinsic struct {
	*libraryCall
	mnemonic  string
	modifiers []string
	lane      *ctype // of the result or of what is stored, if the name says
}

var (
	intrinsicName = regexp.MustCompile(`^v[a-z0-9]+(_[a-z0-9]+)*$`)
	laneSuffix    = regexp.MustCompile(`^(s|u|p|f|bf)(8|16|32|64)$`)
	// transfer matches the loads and stores. The third group is the number of vectors
	// that are interleaved, or the letter for the width of a lane in memory.
	transfer = regexp.MustCompile(`^v(ld|st)(r?)([1-4bhwd])(q?)$`)
	// maker matches the intrinsics that need no vector to work on.
	maker = regexp.MustCompile(`^v(dupq?|movq?|mvnq|create|createq|[id]w?dupq|uninitializedq|ctp(8|16|32|64)q|pnot)$`)
	// longShift matches Helium's shifts of scalars.
	longShift = regexp.MustCompile(`^(asrl|lsll|(sqrshr|sqshl|srshr|uqrshl|uqshl|urshr)l?(_sat48)?)$`)

	laneWidths = map[string]int64{"b": 1, "h": 2, "w": 4, "d": 8}
	laneOps    = map[string]ir.Op{"vadd": ir.Add, "vsub": ir.Sub, "vmul": ir.Mul}
)

// fullVector is the size of a vector whose mnemonic ends in q. Neon's others have half as much.
const fullVector = 16

// callVector lowers a call if it is one of an intrinsic.
func (f *function) callVector(name string, args []operand, pos ir.Pos) (operand, bool) {
	if f.guessed(name) == "" || slices.ContainsFunc(args, func(a operand) bool { return a.v == nil }) {
		return operand{}, false
	}
	name = strings.TrimPrefix(name, "__arm_")
	c := intrinsic{libraryCall: &libraryCall{function: f, name: name, pos: pos, given: args}}
	if longShift.MatchString(name) && len(args) == 2 && numeric(args[0].t) {
		t := f.promoted(args[0].t)
		return operand{t: t, v: c.op(ir.Data, t, 0), pos: pos}, true
	}
	if !intrinsicName.MatchString(name) {
		return operand{}, false
	}
	words := strings.Split(name, "_")
	c.mnemonic, c.modifiers = words[0], words[1:]
	if i := slices.IndexFunc(c.modifiers, laneSuffix.MatchString); i >= 0 {
		c.lane = f.laneType(c.modifiers[i])
	}
	if m := transfer.FindStringSubmatch(c.mnemonic); m != nil && len(args) > 0 {
		return c.transfer(m[1] == "st", m[3], m[4] == "q"), true
	}
	if !maker.MatchString(c.mnemonic) && !slices.ContainsFunc(args, isVector) {
		return operand{}, false
	}
	return c.compute(), true
}

// isVector reports whether x is a vector, or a structure that starts with some.
func isVector(x operand) bool {
	t := x.t
	if r := t.record; r != nil && len(r.members) == 1 && r.members[0].t.Kind == ir.Array {
		t = r.members[0].t.elem
	}
	return t.lane != nil
}

func (u *unit) laneType(suffix string) *ctype {
	m := laneSuffix.FindStringSubmatch(suffix)
	bits, _ := strconv.ParseInt(m[2], 10, 64)
	t := u.unsigned(bits / 8)
	if m[1] != "u" {
		// Only unsigned lanes can be offsets, so of the others just the size matters.
		t = t.variant()
		t.Signed, t.Name = true, suffix
	}
	return t
}

func (c intrinsic) has(modifier string) bool { return slices.Contains(c.modifiers, modifier) }

// vectorType returns the type of the vector that the intrinsic gives or stores.
// Like is a lane type to fall back on.
func (c intrinsic) vectorType(like *ctype) *ctype {
	size := int64(fullVector)
	if !strings.HasSuffix(c.mnemonic, "q") {
		size /= 2
	}
	lane := cmp.Or(c.lane, like)
	if lane == nil || lane.Size <= 0 || lane.Size > size {
		lane = c.laneType("s8")
	}
	if strings.HasPrefix(c.mnemonic, "vmull") || strings.HasPrefix(c.mnemonic, "vmovl") || strings.HasPrefix(c.mnemonic, "vshll") {
		lane = c.laneType("s" + strconv.FormatInt(min(16*lane.Size, 64), 10))
	}
	return vectorOf(lane, size)
}

// laneOfArg returns the lane type of an argument, or nil if it is missing or no vector.
func (c intrinsic) laneOfArg(i int) *ctype {
	if i < 0 || i >= len(c.given) {
		return nil
	}
	return c.given[i].t.lane
}

// compute lowers an intrinsic that is no load or store. What it gives is taken for a
// vector even where it is a sum of lanes: either way nothing is known of it.
func (c intrinsic) compute() operand {
	if bits, ok := strings.CutPrefix(c.mnemonic, "vctp"); ok && len(c.given) == 1 {
		n, _ := strconv.ParseInt(strings.TrimSuffix(bits, "q"), 10, 64)
		return c.tailPredicate(n / 8)
	}
	x := c.unknownOperand(c.vectorType(c.laneOfArg(slices.IndexFunc(c.given, isVector))), vectorCause, c.pos)
	// The predicated forms leave some lanes as they were, or undefined.
	if !c.has("m") && !c.has("x") && len(c.given) > 0 {
		x.lanes = c.computedLanes(x.t)
	}
	for _, a := range c.given {
		if a.t.Kind == ir.Pointer && (x.lanes == nil || !c.has("wb")) {
			// A carry, or a start that moves on.
			place := c.deref(a)
			c.assign(place, c.unknownOperand(place.t, vectorCause, c.pos))
		}
	}
	return x
}

func (c intrinsic) computedLanes(t *ctype) *lanes {
	first, base := c.given[0], strings.TrimSuffix(c.mnemonic, "q")
	op, elementwise := laneOps[base]
	switch {
	case !t.hasLanes():
	case (base == "vdup" || base == "vmov") && first.t.Kind == ir.Int:
		return new(c.lanesOf(first))
	case len(c.given) != 2:
	case elementwise:
		return c.combineLanes(op, first, c.given[1], t)
	case base == "vshl" && c.has("n"):
		return c.combineLanes(ir.Shl, first, c.given[1], t)
	case base == "vidup" || base == "vddup":
		step := c.cast(c.given[1], c.ptrdiff)
		if base == "vddup" {
			step = c.negate(step)
		}
		if first.t.Kind != ir.Pointer {
			return c.ramp(first, step, t.laneCount())
		}
		if !c.has("wb") {
			return nil
		}
		start := c.deref(first)
		l := c.ramp(c.read(start), step, t.laneCount())
		c.assign(start, c.laneAt(*l, c.number(t.laneCount(), c.pos)))
		return l
	}
	return nil
}

// tailPredicate lowers vctp, which enables as many lanes of the given size as its argument says.
func (c intrinsic) tailPredicate(size int64) operand {
	word := c.unsigned(4)
	count := c.least(c.cast(c.given[0], word), c.cast(c.number(fullVector/size, c.pos), word))
	bytes := c.arithmetic(ir.Mul, c.cast(count, c.ptrdiff), c.number(size, c.pos), c.pos)
	t := c.unsigned(2).named(predicateType)
	return operand{t: t, v: c.op(ir.Data, t, 0), pos: c.pos, lanes: &lanes{bytes, bytes, bytes}}
}

// transfer lowers a load or a store. Shape is the third group of the pattern.
func (c intrinsic) transfer(store bool, shape string, full bool) operand {
	p, flags := c.given[0], int64(ir.TouchAll|ir.TouchVector)
	if store {
		flags |= ir.TouchWrite
	}
	scattered := c.has("gather") || c.has("scatter")
	if p.t.Kind != ir.Pointer || c.has("base") {
		p = c.unknownOperand(c.pointerTo(c.basic(cc.Char)), cmp.Or(causeOf(p), vectorCause), c.pos, p)
	}
	if c.has("wb") && c.given[0].t.Kind == ir.Pointer {
		addresses := c.deref(c.given[0])
		c.assign(addresses, c.unknownOperand(addresses.t, vectorCause, c.pos))
	}
	width, resized := laneWidths[shape]
	like := p.t.elem
	if resized || scattered {
		// The second argument is the offsets or what is stored, with as many lanes as are moved.
		like = cmp.Or(c.laneOfArg(1), c.laneType("s"+strconv.FormatInt(8*max(width, 1), 10)))
	}
	t := c.vectorType(like)
	vectors := int64(1)
	if !resized {
		width = t.lane.Size
		vectors, _ = strconv.ParseInt(shape, 10, 64)
		if n, err := strconv.ParseInt(strings.TrimPrefix(c.name[strings.LastIndexByte(c.name, '_')+1:], "x"), 10, 64); err == nil {
			vectors = n // vld1q_f32_x2
		}
	}
	count := c.activeLanes(t, full)
	if scattered {
		c.scatter(p, count, t, width, flags)
	} else {
		c.op(ir.Touch, nil, flags, p.v, c.convert(c.arithmetic(ir.Mul, count, c.number(vectors*width, c.pos), c.pos), c.size))
	}
	if store {
		return operand{t: c.void, pos: c.pos}
	}
	x := c.unknownOperand(t, vectorCause, c.pos)
	if !scattered && vectors == 1 && count.v.Op == ir.Const && count.v.Int == t.laneCount() {
		x.lanes = c.tableLanes(p.v, t, width, c.pos)
	}
	return x
}

// activeLanes returns how many lanes of a vector, from the first on, a transfer moves.
func (c intrinsic) activeLanes(t *ctype, full bool) operand {
	all := c.cast(c.number(t.laneCount(), c.pos), c.ptrdiff)
	switch {
	case c.has("lane") || c.has("dup"):
		return c.cast(c.number(1, c.pos), c.ptrdiff)
	case !full || !c.has("z") && !c.has("p"):
		return all
	}
	last := c.given[len(c.given)-1]
	size := c.number(t.lane.Size, c.pos)
	if last.lanes == nil {
		last.t = t // so that a plain number is not taken for lanes
	}
	bytes := c.lanesOf(last).first
	count := c.arithmetic(ir.Div, c.arithmetic(ir.Add, bytes, c.number(t.lane.Size-1, c.pos), c.pos), size, c.pos)
	// Whatever the predicate, no more than a vector is moved.
	return c.cast(c.least(c.cast(count, c.size), c.cast(all, c.size)), c.ptrdiff)
}

// scatter touches the bytes from the lowest to the highest of count lanes, each width bytes wide.
// They are outside an object exactly if one of the lanes is.
func (c intrinsic) scatter(p, count operand, t *ctype, width, flags int64) {
	if len(c.given) < 2 || c.has("base") {
		c.op(ir.Touch, nil, flags, p.v, c.bytes(width))
		return
	}
	l, scale := c.lanesOf(operand{t: t, lanes: c.given[1].lanes, pos: c.pos}), int64(1)
	if c.has("shifted") {
		scale = width
	}
	moved, done := c.newBlock(), c.newBlock()
	c.branch(c.truth(count), moved, done)
	c.start(moved)
	if count.v.Op != ir.Const || count.v.Int != t.laneCount() {
		l.last = c.laneAt(l, c.arithmetic(ir.Sub, count, c.number(1, c.pos), c.pos))
	}
	low, high := c.least(l.first, l.last), c.greatest(l.first, l.last)
	if t.lane.Size < c.ptrdiff.Size {
		// A narrow lane that went below zero has wrapped to the top of its range.
		high = c.choose(c.compare(ir.Lt, low, c.number(0, c.pos), c.pos).v, c.unknownLane(c.pos), high)
		low = c.greatest(low, c.cast(c.number(0, c.pos), c.ptrdiff))
	}
	span := c.arithmetic(ir.Mul, c.arithmetic(ir.Sub, high, low, c.pos), c.number(scale, c.pos), c.pos)
	start := c.emitInt(ir.PtrAdd, p.t, scale, c.pos, p.v, low.v)
	c.op(ir.Touch, nil, flags, start, c.convert(c.arithmetic(ir.Add, span, c.number(width, c.pos), c.pos), c.size))
	c.start(done)
}
