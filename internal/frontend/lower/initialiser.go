package lower

import (
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// An item is a part of an object with the expression that initialises it: a
// scalar, a structure that is copied, or an array that is given a string. If
// there is no expression, the part is cleared of what earlier items put there.
type item struct {
	t      *ctype
	offset int64 // -1 if not known
	member *member
	expr   cc.ExpressionNode
}

// A walker flattens an initialiser into items, following C's rules for
// designators and omitted braces.
type walker struct {
	*unit
	visit func(item)
	end   int64 // of the parts visited so far
	steps int
}

// maxItems bounds the work on one initialiser, which ranges can multiply.
const maxItems = 1 << 25

// A cursor is a position among the parts of an aggregate.
type cursor struct {
	item
	next int64
}

func (c *cursor) exhausted() bool {
	if c.t.Kind == ir.Array {
		return c.t.length >= 0 && c.next >= c.t.length
	}
	return c.next >= int64(len(c.t.record.members))
}

func (c *cursor) advance() {
	if c.next++; c.t.Union {
		c.next = int64(len(c.t.record.members))
	}
}

func (c *cursor) part() item {
	if c.t.Kind == ir.Struct {
		m := c.t.record.members[c.next]
		return item{t: m.t, offset: addOffsets(c.offset, m.offset), member: m}
	}
	if c.t.elem.Size < 0 || c.next < 0 {
		return item{t: c.t.elem, offset: -1}
	}
	return item{t: c.t.elem, offset: addOffsets(c.offset, c.next*c.t.elem.Size)}
}

// walk visits the items that init gives to a part. If that is an array, it
// returns the length that they need, or -1 if that is not known.
func (w *walker) walk(it item, init *cc.Initializer) int64 {
	if w.steps++; w.steps > maxItems {
		panic(unsupported("an initialiser of this size"))
	}
	w.layOut(it.t.record)
	l := init.InitializerList
	if init.Case == cc.InitializerExpr {
		it.expr = init.AssignmentExpression
		length, size := int64(-1), it.t.Size
		if s := stringLiteralOf(it.expr); s != nil && it.t.Kind == ir.Array && it.t.elem.Size > 0 {
			length = int64(len(w.stringBytes(s))) / it.t.elem.Size
			if size < 0 {
				size = length * it.t.elem.Size
			}
		}
		w.end = max(w.end, it.offset+size)
		w.visit(it)
		return length
	}
	if it.offset >= 0 && it.offset < w.end && it.t.aggregate() {
		w.visit(it)
	}
	switch {
	case l == nil:
		return 0
	case it.t.aggregate() && (it.t.Kind != ir.Array || l.Designation != nil || !takesWhole(it.t, l.Initializer)):
		return w.list(it, l)
	case it.t.Kind != ir.Opaque:
		return w.walk(it, l.Initializer)
	}
	for ; l != nil; l = l.InitializerList {
		w.walk(it, l.Initializer)
	}
	return -1
}

// takesWhole reports whether init is an expression for all of an aggregate,
// rather than for its first scalar.
func takesWhole(t *ctype, init *cc.Initializer) bool {
	e := init.AssignmentExpression
	switch {
	case init.Case != cc.InitializerExpr:
		return false
	case t.Kind == ir.Array:
		return (t.elem.Kind == ir.Int || t.elem.Kind == ir.Opaque) && stringLiteralOf(e) != nil
	}
	return e.Type().Kind() == t.record.spec.Type().Kind() && t.record.spec.Type().IsCompatible(e.Type())
}

func (w *walker) list(whole item, l *cc.InitializerList) (length int64) {
	stack := []cursor{{item: whole}}
	lost := false // a designator has no known value
	for ; l != nil; l = l.InitializerList {
		var repeats int64
		if l.Designation != nil {
			stack, repeats = w.designate(stack[:1], l.Designation.DesignatorList)
			lost = lost || repeats < 0
		}
		if stack = w.descend(stack, l.Initializer); stack == nil {
			break
		}
		top := &stack[len(stack)-1]
		for {
			it := top.part()
			if lost {
				it.offset = -1
			}
			if w.walk(it, l.Initializer); repeats <= 0 {
				break
			}
			// The parser allows a range only in the outermost array.
			repeats--
			stack[0].next++
			for i := 1; i < len(stack); i++ {
				stack[i].offset = addOffsets(stack[i].offset, whole.t.elem.Size)
			}
		}
		length = max(length, stack[0].next+1)
		top.advance()
	}
	if lost {
		return -1
	}
	return length
}

// descend moves to the next part that init is for, or returns nil if there is none.
func (w *walker) descend(stack []cursor, init *cc.Initializer) []cursor {
	for {
		top := &stack[len(stack)-1]
		if top.exhausted() {
			if stack = stack[:len(stack)-1]; len(stack) == 0 {
				return nil
			}
			stack[len(stack)-1].advance()
			continue
		}
		part := top.part()
		if init.Case != cc.InitializerExpr || !part.t.aggregate() || takesWhole(part.t, init) {
			return stack
		}
		if part.t.Size == 0 && top.t.Kind == ir.Array {
			return nil
		}
		if part.t.Kind == ir.Array && part.t.length < 0 && part.t.cause != "" {
			part.offset = -1 // it is not known which items are meant for it
		}
		stack = append(stack, cursor{item: part})
	}
}

// designate moves to a designated part. It also returns how many further
// elements a range names, or -1 if an index is not known.
func (w *walker) designate(stack []cursor, l *cc.DesignatorList) (_ []cursor, repeats int64) {
	for ; l != nil; l = l.DesignatorList {
		d, top := l.Designator, &stack[len(stack)-1]
		if top.t.Kind == ir.Array {
			first, cause := w.integer(d.ConstantExpression)
			last, lastCause := first, cause
			if d.ConstantExpression2 != nil {
				last, lastCause = w.integer(d.ConstantExpression2)
			}
			if top.next = first; cause != "" || lastCause != "" {
				repeats = -1
			} else if repeats == 0 {
				repeats = last - first
			}
		} else {
			name := d.Token2
			if d.Case == cc.DesignatorField2 {
				name = d.Token
			}
			stack = designateMember(stack, name.SrcStr())
		}
		part := stack[len(stack)-1].part()
		if l.DesignatorList == nil || !part.t.aggregate() {
			break
		}
		stack = append(stack, cursor{item: part})
	}
	return stack, repeats
}

func designateMember(stack []cursor, name string) []cursor {
	top := &stack[len(stack)-1]
	members := top.t.record.members
	top.next = int64(slices.IndexFunc(members, func(m *member) bool {
		return m.name == name || m.name == "" && m.t.record.byName[name] != nil
	}))
	if members[top.next].name == name {
		return stack
	}
	return designateMember(append(stack, cursor{item: top.part()}), name)
}

// completed returns the type that t has once init has given a length to it or
// to its flexible member.
func (u *unit) completed(t *ctype, init *cc.Initializer) *ctype {
	open := func(t *ctype) bool { return t.Kind == ir.Array && t.length < 0 && t.cause == t.elem.cause }
	w := walker{unit: u, visit: func(item) {}}
	switch r := t.record; {
	case init == nil:
	case open(t):
		length := w.walk(item{t: t}, init)
		if t = u.arrayOf(t.elem, length); length < 0 {
			t.cause = "an index in an initialiser is not known"
		}
	case r != nil && t.Size >= 0 && len(r.members) > 0 && open(r.members[len(r.members)-1].t):
		if w.walk(item{t: t}, init); w.end > t.Size {
			t = t.variant()
			t.Size = w.end
		}
	}
	return t
}

// minCopied is the number of items from which a constant initialiser is copied
// from an image rather than stored one by one.
const minCopied = 17

func (f *function) initialiseLocal(x operand, init *cc.Initializer) {
	if init.Case == cc.InitializerExpr && x.t.Kind != ir.Array {
		f.assign(x, f.value(init.AssignmentExpression))
		return
	}
	if x.t.lane != nil {
		f.initialiseVector(x, init.InitializerList)
		return
	}
	var items []item
	covered := int64(0) // by scalars, in order from the start
	w := walker{unit: f.unit, visit: func(it item) {
		if items = append(items, it); it.offset == covered && it.t.Scalar() && !it.member.bitField() {
			covered += it.t.Size
		}
	}}
	w.walk(item{t: x.t}, init)
	if len(items) >= minCopied {
		if content, exact := f.image(x.t, init); exact {
			f.assign(x, f.literalObject("the initialiser", x.t, content, x.pos))
			return
		}
	}
	switch {
	case x.t.Scalar() && len(items) == 0:
		f.assign(x, f.number(0, x.pos))
	case x.t.aggregate() && (covered != x.t.Size || covered < 0):
		f.clear(x)
	}
	var y operand
	for i, it := range items {
		part := x
		if x.t.aggregate() {
			part = f.part(x, it.t, it.offset)
			part.member = it.member
		}
		if it.expr == nil {
			f.clear(part)
			continue
		}
		if i == 0 || it.expr != items[i-1].expr { // a range evaluates its expression once
			y = f.expr(it.expr)
			if it.t.Kind != ir.Array {
				y = f.read(y)
			}
		}
		f.initialisePart(part, y)
	}
}

func (f *function) initialisePart(part, y operand) {
	part.pos = y.pos
	switch {
	case part.t.Kind == ir.Array && part.t.Size >= 0 && y.t.Size >= 0:
		f.emit(ir.Copy, nil, y.pos, part.v, y.v, f.constant(f.size, min(part.t.Size, y.t.Size), y.pos))
	default:
		f.assign(part, y)
	}
}

func (f *function) clear(x operand) {
	f.emit(ir.Fill, nil, x.pos, x.v, f.constant(f.int, 0, x.pos), f.sizeOf(x.t, x.pos))
}

// asConstantTable makes a const local aggregate static if its initialiser is
// constant, as compilers do. Its content is then known wherever it is read.
func (f *function) asConstantTable(x *local, d decl) bool {
	if !x.t.aggregate() || !x.t.readOnly() || d.init == nil || d.attributes().find("cleanup") != nil {
		return false
	}
	x.addr = f.unknown(f.addressOf(x.t), "", ir.Pos{}) // in case the initialiser refers to it
	content, exact := f.image(x.t, d.init)
	if exact {
		x.symbol = &symbol{name: d.d.Name(), decls: []decl{d}, main: d, t: x.t, state: finished}
		table := f.object(x.symbol)
		table.Static, table.Init = true, content
	}
	return exact
}

func (f *function) compoundLiteral(n *cc.PostfixExpression) operand {
	init := &cc.Initializer{Case: cc.InitializerInitList, InitializerList: n.InitializerList}
	t := f.completed(f.typer().typeName(n.TypeName), init)
	pos := span(f.in.Pos(n.Token), f.in.Pos(n.Token5))
	name := "(" + t.Name + "){...}"
	if f.current == nil {
		content, _ := f.image(t, init)
		x := f.literalObject(name, t, content, pos)
		x.v.Object.Storage = ir.Global
		return x
	}
	x := operand{t: t, v: f.variable(name, t, pos), pos: pos, place: true}
	f.initialiseLocal(x, init)
	return x
}
