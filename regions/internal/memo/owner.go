package memo

import (
	"cmp"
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
	number int // in the catalogue, counted from 1; 0 if it is no part of the program

	values []*ir.Value // of a body, by ID; they are its first parts
	parts  []snapshot.Pointer
	// positions are its different ones, which lie from the first line to the last.
	positions   []*ir.Pos
	first, last int32

	// Of a copy with others inlined: where its parts are, and the owners that it points to.
	index   parts
	sources []*owner
	// Of an outline: for each of its values, the digest of the body that it is in.
	homes []digest
}

// A part is one of the pointers, or positions, of an owner.
type part struct {
	owner *owner
	index int
}

func (o *owner) part(i int) (snapshot.Pointer, bool) {
	switch {
	case i < 0 || i >= len(o.values)+len(o.parts):
		return snapshot.Pointer{}, false
	case i < len(o.values):
		return snapshot.To(o.values[i]), o.values[i] != nil
	}
	return o.parts[i-len(o.values)], true
}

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
type parts map[snapshot.Pointer]part

func (index parts) add(o *owner, p snapshot.Pointer) part {
	added := part{o, len(o.values) + len(o.parts)}
	index[p], o.parts = added, append(o.parts, p)
	return added
}

func (index parts) find(p snapshot.Pointer) (part, bool) {
	if v := snapshot.As[ir.Value](p); v != nil && v.Block != nil {
		if in, ok := index[snapshot.To(v.Block)]; ok && in.owner.holds(v) {
			return part{in.owner, int(v.ID)}, true
		}
	}
	found, ok := index[p]
	return found, ok
}

// newBody returns the owner of the values and blocks of f, which has no digest yet.
func newBody(f *ir.Func, index parts) *owner {
	o := &owner{values: make([]*ir.Value, f.NumValues), parts: make([]snapshot.Pointer, 0, len(f.Blocks)+len(f.Loops))}
	for _, p := range f.Params {
		o.values[p.ID], index[snapshot.To(p)] = p, part{o, int(p.ID)}
	}
	for _, b := range f.Blocks {
		index.add(o, snapshot.To(b))
		for _, v := range b.Values {
			o.values[v.ID] = v
		}
	}
	return o
}

// newCopy returns the owner of a function that ir.Expand has made, or nil if it cannot have one.
func (c *catalogue) newCopy(f *ir.Func) *owner {
	index := parts{}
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

// A hasher writes down the content of one owner after another, and makes parts of what each holds.
type hasher struct {
	own     parts
	outside func(snapshot.Pointer) (part, bool)
	err     error

	owner  *owner
	writer snapshot.Writer
	others table
	// Positions are numbered as they are met. So a digest tells which of them are equal, as a macro's are.
	places map[place]int
	files  []string
}

// A place is a position whose file has a number.
type place [5]int32

func (h *hasher) begin(o *owner) *hasher {
	h.owner, h.others, h.places, h.files = o, table{}, make(map[place]int, len(o.values)), h.files[:0]
	h.writer = snapshot.Writer{Form: snapshot.Plain, Namer: h, Data: h.writer.Data[:0]}
	return h
}

func (h *hasher) finish() []byte {
	h.err = cmp.Or(h.err, h.writer.Err)
	return h.writer.Data
}

func (h *hasher) body(f *ir.Func) {
	snapshot.Write(&h.writer, f)
	snapshot.WriteEach(&h.writer, f.Params)
	snapshot.WriteEach(&h.writer, f.Blocks)
	for _, b := range f.Blocks {
		snapshot.WriteEach(&h.writer, b.Values)
	}
}

// root leaves out of a unit its code, and out of a function its body.
func (h *hasher) root(p snapshot.Pointer) {
	w := &h.writer
	if t := snapshot.As[ir.Type](p); t != nil {
		snapshot.Write(w, t)
	} else if o := snapshot.As[ir.Object](p); o != nil {
		snapshot.Write(w, o)
	} else if u := snapshot.As[ir.Unit](p); u != nil {
		settings := *u
		settings.Funcs, settings.Objects, settings.Gaps, settings.DesignErrors = nil, nil, nil, nil
		snapshot.Write(w, &settings)
	} else if f := snapshot.As[ir.Func](p); f != nil {
		head := *f
		head.Blocks, head.Loops, head.NumValues, head.Params = nil, nil, 0, nil
		for _, param := range f.Params {
			head.Params = append(head.Params, &ir.Value{Name: param.Name, Type: param.Type})
		}
		snapshot.Write(w, &head)
	}
}

func (h *hasher) Name(p snapshot.Pointer) (snapshot.Label, bool) {
	o := h.owner
	if v := snapshot.As[ir.Value](p); v != nil && o.holds(v) {
		return snapshot.Label{Index: int(v.ID)}, true
	}
	if b := snapshot.As[ir.Block](p); b != nil && o.values != nil && b.Index < len(o.parts) && o.parts[b.Index] == p {
		return snapshot.Label{Index: len(o.values) + b.Index}, true
	}
	if found, ok := h.outside(p); ok {
		return snapshot.Label{Owner: 1 + h.others.number(found.owner), Index: found.index}, true
	}
	if isOwner(p) {
		h.err = errStray
		return snapshot.Label{}, true
	}
	h.own.add(o, p)
	return snapshot.Label{}, false
}

func (h *hasher) Place(pos *ir.Pos) snapshot.Label {
	file := slices.Index(h.files, pos.File)
	if file < 0 {
		file, h.files = len(h.files), append(h.files, pos.File)
	}
	o, key := h.owner, place{int32(file), pos.Line, pos.Col, pos.EndLine, pos.EndCol}
	i, known := h.places[key]
	if !known {
		if i = len(o.positions); i == 0 {
			o.first = pos.Line
		}
		h.places[key], o.positions = i, append(o.positions, pos)
		o.first, o.last = min(o.first, pos.Line), max(o.last, pos.Line)
	}
	return snapshot.Label{Index: i}
}

func (*hasher) Rank(snapshot.Pointer) uint64 { return 0 }
