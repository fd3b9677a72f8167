package regions

import (
	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions/internal/engine"
)

// A Summary is what a function asks of its callers, in terms of its inputs.
type Summary struct {
	Needs []Need
	// Design is the function's own, or nil if it has none that parses.
	Design *analysis.Design
	// Contradictory says that no call can meet what Design requires.
	Contradictory bool
}

// A Need is a region that must exist whenever Guard holds at the function's entry.
type Need struct {
	Region
	Guard *cr.Facts
	Write bool
}

// Summary returns the summary of fn, or nil if it was skipped.
func (info *Info) Summary(fn *analysis.Func) *Summary {
	f := info.verdicts.Of(fn)
	if f == nil {
		return nil
	}
	return &Summary{Needs: needsOf(f.Final.Summary.Needs), Design: engine.DesignOf(fn.Object), Contradictory: f.Own.Contradictory}
}

func needsOf(needs []*engine.Need) []Need {
	var list []Need
	for _, n := range needs {
		list = append(list, needOf(n))
	}
	return list
}

func needOf(n *engine.Need) Need { return Need{Region{bufferOf(n.Root), n.Lo, n.Hi}, n.Guard, n.Write} }

// A DesignedCall is a call that must meet the design of its callee.
type DesignedCall struct {
	Value  *analysis.Value
	Callee *analysis.Object
	Design *analysis.Design
}

// DesignedCalls returns those that fn can reach, directly or through a pointer.
func (info *Info) DesignedCalls(fn *analysis.Func) []DesignedCall {
	var list []DesignedCall
	if f := info.verdicts.Of(fn); f != nil {
		for _, c := range f.Own.Calls {
			if c.Design != nil {
				list = append(list, DesignedCall{c.Value, c.Callee, c.Design})
			}
		}
	}
	return list
}
