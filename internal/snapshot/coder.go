package snapshot

import (
	"cmp"
	"reflect"
	"slices"
	"sync"
	"unsafe"

	"dspcheck/internal/ir"
)

// A coder writes and reads the values of one type, given their addresses. It is
// put together once from reflection, which is too slow to use on each value.
type coder struct {
	id     int32
	encode func(*encoder, unsafe.Pointer)
	decode func(*decoder, unsafe.Pointer)
}

var coders = struct {
	sync.Mutex
	byType map[reflect.Type]*coder
}{byType: map[reflect.Type]*coder{}}

func coderOf(t reflect.Type) *coder {
	coders.Lock()
	defer coders.Unlock()
	return compile(t)
}

// compile returns the coder of t, which is filled in last so that types may be recursive.
func compile(t reflect.Type) *coder {
	c := coders.byType[t]
	if c != nil {
		return c
	}
	c = &coder{id: int32(len(coders.byType))}
	coders.byType[t] = c
	switch k := t.Kind(); {
	case t == reflect.TypeFor[ir.Pos]():
		c.position()
	case k >= reflect.Bool && k <= reflect.Float64:
		c.scalar(t.Size())
	case k == reflect.String:
		c.encode = func(e *encoder, p unsafe.Pointer) { e.text(*(*string)(p)) }
		c.decode = func(d *decoder, p unsafe.Pointer) { *(*string)(p) = d.text() }
	case k == reflect.Struct || k == reflect.Array:
		c.aggregate(t)
	case k == reflect.Pointer:
		c.pointer(t.Elem())
	case k == reflect.Slice:
		c.slice(t)
	case k == reflect.Map:
		c.mapping(t)
	default:
		c.encode = func(_ *encoder, p unsafe.Pointer) {
			if !reflect.NewAt(t, p).Elem().IsZero() {
				panic(unsupported(t))
			}
		}
		c.decode = func(*decoder, unsafe.Pointer) {}
	}
	return c
}

func (c *coder) position() {
	c.encode = func(e *encoder, p unsafe.Pointer) {
		if pos := (*ir.Pos)(p); *pos == (ir.Pos{}) {
			e.number(tagNil)
		} else {
			e.number(tagForeign)
			e.Positions = append(e.Positions, pos)
		}
	}
	c.decode = func(d *decoder, p unsafe.Pointer) {
		if d.number() != tagNil {
			*(*ir.Pos)(p) = *take(&d.Positions, 1)[0]
		}
	}
}

func (c *coder) scalar(size uintptr) {
	switch size {
	case 1:
		bits[int8](c)
	case 2:
		bits[int16](c)
	case 4:
		bits[int32](c)
	default:
		bits[int64](c)
	}
}

// bits codes any scalar of the size of T, so that small numbers of either sign are short.
func bits[T int8 | int16 | int32 | int64](c *coder) {
	c.encode = func(e *encoder, p unsafe.Pointer) {
		n := int64(*(*T)(p))
		e.number(uint64(n<<1 ^ n>>63))
	}
	c.decode = func(d *decoder, p unsafe.Pointer) {
		n := d.number()
		*(*T)(p) = T(int64(n>>1) ^ -int64(n&1))
	}
}

// aggregate codes a structure or an array. A field with the tag snapshot:"-" is left zero.
func (c *coder) aggregate(t reflect.Type) {
	type part struct {
		*coder
		offset uintptr
	}
	var parts []part
	if t.Kind() == reflect.Array {
		for i := range uintptr(t.Len()) {
			parts = append(parts, part{compile(t.Elem()), i * t.Elem().Size()})
		}
	} else {
		for f := range t.Fields() {
			if f.Tag.Get("snapshot") != "-" {
				parts = append(parts, part{compile(f.Type), f.Offset})
			}
		}
	}
	c.encode = func(e *encoder, p unsafe.Pointer) {
		for _, f := range parts {
			f.encode(e, unsafe.Add(p, f.offset))
		}
	}
	c.decode = func(d *decoder, p unsafe.Pointer) {
		for _, f := range parts {
			f.decode(d, unsafe.Add(p, f.offset))
		}
	}
}

