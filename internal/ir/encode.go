package ir

import (
	"crypto/sha256"
	"fmt"
)

// Encode returns a unit as the front end made it, without what linking adds. The
// bytes do not describe themselves: only the same build can decode them.
func Encode(u *Unit) []byte {
	c := coder{unit: u}
	c.wholeUnit()
	return c.buf
}

// Decode is the inverse of Encode. It fails on data that it cannot read, but
// does not notice all damage: a store must keep a checksum.
func Decode(data []byte) (u *Unit, err error) {
	defer func() {
		if r := recover(); r != nil {
			u, err = nil, fmt.Errorf("malformed IR: %v", r)
		}
	}()
	c := coder{buf: data, decoding: true, unit: &Unit{}}
	if c.wholeUnit(); len(c.buf) > 0 {
		return nil, fmt.Errorf("malformed IR: %d bytes are left over", len(c.buf))
	}
	return c.unit, nil
}

// Hash returns a digest of the function with its positions and design, which is
// the same in every unit that gives its text the same meaning. Of a global or
// function that it uses, it covers only the name.
func (f *Func) Hash() [sha256.Size]byte {
	c := coder{digest: true}
	c.function(f)
	if optional(&c, &f.Object.Design) {
		c.design(f.Object.Design)
	}
	return sha256.Sum256(c.buf)
}

func (c *coder) wholeUnit() {
	u := c.unit
	c.string(&u.File)
	number(c, &u.PointerBits)
	c.flags(&u.WideChar)
	list(c, &u.Namesakes, c.string)
	list(c, &u.Objects, c.object)
	for _, o := range u.Objects {
		if c.content(o); optional(c, &o.Prototype) {
			list(c, &o.Prototype.Params, c.typ)
			c.flags(&o.Prototype.Variadic)
			c.string(&o.Prototype.File)
		}
	}
	list(c, &u.Funcs, func(f **Func) {
		if c.decoding {
			*f = &Func{Unit: u}
		}
		if c.function(*f); c.decoding {
			(*f).Object.Func = *f
		}
	})
	list(c, &u.Gaps, func(g *Gap) {
		c.pos(&g.Pos)
		c.string(&g.Func)
		c.string(&g.Cause)
		c.string(&g.Cure)
	})
	list(c, &u.DesignErrors, c.designError)
}

func (c *coder) typ(p **Type) {
	if c.digest && !optional(c, p) || !c.digest && !c.types.ref(c, p, zeroed) {
		return
	}
	t := *p
	number(c, &t.Kind)
	c.flags(&t.Signed, &t.Const, &t.Restrict, &t.Union)
	number(c, &t.Bits)
	number(c, &t.Size)
	c.string(&t.Name)
	if c.typ(&t.Elem); !c.digest {
		list(c, &t.Fields, func(f *Field) {
			c.string(&f.Name)
			number(c, &f.Offset)
			c.typ(&f.Type)
		})
	}
}

func (c *coder) object(p **Object) {
	if !c.objects.ref(c, p, zeroed) {
		return
	}
	o := *p
	c.string(&o.Name)
	if number(c, &o.Storage); c.digest && (o.Storage == Global || o.Storage == Function) {
		return
	}
	c.typ(&o.Type)
	c.pos(&o.Pos)
	owned := o.Unit != nil
	if c.flags(&o.Static, &o.Defined, &o.Weak, &owned); c.decoding && owned {
		o.Unit = c.unit
	}
	if c.digest {
		c.content(o)
	}
}

// content codes what an object holds, but for a body.
func (c *coder) content(o *Object) {
	if optional(c, &o.Init) {
		c.bytes(&o.Init.Bytes)
		list(c, &o.Init.Pointers, func(r *Reloc) {
			number(c, &r.At)
			c.object(&r.Target)
			number(c, &r.Offset)
		})
		list(c, &o.Init.Holes, func(s *Span) {
			number(c, &s.Start)
			number(c, &s.End)
		})
	}
	if optional(c, &o.Design) {
		c.design(o.Design)
	}
}

func (c *coder) site(p **Site) {
	if c.sites.ref(c, p, zeroed) {
		s := *p
		c.pos(&s.Pos)
		c.string(&s.Callee)
		list(c, &s.Args, c.pos)
		c.site(&s.Outer)
	}
}

// A body is the values and blocks of a function that is being decoded. Since
// values are numbered in order, all can be made before any is read.
type body struct {
	*coder
	values []Value
	blocks []*Block
	at     int32 // the ID of the next value
}

