package verdict

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// excuseLayouts removes the defects that come of how an object is laid out, and not of what is done to it.
func (info *Info) excuseLayouts(pass *analysis.Pass) {
	for _, fn := range info.order {
		fn.Defects = slices.DeleteFunc(fn.Defects, func(f *witness.Fault) bool {
			return isEmptyTable(f) || walksMembers(fn, f) || !anySize(f) && (sizedApart(pass, fn, f) || sizedElsewhere(fn, f.Object)) ||
				slices.ContainsFunc(f.Calls, func(call *ir.Value) bool { return info.passesOtherLayout(call, f.Object) })
		})
	}
}

// isEmptyTable reports whether f is in an array that is declared without elements. They all stand
// under options that are off, or their number is in a header that is missing.
func isEmptyTable(f *witness.Fault) bool {
	return f.Object != nil && f.Object.Storage != ir.Heap && f.Kind == witness.Bounds && f.Member == "" && f.Extent == 0 &&
		f.Object.Type != nil && f.Object.Type.Kind == ir.Array && f.Object.Type.Size == 0
}

// anySize reports whether f would be a fault whatever size a build gave the array: it is before
// the start, or at a received index that may go far beyond the end.
func anySize(f *witness.Fault) bool {
	r := f.Receipt()
	return f.Offset < 0 || r != nil && r.Worst >= max(math.MaxUint8, 4*r.Value)
}

// sizedElsewhere reports whether o has its size from a file that may be of another build than fn: one that
// takes another header of the same name, or one whose allocator hands out o whatever size is asked for.
func sizedElsewhere(fn *Func, o *ir.Object) bool {
	if o == nil || o.Storage != ir.Global || o.Linked().Unit == nil || o.Linked().Unit == fn.Unit {
		return false
	}
	home := o.Linked().Unit
	differs := func(header string) bool {
		alike := func(other string) bool { return filepath.Base(other) == filepath.Base(header) }
		return !slices.Contains(home.Namesakes, header) && slices.ContainsFunc(home.Namesakes, alike)
	}
	handsOut := func(f *ir.Func) bool {
		return o.Static && f.Extent.Covers(o.Pos) && strings.HasSuffix(f.Name, "alloc")
	}
	return !o.Static && slices.ContainsFunc(fn.Unit.Namesakes, differs) || slices.ContainsFunc(home.Funcs, handsOut)
}

// sizedApart reports whether a function on the way to f sees the array declared with the same
// words for its length as where it is defined, and yet with another size. Their options differ.
func sizedApart(pass *analysis.Pass, fn *Func, f *witness.Fault) bool {
	if f.Object == nil || f.Object.Storage != ir.Global || f.Object.Static {
		return false
	}
	users, defined := []*ir.Object{fn.Object}, f.Object.Linked()
	for _, call := range f.Calls {
		if callee := call.Callee(); callee != nil {
			users = append(users, callee.Linked())
		}
	}
	for _, user := range users {
		for o := range user.Uses() {
			if o.Linked() == defined && o.Type != nil && o.Type.Size > 0 && o.Type.Size != defined.Type.Size {
				text := lengthText(pass, o)
				return text != "" && text == lengthText(pass, defined)
			}
		}
	}
	return false
}

var brackets = regexp.MustCompile(`^\w+\s*((\[[^\]]+\])+)`)

// lengthText returns the brackets in the declaration of an array, or "".
func lengthText(pass *analysis.Pass, o *ir.Object) string {
	line := ir.Pos{File: o.Pos.File, Line: o.Pos.Line, Col: o.Pos.Col, EndLine: o.Pos.Line + 1, EndCol: 1}
	if m := brackets.FindStringSubmatch(pass.Source(line)); m != nil {
		return m[1]
	}
	return ""
}

// walksMembers reports whether f is in a loop that starts in an array member and goes on, over many
// more elements, to just the end of the structure. Its count was worked out for that.
func walksMembers(fn *Func, f *witness.Fault) bool {
	const few = 4 // elements, by which a count may be wrong by mistake
	return f.Member != "" && len(f.Calls) == 0 && slices.ContainsFunc(fn.Own.Accesses, func(a *engine.Access) bool {
		r, offset := a.Root, a.Lo
		for r.Parent != nil && r.Parent.Kind == engine.Member {
			r, offset = r.Parent, offset.Add(r.Start)
		}
		if a.Value != f.Access || r.Parent == nil || r.Parent.Type == nil || a.Loop == nil || !a.Loop.Exact {
			return false
		}
		step, _, affine := offset.Affine(a.Loop.Counter)
		walked := step.Mul(a.Loop.Last)
		return affine && r.Parent.Type.Kind == ir.Struct && r.Start.Add(walked).Is(r.Parent.Type.Size) && walked.Sub(r.Size).Sub(step.Times(few)).Interval().Lo > 0
	})
}

// passesOtherLayout reports whether a call hands over o as a structure that has another size in
// the callee. A repository's ports and tests each have their own options, and such files are never
// built together. If o is nil, any object will do.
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
