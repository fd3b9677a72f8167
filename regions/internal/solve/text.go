package solve

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/origin"
)

// unmeasured reports whether v is the length of a string that only unseen code passes,
// and that goes into a local array whatever its length. Nothing tells such a caller the limit.
func (q *question) unmeasured(v *Variable) bool {
	local := q.root != nil && q.root.Object != nil && q.root.Object.Storage == ir.Local
	return local && v.IsLength() && v.Role == Index && q.Public && !q.Called && engine.DesignOf(q.Outermost.Func.Object) == nil &&
		q.size.IsConst() && !q.countedApart(v) && q.receiptOf(v).Kind == origin.Frame
}

// countedApart reports whether v is the length of a string, and a test on the way
// keeps some other count within the limit. That count may be the same length, kept beside the string.
func (q *question) countedApart(v *Variable) bool {
	size, fixed := q.size.Const()
	if !v.IsLength() || !fixed || !q.access.Write {
		return false
	}
	return slices.ContainsFunc(q.facts().Conds(), func(c cr.Cond) bool {
		vars := c.E.Vars()
		if len(vars) != 1 || q.describe(vars[0]).IsLength() || q.describe(vars[0]).Kind == engine.Counter {
			return false
		}
		most, linear := c.E.Add(vars[0].Expr()).Const()
		return linear && size/2 <= most && most <= size
	})
}

// matched reports whether v is the length of a string that does harm by being short, after
// a search or a comparison of strings. A match says that it is not, which no fact records.
func (q *question) matched(v *Variable) bool {
	compares := func(w *ir.Value) bool {
		return w.Op == ir.Data && (w.Name == "strstr" || strings.HasPrefix(w.Name, "str") && strings.HasSuffix(w.Name, "cmp"))
	}
	return v.IsLength() && v.worse == down && slices.ContainsFunc(v.Result.Func.Blocks[:v.frame.access.Value.Block.Index], func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, compares)
	})
}

// nameOf returns what a message calls v. A library's primitive bears the name of its function, which is no variable's.
func nameOf(v *ir.Value) string {
	switch {
	case v.Op == ir.StrLen, v.Op == ir.Data && (v.Int == ir.DataWord || strings.HasSuffix(v.Name, "scanf") && !v.Type.Signed):
		return "the length of the string"
	case v.Op == ir.Data && v.Int == ir.DataDigits:
		return "the number of digits"
	case v.Op == ir.Data && v.Name != "":
		return "the number from " + v.Name
	}
	return v.Name
}
