package memory

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

// A page has no tags while all of its bytes are clean.
type page struct {
	bytes []byte
	tags  []cell.Tag
	epoch int
}

// makePage returns the page with the given index for writing, creating it if need be.
func (m *Memory) makePage(o *Object, index int64) *page {
	old := o.page(index)
	if old != nil && old.epoch == m.epoch {
		return old
	}
	if o.epoch != m.epoch {
		o.near, o.far, o.epoch = slices.Clone(o.near), maps.Clone(o.far), m.epoch
		m.meter.Steps -= int64(len(o.near)/8 + len(o.far))
	}
	if o.passing() {
		m.visited = append(m.visited, o)
	}
	start := index << pageBits
	p := &page{bytes: make([]byte, min(pageSize, o.Size-start)), epoch: m.epoch}
	m.meter.Allocated(int64(len(p.bytes)) + 64)
	if uint64(index) < nearPages {
		if missing := int(index) + 1 - len(o.near); missing > 0 {
			o.near = append(o.near, make([]*page, missing)...)
			m.meter.Allocated(8 * int64(missing))
		}
		o.near[index] = p
	} else {
		if o.far == nil {
			o.far = map[int64]*page{}
		}
		o.far[index] = p
	}
	if old != nil {
		copy(p.bytes, old.bytes)
		p.tags = slices.Clone(old.tags)
		m.meter.Allocated(8 * int64(len(p.tags)))
		return p
	}
	m.setTags(p, 0, int64(len(p.bytes)), o.Blank)
	if o.image != nil {
		m.copyImage(p, o.image, start)
	}
	return p
}

// setTags tags the bytes from lo up to hi, as far as they are in the page.
func (m *Memory) setTags(p *page, lo, hi int64, t cell.Tag) {
	lo, hi = max(lo, 0), min(hi, int64(len(p.bytes)))
	if p.tags == nil {
		if t == 0 || lo >= hi {
			return
		}
		p.tags = make([]cell.Tag, len(p.bytes))
		m.meter.Allocated(8 * int64(len(p.tags)))
	}
	for i := lo; i < hi; i++ {
		p.tags[i] = t
	}
}

func (m *Memory) copyImage(p *page, image *ir.Image, start int64) {
	if start >= 0 && start < int64(len(image.Bytes)) {
		copy(p.bytes, image.Bytes[start:])
	}
	first, _ := slices.BinarySearchFunc(image.Pointers, start-m.PointerSize+1, func(r ir.Reloc, at int64) int { return cmp.Compare(r.At, at) })
	for _, r := range image.Pointers[first:] {
		at := r.At - start
		if at >= int64(len(p.bytes)) {
			break
		}
		for i := max(at, 0); i < min(at+m.PointerSize, int64(len(p.bytes))); i++ {
			p.bytes[i] = byte(r.Offset >> (8 * (i - at)))
		}
		m.setTags(p, at, at+m.PointerSize, m.Global(r.Target).Whole)
	}
	m.meter.Steps -= int64(len(image.Holes))
	for _, h := range image.Holes {
		m.setTags(p, h.Start-start, h.End-start, cell.Poison)
	}
}

// Read returns up to eight bytes and their joint tag.
func (m *Memory) Read(o *Object, at, size int64) (uint64, cell.Tag) {
	p, i := o.page(at>>pageBits), at&(pageSize-1)
	if p == nil || i+size > int64(len(p.bytes)) {
		return m.readBytes(o, at, size)
	}
	var t cell.Tag
	if p.tags != nil {
		t = p.tags[i]
		for _, u := range p.tags[i+1 : i+size] {
			if u != t {
				return m.readBytes(o, at, size)
			}
		}
	}
	switch b := p.bytes[i:]; size {
	case 1:
		return uint64(b[0]), t
	case 2:
		return uint64(binary.LittleEndian.Uint16(b)), t
	case 4:
		return uint64(binary.LittleEndian.Uint32(b)), t
	case 8:
		return binary.LittleEndian.Uint64(b), t
	}
	return m.readBytes(o, at, size)
}

