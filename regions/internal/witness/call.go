package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

func (m *machine) call(f *frame, in *decode.Instr, target cell.Value) cell.Value {
	v := in.Src
	var callee *ir.Object
	if o := m.mem.ObjectOf(target); o != nil && o.Decl != nil && o.Decl.Storage == ir.Function && !target.T.Has(cell.Poison) {
		callee = o.Decl
	} else if target.N == 0 && target.T&^(cell.Kept|cell.Initial) == 0 {
		m.meter.Stop(meter.Ended)
		return cell.Poisoned
	}
	args := m.stack.registers(len(v.Args) - 1)
	defer m.stack.freeRegisters(args)
	for i, arg := range v.Args[1:] {
		args[i] = f.value(arg)
	}
	if callee == nil {
		m.callUnknown(v, args)
		if target.T.Has(cell.Poison) {
			m.mem.SpoilAll()
		} else if m.history != nil {
			return m.world.result(in, trial.SourceKey{Address: int64(v.ID), Field: "a call through a pointer"})
		}
		return cell.Poisoned
	}
	body, design := decode.BodyOf(callee), designAt(v, callee)
	m.stack.block = v.Block
	if body == nil && m.jumps(f, in, callee, args) {
		return cell.Poisoned
	}
	if body == nil && m.history != nil {
		if m.history.setting.Sleeps(callee) && m.pause(v) {
			return cell.Poisoned
		}
		m.callsUnseen(in, callee, args)
	}
	if design != nil && (!m.meetsDesign(v, callee, design, args) || body == nil) {
		return m.obeyDesign(in, callee, design, args)
	}
	if body == nil {
		m.callUnknown(v, args)
		return m.world.result(in, trial.SourceKey{Place: m.catalog.PlaceOf(trial.PlaceKey{Object: callee})})
	}
	// Which function runs is as much a choice as which arm of a branch does.
	chosen := target.T & cell.Influence
	m.control.steered |= chosen
	m.control.ambient |= chosen
	result := returned(in, body, m.invoke(body, v, args))
	result.T |= chosen
	return result
}

// returned is what a call makes of the result of its callee.
func returned(in *decode.Instr, body *ir.Func, result cell.Value) cell.Value {
	if typ := cell.ScalarOf(body.Result); typ != in.Typ && !result.T.Has(cell.ViewBits) {
		return cell.Poisoned
	}
	result.T |= in.Mark
	return result
}

func (m *machine) callUnknown(v *ir.Value, args []cell.Value) {
	for i, arg := range args {
		m.mem.HandOut(v.Args[i+1], arg)
	}
	m.mem.CallOut()
}

// invoke runs the body of fn.
func (m *machine) invoke(fn *ir.Func, call *ir.Value, args []cell.Value) cell.Value {
	if m.meter.Steps -= 8 + int64(len(fn.Blocks[0].Values)); m.control.spent() || len(m.stack.frames) == budget.RunDepth {
		m.meter.Stop(meter.OverBudget)
		return cell.Poisoned
	}
	l := m.prepare(fn)
	regs := m.stack.registers(int(l.code.NumRegs))
	f := m.stack.push(frame{code: l.code, regs: regs, call: call, join: decode.NoJoin, branches: len(m.control.branches), recursive: l.active > 0})
	copy(f.regs, l.fixed)
	f.extra = args[min(len(args), len(fn.Params)):]
	for i, p := range fn.Params {
		f.regs[l.code.Reg[p.ID]] = f.argument(p, args, i)
	}
	bindings := len(m.restricts.bindings)
	if call != nil && m.history == nil {
		m.restricts.bindRestrict(f)
	}
	l.active++
	result := m.pop(f, m.exec(f))
	l.active--
	m.restricts.unbind(bindings)
	m.stack.freeRegisters(regs)
	return result
}

// pop ends the innermost frame, and returns its result as its caller is to see it.
func (m *machine) pop(f *frame, result cell.Value) cell.Value {
	result = m.control.leave(f, result)
	m.release(f, result)
	m.stack.frames = m.stack.frames[:len(m.stack.frames)-1]
	return result
}

// prepare resolves the constants and addresses of fn for this run.
func (m *machine) prepare(fn *ir.Func) *loaded {
	if l := m.loaded[fn]; l != nil {
		return l
	}
	l := &loaded{code: m.cache.Code(fn)}
	l.fixed = make([]cell.Value, 1+len(l.code.Fixed))
	m.meter.Steps -= int64(len(l.fixed))
	for i, v := range l.code.Fixed {
		switch typ := cell.ScalarOf(v.Type); {
		case v.Op == ir.Addr:
			l.fixed[i+1].T = m.mem.Global(v.Object).Whole
		case v.Op != ir.Const || typ.Class == cell.Opaque:
			l.fixed[i+1] = cell.Poisoned
		case typ.Class == cell.Floating:
			l.fixed[i+1].N = typ.Round(cell.Value{N: v.Int}.Float())
		default:
			l.fixed[i+1].N = typ.Wrap(v.Int)
		}
	}
	m.loaded[fn] = l
	return l
}

// loaded is the state of a function in one run.
type loaded struct {
	code   *decode.Code
	fixed  []cell.Value
	active int
}
