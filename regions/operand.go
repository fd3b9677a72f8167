package regions

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness"
)

// operands names the index or length that a mend would have to test, and the test
// that it has already.
func (w function) operands(e *Evidence, f *witness.Fault) {
	v := f.Access
	var operand *ir.Value
	switch {
	case f.Operand < 0 || v.Op == ir.Call || v.Op == ir.StrLen:
	case v.Op == ir.Load || v.Op == ir.Store:
		if add, further := subscript(v.Args[0], e.UnitSize); add != nil {
			if operand = add.Args[1]; f.Region == nil {
				e.Index = plus(w.indexText(add, f), further)
			}
		}
	default:
		operand = v.Args[len(v.Args)-1]
		if n := unconverted(operand); n.Op != ir.Const && n.Op != ir.StrLen && n.Pos != v.Pos {
			if e.Length = n.Name; n.Name == "" || n.Op == ir.Unknown || n.Op == ir.Data {
				e.Length = w.quote(n.Pos)
			}
		}
	}
	if operand != nil && v.Via == nil {
		e.Guard = guardOf(operand, v.Block, f.Offset < 0)
	}
}

// subscript returns the addition of a variable number of units that p is made by, or nil,
// and the whole units that constants add after that.
func subscript(p *ir.Value, unit int64) (add *ir.Value, further int64) {
	var bytes int64
	for ; p.Op == ir.Convert || p.Op == ir.Member || p.Op == ir.PtrAdd; p = p.Args[0] {
		if p.Op != ir.PtrAdd {
			continue
		}
		if n := unconverted(p.Args[1]); n.Op == ir.Const {
			bytes += n.Int * p.Int
		} else if p.Int == unit {
			return p, bytes / unit
		}
	}
	return nil, 0
}

// plus returns the source text of an index with a constant added, or "" if that would take brackets.
func plus(index string, n int64) string {
	switch {
	case n == 0 || index == "":
		return index
	case n < 0 || strings.ContainsAny(strings.ReplaceAll(index, "->", ""), "&|^?<>"):
		return ""
	}
	return fmt.Sprintf("%s + %d", index, n)
}

// startsLimit reports whether p is the address of an object or an array member.
func startsLimit(p *ir.Value) bool {
	op := unconverted(p).Op
	return op == ir.Addr || op == ir.Alloc || op == ir.Member
}

func unconverted(v *ir.Value) *ir.Value {
	for v.Op == ir.Convert {
		v = v.Args[0]
	}
	return v
}

// indexText returns what stands in the brackets of a subscript, or "" unless that
// counts from the start of the limit of f.
func (w function) indexText(add *ir.Value, f *witness.Fault) string {
	base := unconverted(add.Args[0])
	paired := f.Solution != nil && f.Solution.Pair != nil && base.Op == ir.Param
	text, closed := strings.CutSuffix(strings.Join(strings.Fields(w.pass.Source(add.Pos)), " "), "]")
	if !closed || !startsLimit(base) && !paired || (base.Op == ir.Member) != (f.Member != "") || base.Op == ir.Member && base.Int != f.Extent {
		return ""
	}
	for i, depth := len(text)-1, 0; i >= 0; i-- {
		switch {
		case text[i] == ']':
			depth++
		case text[i] == '[' && depth > 0:
			depth--
		case text[i] == '[':
			return withoutEffect(strings.TrimSpace(text[i+1:]))
		}
	}
	return ""
}

var prefixed = regexp.MustCompile(`^(\+\+|--)((?:[\w.]|->)+)$`)

// withoutEffect returns an expression that has the value of an index and changes
// nothing, or "" if there is no short one.
func withoutEffect(index string) string {
	if m := prefixed.FindStringSubmatch(index); m != nil {
		return m[2] + " " + m[1][:1] + " 1"
	}
	if len(index) > 40 || strings.HasPrefix(index, "++") || strings.HasPrefix(index, "--") || strings.Contains(index, "=") {
		return ""
	}
	return strings.NewReplacer("++", "", "--", "").Replace(index)
}

// guardOf returns the last test on every way to a block that limits x from the
// side on which it is outside, or nil.
func guardOf(x *ir.Value, at *ir.Block, below bool) *Guard {
	for b := dominator(at); b != nil; b = dominator(b) {
		test := b.Control
		if b.Kind != ir.If || test.Op != ir.Lt && test.Op != ir.Le || test.Via != nil {
			continue
		}
		holds, fails := reaches(b.Succs[0], b, at), reaches(b.Succs[1], b, at)
		if holds == fails {
			continue
		}
		// Where a < b holds, a is limited from above. Where it fails, b is.
		limited := test.Args[0]
		if holds == below {
			limited = test.Args[1]
		}
		if sameVariable(unconverted(limited), unconverted(x)) {
			exit := b.Loop != nil && b.Loop.Contains(at) && slices.ContainsFunc(b.Succs, func(s *ir.Block) bool { return !b.Loop.Contains(s) })
			return &Guard{Pos: test.Pos, Exit: exit}
		}
	}
	return nil
}

// dominator returns the last block that every way to b passes, or nil for the entry.
// Blocks are in reverse postorder, so it is where the ways back from b first meet.
func dominator(b *ir.Block) *ir.Block {
	var front []*ir.Block // by rising index
	for {
		for _, p := range b.Preds {
			if i, known := slices.BinarySearchFunc(front, p, func(x, y *ir.Block) int { return x.Index - y.Index }); !known && p.Index < b.Index {
				front = slices.Insert(front, i, p)
			}
		}
		if len(front) == 0 {
			return nil
		}
		if b, front = front[len(front)-1], front[:len(front)-1]; len(front) == 0 {
			return b
		}
	}
}

// reaches reports whether control can get from one block to another without coming back to a test.
func reaches(from, test, to *ir.Block) bool {
	seen := map[*ir.Block]bool{test: true}
	for work := []*ir.Block{from}; len(work) > 0; work = work[1:] {
		if b := work[0]; b == to {
			return true
		} else if !seen[b] {
			seen[b], work = true, append(work, b.Succs...)
		}
	}
	return false
}

// sameVariable reports whether two values are one, or are loaded from what the source calls the same.
func sameVariable(a, b *ir.Value) bool {
	if a == b || a.Op != ir.Load || b.Op != ir.Load {
		return a == b
	}
	return a.Field != "" && a.Field == b.Field || a.Args[0].Op == ir.Addr && b.Args[0].Op == ir.Addr && a.Args[0].Object == b.Args[0].Object
}
