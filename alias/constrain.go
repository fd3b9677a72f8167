package alias

import "dspcheck/internal/ir"

// maxCopyWords is the longest copy that is followed word by word. A longer one
// mixes up the members of a structure.
const maxCopyWords = 64

// A builder turns the values of one function into rules.
type builder struct {
	*solver
	f    *function
	phis []*ir.Value
	// Unrolled code repeats itself, so equal rules are made once. The key has
	// no other node if the rule has to make one.
	made map[ruleKey]nodeID
	// step holds n for a node that adding multiples of n bytes does not change.
	step map[nodeID]int64
	// traced marks the values that take has followed to their object.
	traced []bool
}

type ruleKey struct {
	from nodeID
	rule rule
}

func (s *solver) constrain(f *function) {
	b := builder{solver: s, f: f, made: map[ruleKey]nodeID{}, step: map[nodeID]int64{}, traced: make([]bool, f.NumValues)}
	casts := false
	for _, block := range f.Blocks {
		for _, v := range block.Values {
			b.node(v)
			b.effect(v)
			b.markTaken(v)
			casts = casts || isCast(v)
		}
		if v := block.Control; v != nil {
			b.take(v)
			if block.Kind == ir.Return {
				b.flow(b.word(v), f.result)
			}
		}
	}
	for _, phi := range b.phis {
		for _, arg := range phi.Args {
			b.flow(b.word(arg), f.nodes[phi.ID])
		}
	}
	if casts {
		for _, v := range exposedPointers(f.Func) {
			b.flow(b.node(v), sink)
		}
	}
}

// distrust makes unseen code of f, whose rules may be incomplete: all that it is given or names escapes.
func (s *solver) distrust(f *function) {
	f.runsUnseen, f.written = true, append(f.written, unknown)
	s.add(f.result, outside)
	for _, n := range f.nodes {
		if n > sink {
			s.flow(n, sink)
		}
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if f.nodes[v.ID] = none; v.Object != nil {
				o := s.object(v.Object)
				o.taken = true
				s.escape(o)
			}
		}
	}
}

// node returns the node of v, or none if v is no pointer.
func (b *builder) node(v *ir.Value) nodeID {
	if b.f.nodes[v.ID] == none && isPointer(v) {
		b.f.nodes[v.ID] = b.pointer(v)
	}
	return b.f.nodes[v.ID]
}

// word returns what the bits of v point to if they are taken for a pointer.
func (b *builder) word(v *ir.Value) nodeID {
	switch {
	case isPointer(v):
		return b.node(v)
	case isZero(v), v.Op == ir.Undef, v.Type != nil && v.Type.Kind == ir.Float:
		return empty
	}
	return unknown
}

func (b *builder) pointer(v *ir.Value) nodeID {
	switch v.Op {
	case ir.Const:
		if v.Int == 0 {
			return empty
		}
	case ir.Undef:
		return empty
	case ir.Addr:
		n := b.addressOf(b.object(v.Object))
		if !b.doubtful[v.Object] {
			return n
		}
		either := b.newNode()
		b.flow(n, either)
		b.add(either, outside)
		return either
	case ir.Alloc:
		o := b.object(v.Object)
		o.owner = b.f.Name
		if v.Via != nil {
			o.owner = v.Via.Callee
		}
		return b.addressOf(o)
	case ir.Phi:
		b.phis = append(b.phis, v)
		return b.newNode()
	case ir.Convert:
		return b.word(v.Args[0])
	case ir.PtrAdd:
		return b.sum(v)
	case ir.Member:
		return b.derive(b.word(v.Args[0]), confine, v.Int)
	case ir.Load:
		return b.derive(b.word(v.Args[0]), load, width(v))
	case ir.Call:
		return b.newNode()
	case ir.Data:
		// A library function such as strchr may return a pointer into an argument.
		n := b.newNode()
		b.add(n, outside)
		for _, arg := range v.Args {
			b.addRule(b.node(arg), rule{stepped, n, 1})
		}
		return n
	}
	return unknown
}

// sum tells a member's offset, which counts bytes, from an index. All indices
// are alike, which keeps a walking pointer from visiting each element in turn.
func (b *builder) sum(v *ir.Value) nodeID {
	base, count := b.word(v.Args[0]), v.Args[1]
	switch {
	case isZero(count):
		return base
	case v.Args[0].Op == ir.Const:
		return unknown
	case b.step[base] != 0 && v.Int%b.step[base] == 0 && (count.Op != ir.Const || max(v.Int, -v.Int) > 1):
		return base
	case count.Op == ir.Const && max(v.Int, -v.Int) == 1:
		return b.derive(base, plus, count.Int*v.Int)
	}
	n := b.derive(base, stepped, v.Int)
	b.step[n] = v.Int
	return n
}

