package lower

import (
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// A ctype is an IR type with what only the lowering needs to know about it.
type ctype struct {
	*ir.Type
	volatile bool
	boolean  bool
	basic    cc.Kind // of a built-in type
	cause    string  // why it is Opaque, or why its size is not known

	elem   *ctype    // of a pointer or array; the result of a function
	lane   *ctype    // of a vector
	length int64     // of an array; -1 if it is not a constant
	count  *ir.Value // the variable that holds the length of a VLA
	// lengthExpr is the source of that length.
	lengthExpr cc.ExpressionNode
	record     *record
	params     []param // of a function

	plain    *ctype // without its qualifiers
	pointer  *ctype
	variants []*ctype // of a plain type: the qualified ones made so far
}

// qualifiers is a set of type qualifiers.
type qualifiers uint8

const (
	isConst qualifiers = 1 << iota
	isVolatile
	isRestrict
)

func newType(t ir.Type) *ctype {
	c := &ctype{Type: &t}
	c.plain = c
	return c
}

// opaque returns a type of which nothing is known.
func opaque(cause string) *ctype {
	t := newType(ir.Type{Kind: ir.Opaque, Size: -1, Name: "?"})
	t.cause = cause
	return t
}

func (t *ctype) aggregate() bool { return t.Kind == ir.Struct || t.Kind == ir.Array }

// readOnly reports whether t, or its elements, are const.
func (t *ctype) readOnly() bool { return (&ir.Object{Storage: ir.Global, Type: t.Type}).ReadOnly() }

func (t *ctype) qualifiers() (q qualifiers) {
	if t.Const {
		q |= isConst
	}
	if t.volatile {
		q |= isVolatile
	}
	if t.Restrict {
		q |= isRestrict
	}
	return q
}

// variant returns a copy of t that may be changed.
func (t *ctype) variant() *ctype {
	c := *t
	c.Type, c.plain, c.pointer, c.variants = new(*t.Type), &c, nil, nil
	if r := t.record; r != nil && r.state != finished {
		r.types = append(r.types, &c)
	}
	return &c
}

// named returns t under a typedef's name.
func (t *ctype) named(name string) *ctype {
	c := t.plain.variant()
	c.Name = name
	return c.qualified(t.qualifiers())
}

// qualified adds qualifiers to t, or to its elements if it is an array.
func (t *ctype) qualified(q qualifiers) *ctype {
	if q |= t.qualifiers(); q == t.qualifiers() || t.Kind == ir.Code {
		return t
	}
	t = t.plain
	for _, v := range t.variants {
		if v.qualifiers() == q {
			return v
		}
	}
	v := t.variant()
	v.plain, v.Const, v.volatile, v.Restrict = t, q&isConst != 0, q&isVolatile != 0, q&isRestrict != 0
	if t.Kind == ir.Array {
		v.elem = t.elem.qualified(q)
		v.Elem = v.elem.Type
	}
	if v.Const && strings.HasSuffix(t.Name, "*") {
		v.Name += "const"
	} else if v.Const {
		v.Name = "const " + t.Name
	}
	t.variants = append(t.variants, v)
	return v
}

func (u *unit) pointerTo(t *ctype) *ctype {
	if t.pointer == nil {
		name := t.Name + " *"
		if strings.HasSuffix(t.Name, "*") {
			name = t.Name + "*"
		} else if i := strings.IndexAny(t.Name, "[("); i >= 0 {
			name = t.Name[:i] + " (*)" + t.Name[i:]
		}
		bits := u.in.PointerBits
		t.pointer = newType(ir.Type{Kind: ir.Pointer, Bits: bits, Size: int64(bits / 8), Name: name, Elem: t.Type})
		t.pointer.elem = t
	}
	return t.pointer
}

// addressOf returns the type in which the address of an object is kept: an
// array is known by the address of its first element.
func (u *unit) addressOf(t *ctype) *ctype {
	if t.Kind == ir.Array {
		t = t.elem
	}
	return u.pointerTo(t)
}

// decayed returns the type of a parameter that is declared as t.
func (u *unit) decayed(t *ctype) *ctype {
	if t.Kind == ir.Array || t.Kind == ir.Code {
		return u.addressOf(t)
	}
	return t
}

// maxObject bounds sizes so that no sum of offsets overflows.
const maxObject = 1 << 56

// arrayOf returns an array type. The length is -1 if it is not a constant.
func (u *unit) arrayOf(elem *ctype, length int64) *ctype {
	u.layOut(elem.record)
	size, dim := int64(-1), "[]"
	if length >= 0 {
		dim = "[" + strconv.FormatInt(length, 10) + "]"
		if elem.Size >= 0 && length <= maxObject/max(elem.Size, 1) {
			size = length * elem.Size
		}
	}
	base, dims := elem.Name, ""
	if i := strings.IndexByte(base, '['); i >= 0 && elem.Kind == ir.Array {
		base, dims = base[:i], base[i:]
	}
	t := newType(ir.Type{Kind: ir.Array, Size: size, Name: base + dim + dims, Elem: elem.Type})
	t.elem, t.length, t.cause = elem, length, elem.cause
	return t
}

func functionOf(result *ctype, params []param) *ctype {
	t := newType(ir.Type{Kind: ir.Code, Size: 1, Name: result.Name + "()"})
	t.elem, t.params = result, params
	return t
}

// basic returns one of C's built-in types.
func (u *unit) basic(k cc.Kind) *ctype {
	if t := u.basics[k]; t != nil {
		return t
	}
	t := newType(ir.Type{Kind: ir.Int, Size: u.in.AST.ABI.Types[k].Size, Name: k.String()})
	t.basic = k
	switch k {
	case cc.Void:
		t.Kind, t.Size = ir.Void, u.basic(cc.Char).Size
	case cc.Bool:
		t.boolean = true
	case cc.Char:
		t.Signed = cc.IsSignedInteger(u.in.AST.Char)
	case cc.SChar, cc.Short, cc.Int, cc.Long, cc.LongLong:
		t.Signed = true
	case cc.UChar, cc.UShort, cc.UInt, cc.ULong, cc.ULongLong:
	case cc.Float, cc.Double, cc.LongDouble, cc.Float16, cc.Float32, cc.Float64, cc.Float32x, cc.Float64x, cc.Float128:
		t.Kind = ir.Float
	default:
		t.Kind, t.cause = ir.Opaque, "arithmetic in "+t.Name
	}
	if t.Size <= 0 {
		t.Kind, t.Size, t.cause = ir.Opaque, -1, "the target has no "+t.Name
	}
	if t.Kind == ir.Int || t.Kind == ir.Float {
		t.Bits = int(t.Size) * 8
	}
	u.basics[k] = t
	return t
}

// unsigned returns an unsigned integer type of any size up to eight bytes.
func (u *unit) unsigned(size int64) *ctype {
	if u.words[size] == nil {
		bits := int(size) * 8
		u.words[size] = newType(ir.Type{Kind: ir.Int, Bits: bits, Size: size, Name: "uint" + strconv.Itoa(bits) + "_t"})
	}
	return u.words[size]
}

// promoted applies the integer promotions.
func (u *unit) promoted(t *ctype) *ctype {
	if t.Kind == ir.Int && (t.Bits < u.int.Bits || t.boolean) {
		return u.int
	}
	return t.plain
}

// unprototyped returns the type in which an argument travels if no prototype gives it one.
func (u *unit) unprototyped(t *ctype) *ctype {
	switch double := u.basic(cc.Double); {
	case t.Kind == ir.Float && t.Bits < double.Bits:
		return double
	case t.Kind == ir.Void:
		return u.int
	}
	return u.promoted(t)
}

// common applies the usual arithmetic conversions. Width and sign decide them:
// rank only chooses between types that hold the same values.
func (u *unit) common(a, b *ctype) *ctype {
	a, b = u.promoted(a), u.promoted(b)
	switch {
	case a.Kind == ir.Opaque, a.Kind == ir.Float && b.Kind == ir.Int:
		return a
	case a.Kind != b.Kind, b.Bits > a.Bits, b.Bits == a.Bits && a.Signed && !b.Signed:
		return b
	}
	return a
}
