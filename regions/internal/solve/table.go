package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// A lookup is a read of a constant table, of which the engine kept only the range.
type lookup struct {
	table  *ir.Object
	offset cr.Expr
	typ    *ir.Type
}

func (q *question) lookupOf(v *Variable) (lookup, bool) {
	if v.Kind != engine.Datum || !q.fromTable(v.From) || v.From.Type.Kind != ir.Int || !slices.Contains(v.Result.Func.Blocks, v.From.Block) {
		return lookup{}, false
	}
	p, ok := v.Result.Value(v.From.Args[0])
	if !ok || p.Root == nil {
		return lookup{}, false
	}
	base, start := p.Root.Base()
	return lookup{base.Object, q.settle(v.frame.expr(start.Add(p.E))), v.From.Type}, base.Global()
}

// at returns what l reads when its index has the given value.
func (l lookup) at(index *cr.Sym, value int64) (int64, bool) {
	offset, ok := l.offset.Subst(index, cr.Int(value)).Const()
	if !ok {
		return 0, false
	}
	return engine.Element(l.table, offset, l.typ)
}

// entries returns the variants in which the lookup v reads its worst element, its
// first and its last. Other lookups by the same index go with it.
func (q *question) entries(v *Variable) []site {
	l, ok := q.lookupOf(v)
	if !ok || len(l.offset.Vars()) != 1 {
		return nil
	}
	index := l.offset.Vars()[0]
	ground := q.ground(q.add(index, Index, nil))
	r := q.prover.Range(q.facts(), index.Expr())
	if ground <= witness.Steers || !r.Finite() || r.Hi-r.Lo > budget.SolveElements {
		return nil
	}
	worst := r.Lo
	for i := r.Lo; i <= r.Hi; i++ {
		n, known := l.at(index, i)
		if most, _ := l.at(index, worst); known && (v.worse == down && n < most || v.worse != down && n > most) {
			worst = i
		}
	}
	var list []site
	for _, i := range slices.Compact([]int64{worst, r.Lo, r.Hi}) {
		values := map[int64]cr.Expr{index.Rank(): cr.Int(i)}
		for _, x := range append(q.facts().Vars(), v.sym) {
			if other, ok := q.lookupOf(q.describe(x)); ok {
				if n, known := other.at(index, i); known {
					values[x.Rank()] = cr.Int(n)
				}
			}
		}
		if _, known := values[v.sym.Rank()]; known {
			at := q.with(values)
			at.granted = max(at.granted, ground)
			list = append(list, at)
		}
	}
	return list
}

// spelledOut reports whether v is read from a local array whose every element its function has given as a constant.
func (v *Variable) spelledOut() bool {
	load := v.From
	if v.Kind != engine.Datum || load == nil || load.Op != ir.Load || load.Volatile {
		return false
	}
	table := objectBehind(load.Args[0])
	if table == nil || table.Storage != ir.Local || table.Type.Kind != ir.Array || table.Type.Size <= 0 {
		return false
	}
	// A callee's summary may have brought the variable, whose load is then in another function.
	last := slices.Index(v.frame.Func.Blocks, load.Block)
	var given int64
	for _, b := range v.frame.Func.Blocks[:last+1] {
		for _, w := range b.Values {
			switch {
			case w.Op != ir.Store && w.Op != ir.Copy || objectBehind(w.Args[0]) != table:
			case w.Op == ir.Store && w.Args[1].Op == ir.Const:
				given += w.Args[1].Type.Size
			case w.Op == ir.Copy && w.Args[2].Op == ir.Const && isLiteral(objectBehind(w.Args[1])):
				given += w.Args[2].Int
			default:
				return false
			}
		}
	}
	return given >= table.Type.Size
}

func isLiteral(o *ir.Object) bool { return o != nil && o.Storage == ir.Literal }

// objectBehind returns the object from whose address p is computed, or nil.
func objectBehind(p *ir.Value) *ir.Object {
	for p.Op == ir.PtrAdd || p.Op == ir.Member || p.Op == ir.Convert {
		p = p.Args[0]
	}
	if p.Op != ir.Addr && p.Op != ir.Alloc {
		return nil
	}
	return p.Object
}
