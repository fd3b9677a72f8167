package ir

import "encoding/binary"

// A coder moves values to or from bytes. Each of its methods takes a pointer and
// works in both directions, so that the format is written down only once. When
// it encodes, it never writes through those pointers.
type coder struct {
	buf      []byte
	decoding bool
	// digest says that the bytes will only be hashed. They then leave out how a
	// function's types are shared, and what lies outside the function.
	digest bool

	unit    *Unit
	strings table[string]
	types   table[*Type]
	objects table[*Object]
	sites   table[*Site]
	last    Pos
}

// A table numbers values from 1, in the order in which they are met.
type table[T comparable] struct {
	list   []T
	number map[T]int
}

// ref codes *x as its number. It reports whether x is new, in which case its
// content must follow; when decoding, it is then made by fresh.
func (t *table[T]) ref(c *coder, x *T, fresh func() T) bool {
	var zero T
	n := 0
	if !c.decoding && *x != zero {
		if t.number == nil {
			t.number = map[T]int{}
		}
		if n = t.number[*x]; n == 0 {
			n = len(t.list) + 1
			t.number[*x] = n
		}
	}
	number(c, &n)
	isNew := n == len(t.list)+1
	switch {
	case isNew && c.decoding:
		*x = fresh()
		fallthrough
	case isNew:
		t.list = append(t.list, *x)
	case c.decoding && n > 0:
		*x = t.list[n-1]
	}
	return isNew
}

func zeroed[T any]() *T { return new(T) }

// number codes an integer.
func number[T ~int | ~int32 | ~int64 | ~uint8](c *coder, x *T) {
	if !c.decoding {
		c.buf = binary.AppendVarint(c.buf, int64(*x))
		return
	}
	n, size := binary.Varint(c.buf)
	if size <= 0 {
		panic("the data is cut short")
	}
	*x, c.buf = T(n), c.buf[size:]
}

// count codes how many things follow. Each takes a byte at least, which bounds
// what damaged data can make the decoder allocate.
func (c *coder) count(n int) int {
	if number(c, &n); c.decoding && n > len(c.buf) {
		panic("a length is too great")
	}
	return n
}

func (c *coder) flags(list ...*bool) {
	bits := 0
	for i, b := range list {
		if *b {
			bits |= 1 << i
		}
	}
	if number(c, &bits); c.decoding {
		for i, b := range list {
			*b = bits>>i&1 != 0
		}
	}
}

func (c *coder) bytes(b *[]byte) {
	if n := c.count(len(*b)); c.decoding {
		*b, c.buf = append([]byte(nil), c.buf[:n]...), c.buf[n:]
	} else {
		c.buf = append(c.buf, *b...)
	}
}

func (c *coder) string(s *string) {
	read := func() string {
		var b []byte
		c.bytes(&b)
		return string(b)
	}
	if c.strings.ref(c, s, read) && !c.decoding {
		c.bytes(new([]byte(*s)))
	}
}

// pos codes a position by its distance from the one before.
func (c *coder) pos(p *Pos) {
	moved, line, lines, width := p.File != c.last.File, p.Line-c.last.Line, p.EndLine-p.Line, p.EndCol-p.Col
	tall := lines != 0
	if c.flags(&moved, &tall); moved {
		c.string(&p.File)
	} else if c.decoding {
		p.File = c.last.File
	}
	if tall {
		number(c, &lines)
	}
	number(c, &line)
	number(c, &p.Col)
	if number(c, &width); c.decoding {
		p.Line = c.last.Line + line
		p.EndLine, p.EndCol = p.Line+lines, p.Col+width
	}
	c.last = *p
}

func list[T any](c *coder, s *[]T, each func(*T)) {
	if n := c.count(len(*s)); c.decoding && n != 0 {
		*s = make([]T, n)
	}
	for i := range *s {
		each(&(*s)[i])
	}
}

// optional codes a pointer that is not shared, and reports whether its content follows.
func optional[T any](c *coder, p **T) bool {
	present := *p != nil
	if c.flags(&present); present && c.decoding {
		*p = new(T)
	}
	return present
}
