package regions

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

func breachOf(f *witness.Fault) Breach {
	b := Breach{Extent: f.Extent, Write: f.Write, Offset: f.Offset, Size: f.Size, Lo: f.Offset, Hi: f.Offset + f.Size}
	b.Limit, b.Unit, b.UnitSize = describe.Limit(f)
	return b
}

// farthest is the overhang, in bytes, beyond which a bound is taken to come from
// the range of a type. No user would make a buffer that much larger.
const farthest = 1 << 20

// sweep widens a breach to all that its loops touch. A run stops at the first
// access that is outside, so the rest comes from the closed forms.
func (w function) sweep(b *Breach, f *witness.Fault) {
	for _, r := range []*engine.Result{w.fn.Own, w.fn.Final} {
		for _, a := range r.Accesses {
			if !standsFor(a, f) {
				continue
			}
			start, sameLimit := startOf(r, a.Root, f)
			if !sameLimit {
				continue
			}
			lo, hi, ok := r.Span(a)
			first, firstKnown := valueIn(f, r, lo.Sub(start))
			end, endKnown := valueIn(f, r, hi.Sub(start))
			if !ok || !firstKnown || !endKnown || first > b.Lo || end < b.Hi || first < -farthest || end-b.Extent > farthest {
				continue
			}
			if first < 0 && end > b.Extent && !r.ClosedForm(a.Lo) {
				return // that is the range of a type
			}
			if hi.IsConst() && first >= 0 && f.Region == nil && a.Root.Size.IsConst() {
				b.Enough = enough(r, a, end)
			}
			// An index that is data lands somewhere in its range, and does not pass through it.
			if len(f.Loops) > 0 && (classOfFault(f) != NonAffine || r.ClosedForm(a.Lo) && len(f.Data) == 0) {
				b.Lo, b.Hi = first, end
			}
			return
		}
	}
}

// enough returns the size that a buffer needs, given that one access goes as far as
// end. Those that go a little further, such as a trailer after a loop, count too.
func enough(r *engine.Result, a *engine.Access, end int64) int64 {
	const maxOthers = 16
	most, others := end, 0
	for _, other := range slices.Backward(r.Accesses) {
		if other == a || !other.Limited || !other.Root.Same(a.Root) {
			continue
		}
		if others++; others > maxOthers {
			break
		}
		_, hi, ok := r.Span(other)
		if n, fixed := hi.Const(); ok && fixed && n-end <= end/4 {
			most = max(most, n)
		}
	}
	return most
}

// standsFor reports whether a is the access of f, or what a call on the way needs for it.
func standsFor(a *engine.Access, f *witness.Fault) bool {
	path := engine.Path(a.Value)
	switch n := len(path); {
	case a.Write != f.Write || n > len(f.Calls) || !slices.Equal(path, f.Calls[:n]):
		return false
	case n == len(f.Calls):
		return a.Value.Source() == f.Access && a.Operand == f.Operand
	default:
		return a.Value.Source() == f.Calls[n] && a.Need.StandsFor(f.Access)
	}
}

// startOf returns the offset in root at which the limit of f starts, if root has that limit.
func startOf(r *engine.Result, root *engine.Root, f *witness.Fault) (start cr.Expr, ok bool) {
	fits := func(size cr.Expr) bool { n, known := valueIn(f, r, size); return known && n == f.Extent }
	switch {
	case f.Member != "":
		return start, root.Kind == engine.Member && fits(root.Size)
	case f.Region != nil:
		for _, n := range r.Declared {
			if n.Root.Same(root) && fits(n.Hi.Sub(n.Lo)) {
				return n.Lo, true
			}
		}
		return start, false
	case f.Object != nil:
		return start, root.Kind == engine.Object && root.Object.Linked() == f.Object.Linked() && fits(root.Size)
	}
	return start, root.Kind == engine.Given
}

// valueIn returns the value of an expression of r under the inputs of f, if they decide it.
func valueIn(f *witness.Fault, r *engine.Result, x cr.Expr) (int64, bool) {
	return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
		if s.Kind() != cr.KindVar || s.Rank() > engine.InputRank || r.Var(s) == nil || r.Var(s).Input == nil {
			return cr.Expr{}, false
		}
		in := r.Var(s).Input
		i := slices.IndexFunc(f.Inputs, func(given witness.Input) bool { return given.Name == in.Name })
		if i < 0 || in.Type.Kind != ir.Int {
			return cr.Expr{}, false
		}
		return cr.Int(f.Inputs[i].Value), true
	}).Const()
}

// join widens b by another breach of its limit, if both come from the same run.
func (b *Breach) join(other Breach) {
	if b.Limit != other.Limit || b.Extent != other.Extent || b.Write != other.Write || (b.Offset < 0) != (other.Offset < 0) {
		return
	}
	if b.Enough > 0 {
		b.Enough = max(b.Enough, other.Enough, other.Hi)
	}
	if b.Hi-b.Lo > b.Size {
		b.Lo, b.Hi = min(b.Lo, other.Lo), max(b.Hi, other.Hi)
	}
}
