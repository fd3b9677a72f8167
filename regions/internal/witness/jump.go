package witness

import (
	"slices"
	"strings"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

// A landing is a call of setjmp, with its frame as it was then.
type landing struct {
	env      cell.Value
	call     *decode.Instr
	pc, join int32
	regs     []cell.Value
	branches []openBranch // of the frame
}

// A flight is a long jump that is under way.
type flight struct {
	to     *frame
	at     landing
	result cell.Value
}

func samePointer(p, q cell.Value) bool {
	return p.N == q.N && p.T.View() == q.T.View() && p.T.Has(cell.ViewBits)
}

// jumps follows setjmp and longjmp through a call of a function without a body, and reports
// whether the call jumps. Any other function that is given the jmp_buf may do so too.
func (m *machine) jumps(f *frame, in *decode.Instr, callee *ir.Object, args []cell.Value) bool {
	if strings.HasSuffix(callee.Name, "setjmp") && len(args) > 0 {
		f.landings = slices.DeleteFunc(slices.Clone(f.landings), func(l landing) bool { return samePointer(l.env, args[0]) })
		f.landings = append(f.landings, landing{args[0], in, f.pc, f.join, slices.Clone(f.regs), slices.Clone(m.control.branches[f.branches:])})
		m.meter.Steps -= int64(len(f.regs) / 8)
		return false
	}
	for _, to := range slices.Backward(m.stack.frames) {
		for _, l := range to.landings {
			if !slices.ContainsFunc(args, func(arg cell.Value) bool { return samePointer(arg, l.env) }) {
				continue
			}
			result := cell.Value{N: 1}
			if strings.HasSuffix(callee.Name, "longjmp") && len(args) == 2 {
				result = cell.Value{N: args[1].N + cell.Truth(args[1].N == 0), T: args[1].T}
			} else if !m.fails(in, callee, args) {
				return false
			}
			m.control.ambient |= m.control.path(0) & cell.Influence
			m.flight = flight{to, l, result}
			m.meter.Stop(meter.Jumping)
			return true
		}
	}
	return false
}

// fails chooses whether unseen code jumps back, having done all else that it can.
func (m *machine) fails(in *decode.Instr, callee *ir.Object, args []cell.Value) bool {
	src := m.catalog.SourceOf(trial.SourceKey{Field: "the failure of " + callee.Name})
	n := cell.Truth(m.supply.SettingAt(src, in.Src).Number(src, cell.Int64, 0) != 0)
	m.supply.Record(src, in.Src, cell.Int64, n)
	if m.control.steered |= src.Bit(); n != 0 {
		m.control.ambient |= cell.Data | src.Bit()
		m.callUnknown(in.Src, args)
	}
	return n != 0
}

// lands reports whether the run has stopped for a jump to f, and lets it go on there if so.
func (m *machine) lands(f *frame) bool {
	if m.meter.Status != meter.Jumping || m.flight.to != f {
		return false
	}
	c, l := &m.control, m.flight.at
	m.meter.Status = meter.Running
	c.branches = append(c.branches[:f.branches], l.branches...)
	c.guards = slices.DeleteFunc(c.guards, func(g guard) bool { return g.depth >= len(m.stack.frames) })
	copy(f.regs, l.regs)
	f.regs[l.call.Dst], f.pc, f.join = m.flight.result, l.pc, l.join
	return !c.spent()
}
