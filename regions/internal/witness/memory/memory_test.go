package memory_test

import (
	"testing"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
)

func newObject(size int64) (*memory.Memory, *memory.Object) {
	m := memory.New(new(meter.Meter), new(decode.Cache).For(nil), 32, true)
	return &m, m.NewObject(new(memory.Object), size)
}

func TestTagsFollowBytesAcrossPages(t *testing.T) {
	m, o := newObject(1000)
	m.Write(o, 254, 4, 0x01020304, cell.Data)
	if n, tag := m.Read(o, 254, 4); n != 0x01020304 || tag != cell.Data {
		t.Errorf("read %x with the tag %x", n, tag)
	}
	m.Spoil(o, 257, 258)
	if _, tag := m.Read(o, 254, 4); !tag.Has(cell.Poison) {
		t.Error("a word with a spoilt byte is not poison")
	}
	if n, tag := m.Read(o, 254, 2); n != 0x0304 || tag != cell.Data {
		t.Errorf("the bytes beside it are %x with the tag %x", n, tag)
	}
}

func TestMemberIsTheLimit(t *testing.T) {
	m, o := newObject(32)
	p := m.Narrow(&ir.Value{Op: ir.Member, Int: 8, Name: "s.buf"}, cell.Value{N: 4, T: o.Whole})
	if _, out := m.Exceeded(memory.Access{At: p, Size: cell.Value{N: 8}}); out {
		t.Error("the whole member is outside")
	}
	if l, out := m.Exceeded(memory.Access{At: p, Size: cell.Value{N: 9}}); !out || l.Member != "s.buf" || l.Lo != 4 || l.Hi != 12 {
		t.Errorf("one byte more passes the limit %+v", l)
	}
}
