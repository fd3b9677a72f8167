package ir

import "slices"

// A promoter moves the scalar locals whose address does not escape from memory
// into SSA values. It follows Cytron et al., "Efficiently computing static
// single assignment form and the control dependence graph" (1991), and leaves
// dead phis to the simplifier.
type promoter struct {
	f        *Func
	varOf    []*variable // by ID: what an address points to, or what a new phi stands for
	firstPhi int32       // the ID of the first new phi
	children [][]*Block  // in the dominator tree
	loaded   forwarding
	undo     []binding
}

type variable struct {
	alloc   *Value
	name    string
	typ     *Type
	escapes bool
	crosses bool     // a value passes from one block to another
	stores  []*Block // where it is set
	current *Value
}

type binding struct {
	x   *variable
	was *Value
}

// forwarding maps the IDs of removed values to their replacements.
type forwarding []*Value

func (fw forwarding) resolve(v *Value) *Value {
	for v != nil && int(v.ID) < len(fw) && fw[v.ID] != nil {
		v = fw[v.ID]
	}
	return v
}

func (fw forwarding) resolveArgs(v *Value) {
	for i, a := range v.Args {
		v.Args[i] = fw.resolve(a)
	}
}

// promote reports whether it promoted anything. The blocks are in reverse postorder.
func (f *Func) promote() bool {
	p := promoter{f: f}
	vars := p.candidates()
	if len(vars) == 0 {
		return false
	}
	p.findUses()
	if vars = slices.DeleteFunc(vars, func(x *variable) bool { return x.escapes }); len(vars) == 0 {
		return false
	}
	idom := f.dominators()
	p.children = make([][]*Block, len(f.Blocks))
	for _, b := range f.Blocks[1:] {
		p.children[idom[b.Index]] = append(p.children[idom[b.Index]], b)
	}
	p.loaded = make(forwarding, f.NumValues)
	p.placePhis(vars, f.frontiers(idom))
	p.rename(f.Blocks[0])
	return true
}

// Scalar reports whether values of type t are held in SSA values rather than in memory.
func (t *Type) Scalar() bool {
	return t.Kind == Int || t.Kind == Float || t.Kind == Pointer || t.Kind == Opaque
}

func (p *promoter) candidates() []*variable {
	var vars []*variable
	for _, b := range p.f.Blocks {
		for _, v := range b.Values {
			switch {
			case v.Op == Alloc && v.Object.Storage == Local && v.Object.Type.Scalar():
				if p.varOf == nil {
					p.varOf = make([]*variable, p.f.NumValues)
				}
				p.varOf[v.ID] = &variable{alloc: v, name: v.Object.Name, typ: v.Object.Type, current: v}
				vars = append(vars, p.varOf[v.ID])
			case v.Op == Convert && v.Type.Kind == Pointer && p.varOf != nil:
				p.varOf[v.ID] = p.varOf[v.Args[0].ID]
			}
		}
	}
	return vars
}

func (p *promoter) findUses() {
	for _, b := range p.f.Blocks {
		for _, v := range b.Values {
			for i, a := range v.Args {
				if x := p.varOf[a.ID]; x != nil && p.varOf[v.ID] != x {
					x.use(b, v, i)
				}
			}
		}
		if c := b.Control; c != nil && p.varOf[c.ID] != nil {
			p.varOf[c.ID].escapes = true
		}
	}
}

// use records that the variable's address is operand i of v, in b.
func (x *variable) use(b *Block, v *Value, i int) {
	setHere := len(x.stores) > 0 && x.stores[len(x.stores)-1] == b
	switch {
	case v.Op == Load && !v.Volatile && sameLayout(v.Type, x.typ):
		x.crosses = x.crosses || !setHere
	case v.Op == Store && !v.Volatile && i == 0 && sameLayout(v.Args[1].Type, x.typ):
		if !setHere {
			x.stores = append(x.stores, b)
		}
	default:
		x.escapes = true
	}
}

// sameLayout reports whether two scalar types differ at most in sign or pointee.
func sameLayout(a, b *Type) bool { return a.Kind == b.Kind && a.Bits == b.Bits && a.Size == b.Size }

