package origin

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// Transfer reports whether operand i of a call and the next are a buffer and its
// length in bytes, which are used out of sight, and whether the buffer may be written.
func Transfer(call *ir.Value, i int) (is, writes bool) {
	if !handsOver(call, i, budget.OriginValidators) {
		return false, false
	}
	words := split(call.Callee().Name)
	return true, !call.Args[i].Type.Elem.Const && !words.sends() && !words.has(computeWords)
}

func handsOver(call *ir.Value, i, depth int) bool {
	callee := call.Callee()
	if callee == nil || designOf(call) != nil || i+1 >= len(call.Args) || !isBytes(call.Args[i].Type) || !isInteger(call.Args[i+1]) {
		return false
	}
	f := callee.Func
	if f == nil {
		words, length := split(callee.Name), bare(call.Args[i+1])
		return !words.has(formatWords) && (words.has(moveWords) || split(length.Name+" "+length.Field).has(lengthWords))
	}
	if i >= len(f.Params) || depth == 0 || !split(f.Params[i].Name).has(lengthWords) {
		return false
	}
	p, n := f.Params[i-1], f.Params[i]
	keeps := false
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			at := slices.IndexFunc(v.Args, func(a *ir.Value) bool { return bare(a) == p })
			switch {
			case (v.Op == ir.Lt || v.Op == ir.Le) && limits(v, n):
				return false
			case v.Op == ir.Store && at == 1, v.Op == ir.Call && at > 0 && handsOver(v, at, depth-1) && bare(v.Args[at+1]) == n:
				keeps = true
			}
		}
	}
	return keeps
}

// limits reports whether a comparison holds n against a constant that could be a size.
func limits(comparison, n *ir.Value) bool {
	a, b := bare(comparison.Args[0]), bare(comparison.Args[1])
	return a == n && b.Op == ir.Const && b.Int > 1 || b == n && a.Op == ir.Const && a.Int > 1
}

// Consumes reports whether a call reads the bytes at operand i, as many as the next says:
// its name says that it sends, sums or shows them.
func Consumes(call *ir.Value, i int) bool {
	words, t := split(calleeName(call)), call.Args[i].Type
	return isBytes(t) && t.Elem.Const && (words.sends() || words.has(moveWords) || words.has([]string{"hex", "hexdump"}))
}
