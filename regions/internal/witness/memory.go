package witness

import (
	"cmp"
	"encoding/binary"
	"slices"

	"dspcheck/internal/ir"
)

const (
	pageBits  = 8
	pageSize  = 1 << pageBits
	nearPages = 1 << 16 // kept in a slice; the rest are in a map
	// far is the limit of an object that has no known size, in both directions.
	far = 1 << 61
)

// An object is one instance of a variable or block, or the memory behind an
// input pointer. Its pages come into being when they are written.
type object struct {
	whole   tag  // the view of all of it
	checked bool // every access takes the slow path
	written bool
	changed bool // written in this round
	// A stain is a tag for all that is loaded between two offsets.
	stain            tag
	stainLo, stainHi int64
	near             []*page
	far              map[int64]*page

	blank   tag       // of a byte never written: 0, poison or unset
	image   *ir.Image // of the bytes never written, or nil for zeros
	preset  bool      // its initialiser is not all zeros
	content content   // what unset bytes stand for

	decl      *ir.Object // nil behind an input pointer
	size      int64      // or far
	sizeTag   tag
	readOnly  bool
	escaped   bool    // a function without a body may hold its address
	place     *place  // of its address; see placeOfObject
	source    *source // of its samples
	elsewhere bool    // the result of an unknown call, which may be any escaped object
	spans     []span
	members   map[memberKey]tag
}

// A content is a kind of memory that comes from outside.
type content uint8

const (
	samples  content = iota // data throughout
	settings                // a global whose value is not known: arrays are data, the rest is inputs
	mixed                   // behind a pointer that no design names: fields are inputs, the rest is data
)

// A page has no tags while all of its bytes are clean.
type page struct {
	bytes []byte
	tags  []tag
}

// A view is an object as a pointer may use it.
type view struct {
	lo, hi int64 // the bytes that every limit allows
	obj    *object
	member *ir.Value // that narrowed it last, or nil
	start  int64     // of that member
	parent tag       // the view that was narrowed
	based  *binding  // the parameter that the pointer came through, if restrict matters
}

func (m *machine) addView(v view) tag {
	if len(m.views) == maxViews {
		m.stop(overBudget)
		return 0
	}
	m.allocated(64)
	m.views = append(m.views, v)
	return viewTag(len(m.views) - 1)
}

func (m *machine) objectOf(p cell) *object { return m.views[p.t.view()].obj }

// newObject gives o its view. A negative size is not known.
func (m *machine) newObject(o *object, size int64) *object {
	v := view{hi: size, obj: o}
	if size < 0 {
		v.lo, v.hi = -far, far
	}
	o.size, o.whole = v.hi, m.addView(v)
	o.checked = o.checked || m.probe != nil
	m.objects = append(m.objects, o)
	m.allocated(256)
	return o
}

func (o *object) page(index int64) *page {
	if uint64(index) < uint64(len(o.near)) {
		return o.near[index]
	}
	if o.far == nil {
		return nil
	}
	return o.far[index]
}

// makePage returns the page with the given index, creating it if need be.
func (m *machine) makePage(o *object, index int64) *page {
	if p := o.page(index); p != nil {
		return p
	}
	start := index << pageBits
	p := &page{bytes: make([]byte, min(pageSize, o.size-start))}
	m.allocated(int64(len(p.bytes)) + 64)
	if uint64(index) < nearPages {
		if missing := int(index) + 1 - len(o.near); missing > 0 {
			o.near = append(o.near, make([]*page, missing)...)
			m.allocated(8 * int64(missing))
		}
		o.near[index] = p
	} else {
		if o.far == nil {
			o.far = map[int64]*page{}
		}
		o.far[index] = p
	}
	m.setTags(p, 0, int64(len(p.bytes)), o.blank)
	if o.image != nil {
		m.copyImage(p, o.image, start)
	}
	return p
}

// setTags tags the bytes from lo up to hi, as far as they are in the page.
func (m *machine) setTags(p *page, lo, hi int64, t tag) {
	lo, hi = max(lo, 0), min(hi, int64(len(p.bytes)))
	if p.tags == nil {
		if t == 0 || lo >= hi {
			return
		}
		p.tags = make([]tag, len(p.bytes))
		m.allocated(8 * int64(len(p.tags)))
	}
	for i := lo; i < hi; i++ {
		p.tags[i] = t
	}
}

