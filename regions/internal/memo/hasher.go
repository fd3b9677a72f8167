package memo

import (
	"cmp"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/internal/snapshot"
)

// A hasher writes down the content of one owner after another, and makes parts of what each holds.
type hasher struct {
	own     *parts
	outside func(snapshot.Pointer) (part, bool)
	err     error

	owner  *owner
	writer snapshot.Writer
	others table
	// Positions are numbered as they are met. So a digest tells which of them are equal, as a macro's are.
	places    map[place]int
	positions []*ir.Pos
	files     []string
}

// A place is a position whose file has a number.
type place [5]int32

func (h *hasher) begin(o *owner) *hasher {
	h.owner, h.others, h.places = o, table{}, make(map[place]int, len(o.values))
	h.positions, h.files = h.positions[:0], h.files[:0]
	h.writer = snapshot.Writer{Form: snapshot.Plain, Namer: h, Data: h.writer.Data[:0]}
	return h
}

func (h *hasher) finish() []byte {
	h.err, h.owner.positions = cmp.Or(h.err, h.writer.Err), slices.Clone(h.positions)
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
	if b := snapshot.As[ir.Block](p); b != nil && b.Index < len(o.blocks) && o.blocks[b.Index] == b {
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
		if i = len(h.positions); i == 0 {
			o.first = pos.Line
		}
		h.places[key], h.positions = i, append(h.positions, pos)
		o.first, o.last = min(o.first, pos.Line), max(o.last, pos.Line)
	}
	return snapshot.Label{Index: i}
}

func (*hasher) Rank(snapshot.Pointer) uint64 { return 0 }
