package finding

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions"
)

// mend says what would mend a defect, or is empty if the finding says it all.
// There are two ways, and only the user knows which is meant: the code can touch
// less, or be given more room.
func mend(o *regions.Obligation, e *regions.Evidence) string {
	var ways []string
	switch o.Kind {
	case regions.NoOverflow:
		ways = []string{"compute it in a wider type"}
	case regions.Writable:
		ways = []string{"write to a copy", "list " + o.Declared.Text + " under writes in the design"}
	case regions.InBounds:
		if e.Input != nil {
			return "" // only a test will do, which the rule names
		}
		ways = slices.DeleteFunc([]string{touchLess(o, e), moreRoom(o, e)}, func(way string) bool { return way == "" })
	default:
	}
	if len(ways) == 0 {
		return ""
	}
	return "to mend it, " + strings.Join(ways, ", or ")
}

func touchLess(o *regions.Obligation, e *regions.Evidence) string {
	length := e.Extent / e.UnitSize
	looped := e.Iteration > 0 && o.Class != regions.Conditional && (e.Hi-e.Lo > e.Size || e.Index == "")
	library := o.Value.Op != analysis.OpLoad && o.Value.Op != analysis.OpStore && o.Value.Op != analysis.OpCall && (o.Value.Name != "" || e.Iteration == 0)
	switch {
	case testsLate(o, e):
		return "make that test first"
	case e.Wrapped != nil:
		return "keep " + e.Wrapped.Name + " from wrapping"
	case negativeLength(o, e) && e.Guard != nil && e.Guard.Flaw == regions.Wrapping && e.Guard.Pos.Line > 0:
		return fmt.Sprintf("rewrite the test in line %d so that nothing in it wraps", e.Guard.Pos.Line)
	case e.Pair != nil && e.Pair.Tail:
		return fmt.Sprintf("%s only what is left of %s in the last step", Noun(o.Write), e.Limit)
	case negativeLength(o, e):
		return "make sure that " + cmp.Or(e.Length, "the length") + " is not negative"
	case e.Offset < 0 && e.Index != "":
		// An unsigned difference is never negative, so it would pass the test.
		if m := difference.FindStringSubmatch(e.Index); m != nil {
			return fmt.Sprintf("make sure that %s >= %s", m[1], m[2])
		}
		return fmt.Sprintf("make sure that %s >= 0", operand(e.Index))
	case e.Offset < 0:
		return fmt.Sprintf("keep the %s from going below the start of %s", Noun(o.Write), e.Limit)
	case argumentLimit(e) != "":
		return "pass " + argumentLimit(e)
	case len(lengths(e)) > 0 && o.Declared == nil:
		return "pass a smaller " + strings.Join(lengths(e), " or ")
	case e.Index != "" && e.Pair != nil:
		return fmt.Sprintf("make sure that %s is less than %s", e.Index, e.Pair.Length)
	case e.Index != "" && o.Buffer.Size.IsConst():
		return fmt.Sprintf("make sure that %s < %d", operand(e.Index), length)
	case e.Index != "":
		return fmt.Sprintf("make sure that %s is less than the length of %s", e.Index, e.Limit)
	case e.Guard != nil && e.Guard.ByOne && e.Guard.Pos.Line > 0 && e.Length == "":
		return fmt.Sprintf("tighten the test in line %d by one", e.Guard.Pos.Line)
	case e.Guard != nil && !e.Guard.Exit && e.Guard.Pos.Line > 0 && e.Length == "":
		return fmt.Sprintf("tighten the test in line %d", e.Guard.Pos.Line)
	case o.Declared != nil:
		return "keep the " + Noun(o.Write) + " inside that region"
	case e.Pair != nil && e.Iteration == 0 && len(o.Calls) == 0 && o.Offset.IsConst() && e.Length == "":
		return fmt.Sprintf("test first that %s has at least %s", e.Limit, Count(ceilDiv(e.Hi, e.UnitSize), e.Unit))
	case e.Pair != nil:
		return fmt.Sprintf("test that %s leaves room for the %s", e.Pair.Length, Noun(o.Write))
	case o.Value.Op == analysis.OpStrLen:
		return "end the string in " + e.Limit + " with a zero"
	case library && e.Length != "" && e.Offset == 0 && o.Buffer.Size.IsConst():
		return fmt.Sprintf("make sure that %s <= %d", operand(e.Length), e.Extent/charSize(o))
	case library && e.Length != "" && e.Offset == 0:
		return fmt.Sprintf("make sure that %s is no more than the size of %s", e.Length, e.Limit)
	case library && e.Offset == 0 && slices.Contains([]string{"sprintf", "strcpy", "strcat"}, o.Value.Name):
		return fmt.Sprintf("write no more than %s, as snprintf would", room(o, e))
	case library && e.Offset == 0:
		return fmt.Sprintf("%s no more than %s", Noun(o.Write), room(o, e))
	case library && len(o.Calls) > 0:
		return "ask " + caller(o) + " for less"
	case library:
		return fmt.Sprintf("make sure that the offset and the length add up to no more than %s", room(o, e))
	case o.Demanded != nil:
		return "ask " + o.Callee + " for less"
	case looped && len(o.Calls) > 0 && o.Buffer.Kind == regions.GivenBuffer:
		return "ask " + caller(o) + " for less"
	case e.Sized.Line > 0 && e.Guard == nil && !looped:
		// Nothing that a test could find out is news to the code that has sized the block.
	case looped:
		return fmt.Sprintf("end the loop before it passes %s %d", e.Unit, length-1)
	case e.Iteration > 0 || !o.Offset.IsConst() && len(o.Calls) == 0:
		return fmt.Sprintf("test for the end of %s before the %s", e.Limit, Noun(o.Write))
	case length > 0:
		return fmt.Sprintf("go no further than %s %d", e.Unit, length-1)
	}
	return ""
}

