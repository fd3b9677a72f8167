package lower

import (
	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// progress tells how far some work on demand has come.
type progress uint8

const (
	untouched progress = iota
	started
	finished
)

// A record is a structure or union. Its layout is the parser's, and is trusted
// up to the first member whose size is not known here or differs from the parser's.
type record struct {
	name    string // qualifies its members in Value.Field
	spec    *cc.StructOrUnionSpecifier
	state   progress
	types   []*ctype  // the type and its variants, which layOut completes
	members []*member // in order, without unnamed bit-fields
	byName  map[string]*member
	overlay bool // the unit views other memory as this record
}

// A member is a member of a record.
type member struct {
	name      string // empty for an anonymous structure or union
	field     string // as in Value.Field
	t         *ctype
	offset    int64 // -1 if not known
	last      bool  // no member lies after it
	countedBy *cc.AttributeValue

	// A bit-field is width bits, shift bits up in an integer of unit bytes.
	width, shift int
	unit         int64
}

func (u *unit) recordType(n *cc.StructOrUnionSpecifier, owner string) *ctype {
	n = definition(n)
	if t := u.records[n]; t != nil {
		return t
	}
	r := &record{name: n.Token.SrcStr(), spec: n}
	t := newType(ir.Type{Kind: ir.Struct, Size: -1, Union: n.StructOrUnion.Case == cc.StructOrUnionUnion})
	t.Name = n.StructOrUnion.Token.SrcStr() + " " + r.name
	if r.name == "" {
		r.name, t.Name = owner, t.Name+"{...}"
	} else if cause := u.guessed(t.Name); cause != "" {
		u.records[n] = opaque(cause).named(t.Name)
		return u.records[n]
	}
	t.record, r.types, u.records[n] = r, []*ctype{t}, t
	// A record that is met while another is laid out may well contain that one.
	if u.unlaid = append(u.unlaid, r); len(u.unlaid) == 1 {
		defer func() { u.unlaid = u.unlaid[:0] }()
		for i := 0; i < len(u.unlaid); i++ { //nolint:intrange // the list grows meanwhile
			u.layOut(u.unlaid[i])
		}
	}
	return t
}

// definition returns the specifier that defines the record which n names, or n.
func definition(n *cc.StructOrUnionSpecifier) *cc.StructOrUnionSpecifier {
	if n.Case == cc.StructOrUnionSpecifierDef {
		return n
	}
	later := n
	for s := n.LexicalScope(); s != nil; s = s.Parent {
		for _, node := range s.Nodes[string(n.Token.Src())] {
			switch d, ok := node.(*cc.StructOrUnionSpecifier); {
			case !ok || d.Case != cc.StructOrUnionSpecifierDef:
			case d.Token.Seq() <= n.Token.Seq():
				return d
			case later == n:
				later = d
			}
		}
	}
	return later
}

// layOut completes a record, which may be nil.
func (u *unit) layOut(r *record) {
	if r == nil || r.state != untouched {
		return
	}
	r.state, r.byName = started, map[string]*member{}
	size, cause := int64(-1), r.types[0].Name+" is not defined"
	if r.spec.Case == cc.StructOrUnionSpecifierDef {
		if cause = u.addMembers(r); cause == "" {
			size = r.spec.Type().Size()
		}
	}
	fields := r.index(r, 0, true, nil)
	for _, t := range r.types {
		t.Size, t.Fields, t.cause = size, fields, cause
	}
	r.state = finished
}

// addMembers returns the reason why the layout is not known in full, if there is one.
func (u *unit) addMembers(r *record) (cause string) {
	layout := r.spec.Type().(interface{ FieldByIndex(int) *cc.Field })
	union, next := r.types[0].Union, 0
	add := func(m *member) {
		f := layout.FieldByIndex(next)
		next++
		u.layOut(m.t.record)
		flexible := m.t.Kind == ir.Array && m.t.length < 0 && m.t.cause == ""
		if cause == "" && !flexible && (m.t.Size < 0 || m.t.Size != max(f.Type().Size(), 0)) {
			if cause = m.t.cause; cause == "" {
				cause = "the layout of " + r.types[0].Name + " is not known"
			}
		}
		m.offset, m.last = f.Offset(), union
		if cause != "" && !union && next > 1 {
			m.offset = -1
		}
		if f.IsBitfield() {
			m.width, m.shift, m.unit = int(f.ValueBits()), f.OffsetBits(), f.AccessBytes()
		}
		if m.name != "" || m.t.record != nil {
			r.members = append(r.members, m)
		}
	}
	for l := r.spec.StructDeclarationList; l != nil; l = l.StructDeclarationList {
		n := l.StructDeclaration
		if n.Case != cc.StructDeclarationDecl {
			continue
		}
		ty := typer{unit: u, owner: r.name}
		if n.StructDeclaratorList == nil {
			add(&member{t: ty.specifierList(n.SpecifierQualifierList)})
			continue
		}
		ty.owner += "." + n.StructDeclaratorList.StructDeclarator.Declarator.Name()
		base := ty.specifierList(n.SpecifierQualifierList)
		for dl := n.StructDeclaratorList; dl != nil; dl = dl.StructDeclaratorList {
			d := dl.StructDeclarator
			m := &member{name: d.Declarator.Name(), t: ty.declarator(base, d.Declarator)}
			m.field, m.countedBy = r.name+"."+m.name, memberAttributes(n).find("counted_by")
			if d.ConstantExpression != nil {
				if _, why := u.integer(d.ConstantExpression); why != "" {
					m.t = opaque(why)
				}
			}
			add(m)
		}
	}
	if n := len(r.members); n > 0 {
		r.members[n-1].last = true
	}
	return cause
}

// index enters the members of part, which lies at offset in r, under their names.
func (r *record) index(part *record, offset int64, last bool, fields []ir.Field) []ir.Field {
	for _, m := range part.members {
		if part != r {
			m = new(*m)
			m.offset, m.last = addOffsets(offset, m.offset), last && m.last
		}
		if m.name == "" {
			fields = r.index(m.t.record, m.offset, m.last, fields)
			continue
		}
		r.byName[m.name] = m
		switch {
		case m.offset < 0:
		case m.bitField():
			fields = append(fields, ir.Field{Name: m.name, Offset: m.offset, Type: &ir.Type{
				Kind: ir.Int, Bits: int(m.unit) * 8, Size: m.unit, Name: m.t.Name,
			}})
		default:
			fields = append(fields, ir.Field{Name: m.name, Offset: m.offset, Type: m.t.Type})
		}
	}
	return fields
}

func (m *member) bitField() bool { return m != nil && m.width > 0 && m.t.Kind == ir.Int }

// addOffsets adds two offsets, either of which may be unknown.
func addOffsets(a, b int64) int64 {
	if a < 0 || b < 0 {
		return -1
	}
	return a + b
}
