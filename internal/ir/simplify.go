package ir

import "slices"

// simplify folds constants and constant branches, removes trivial phis and dead
// values, and joins blocks. The blocks are in reverse postorder before and after.
func (f *Func) simplify() {
	for {
		f.removeDead()
		fw := make(forwarding, f.NumValues)
		for f.foldBlocks(fw) {
			f.sortBlocks()
		}
		f.joinBlocks()
		if !f.threadJumps(f.removeDead()) {
			return
		}
		f.sortBlocks()
	}
}

// foldBlocks makes one pass, and reports whether another may find more.
func (f *Func) foldBlocks(fw forwarding) (changed bool) {
	for _, b := range f.Blocks {
		if b.Index > 0 && len(b.Preds) == 0 {
			// Cutting the edges now lets one pass fold a whole chain of branches.
			for _, s := range b.Succs {
				s.removePred(b)
			}
			b.Succs, changed = nil, true
			continue
		}
		b.Values = slices.DeleteFunc(b.Values, func(v *Value) bool {
			fw.resolveArgs(v)
			changed = v.Fold() || changed
			same := v.sameAs()
			if same != nil {
				same.nameAfter(v.Name)
				fw[v.ID], changed = same, true
			}
			return same != nil
		})
		b.Control = fw.resolve(b.Control)
		changed = b.foldBranch() || changed
	}
	return changed
}

// sameAs returns an earlier value that v always equals, or nil.
func (v *Value) sameAs() *Value {
	switch v.Op {
	case Phi:
		var only *Value
		for _, a := range v.Args {
			if a != v && a != only {
				if only != nil {
					return nil
				}
				only = a
			}
		}
		return only
	case Convert:
		if Interchangeable(v.Args[0].Type, v.Type) {
			return v.Args[0]
		}
	}
	return nil
}

// Interchangeable reports whether a conversion between two scalar types would
// change neither the value nor, for pointers, the layout of what they point to.
func Interchangeable(a, b *Type) bool {
	if !sameLayout(a, b) || a.Signed != b.Signed {
		return false
	}
	if a.Kind == Pointer {
		return sameLayout(a.Elem, b.Elem) && a.Elem.Signed == b.Elem.Signed
	}
	return true
}

func (b *Block) foldBranch() bool {
	if b.Kind != If {
		return false
	}
	b.unwrapControl()
	if b.Control.Op != Const {
		return false
	}
	taken, other := b.Succs[0], b.Succs[1]
	if b.Control.Int == 0 {
		taken, other = other, taken
	}
	other.removePred(b)
	b.Kind, b.Control, b.Succs = Jump, nil, []*Block{taken}
	return true
}

// unwrapControl makes b branch on a truth value itself, rather than on its
// conversion or its comparison with zero.
func (b *Block) unwrapControl() {
	for {
		c := b.Control
		tested := (c.Op == Ne || c.Op == Eq) && c.Args[1].Op == Const && c.Args[1].Int == 0
		if !tested && c.Op != Convert || !c.Args[0].isTruth(4) {
			return
		}
		if c.Op == Eq {
			b.Succs[0], b.Succs[1] = b.Succs[1], b.Succs[0]
		}
		b.Control = c.Args[0]
	}
}

// isTruth reports whether v is the integer 0 or 1, looking back depth steps.
func (v *Value) isTruth(depth int) bool {
	if v.Type.Kind != Int || depth == 0 {
		return false
	}
	switch v.Op {
	case Eq, Ne, Lt, Le:
		return true
	case Const:
		return v.Int == 0 || v.Int == 1
	case Convert, Phi:
		return !slices.ContainsFunc(v.Args, func(a *Value) bool { return !a.isTruth(depth - 1) })
	}
	return false
}

// joinBlocks appends each block to its only predecessor, if that leads nowhere else.
func (f *Func) joinBlocks() {
	for _, b := range f.Blocks {
		for b.Kind == Jump && len(b.Succs[0].Preds) == 1 {
			next := b.Succs[0]
			b.Values = append(b.Values, next.Values...)
			b.takeEnd(next)
		}
	}
	f.sortBlocks()
}

// threadJumps sends control straight to its target where a block only branches
// on a phi of constants, as it does after a predicate with && has been inlined.
// A loop header is never bypassed, so the graph stays reducible.
func (f *Func) threadJumps(uses []int32) (changed bool) {
	for _, b := range f.Blocks {
		phi := b.Control
		if b.Kind != If || len(b.Values) != 1 || b.Values[0] != phi || phi.Op != Phi || uses[phi.ID] != 1 || b.latches() != nil {
			continue
		}
		for i := len(b.Preds) - 1; i >= 0; i-- {
			from, c, to := b.Preds[i], phi.Args[i], b.Succs[0]
			if c.Int == 0 {
				to = b.Succs[1]
			}
			if c.Op != Const || slices.Contains(from.Succs, to) {
				continue
			}
			for _, p := range to.phis() {
				arg := p.Args[slices.Index(to.Preds, b)]
				p.Args = append(p.Args, arg)
				uses[arg.ID]++
			}
			to.Preds = append(to.Preds, from)
			from.Succs[slices.Index(from.Succs, b)] = to
			b.removePred(from)
			changed = true
		}
	}
	return changed
}

// removeDead removes the values that have no effect and that no effect depends
// on. It returns the number of uses of each value.
func (f *Func) removeDead() []int32 {
	uses := make([]int32, f.NumValues)
	var work []*Value
	use := func(v *Value) {
		if uses[v.ID]++; uses[v.ID] == 1 && !v.hasEffect() {
			work = append(work, v)
		}
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if v.hasEffect() {
				work = append(work, v)
			}
		}
		if b.Control != nil {
			use(b.Control)
		}
		for len(work) > 0 {
			v := work[len(work)-1]
			work = work[:len(work)-1]
			for _, a := range v.Args {
				use(a)
			}
		}
	}
	for _, b := range f.Blocks {
		b.Values = slices.DeleteFunc(b.Values, func(v *Value) bool { return uses[v.ID] == 0 && !v.hasEffect() })
	}
	return uses
}

// hasEffect reports whether v stays even if unused. A Load does: it is an access.
func (v *Value) hasEffect() bool {
	return Load <= v.Op && v.Op <= Havoc && (v.Op != Data || v.Int != DataDigits)
}
