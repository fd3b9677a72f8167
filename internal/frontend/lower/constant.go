package lower

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

const variableLength = "an array has a variable length"

// scratch returns a function in which to lower an expression only to look at the result.
func (u *unit) scratch() *function { return &function{unit: u, block: &ir.Block{}, result: u.void} }

// unevaluated lowers an expression for its type and position.
func (u *unit) unevaluated(e cc.ExpressionNode) operand { return u.scratch().expr(e) }

func (u *unit) typeOf(e cc.ExpressionNode) *ctype { return u.unevaluated(e).t }

// integer evaluates an integer constant expression, or says why it has no known value.
func (u *unit) integer(e cc.ExpressionNode) (n int64, cause string) {
	if t, n, ok := u.literal(e); ok && t.Kind == ir.Int {
		return n, ""
	}
	f := u.scratch()
	x := f.value(e)
	if x.t.Kind == ir.Int && x.v.Op == ir.Const && !f.impure {
		return x.v.Int, ""
	}
	return 0, cmp.Or(firstUnknown(x.v), variableLength)
}

// firstUnknown returns the cause of an Unknown that v depends on directly, or "".
func firstUnknown(v *ir.Value) string {
	for work := []*ir.Value{v}; len(work) > 0 && len(work) < 64; work = work[1:] {
		if v := work[0]; v != nil && v.Op == ir.Unknown {
			return v.Name
		} else if v != nil {
			work = append(work, v.Args...)
		}
	}
	return ""
}

// literal returns the type and value of a number or character, perhaps negated.
// Tables consist of little else, so it allocates nothing.
func (u *unit) literal(e cc.ExpressionNode) (t *ctype, bits int64, ok bool) {
	switch n := e.(type) {
	case *cc.UnaryExpression:
		if n.Case != cc.UnaryExpressionMinus {
			break
		}
		if t, bits, ok = u.literal(n.CastExpression); ok && t.Kind == ir.Float {
			return t, bits ^ math.MinInt64, true
		} else if ok && t == u.promoted(t) {
			bits, ok = ir.FoldConst(ir.Sub, t.Type, 0, bits)
			return t, bits, ok
		}
	case *cc.PrimaryExpression:
		if n.Case < cc.PrimaryExpressionInt || n.Case > cc.PrimaryExpressionLChar {
			break
		}
		t = u.basic(n.Type().Kind())
		from := u.unsigned(8)
		switch v := n.Value().(type) {
		case cc.Int64Value:
			bits = int64(v)
		case cc.UInt64Value:
			bits = int64(v)
		case cc.Float64Value:
			from, bits = t, int64(math.Float64bits(float64(v)))
		case *cc.LongDoubleValue:
			x, _ := (*big.Float)(v).Float64()
			from, bits = t, int64(math.Float64bits(x))
		default:
			return opaque("a complex constant"), 0, false
		}
		bits, ok = ir.ConvertConst(bits, from.Type, t.Type)
		return t, bits, ok
	}
	return nil, 0, false
}

// constantAddress evaluates an address that is known before the program runs.
// The object is nil for a plain number.
func constantAddress(v *ir.Value) (o *ir.Object, offset int64, ok bool) {
	switch v.Op {
	case ir.Const:
		return nil, v.Int, v.Type.Kind != ir.Float
	case ir.Addr:
		return v.Object, 0, true
	case ir.Member:
		return constantAddress(v.Args[0])
	case ir.Convert:
		if v.Type.Kind != ir.Float && v.Type.Bits >= v.Args[0].Type.Bits {
			return constantAddress(v.Args[0])
		}
	case ir.PtrAdd, ir.Add, ir.Sub:
		if step := v.Args[1]; step.Op == ir.Const {
			scale := v.Int
			switch v.Op {
			case ir.Add:
				scale = 1
			case ir.Sub:
				scale = -1
			}
			o, offset, ok = constantAddress(v.Args[0])
			return o, offset + scale*step.Int, ok && (o != nil || v.Op == ir.PtrAdd)
		}
	}
	return nil, 0, false
}

// An enumValue is the value of an enumerator, or the reason why it is not known.
type enumValue struct {
	t     *ctype
	n     int64
	cause string
}