func (c *coder) pointer(t reflect.Type) {
	elem := compile(t)
	c.encode = func(e *encoder, p unsafe.Pointer) {
		switch to := (Pointer{t, *(*unsafe.Pointer)(p)}); {
		case to.at == nil:
			e.number(tagNil)
		case e.repeated(identity{at: to.at, coder: c.id}):
		case e.Boundary.Foreign != nil && e.Boundary.Foreign(to):
			e.number(tagForeign)
			e.Snapshot.Foreign = append(e.Snapshot.Foreign, to)
		default:
			if e.number(tagNew); e.Held != nil {
				e.Held(to)
			}
			elem.encode(e, to.at)
		}
	}
	c.decode = func(d *decoder, p unsafe.Pointer) {
		to := (*unsafe.Pointer)(p)
		switch tag := d.number(); tag {
		case tagNil:
		case tagForeign:
			foreign := take(&d.Foreign, 1)[0]
			if foreign.typ != t {
				panic(failure{errDamaged})
			}
			*to = foreign.at
			d.shared = append(d.shared, header{at: *to})
		case tagNew:
			*to = reflect.New(t).UnsafePointer()
			d.shared = append(d.shared, header{at: *to})
			elem.decode(d, *to)
		default:
			*to = at(d.shared, tag-firstShared).at
		}
	}
}

func (c *coder) slice(t reflect.Type) {
	elem, size, isBytes := compile(t.Elem()), int(t.Elem().Size()), t.Elem().Kind() == reflect.Uint8
	c.encode = func(e *encoder, p unsafe.Pointer) {
		s := (*header)(p)
		switch {
		case s.at == nil:
			e.number(tagNil)
		case s.length == 0:
			e.number(tagEmpty)
		case !e.repeated(identity{s.at, int32(s.length), c.id}):
			e.number(tagNew)
			if e.number(uint64(s.length)); isBytes {
				e.Data = append(e.Data, *(*[]byte)(p)...)
				return
			}
			for i := range s.length {
				elem.encode(e, unsafe.Add(s.at, i*size))
			}
		}
	}
	c.decode = func(d *decoder, p unsafe.Pointer) {
		s := (*header)(p)
		switch tag := d.number(); tag {
		case tagNil:
		case tagEmpty:
			s.at = unsafe.Pointer(&nothing)
		case tagNew:
			n := int(d.number())
			if n <= 0 || size > 0 && n > len(d.Data) {
				panic(failure{errDamaged})
			}
			reflect.NewAt(t, p).Elem().Grow(n)
			s.length, s.limit = n, n
			if d.shared = append(d.shared, *s); isBytes {
				copy(*(*[]byte)(p), take(&d.Data, uint64(n)))
				return
			}
			for i := range n {
				elem.decode(d, unsafe.Add(s.at, i*size))
			}
		default:
			*s = at(d.shared, tag-firstShared)
		}
	}
}

// nothing is what the slices that are empty, but not nil, point to.
var nothing uint64

func (c *coder) mapping(t reflect.Type) {
	key, elem := compile(t.Key()), compile(t.Elem())
	c.encode = func(e *encoder, p unsafe.Pointer) {
		m := reflect.NewAt(t, p).Elem()
		if m.IsNil() {
			e.number(tagNil)
			return
		}
		if e.repeated(identity{at: m.UnsafePointer(), coder: c.id}) {
			return
		}
		e.number(tagNew)
		e.number(uint64(m.Len()))
		for _, k := range slices.SortedFunc(slices.Values(m.MapKeys()), compareKeys) {
			key.encode(e, addressOfCopy(k))
			elem.encode(e, addressOfCopy(m.MapIndex(k)))
		}
	}
	c.decode = func(d *decoder, p unsafe.Pointer) {
		switch tag := d.number(); tag {
		case tagNil:
		case tagNew:
			n := int(min(d.number(), uint64(len(d.Data))))
			m := reflect.MakeMapWithSize(t, n)
			*(*unsafe.Pointer)(p) = m.UnsafePointer()
			d.shared = append(d.shared, header{at: m.UnsafePointer()})
			k, v := reflect.New(t.Key()), reflect.New(t.Elem())
			for range n {
				k.Elem().SetZero()
				v.Elem().SetZero()
				key.decode(d, k.UnsafePointer())
				elem.decode(d, v.UnsafePointer())
				m.SetMapIndex(k.Elem(), v.Elem())
			}
		default:
			*(*unsafe.Pointer)(p) = at(d.shared, tag-firstShared).at
		}
	}
}

func addressOfCopy(v reflect.Value) unsafe.Pointer {
	p := reflect.New(v.Type())
	p.Elem().Set(v)
	return p.UnsafePointer()
}

func compareKeys(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.Kind() == reflect.String:
		return cmp.Compare(a.String(), b.String())
	}
	return 0
}
