package snapshot

import (
	"cmp"
	"reflect"
	"slices"
	"sync"
	"unsafe"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// A coder writes and reads the values of one type, given their addresses. It is
// put together once from reflection, which is too slow to use on each value.
type coder struct {
	id        int32
	typ       reflect.Type
	inIR      bool
	size      int
	pointee   *coder // of a pointer
	sliceType func() reflect.Type
	encode    func(*Writer, unsafe.Pointer)
	decode    func(*Reader, unsafe.Pointer)
}

var (
	finished sync.Map // a reflect.Type to its *coder

	compiling sync.Mutex
	coders    = map[reflect.Type]*coder{}
)

func coderFor[T any]() *coder {
	t := reflect.TypeFor[T]()
	if c, ok := finished.Load(t); ok {
		return c.(*coder)
	}
	compiling.Lock()
	defer compiling.Unlock()
	c := compile(t)
	finished.Store(t, c)
	return c
}

// compile returns the coder of t, which is filled in last so that types may be recursive.
func compile(t reflect.Type) *coder {
	c := coders[t]
	if c != nil {
		return c
	}
	c = &coder{
		id: int32(len(coders)), typ: t, size: int(t.Size()), inIR: t.PkgPath() == reflect.TypeFor[ir.Pos]().PkgPath(),
		sliceType: sync.OnceValue(func() reflect.Type { return reflect.SliceOf(t) }),
	}
	coders[t] = c
	switch k := t.Kind(); {
	case t == reflect.TypeFor[ir.Pos]():
		c.position()
	case k >= reflect.Bool && k <= reflect.Float64:
		c.scalar(t.Size())
	case k == reflect.String:
		c.encode = func(w *Writer, p unsafe.Pointer) { w.text(*(*string)(p)) }
		c.decode = func(r *Reader, p unsafe.Pointer) { *(*string)(p) = r.text() }
	case k == reflect.Struct || k == reflect.Array:
		c.aggregate(t)
	case k == reflect.Pointer:
		c.pointer(t.Elem())
	case k == reflect.Slice:
		c.slice(t)
	case k == reflect.Map:
		c.mapping(t)
	default:
		c.encode = func(w *Writer, p unsafe.Pointer) {
			if !reflect.NewAt(t, p).Elem().IsZero() {
				panic(unsupported(t))
			}
			w.Number(tagNil)
		}
		c.decode = func(r *Reader, _ unsafe.Pointer) { need(r.number() == tagNil) }
	}
	return c
}

func (c *coder) position() {
	c.encode = func(w *Writer, p unsafe.Pointer) {
		if pos := (*ir.Pos)(p); *pos == (ir.Pos{}) {
			w.Number(tagNil)
		} else {
			w.label(w.Namer.Place(pos))
		}
	}
	c.decode = func(r *Reader, p unsafe.Pointer) {
		if r.number() != tagNil {
			l := r.label()
			pos, ok := r.Resolver.Position(l)
			need(ok)
			*(*ir.Pos)(p) = *pos
		}
	}
}

func (c *coder) scalar(size uintptr) {
	switch size {
	case 1:
		integer[int8](c)
	case 2:
		integer[int16](c)
	case 4:
		integer[int32](c)
	default:
		integer[int64](c)
	}
}

// integer codes any scalar of the size of T, so that small numbers of either sign are short.
func integer[T int8 | int16 | int32 | int64](c *coder) {
	c.encode = func(w *Writer, p unsafe.Pointer) {
		n := int64(*(*T)(p))
		w.Number(uint64(n<<1 ^ n>>63))
	}
	c.decode = func(r *Reader, p unsafe.Pointer) {
		n := r.number()
		*(*T)(p) = T(int64(n>>1) ^ -int64(n&1))
	}
}

// A field is one part of a structure or an array.
type field struct {
	*coder
	offset uintptr
	detail bool
}

// fields returns the parts of t, with those of the structures and arrays in it in their place.
func fields(t reflect.Type, offset uintptr, detail bool) (list []field) {
	switch {
	case t.Kind() == reflect.Array:
		for i := range uintptr(t.Len()) {
			list = append(list, fields(t.Elem(), offset+i*t.Elem().Size(), detail)...)
		}
	case t.Kind() == reflect.Struct && t != reflect.TypeFor[ir.Pos]():
		for f := range t.Fields() {
			if tag := f.Tag.Get("snapshot"); tag != "-" {
				list = append(list, fields(f.Type, offset+f.Offset, detail || tag == "detail")...)
			}
		}
	default:
		list = []field{{compile(t), offset, detail}}
	}
	return list
}

func (c *coder) aggregate(t reflect.Type) {
	parts := fields(t, 0, false)
	c.encode = func(w *Writer, p unsafe.Pointer) {
		for _, f := range parts {
			if !f.detail || w.Form != Outline {
				f.encode(w, unsafe.Add(p, f.offset))
			}
		}
	}
	c.decode = func(r *Reader, p unsafe.Pointer) {
		for _, f := range parts {
			// Most fields are zero, which is one zero byte for every type.
			if len(r.Data) > 0 && r.Data[0] == 0 {
				r.Data = r.Data[1:]
			} else {
				f.decode(r, unsafe.Add(p, f.offset))
			}
		}
	}
}

func (c *coder) pointer(t reflect.Type) {
	elem, isSymbol := compile(t), t == reflect.TypeFor[cr.Sym]()
	c.pointee = elem
	c.encode = func(w *Writer, p unsafe.Pointer) {
		id := identity{at: *(*unsafe.Pointer)(p), coder: c.id}
		if id.at == nil {
			w.Number(tagNil)
			return
		}
		if w.Form != Whole && (isSymbol || w.symbols.depth > 0) {
			w.byValue(Pointer{elem, id.at}, isSymbol)
			return
		}
		if w.repeats(id) {
			return
		}
		if w.Namer != nil {
			if l, foreign := w.Namer.Name(Pointer{elem, id.at}); foreign {
				w.label(l)
				return
			}
		}
		w.seen.add(id)
		w.fresh(elem, 1)
		elem.encode(w, id.at)
	}
	c.decode = func(r *Reader, p unsafe.Pointer) {
		to := (*unsafe.Pointer)(p)
		switch tag := r.number(); tag {
		case tagNil:
		case tagForeign:
			l := r.label()
			foreign, ok := r.Resolver.Pointer(l)
			need(ok && foreign.to == elem)
			*to = foreign.at
		case tagNew:
			*to = r.allocate(elem, 1)
			r.shared = append(r.shared, shared{at: *to})
			elem.decode(r, *to)
		default:
			*to = earlier(r.shared, tag).at
		}
	}
}

func (c *coder) slice(t reflect.Type) {
	elem, isBytes := compile(t.Elem()), t.Elem().Kind() == reflect.Uint8
	c.encode = func(w *Writer, p unsafe.Pointer) {
		s := (*header)(p)
		id := identity{s.at, int32(s.length), c.id}
		switch {
		case s.at == nil:
			w.Number(tagNil)
		case s.length == 0:
			w.Number(tagEmpty)
		case w.Form != Whole || !w.repeats(id):
			if w.fresh(elem, s.length); w.Form == Whole {
				w.seen.add(id)
			}
			if w.Number(uint64(s.length)); isBytes {
				w.Data = append(w.Data, *(*[]byte)(p)...)
				return
			}
			for i := range s.length {
				elem.encode(w, unsafe.Add(s.at, i*elem.size))
			}
		}
	}
	c.decode = func(r *Reader, p unsafe.Pointer) {
		s := (*header)(p)
		switch tag := r.number(); tag {
		case tagNil:
		case tagEmpty:
			s.at = unsafe.Pointer(&nothing)
		case tagNew:
			n := int(r.number())
			need(n > 0 && (elem.size == 0 || n <= len(r.Data)))
			*s = header{r.allocate(elem, n), n, n}
			if r.shared = append(r.shared, shared{s.at, n}); isBytes {
				copy(*(*[]byte)(p), r.bytes(uint64(n)))
				return
			}
			for i := range n {
				elem.decode(r, unsafe.Add(s.at, i*elem.size))
			}
		default:
			old := earlier(r.shared, tag)
			*s = header{old.at, old.length, old.length}
		}
	}
}

// nothing is what the slices that are empty, but not nil, point to.
var nothing uint64

func (c *coder) mapping(t reflect.Type) {
	key, elem := compile(t.Key()), compile(t.Elem())
	c.encode = func(w *Writer, p unsafe.Pointer) {
		m := reflect.NewAt(t, p).Elem()
		if m.IsNil() {
			w.Number(tagNil)
			return
		}
		id := identity{at: m.UnsafePointer(), coder: c.id}
		if w.repeats(id) {
			return
		}
		w.seen.add(id)
		w.Number(tagNew)
		w.Number(uint64(m.Len()))
		keys, elems := reflect.MakeSlice(key.sliceType(), m.Len(), m.Len()), reflect.MakeSlice(elem.sliceType(), m.Len(), m.Len())
		order := make([]entry, m.Len())
		for i, it := 0, m.MapRange(); it.Next(); i++ {
			keys.Index(i).SetIterKey(it)
			elems.Index(i).SetIterValue(it)
			order[i] = w.entry(keys.Index(i), key, i)
		}
		slices.SortFunc(order, func(a, b entry) int { return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.text, b.text)) })
		for _, e := range order {
			key.encode(w, unsafe.Add(keys.UnsafePointer(), e.index*key.size))
			elem.encode(w, unsafe.Add(elems.UnsafePointer(), e.index*elem.size))
		}
	}
	c.decode = func(r *Reader, p unsafe.Pointer) {
		switch tag := r.number(); tag {
		case tagNil:
		case tagNew:
			n := int(min(r.number(), uint64(len(r.Data))))
			m := reflect.MakeMapWithSize(t, n)
			*(*unsafe.Pointer)(p) = m.UnsafePointer()
			r.shared = append(r.shared, shared{at: m.UnsafePointer()})
			k, v := reflect.New(t.Key()), reflect.New(t.Elem())
			for range n {
				k.Elem().SetZero()
				v.Elem().SetZero()
				key.decode(r, k.UnsafePointer())
				elem.decode(r, v.UnsafePointer())
				m.SetMapIndex(k.Elem(), v.Elem())
			}
		default:
			*(*unsafe.Pointer)(p) = earlier(r.shared, tag).at
		}
	}
}

// An entry says where one key of a map belongs in the order.
type entry struct {
	rank  uint64
	text  string
	index int
}

func (w *Writer) entry(key reflect.Value, c *coder, index int) entry {
	e := entry{index: index}
	switch {
	case key.CanInt():
		e.rank = uint64(key.Int())
	case key.CanUint():
		e.rank = key.Uint()
	case key.Kind() == reflect.String:
		e.text = key.String()
	case key.Kind() == reflect.Pointer:
		n, met := w.seen.find(identity{at: key.UnsafePointer(), coder: c.id})
		if e.rank = uint64(n); !met {
			e.rank = w.Namer.Rank(Pointer{c.pointee, key.UnsafePointer()})
		}
	}
	return e
}