func (u *unit) enumerator(e *cc.Enumerator) enumValue {
	if v, ok := u.enumerators[e]; ok {
		return v
	}
	v := enumValue{t: u.int}
	if s := e.ResolvedIn(); s == nil || s.Parent == nil {
		v.cause = u.guessed(e.Token.SrcStr())
	}
	switch {
	case v.cause != "":
	case e.Case == cc.EnumeratorExpr:
		v.n, v.cause = u.integer(e.ConstantExpression)
	case parsersValue(e) != 0:
		base := u.countedFrom(e)
		v = u.enumerator(base)
		v.n += parsersValue(e) - parsersValue(base)
	}
	// As in GNU C, an enumerator that int cannot hold has the type of its enumeration.
	if n, _ := ir.ConvertConst(v.n, u.int.Type, u.int.Type); n != v.n {
		v.t = u.basic(cc.LongLong)
		if t := u.basic(e.Type().Kind()); t.Kind == ir.Int && t.Bits >= u.int.Bits {
			if n, _ = ir.ConvertConst(v.n, t.Type, t.Type); n == v.n {
				v.t = t
			}
		}
	}
	u.enumerators[e] = v
	return v
}

func parsersValue(e *cc.Enumerator) int64 {
	if n, ok := e.Value().(cc.UInt64Value); ok {
		return int64(n)
	}
	n, _ := e.Value().(cc.Int64Value)
	return int64(n)
}

// countedFrom returns the nearest enumerator before e that is given a value or
// starts its list. The parser does not link an enumerator to its list, so this
// goes by the order within the scope.
func (u *unit) countedFrom(e *cc.Enumerator) *cc.Enumerator {
	scope := e.ResolvedIn()
	if scope == nil {
		scope = u.in.AST.Scope
	}
	bySeq := func(a, b *cc.Enumerator) int { return cmp.Compare(a.Token.Seq(), b.Token.Seq()) }
	bases := u.enumOrder[scope]
	if bases == nil {
		for _, nodes := range scope.Nodes {
			for _, node := range nodes {
				if b, ok := node.(*cc.Enumerator); ok && (b.Case == cc.EnumeratorExpr || parsersValue(b) == 0) {
					bases = append(bases, b)
				}
			}
		}
		slices.SortFunc(bases, bySeq)
		u.enumOrder[scope] = bases
	}
	i, _ := slices.BinarySearchFunc(bases, e, bySeq)
	return bases[i-1]
}

// stringBytes returns the content of a string literal, with its terminator.
func (u *unit) stringBytes(n *cc.PrimaryExpression) []byte {
	var b []byte
	switch v := n.Value().(type) {
	case cc.StringValue:
		b = u.widened([]byte(v))
	case cc.UTF16StringValue:
		b, _ = binary.Append(nil, binary.LittleEndian, []uint16(v))
	case cc.UTF32StringValue:
		b, _ = binary.Append(nil, binary.LittleEndian, []rune(v))
	}
	return b
}

// stringLiteralOf returns e if it is a string literal, or nil.
func stringLiteralOf(e cc.ExpressionNode) *cc.PrimaryExpression {
	return cmp.Or(primary(e, cc.PrimaryExpressionString), primary(e, cc.PrimaryExpressionLString))
}

func (f *function) stringLiteral(n *cc.PrimaryExpression) operand {
	content, pos := f.stringBytes(n), f.in.Pos(n.Token)
	elem := f.basic(n.Type().Undecay().(*cc.ArrayType).Elem().Kind())
	name := n.Token.SrcStr()
	if len(name) > 24 {
		name = strings.ToValidUTF8(name[:20], "") + `..."`
	}
	if !strconv.CanBackquote(name) {
		name = "a string literal"
	}
	return f.literalObject(name, f.arrayOf(elem, int64(len(content))/elem.Size), &ir.Image{Bytes: content}, pos)
}

func (f *function) literalObject(name string, t *ctype, content *ir.Image, pos ir.Pos) operand {
	o := &ir.Object{Name: name, Storage: ir.Literal, Type: t.Type, Pos: pos, Unit: f.out, Static: true, Defined: true, Init: content}
	return f.objectPlace(o, t, pos)
}