var difference = regexp.MustCompile(`^((?:[\w.]|->)+) ?- ?((?:[\w.]|->)+)$`)

// operand puts brackets around source text that a comparison would tear apart.
func operand(text string) string {
	if strings.ContainsAny(strings.ReplaceAll(text, "->", ""), "&|^?=<>,") {
		return "(" + text + ")"
	}
	return text
}

// lengths returns the arguments of a call with which the end of the callee's region grows.
func lengths(e *regions.Evidence) []string {
	var names []string
	if p := e.Passing; p != nil && p.Region != nil {
		for _, x := range p.Need.Hi.Vars() {
			slope, _, affine := p.Need.Hi.Affine(x)
			if affine && passed(e, x.Name()) && (slope.Interval().Lo > 0 || slope.Sym() != nil) {
				names = append(names, x.Name())
			}
		}
	}
	return names
}

// argumentLimit returns the greatest value of a call's one length with which the
// callee stays inside, as in "n <= 31", or "" if it is not that simple.
func argumentLimit(e *regions.Evidence) string {
	p := e.Passing
	if p == nil || p.Region == nil || len(p.Arguments) != 1 || len(p.Need.Hi.Vars()) != 1 {
		return ""
	}
	given, fixed := p.Arguments[0].Value.Const()
	x := p.Need.Hi.Vars()[0]
	if !fixed || !p.Region.Hi.Is(e.Hi) || given < 1 {
		return ""
	}
	// The need grows with its length, so bisection finds the last value that fits.
	end := func(n int64) (int64, bool) { return p.Need.Hi.Subst(x, cr.Int(n)).Const() }
	now, known := end(given)
	fits := func(n int64) bool { hi, ok := end(n); return ok && hi <= now-e.Overhang() }
	if !known || !fits(1) {
		return ""
	}
	lo, hi := int64(1), given
	for hi-lo > 1 {
		if mid := lo + (hi-lo)/2; fits(mid) {
			lo = mid
		} else {
			hi = mid
		}
	}
	return fmt.Sprintf("%s <= %d", p.Arguments[0].Name, lo)
}

func moreRoom(o *regions.Obligation, e *regions.Evidence) string {
	switch {
	case e.Pair != nil && e.Pair.Tail:
		return fmt.Sprintf("say in the function's comment what %s must be a multiple of", e.Pair.Length)
	case e.Pair != nil && (e.Pair.Design == "" || strings.Contains(e.Pair.Design, "(")):
		return "say in a design what the callers must give"
	case e.Pair != nil:
		return fmt.Sprintf("say what the callers must give with /* dspcheck: %s */", e.Pair.Design)
	case o.Declared != nil:
		return "widen the design"
	case e.Wrapped != nil, e.Enough > max(2*e.Extent, e.Hi), e.Enough > 4*e.Extent && e.Level < analysis.Error:
		// The code is not meant to go that far.
	case e.Enough > e.Extent:
		return fmt.Sprintf("give %s %s", e.Limit, Count(ceilDiv(e.Enough, e.UnitSize), e.Unit))
	case e.Sized.Line > 0 && e.Offset >= 0 && (e.Guard == nil || e.Guard.Exit) && !negativeLength(o, e):
		if strings.Contains(e.Limit, " ") {
			return "make that block larger" // its name says where
		}
		return fmt.Sprintf("make %s larger in line %d", e.Limit, e.Sized.Line)
	}
	return ""
}

// room words a limit as the library's lengths count it.
func room(o *regions.Obligation, e *regions.Evidence) string {
	if size := charSize(o); size > 1 {
		return Count(e.Extent/size, "word")
	}
	return Count(e.Extent, "byte")
}

func charSize(o *regions.Obligation) int64 {
	if o.Func.Unit.WideChar {
		return 2
	}
	return 1
}
