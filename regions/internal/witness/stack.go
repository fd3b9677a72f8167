package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
)

// A stack holds the calls that are under way.
type stack struct {
	meter  *meter.Meter
	root   *ir.Func // the function that was called from outside
	frames []*frame
	cells  []cell.Value // the registers of the frames
	top    int          // the first of them that is unused
	block  *ir.Block    // of the innermost frame, set before a guard is looked up
}

// A frame is one activation of a function.
type frame struct {
	code      *decode.Code
	regs      []cell.Value
	call      *ir.Value // that made it; nil for the root
	pc        int32     // of the instruction after the one that is under way
	join      int32     // of its innermost open branch
	branches  int       // how many of machine.branches belong to its callers
	recursive bool
	extra     []cell.Value // its variable arguments
	locals    []*memory.Object
	alarms    []alarm
	landings  []landing
}

func (f *frame) value(v *ir.Value) cell.Value { return f.regs[f.code.Reg[v.ID]] }

// trip returns the iteration that a loop is in, or 0 for no loop.
func (f *frame) trip(l *ir.Loop) int64 { return f.regs[f.code.Trips[l]].N }

func (f *frame) values(vs []*ir.Value) []cell.Value {
	cells := make([]cell.Value, len(vs))
	for i, v := range vs {
		cells[i] = f.value(v)
	}
	return cells
}

// registers takes n cells from the stack. When that grows, those in use stay in the old one.
func (s *stack) registers(n int) []cell.Value {
	if s.top += n; s.top > len(s.cells) {
		s.cells = make([]cell.Value, max(2*s.top, 256))
		s.meter.Allocated(16 * int64(len(s.cells)))
	}
	return s.cells[s.top-n : s.top : s.top]
}

func (s *stack) freeRegisters(cells []cell.Value) { s.top -= len(cells) }

// push reuses the frame that was last at this depth.
func (s *stack) push(f frame) *frame {
	n := len(s.frames)
	if n < cap(s.frames) && s.frames[:n+1][n] != nil {
		s.frames = s.frames[:n+1]
		f.locals = s.frames[n].locals[:0]
	} else {
		s.frames = append(s.frames, new(frame))
	}
	*s.frames[n] = f
	return s.frames[n]
}

// blockAt returns the block that the frame at a depth, counted from 1, is in.
func (s *stack) blockAt(depth int) *ir.Block {
	if depth < len(s.frames) {
		return s.frames[depth].call.Block
	}
	return s.block
}

// argument is the value of a parameter. A call without a prototype may pass too
// few arguments, or the wrong types.
func (f *frame) argument(p *ir.Value, args []cell.Value, i int) cell.Value {
	if i >= len(args) {
		return cell.Poisoned
	}
	c := args[i]
	if f.call != nil {
		from, to := cell.ScalarOf(f.call.Args[i+1].Type), cell.ScalarOf(p.Type)
		if from.Integer() && to.Integer() && !c.T.Has(cell.ViewBits) {
			c.N = to.Wrap(c.N)
		} else if from.Class != to.Class {
			return cell.Poisoned
		}
	}
	if f.recursive && c.T.Has(cell.Raw|cell.Input) {
		c.T |= cell.Counter
	}
	return c
}

// A site is what has at most one fault.
type site struct {
	access, call *ir.Value // the outermost call
	clause       *ir.Clause
}

func (s *stack) siteOf(v *ir.Value) site {
	set := site{access: v.Source()}
	if len(s.frames) > 1 {
		set.call = s.frames[1].call.Source()
	}
	return set
}

// constants returns the numbers in the running functions that may be block lengths.
func (s *stack) constants() []int64 {
	var found []int64
	for _, f := range s.frames {
		for _, v := range f.code.Fixed {
			if v.Op == ir.Const && cell.ScalarOf(v.Type).Integer() && v.Int > shortLength && v.Int <= maxBlockLength {
				found = append(found, v.Int)
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