func (m *machine) copyImage(p *page, image *ir.Image, start int64) {
	if start >= 0 && start < int64(len(image.Bytes)) {
		copy(p.bytes, image.Bytes[start:])
	}
	first, _ := slices.BinarySearchFunc(image.Pointers, start-m.pointerSize+1, func(r ir.Reloc, at int64) int { return cmp.Compare(r.At, at) })
	for _, r := range image.Pointers[first:] {
		at := r.At - start
		if at >= int64(len(p.bytes)) {
			break
		}
		for i := max(at, 0); i < min(at+m.pointerSize, int64(len(p.bytes))); i++ {
			p.bytes[i] = byte(r.Offset >> (8 * (i - at)))
		}
		m.setTags(p, at, at+m.pointerSize, m.global(r.Target).whole)
	}
	m.steps -= int64(len(image.Holes))
	for _, h := range image.Holes {
		m.setTags(p, h.Start-start, h.End-start, poison)
	}
}

// read returns up to eight bytes and their joint tag.
func (m *machine) read(o *object, at, size int64) (uint64, tag) {
	p, i := o.page(at>>pageBits), at&(pageSize-1)
	if p == nil || i+size > int64(len(p.bytes)) {
		return m.readBytes(o, at, size)
	}
	var t tag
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

func (m *machine) readBytes(o *object, at, size int64) (n uint64, t tag) {
	if o.image == nil && o.page(at>>pageBits) == nil && o.page((at+size-1)>>pageBits) == nil {
		return 0, o.blank
	}
	for i := range size {
		p, j := m.makePage(o, (at+i)>>pageBits), (at+i)&(pageSize-1)
		n |= uint64(p.bytes[j]) << (8 * i)
		var u tag
		if p.tags != nil {
			u = p.tags[j]
		}
		switch {
		case i == 0 || u == t:
			t = u
		case (t | u).has(viewBits):
			t = poison
		default:
			t = mix(t, u)
		}
	}
	return n, t
}

// write stores the low bytes of n.
func (m *machine) write(o *object, at, size int64, n uint64, t tag) {
	p, i := o.page(at>>pageBits), at&(pageSize-1)
	if p == nil {
		p = m.makePage(o, at>>pageBits)
	}
	if room := pageSize - i; size > room {
		m.write(o, at+room, size-room, n>>(8*room), t)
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

// reset gives every byte of o the value zero and the tag t.
func (m *machine) reset(o *object, t tag) {
	for p := range o.pages {
		m.memory -= int64(len(p.bytes) + 8*len(p.tags) + 64)
	}
	m.memory -= 8 * int64(len(o.near))
	o.near, o.far, o.image, o.blank = nil, nil, nil, t
}

// pages yields the pages of o that exist, in no fixed order.
func (o *object) pages(yield func(*page) bool) {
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

// maxBlock is the longest run of bytes that is set or copied one by one. The
// whole object becomes poison instead of a longer one.
const maxBlock = 1 << 22

// fill sets the bytes from lo up to hi, which are in the object.
func (m *machine) fill(o *object, lo, hi int64, b byte, t tag) {
	o.written, o.changed = true, true
	switch {
	case b == 0 && lo <= 0 && hi >= o.size && o.size > pageSize:
		m.reset(o, t)
	case hi-lo > maxBlock:
		m.reset(o, poison)
	default:
		m.steps -= (hi - lo) / 16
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

func (o *object) addStain(lo, hi int64, t tag) {
	if t == 0 || o.readOnly {
		return
	}
	if o.stain != 0 {
		lo, hi = min(lo, o.stainLo), max(hi, o.stainHi)
	}
	o.stain, o.stainLo, o.stainHi = o.stain|t, lo, hi
}

func (o *object) stainAt(at, size int64) tag {
	if o.stain != 0 && at < o.stainHi && at+size > o.stainLo {
		return o.stain
	}
	return 0
}
