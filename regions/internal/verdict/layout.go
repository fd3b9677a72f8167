package verdict

import (
	"slices"
	"strings"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness"
)

// dropMixedBuilds removes the defects that come of linking two files which lay one structure out
// differently. A repository's ports and tests each have their own options, and are never built together.
func (info *Info) dropMixedBuilds() {
	for _, fn := range info.order {
		fn.Defects = slices.DeleteFunc(fn.Defects, func(f *witness.Fault) bool {
			return slices.ContainsFunc(f.Calls, func(call *ir.Value) bool { return info.passesOtherLayout(call, f.Object) })
		})
	}
}

// passesOtherLayout reports whether a call hands over o as a structure that has another size in
// the callee. If o is nil, any object will do.
func (info *Info) passesOtherLayout(call *ir.Value, o *ir.Object) bool {
	targets, _ := info.Alias.Targets(call)
	for _, callee := range targets {
		if callee.Func == nil {
			continue
		}
		for i, p := range callee.Func.Params[:min(len(callee.Func.Params), len(call.Args)-1)] {
			arg := call.Args[i+1]
			if !twoLayouts(arg.Type.Elem, p.Type.Elem) {
				continue
			}
			if passed, _ := info.Alias.PointsTo(arg); o == nil || slices.Contains(passed, o.Linked()) {
				return true
			}
		}
	}
	return false
}

func twoLayouts(a, b *ir.Type) bool {
	return a != nil && b != nil && a.Kind == ir.Struct && b.Kind == ir.Struct && a.Size > 0 && b.Size > 0 && a.Size != b.Size &&
		strings.TrimPrefix(a.Name, "const ") == strings.TrimPrefix(b.Name, "const ")
}
