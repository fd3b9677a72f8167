package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
)

// A Wait says why a step ended before its entry returned.
type Wait uint8

// The kinds of wait.
const (
	Finished Wait = iota // it returned, or parked for good
	Pausing              // it sleeps, or reads a shared variable again; it will go on whatever happens
	Looping              // it has come round a loop that the outside ends
)

// A thread is an entry that waits, with all that it needs to go on.
type thread struct {
	key      uint64
	frames   []frame
	branches []openBranch
	guards   []guard
	ambient  cell.Tag
	paused   []*ir.Value // where it has paused since it last came round an endless loop
}

// suspend ends the step where the run now stands, which is in the block b.
func (m *machine) suspend(why Wait, b *ir.Block) {
	c, log := &m.control, m.history
	t := &thread{branches: slices.Clone(c.branches), guards: slices.Clone(c.guards), ambient: c.ambient, paused: log.paused}
	m.stack.block = b
	for i, f := range m.stack.frames {
		t.frames, t.key = append(t.frames, f.clone()), cell.Scramble(t.key+uint64(f.pc))
		m.meter.Steps -= int64(len(f.regs) / 8)
		for l := m.stack.blockAt(i + 1).Loop; l != nil; l = l.Parent {
			log.turn.Cycling = log.turn.Cycling || f.code.Flow.Endless[l]
			for _, phi := range l.Header.Phis() {
				t.key = cell.Scramble(t.key + uint64(f.value(phi).N))
			}
		}
	}
	log.turn.Wait, log.turn.Next = why, m.snapshot(t)
	m.meter.Stop(meter.Waiting)
}

func (f *frame) clone() frame {
	g := *f
	g.regs, g.locals, g.alarms = slices.Clone(f.regs), slices.Clone(f.locals), slices.Clone(f.alarms)
	return g
}

// resume runs a thread on from where it waited.
func (m *machine) resume(t *thread) cell.Value {
	c := &m.control
	c.branches, c.guards, c.ambient = append(c.branches, t.branches...), append(c.guards, t.guards...), t.ambient
	m.history.paused = slices.Clip(t.paused)
	for i := range t.frames {
		f := t.frames[i].clone()
		m.stack.frames = append(m.stack.frames, &f)
	}
	result, callee := cell.Poisoned, (*ir.Func)(nil)
	for _, f := range slices.Backward(slices.Clone(m.stack.frames)) {
		if callee != nil {
			call := &f.code.Instrs[f.pc-1]
			f.regs[call.Dst] = returned(call, callee, result)
		}
		if m.meter.Status == meter.Running || m.lands(f) {
			result = m.exec(f)
		}
		result, callee = m.pop(f, result), f.code.Fn
	}
	return result
}

// comesRound ends the step if the loop that e has gone round depends on the outside.
func (m *machine) comesRound(f *frame, e *decode.Edge) bool {
	log := m.history
	if e.Endless {
		log.paused = nil
	} else if !log.stimuli.consulted {
		return false
	}
	f.pc = e.Pc
	m.suspend(Looping, f.code.Fn.Blocks[e.To])
	return true
}

// pause ends the step before v, which is under way, unless the entry has paused there before.
func (m *machine) pause(v *ir.Value) bool {
	log := m.history
	if !log.move.Preemptible || slices.Contains(log.paused, v) || m.meter.Status != meter.Running {
		return false
	}
	log.paused = append(log.paused, v)
	m.stack.frames[len(m.stack.frames)-1].pc--
	m.suspend(Pausing, v.Block)
	return true
}

// parks ends the step of an entry that has nothing more to do. One that parks in
// a helper because of some outside value has failed, and leaves no state to go on from.
func (m *machine) parks(e *decode.Edge) {
	inHelper := len(m.stack.frames) > 1 || e.From.Loop.Via != nil
	if !inHelper || len(m.control.branches) == 0 {
		m.history.turn.Next = m.snapshot(nil)
	}
}

// isShared reports whether a volatile object is a variable of the program, rather
// than a device's. Those are spelt in capitals, even where a program defines them.
func isShared(o *memory.Object) bool {
	return o.Mark.Has(cell.Kept) && !o.Device && (o.Decl == nil || !inCapitals(o.Decl.Name))
}

// readsShared notes a read of a variable that is volatile, or that a loop waits for. If the entry has just read the
// same bytes, with no lock taken, the step ends before the read.
func (m *machine) readsShared(in *decode.Instr, o *memory.Object, p cell.Value) (suspended bool) {
	log, key := m.history, cellKey(o, p.N)
	log.stimuli.consulted = true
	if o.Decl != nil && !slices.Contains(log.turn.Awaits, o.Decl) {
		log.turn.Awaits = append(log.turn.Awaits, o.Decl)
	}
	if !slices.Contains(log.fetched, key) {
		log.fetched = append(log.fetched, key)
		return false
	}
	return in.Src.Volatile && m.mem.CallsOut == log.queries && m.pause(in.Src)
}

// callsUnseen notes a call of a function without a body, and the entries that it
// is given. A void pointer that goes with an entry is only kept for it.
func (m *machine) callsUnseen(in *decode.Instr, callee *ir.Object, args []cell.Value) {
	call, log := in.Src, m.history
	// To hand over what has been collected tells no device to stop.
	if !slices.ContainsFunc(args, log.stimuli.collected) {
		log.turn.Commanded = true
		log.command(uint64(in.K))
	}
	if call.Type == nil || call.Type.Kind == ir.Void {
		log.stimuli.consulted = true
	} else if !log.setting.Locks(callee) && designAt(call, callee) == nil {
		log.queries++
	}
	for i, arg := range args {
		o := m.mem.ObjectOf(arg)
		if log.footprint.note(o, true); o == nil || o.Decl == nil || o.Decl.Func == nil {
			continue
		}
		context := cell.Poisoned
		for j := i + 1; j < len(args); j++ {
			if to := m.mem.ObjectOf(args[j]); to != nil && !to.ReadOnly && takesContext(call, j) {
				context, args[j], to.Mark = args[j], cell.Value{}, cell.Kept
				context.T |= cell.Kept
				break
			}
		}
		log.contexts = with(log.contexts, o.Decl.Func, context)
	}
}

// takesContext reports whether a call passes its argument i as a void pointer.
func takesContext(call *ir.Value, i int) bool { return isVoidPointer(call.Args[i+1].Type) }

func isVoidPointer(t *ir.Type) bool {
	return t != nil && t.Kind == ir.Pointer && t.Elem != nil && t.Elem.Kind == ir.Void
}
