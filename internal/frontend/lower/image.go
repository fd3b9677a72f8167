package lower

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// maxImage bounds the bytes that are kept of an object's initial content.
const maxImage = 64 << 20

// An imager builds an image from items, later ones overriding earlier ones.
type imager struct {
	*unit
	bytes    []byte
	pointers map[int64]ir.Reloc
	holes    map[int64]int64 // from start to end
	lost     bool            // an item has no known place
}

// image returns the initial content of an object, or nil if its layout is not
// known. It is exact if every item is a constant.
func (u *unit) image(t *ctype, init *cc.Initializer) (content *ir.Image, exact bool) {
	if init == nil {
		return &ir.Image{}, true
	}
	m := imager{unit: u, pointers: map[int64]ir.Reloc{}, holes: map[int64]int64{}}
	w := walker{unit: u, visit: m.add}
	w.walk(item{t: t}, init)
	content = &ir.Image{Bytes: m.bytes}
	for _, at := range slices.Sorted(maps.Keys(m.pointers)) {
		content.Pointers = append(content.Pointers, m.pointers[at])
	}
	if m.lost || t.Size < 0 {
		return m.unknownImage(content.Pointers), false
	}
	for _, at := range slices.Sorted(maps.Keys(m.holes)) {
		if n := len(content.Holes); n > 0 && content.Holes[n-1].End >= at {
			content.Holes[n-1].End = max(content.Holes[n-1].End, m.holes[at])
		} else {
			content.Holes = append(content.Holes, ir.Span{Start: at, End: m.holes[at]})
		}
	}
	return content, len(content.Holes) == 0
}

// unknownImage gives up on the content of an object. The objects that it points
// to still belong to the unit.
func (m *imager) unknownImage(pointers []ir.Reloc) *ir.Image {
	for _, r := range pointers {
		m.reach(r.Target)
	}
	return nil
}

func (m *imager) add(it item) {
	size := it.t.Size
	var str []byte
	if it.t.Kind == ir.Array && it.expr != nil {
		if s := stringLiteralOf(it.expr); s != nil {
			if str = m.stringBytes(s); size < 0 || int64(len(str)) < size && it.offset >= int64(len(m.bytes)) {
				size = int64(len(str))
			}
		}
	}
	if it.member.bitField() {
		size = it.member.unit
	}
	if it.offset < 0 || size < 0 || it.offset+size > maxImage {
		// Go on in a place of its own, to find the addresses among the items.
		m.lost, it.offset, size = true, -8*int64(len(m.pointers)+1), 0
	}
	dst := m.claim(it, size)
	switch {
	case it.expr == nil || str != nil:
		copy(dst, str)
	case !m.evaluate(it, dst):
		m.holes[it.offset] = it.offset + size
	}
}

// claim returns the bytes of an item, cleared unless it shares them.
func (m *imager) claim(it item, size int64) []byte {
	if size == 0 {
		return nil
	}
	start, end, old := it.offset, it.offset+size, int64(len(m.bytes))
	if end > old {
		m.bytes = append(m.bytes, make([]byte, end-old)...)
	}
	if start < old && !it.member.bitField() {
		clear(m.bytes[start:end])
		for at := start; at < end && len(m.pointers)+len(m.holes) > 0; at++ {
			delete(m.pointers, at)
			if m.holes[at] <= end {
				delete(m.holes, at)
			}
		}
	}
	return m.bytes[start:end]
}

// evaluate writes the value of an item, and reports whether it is a constant.
func (m *imager) evaluate(it item, dst []byte) bool {
	if from, bits, ok := m.literal(it.expr); ok && numeric(it.t) && !it.t.boolean {
		bits, ok = ir.ConvertConst(bits, from.Type, it.t.Type)
		return ok && putScalar(dst, it, bits)
	}
	f := m.scratch()
	x := f.value(it.expr)
	v := x.v
	if it.t.Kind != ir.Opaque {
		v = f.convert(x, it.t)
	}
	if v == nil || f.impure {
		return false
	}
	if v.Op == ir.Const && it.t.Scalar() {
		return putScalar(dst, it, v.Int)
	}
	o, offset, ok := constantAddress(v)
	switch {
	case !ok:
		return false
	case it.t.aggregate():
		return offset == 0 && m.copyFrom(o, it.offset, dst)
	case o == nil:
		return putScalar(dst, it, offset)
	case it.t.Bits != m.in.PointerBits && !m.lost:
		m.reach(o)
		return false
	}
	m.pointers[it.offset] = ir.Reloc{At: it.offset, Target: o, Offset: offset}
	return true
}

// copyFrom copies the content of a compound literal or another constant.
func (m *imager) copyFrom(o *ir.Object, at int64, dst []byte) bool {
	s := m.symbolOf[o]
	if o == nil || s != nil && (!o.ReadOnly() || o.Weak) {
		return false
	}
	if s != nil {
		m.define(s)
	}
	if o.Init == nil || len(o.Init.Holes) > 0 || o.Type.Size != int64(len(dst)) {
		return false
	}
	copy(dst, o.Init.Bytes)
	for _, r := range o.Init.Pointers {
		r.At += at
		m.pointers[r.At] = r
	}
	return true
}

func putScalar(dst []byte, it item, bits int64) bool {
	var word [8]byte
	n := uint64(bits)
	switch {
	case it.t.Kind == ir.Opaque || it.t.Kind == ir.Float && it.t.Bits != 32 && it.t.Bits != 64:
		return false
	case it.t.Kind == ir.Float && it.t.Bits == 32:
		n = uint64(math.Float32bits(float32(math.Float64frombits(n))))
	case it.member.bitField():
		copy(word[:], dst)
		mask := (uint64(1)<<it.member.width - 1) << it.member.shift
		n = binary.LittleEndian.Uint64(word[:])&^mask | n<<it.member.shift&mask
	}
	binary.LittleEndian.PutUint64(word[:], n)
	copy(dst, word[:])
	return true
}

// scalarIn returns the number that an image holds, in the form of a Const.
func scalarIn(content *ir.Image, t *ctype) (int64, bool) {
	if content == nil || len(content.Holes)+len(content.Pointers) > 0 {
		return 0, false
	}
	var word [8]byte
	copy(word[:], content.Bytes)
	n := binary.LittleEndian.Uint64(word[:])
	if t.Kind == ir.Float && t.Bits == 32 {
		n = math.Float64bits(float64(math.Float32frombits(uint32(n))))
	}
	return ir.ConvertConst(int64(n), t.Type, t.Type)
}
