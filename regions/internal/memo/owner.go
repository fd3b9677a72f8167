package memo

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/internal/snapshot"
)

// An owner is something that stays or changes as a whole: a unit's settings, a type, an
// object, a function's head, a body, or a sealed result. Whatever a record points to is
// named as the part of an owner.
type owner struct {
	// digest covers its content, and that of the owners that it points to.
	digest digest
	number int32 // in the catalogue, counted from 1; 0 if it is no part of the program
	// positions are its different ones, which lie from the first line to the last.
	first, last int32
	positions   []*ir.Pos
	// Its parts are numbered from its values on, through its blocks, to the others.
	*code
	parts []snapshot.Pointer
}

// code is what only a body or an outline has.
type code struct {
	values []*ir.Value // of a body, by ID
	blocks []*ir.Block

	// Of a copy with others inlined: where its parts are, and the owners that it points to.
	index   *parts
	sources []*owner
	// Of an outline: for each of its values, the digest of the body that it is in.
	homes []digest
}

var noCode code

func newOwner(parts ...snapshot.Pointer) *owner { return &owner{code: &noCode, parts: parts} }

// A part is one of the pointers, or positions, of an owner.
type part struct {
	owner *owner
	index int
}

func (o *owner) part(i int) (snapshot.Pointer, bool) {
	switch {
	case i < 0 || i >= o.firstOther()+len(o.parts):
		return snapshot.Pointer{}, false
	case i < len(o.values):
		return snapshot.To(o.values[i]), o.values[i] != nil
	case i < o.firstOther():
		return snapshot.To(o.blocks[i-len(o.values)]), true
	}
	return o.parts[i-o.firstOther()], true
}

func (o *owner) firstOther() int { return len(o.values) + len(o.blocks) }

func (o *owner) holds(v *ir.Value) bool {
	return uint(v.ID) < uint(len(o.values)) && o.values[v.ID] == v
}

func (o *owner) place(pos *ir.Pos) (part, bool) {
	if pos.Line < o.first || pos.Line > o.last {
		return part{}, false
	}
	i := slices.IndexFunc(o.positions, func(own *ir.Pos) bool { return own.Line == pos.Line && *own == *pos })
	return part{o, i}, i >= 0
}

// parts tells what pointers are parts of. The values in blocks are found through their block.
type parts struct {
	blocks map[*ir.Block]*owner
	others map[snapshot.Pointer]part
}

func newParts() *parts { return &parts{map[*ir.Block]*owner{}, map[snapshot.Pointer]part{}} }

func (index *parts) add(o *owner, p snapshot.Pointer) part {
	added := part{o, o.firstOther() + len(o.parts)}
	index.others[p], o.parts = added, append(o.parts, p)
	return added
}

func (index *parts) find(p snapshot.Pointer) (part, bool) {
	if v := snapshot.As[ir.Value](p); v != nil {
		if in := index.blocks[v.Block]; in != nil && in.holds(v) {
			return part{in, int(v.ID)}, true
		}
	} else if b := snapshot.As[ir.Block](p); b != nil {
		if in := index.blocks[b]; in != nil {
			return part{in, len(in.values) + b.Index}, true
		}
	}
	found, ok := index.others[p]
	return found, ok
}

// newBody returns the owner of the values and blocks of f, which has no digest yet.
func newBody(f *ir.Func, index *parts) *owner {
	o := &owner{code: &code{values: make([]*ir.Value, f.NumValues), blocks: f.Blocks}}
	for _, p := range f.Params {
		o.values[p.ID], index.others[snapshot.To(p)] = p, part{o, int(p.ID)}
	}
	for _, b := range f.Blocks {
		index.blocks[b] = o
		for _, v := range b.Values {
			o.values[v.ID] = v
		}
	}
	return o
}

// newCopy returns the owner of a function that ir.Expand has made, or nil if it cannot have one.
func (c *catalogue) newCopy(f *ir.Func) *owner {
	index := newParts()
	o := newBody(f, index)
	index.add(o, snapshot.To(f))
	h := hasher{own: index, outside: c.parts.find}
	h.begin(o).body(f)
	o.digest, o.index, o.sources = h.others.digestWith(h.finish()), index, h.others.list
	if h.err != nil {
		return nil
	}
	return o
}

// A table numbers the owners that some bytes point to.
type table struct {
	list    []*owner
	numbers map[*owner]int
}

func (t *table) number(o *owner) int {
	// Most tables are short.
	const searched = 8
	if i := slices.Index(t.list[:min(len(t.list), searched)], o); i >= 0 {
		return i
	}
	i, ok := t.numbers[o]
	if ok {
		return i
	}
	if i, t.list = len(t.list), append(t.list, o); i >= searched {
		if t.numbers == nil {
			t.numbers = map[*owner]int{}
		}
		t.numbers[o] = i
	}
	return i
}

func (t *table) digestWith(data []byte) digest { return digestOf(t.appendDigests(data)) }

func (t *table) appendDigests(data []byte) []byte {
	for _, o := range t.list {
		data = append(data, o.digest[:]...)
	}
	return data
}
