package mend

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"

	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/ir"
)

// minTable is the number of tokens from which a table of plain numbers is kept
// from cc/v4, which spends a kilobyte on each. The array is declared with
// unknown content, and FillTables supplies that afterwards.
const minTable = 256

// A table identifies an array at file scope.
type table struct {
	name string
	pos  ir.Pos
}

// A tableEntry is a constant in the form of an ir.Const.
type tableEntry struct {
	bits  int64
	float bool
}

// table parses the initialiser of d, whose declarator was written at mark, if
// it is a long list of numbers. The current token is the equals sign.
func (p *parser) table(s *specifiers, d declarator, old *binding, mark int) bool {
	open := p.at + 1
	if p.depth > 0 || s.extern || s.typedef || s.constexpr || len(d.steps) != 1 || d.t.kind != array || d.t.elem != number ||
		p.sym(d.at+1) != '[' || p.sym(open) != '{' || int(p.match[open]) < open+minTable {
		return false
	}
	end := int(p.match[open])
	entries := make([]tableEntry, 0, (end-open)/2)
	for i := open + 1; i < end; i += 2 {
		negative := p.sym(i) == '-'
		if negative || p.sym(i) == '+' {
			i++
		}
		e, ok := p.tableEntry(i, negative)
		if !ok || i+1 < end && p.sym(i+1) != ',' {
			return false
		}
		entries = append(entries, e)
	}
	if p.sym(d.at+2) == ']' {
		if old != nil && old.t.sized {
			return false // an earlier declaration gives the length
		}
		rest := p.cut(p.nameIn(d, mark) + 2)
		p.put(strconv.Itoa(len(entries)))
		p.out = append(p.out, rest...)
	}
	p.at = end + 1
	p.put("__attribute__((noinit))")
	p.tables[table{d.name.String(), p.place(d.at)}] = entries
	return true
}

// tableEntry evaluates the number at i. It declines those whose value depends on their type.
func (p *parser) tableEntry(i int, negative bool) (tableEntry, bool) {
	s := p.sym(i).String()
	if p.kind(i) != pp.Number || !isPlainNumber(s) {
		return tableEntry{}, false
	}
	if strings.HasPrefix(s, "0x") || !strings.ContainsAny(s, ".eE") {
		n, err := strconv.ParseInt(strings.TrimRight(s, "uUL"), 0, 64)
		if negative {
			signed := !strings.ContainsAny(s, "uU") && (s[0] != '0' || n <= math.MaxInt16)
			return tableEntry{bits: -n}, err == nil && signed
		}
		return tableEntry{bits: n}, err == nil
	}
	s, single := strings.CutSuffix(s, "f")
	size := p.in.Target.Double
	if single {
		size = 4
	}
	x, err := strconv.ParseFloat(s, 8*size)
	if negative {
		x = -x
	}
	return tableEntry{int64(math.Float64bits(x)), true}, err == nil
}

// FillTables gives the objects of the lowered unit the content that cc/v4 was spared.
func (u *Unit) FillTables(objects []*ir.Object) {
	for _, o := range objects {
		if entries := u.tables[table{o.Name, o.Pos}]; entries != nil && o.Defined && o.Init == nil {
			o.Init = image(o.Type, entries)
		}
	}
}

var (
	integerEntry = &ir.Type{Kind: ir.Int, Bits: 64, Size: 8, Signed: true}
	floatEntry   = &ir.Type{Kind: ir.Float, Bits: 64, Size: 8}
)

// image returns the content of an array, or nil if it is not known.
func image(t *ir.Type, entries []tableEntry) *ir.Image {
	elem := t.Elem
	if t.Kind != ir.Array || t.Size < 0 || elem.Kind != ir.Int && (elem.Kind != ir.Float || elem.Size != 4 && elem.Size != 8) {
		return nil
	}
	entries = entries[:min(int64(len(entries)), t.Size/elem.Size)]
	bytes := make([]byte, 0, int64(len(entries))*elem.Size+8)
	for _, e := range entries {
		from := integerEntry
		if e.float {
			from = floatEntry
		}
		bits, ok := ir.ConvertConst(e.bits, from, elem)
		if !ok {
			return nil
		}
		if elem.Kind == ir.Float && elem.Size == 4 {
			bits = int64(math.Float32bits(float32(math.Float64frombits(uint64(bits)))))
		}
		bytes = binary.LittleEndian.AppendUint64(bytes, uint64(bits))[:len(bytes)+int(elem.Size)]
	}
	return &ir.Image{Bytes: bytes}
}