// derive returns a node that holds what a rule makes of another.
func (b *builder) derive(from nodeID, kind ruleKind, n int64) nodeID {
	if from == empty || from == unknown {
		return from
	}
	key := ruleKey{from, rule{kind: kind, n: n}}
	if b.made[key] == none {
		b.made[key] = b.newNode()
		b.addRule(from, rule{kind, b.made[key], n})
	}
	return b.made[key]
}

func (b *builder) addOnce(from nodeID, r rule) {
	if key := (ruleKey{from, r}); b.made[key] == none {
		b.made[key] = r.other
		b.addRule(from, r)
	}
}

// noteWrite records that the function writes at the address p.
func (b *builder) noteWrite(p *ir.Value) {
	if r := root(p); r.Op == ir.Alloc && r.Object.Storage == ir.Local {
		b.f.writtenOwn = append(b.f.writtenOwn, b.word(p))
	} else {
		b.f.written = append(b.f.written, b.word(p))
	}
}

func (b *builder) write(at, what nodeID, width int64) {
	if what != empty {
		b.addOnce(at, rule{store, what, width})
	}
}

// effect adds the rules for what v does to memory and to other functions.
func (b *builder) effect(v *ir.Value) {
	if v.Op == ir.Store || v.Op == ir.Copy || v.Op == ir.Fill || v.Op == ir.Touch && v.Int&ir.TouchWrite != 0 {
		b.noteWrite(v.Args[0])
	}
	switch v.Op {
	case ir.Load:
		// An integer may be a pointer in disguise, and is followed no further.
		if !isPointer(v) && b.word(v) == unknown {
			b.addOnce(b.word(v.Args[0]), rule{load, sink, width(v)})
		}
	case ir.Store:
		b.write(b.word(v.Args[0]), b.word(v.Args[1]), width(v.Args[1]))
	case ir.Copy:
		b.copy(b.word(v.Args[0]), b.word(v.Args[1]), length(v.Args[2]))
	case ir.Fill:
		b.write(b.word(v.Args[0]), b.word(v.Args[1]), length(v.Args[2]))
	case ir.Touch:
		if v.Int&ir.TouchWrite != 0 {
			b.write(b.word(v.Args[0]), unknown, length(v.Args[1]))
		}
	case ir.Call:
		b.call(v)
	case ir.Havoc, ir.Unknown:
		b.f.runsUnseen = b.f.runsUnseen || v.Op == ir.Havoc
		for _, arg := range v.Args {
			b.flow(b.node(arg), sink)
		}
	}
}

func (b *builder) copy(to, from nodeID, size int64) {
	word := wordSize(b.f.Unit)
	if size <= 0 || size > maxCopyWords*word {
		b.write(to, b.derive(from, load, size), size)
		return
	}
	for at := int64(0); at < size; at += word {
		n := min(word, size-at)
		b.write(b.derive(to, plus, at), b.derive(b.derive(from, plus, at), load, n), n)
	}
}

func (b *builder) call(v *ir.Value) {
	c := &call{Value: v, caller: b.f, result: b.node(v)}
	if c.result == none {
		c.result = sink
	}
	for _, arg := range v.Args[1:] {
		c.args = append(c.args, b.word(arg))
	}
	b.calls = append(b.calls, c)
	if f := v.Args[0]; f.Op == ir.Addr && f.Object.Design != nil && f.Object.Design.Model {
		b.obey(c, f.Object.Design)
	} else if callee := v.Callee(); callee != nil && !b.doubtful[v.Args[0].Object] {
		b.bind(c, b.object(callee))
	} else {
		b.addRule(b.word(v.Args[0]), rule{kind: invoke, n: int64(len(b.calls) - 1)})
	}
}

// markTaken notes the objects whose addresses v uses for more than an access.
func (b *builder) markTaken(v *ir.Value) {
	args := v.Args
	if v.Op == ir.Load || v.Op == ir.Store || v.Op == ir.Call || isOffset(v) {
		args = args[1:]
	}
	for _, arg := range args {
		b.take(arg)
	}
}

func (b *builder) take(v *ir.Value) {
	for isOffset(v) {
		if b.traced[v.ID] {
			return
		}
		b.traced[v.ID] = true
		v = v.Args[0]
	}
	if v.Op == ir.Addr || v.Op == ir.Alloc {
		b.object(v.Object).taken = true
	}
}

// isOffset reports whether v points into the same object as its first operand.
func isOffset(v *ir.Value) bool { return v.Op != ir.Phi && v.DerivedFrom() != nil }

// maxOffsets bounds the search for a root, since unrolled code makes long chains.
const maxOffsets = 16

// root returns a pointer that v is offset from, or v.
func root(v *ir.Value) *ir.Value {
	for i := 0; i < maxOffsets && isOffset(v); i++ {
		v = v.Args[0]
	}
	return v
}

func width(v *ir.Value) int64 {
	if v.Type == nil || v.Type.Size <= 0 {
		return anyWidth
	}
	return v.Type.Size
}

func length(v *ir.Value) int64 {
	if v.Op != ir.Const || v.Int <= 0 {
		return anyWidth
	}
	return v.Int
}