func (f *Func) frontiers(idom []int) [][]*Block {
	df := make([][]*Block, len(f.Blocks))
	for _, b := range f.Blocks {
		for _, p := range b.Preds {
			for i := p.Index; i != idom[b.Index]; i = idom[i] {
				if n := len(df[i]); n > 0 && df[i][n-1] == b {
					break
				}
				df[i] = append(df[i], b)
			}
		}
	}
	return df
}

func (p *promoter) placePhis(vars []*variable, df [][]*Block) {
	p.firstPhi = int32(p.f.NumValues)
	last := make([]*variable, len(df)) // the last variable to get a phi in each block
	phis := make([][]*Value, len(df))
	for _, x := range vars {
		for work := x.stores; x.crosses && len(work) > 0; work = work[1:] {
			for _, b := range df[work[0].Index] {
				if last[b.Index] == x {
					continue
				}
				last[b.Index] = x
				phis[b.Index] = append(phis[b.Index], p.f.Emit(nil, &Value{
					Op: Phi, Type: x.typ, Args: make([]*Value, len(b.Preds)),
					Name: x.name, Pos: x.alloc.Pos, Via: x.alloc.Via,
				}))
				p.varOf = append(p.varOf, x)
				work = append(work, b)
			}
		}
	}
	for i, b := range p.f.Blocks {
		if len(phis[i]) > 0 {
			b.Values = append(phis[i], b.Values...)
		}
	}
}

func (p *promoter) promoted(v *Value) *variable {
	if x := p.varOf[v.ID]; x != nil && !x.escapes {
		return x
	}
	return nil
}

func (p *promoter) set(x *variable, v *Value) {
	p.undo = append(p.undo, binding{x, x.current})
	x.current = v
}

// rename replaces the loads and stores in the blocks that b dominates.
func (p *promoter) rename(b *Block) {
	mark := len(p.undo)
	b.Values = slices.DeleteFunc(b.Values, p.rewrite)
	b.Control = p.loaded.resolve(b.Control)
	for _, s := range b.Succs {
		phis := s.phis()
		if len(phis) == 0 {
			continue
		}
		i := slices.Index(s.Preds, b)
		for _, phi := range phis {
			if phi.ID >= p.firstPhi {
				phi.Args[i] = p.varOf[phi.ID].current
			} else {
				phi.Args[i] = p.loaded.resolve(phi.Args[i])
			}
		}
	}
	for _, c := range p.children[b.Index] {
		p.rename(c)
	}
	for _, u := range slices.Backward(p.undo[mark:]) {
		u.x.current = u.was
	}
	p.undo = p.undo[:mark]
}

// rewrite reports whether v is no longer needed.
func (p *promoter) rewrite(v *Value) bool {
	if x := p.promoted(v); x != nil {
		switch v.Op {
		case Convert:
			return true
		case Alloc:
			v.Op, v.Type, v.Args, v.Name, v.Object = Undef, x.typ, nil, x.name, nil
		}
		p.set(x, v)
		return false
	}
	var x *variable
	if v.Op == Load || v.Op == Store {
		x = p.promoted(v.Args[0])
	}
	if v.Op != Phi {
		p.loaded.resolveArgs(v)
	}
	switch {
	case x == nil:
		return false
	case v.Op == Store:
		return p.store(x, v)
	case v.Type.Signed != x.typ.Signed:
		v.Op, v.Args[0], v.Field = Convert, x.current, ""
		return false
	}
	p.loaded[v.ID] = x.current
	return true
}

func (p *promoter) store(x *variable, v *Value) (drop bool) {
	value := v.Args[1]
	if value.Type.Signed != x.typ.Signed {
		v.Op, v.Type, v.Args, v.Field = Convert, x.typ, v.Args[1:], ""
		value = v
	}
	value.nameAfter(x.name)
	p.set(x, value)
	return value != v
}

// nameAfter names v after a variable, unless it has a name or its Name has another use.
func (v *Value) nameAfter(variable string) {
	if v.Name == "" && v.Op != Param && v.Op != Unknown {
		v.Name = variable
	}
}