func (m *Memory) readBytes(o *Object, at, size int64) (n uint64, t cell.Tag) {
	if o.image == nil && o.page(at>>pageBits) == nil && o.page((at+size-1)>>pageBits) == nil {
		return 0, o.Blank
	}
	for i := range size {
		p, j := m.makePage(o, (at+i)>>pageBits), (at+i)&(pageSize-1)
		n |= uint64(p.bytes[j]) << (8 * i)
		var u cell.Tag
		if p.tags != nil {
			u = p.tags[j]
		}
		switch {
		case i == 0 || u == t:
			t = u
		case (t | u).Has(cell.ViewBits):
			t = cell.Poison
		default:
			t = cell.Mix(t, u)
		}
	}
	return n, t
}

// Write stores the low bytes of n.
func (m *Memory) Write(o *Object, at, size int64, n uint64, t cell.Tag) {
	p, i := o.page(at>>pageBits), at&(pageSize-1)
	if p == nil || p.epoch != m.epoch {
		p = m.makePage(o, at>>pageBits)
	}
	if room := pageSize - i; size > room {
		m.Write(o, at+room, size-room, n>>(8*room), t)
		size = room
	}
	switch b := p.bytes[i : i+size]; size {
	case 4:
		binary.LittleEndian.PutUint32(b, uint32(n))
	case 8:
		binary.LittleEndian.PutUint64(b, n)
	default:
		for j := range b {
			b[j] = byte(n >> (8 * j))
		}
	}
	if t != 0 || p.tags != nil {
		m.setTags(p, i, i+size, t)
	}
}

// Put stores a scalar, without judging the access.
func (m *Memory) Put(o *Object, at int64, typ cell.Scalar, c cell.Value) {
	if typ.Class == cell.Opaque {
		m.Fill(o, at, at+int64(typ.Size), 0, cell.Poison)
		return
	}
	if c.T.Has(cell.ViewBits) && typ.Spare != 0 && (c.N < -1<<(typ.Bits()-1) || c.N > max(1<<(typ.Bits()-1)-1, min(m.ObjectOf(c).Size, 1<<typ.Bits()-1))) {
		c.T |= cell.Poison // too far out for a pointer to hold
	}
	m.Write(o, at, int64(typ.Size), typ.Encode(c), c.T)
}

// reset gives every byte of o the value zero and the tag t.
func (m *Memory) reset(o *Object, t cell.Tag) {
	for p := range o.pages {
		m.meter.Bytes -= int64(len(p.bytes) + 8*len(p.tags) + 64)
	}
	m.meter.Bytes -= 8 * int64(len(o.near))
	o.near, o.far, o.image, o.Blank = nil, nil, nil, t
}

// pages yields the pages of o that exist, in no fixed order.
func (o *Object) pages(yield func(*page) bool) {
	for _, p := range o.near {
		if p != nil && !yield(p) {
			return
		}
	}
	for _, p := range o.far {
		if !yield(p) {
			return
		}
	}
}

// MaxBlock is the longest run of bytes that is set or copied one by one. The
// whole object becomes poison instead of a longer one.
const MaxBlock = 1 << 22

// Fill sets the bytes from lo up to hi, which are in the object.
func (m *Memory) Fill(o *Object, lo, hi int64, b byte, t cell.Tag) {
	o.Written = true
	switch {
	case b == 0 && lo <= 0 && hi >= o.Size && o.Size > pageSize:
		m.reset(o, t)
	case hi-lo > MaxBlock:
		m.reset(o, cell.Poison)
	default:
		m.meter.Steps -= (hi - lo) / 16
		for lo < hi {
			p, i := m.makePage(o, lo>>pageBits), lo&(pageSize-1)
			n := min(hi-lo, pageSize-i)
			for j := range n {
				p.bytes[i+j] = b
			}
			m.setTags(p, i, i+n, t)
			lo += n
		}
	}
}