func (c *coder) function(f *Func) {
	c.string(&f.Name)
	c.pos(&f.Pos)
	c.pos(&f.Extent)
	c.object(&f.Object)
	c.typ(&f.Result)
	c.flags(&f.Interrupt, &f.Constructor)
	b := body{coder: c}
	if values, blocks := c.count(f.NumValues), c.count(len(f.Blocks)); c.decoding {
		for range blocks {
			f.NewBlock()
		}
		f.NumValues, b.values, b.blocks = values, make([]Value, values), f.Blocks
	}
	list(c, &f.Params, b.value)
	for _, block := range f.Blocks {
		number(c, &block.Kind)
		list(c, &block.Values, b.value)
		b.operand(&block.Control)
		list(c, &block.Preds, b.block)
		if list(c, &block.Succs, b.block); c.decoding {
			for _, v := range block.Values {
				v.Block = block
			}
		}
	}
	list(c, &f.Loops, b.loop)
}

func (b *body) block(p **Block) {
	i := 0
	if !b.decoding {
		i = (*p).Index
	}
	if number(b.coder, &i); b.decoding {
		*p = b.blocks[i]
	}
}

// operand codes a value by its distance from here; 0 is nil.
func (b *body) operand(p **Value) {
	var back int32
	if *p != nil {
		back = 2*(b.at-(*p).ID) + 1
	}
	if number(b.coder, &back); b.decoding && back != 0 {
		*p = &b.values[b.at-back>>1]
	}
}

func (b *body) value(p **Value) {
	if b.decoding {
		*p = &b.values[b.at]
		(*p).ID = b.at
	}
	b.at++
	c, v := b.coder, *p
	named, rare := v.Name != "", v.Field != "" || v.Object != nil || v.Via != nil || len(v.ArgPos) > 0
	c.flags(&v.Volatile, &named, &rare)
	number(c, &v.Op)
	number(c, &v.Int)
	c.typ(&v.Type)
	c.pos(&v.Pos)
	if list(c, &v.Args, b.operand); named {
		c.string(&v.Name)
	}
	if rare {
		c.string(&v.Field)
		c.object(&v.Object)
		c.site(&v.Via)
		list(c, &v.ArgPos, c.pos)
	}
}

func (b *body) loop(p **Loop) {
	c := b.coder
	optional(c, p)
	l := *p
	b.block(&l.Header)
	number(c, &l.End)
	c.pos(&l.Pos)
	c.pos(&l.Extent)
	c.site(&l.Via)
	list(c, &l.Pragmas, func(p *Pragma) {
		c.pos(&p.Pos)
		c.string(&p.Text)
		list(c, &p.Outer, c.string)
	})
	if c.decoding { // outer loops come first
		l.Parent = l.Header.Loop
		for _, block := range b.blocks[l.Header.Index:l.End] {
			block.Loop = l
		}
	}
}

func (c *coder) design(d *Design) {
	c.pos(&d.Pos)
	list(c, &d.Regions, func(r *Region) {
		c.pos(&r.Pos)
		c.string(&r.Text)
		c.flags(&r.Write, &r.Received, &r.Late, &r.Terminated, &r.Partial)
		c.term(&r.Base)
		c.term(&r.First)
		c.term(&r.Last)
		number(c, &r.ElemSize)
	})
	clauses := func(s *[]Clause) { list(c, s, c.clause) }
	clauses(&d.Requires)
	clauses(&d.Ensures)
	list(c, &d.Separate, clauses)
	list(c, &d.Contexts, func(x *Context) {
		c.pos(&x.Pos)
		list(c, &x.Input, c.edge)
		list(c, &x.Output, c.edge)
	})
	list(c, &d.Errors, c.designError)
	clauses(&d.Untrusted)
	c.term(&d.ItemSize)
	c.flags(&d.ReceivesResult, &d.Model, &d.Complete)
	number(c, &d.Entry)
}

func (c *coder) clause(x *Clause) {
	c.pos(&x.Pos)
	c.string(&x.Text)
	c.term(&x.Term)
}

func (c *coder) edge(e *Edge) {
	c.clause(&e.Pointer)
	c.string(&e.Func)
	c.string(&e.Name)
}

func (c *coder) designError(e *DesignError) {
	c.pos(&e.Pos)
	c.string(&e.Message)
}

func (c *coder) term(p **Term) {
	if optional(c, p) {
		t := *p
		number(c, &t.Op)
		c.typ(&t.Type)
		list(c, &t.Args, c.term)
		number(c, &t.Int)
		c.object(&t.Object)
		c.string(&t.Field)
	}
}
