package mend

import (
	"cmp"
	"math"
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/target"
)

// An enumeration is an enum whose type depends on its values. cc/v4 knows
// neither short enums nor a 16-bit int, so it is told the type. That is a first
// try, which settleEnums corrects once cc/v4 has worked out the values.
type enumeration struct {
	open        int // its brace
	short       bool
	underlying  string
	enumerators []int
}

func (p *parser) enumeration(packed bool) *ctype {
	tag, open := p.head(p.at)
	mark, doubt := len(p.out), ""
	p.take()
	if open == 0 {
		return p.enumNamed(mark)
	}
	attrs := p.typeHead(tag, open, &doubt)
	fixed := p.accept(':')
	if fixed {
		doubt = cmp.Or(p.specifiers(inTypeName).t.doubt, doubt)
	}
	e, brace := enumeration{open: open}, len(p.out)
	valueDoubt := p.enumerators(&e)
	attrs = append(attrs, p.typeTrailer(&doubt, true)...)
	e.short = packed || p.in.Target.ShortEnums || slices.ContainsFunc(attrs, func(t token) bool { return t.sym.String() == "packed" })
	if !fixed && e.short {
		doubt = cmp.Or(doubt, valueDoubt)
	}
	t := number
	switch {
	case doubt != "":
		// The enumerators are declared, but the type is that of the comma expression.
		t = opaqueType(doubt)
		p.wrap(mark, "typeof((", ")0, "+p.unknownValue(doubt)+")")
	case !fixed:
		least := int64(0)
		if slices.ContainsFunc(p.Tokens[open:p.at], func(t pp.Token) bool { return t.Sym == '-' }) {
			least = -1
		}
		e.underlying = cmp.Or(p.enumTypes[open], enumType(p.in.Target, e.short, least, 0))
		p.out = slices.Insert(p.out, brace, p.spell(open, ": "+e.underlying)...)
		p.enums = append(p.enums, e)
	}
	if tag > 0 {
		p.bind(&p.tagged, p.sym(tag), binding{t: t})
	}
	return t
}

// enumNamed parses the tag of an enum that is not defined here.
func (p *parser) enumNamed(mark int) *ctype {
	p.trailer(new(string), never)
	tag := p.name()
	t := opaqueType(p.blame("enum " + tag.String()))
	if b := p.tagged.Get(tag); b != nil {
		t = b.t
	}
	if t.kind == opaque {
		p.out = p.out[:mark]
		p.put(p.unknownType(t.doubt))
	}
	return t
}

// enumerators parses the body of an enum, and returns why some value is unknown.
func (p *parser) enumerators(e *enumeration) (anyDoubt string) {
	p.expect('{')
	for doubt := ""; p.peek() != '}'; {
		e.enumerators = append(e.enumerators, p.at)
		name := p.name()
		if p.trailer(new(string), always); p.accept('=') {
			doubt = p.constantExpression("0")
		}
		p.declare(name, binding{role: constant, t: number, doubt: doubt})
		if anyDoubt = cmp.Or(anyDoubt, doubt); !p.accept(',') {
			break
		}
	}
	p.expect('}')
	return anyDoubt
}

// enumType returns the type that GCC gives an enum with the given range.
func enumType(t *target.Target, short bool, least int64, greatest uint64) string {
	sign, bits := "unsigned ", 0
	if least < 0 {
		sign, bits = "signed ", 1
	}
	for _, c := range []struct {
		name string
		size int
	}{{"char", t.Char}, {"short", t.Short}, {"int", t.Int}, {"long", t.Long}} {
		limit := uint64(math.MaxUint64) >> (64 - 8*c.size + bits)
		if (short || c.size >= t.Int) && greatest <= limit && (least >= 0 || uint64(^least) <= limit) {
			return sign + c.name
		}
	}
	return sign + "long long"
}

// settleEnums reports whether every enum was given the type that its values call for.
func (u *Unit) settleEnums(enums []enumeration) bool {
	if len(enums) == 0 {
		return true
	}
	values := map[int]cc.Value{}
	for work := []*cc.Scope{u.AST.Scope}; len(work) > 0; work = append(work[1:], work[0].Children...) {
		for _, nodes := range work[0].Nodes {
			for _, node := range nodes {
				if e, ok := node.(*cc.Enumerator); ok {
					values[u.source(e.Token)] = e.Value()
				}
			}
		}
	}
	settled := true
	for _, e := range enums {
		least, greatest := int64(0), uint64(0)
		for _, at := range e.enumerators {
			switch v := values[at].(type) {
			case cc.Int64Value:
				least, greatest = min(least, int64(v)), max(greatest, uint64(max(v, 0)))
			case cc.UInt64Value:
				greatest = max(greatest, uint64(v))
			}
		}
		if right := enumType(u.in.Target, e.short, least, greatest); right != e.underlying {
			u.enumTypes[e.open], settled = right, false
		}
	}
	return settled
}
