package witness

import "dspcheck/internal/ir"

func (m *machine) call(f *frame, in *instr, target cell) cell {
	v := in.src
	var callee *ir.Object
	if o := m.objectOf(target); o != nil && o.decl != nil && o.decl.Storage == ir.Function && !target.t.has(poison) {
		callee = o.decl
	} else if target == (cell{}) {
		m.stop(ended)
		return poisoned
	}
	args := m.registers(len(v.Args) - 1)
	defer m.freeRegisters(args)
	for i, arg := range v.Args[1:] {
		args[i] = f.value(arg)
	}
	if callee == nil {
		m.callUnknown(v, args)
		if target.t.has(poison) {
			m.spoilAll()
		}
		return poisoned
	}
	body, design := bodyOf(callee), designAt(v, callee)
	m.block = v.Block
	if design != nil && (!m.meetsDesign(v, callee, design, args) || body == nil) {
		return m.obeyDesign(in, callee, design, args)
	}
	if body == nil {
		m.callUnknown(v, args)
		return m.result(in, sourceKey{place: m.placeOf(placeKey{object: callee})})
	}
	// Which function runs is as much a choice as which arm of a branch does.
	chosen := target.t & influence
	m.steered |= chosen
	m.ambient |= chosen
	result := m.invoke(body, v, args)
	if typ := scalarOf(body.Result); typ != in.typ && !result.t.has(viewBits) {
		return poisoned
	}
	result.t |= chosen | in.mark
	return result
}

func (m *machine) callUnknown(v *ir.Value, args []cell) {
	for i, arg := range args {
		m.handOut(v.Args[i+1], arg)
	}
	m.callOut()
}

// registers takes n cells from the stack. When that grows, those in use stay in the old one.
func (m *machine) registers(n int) []cell {
	if m.top += n; m.top > len(m.stack) {
		m.stack = make([]cell, max(2*m.top, 256))
		m.allocated(16 * int64(len(m.stack)))
	}
	return m.stack[m.top-n : m.top : m.top]
}

func (m *machine) freeRegisters(cells []cell) { m.top -= len(cells) }

// invoke runs the body of fn.
func (m *machine) invoke(fn *ir.Func, call *ir.Value, args []cell) cell {
	if m.steps -= 8 + int64(len(fn.Blocks[0].Values)); m.spent() || len(m.frames) == maxDepth {
		m.stop(overBudget)
		return poisoned
	}
	l := m.prepare(fn)
	regs := m.registers(int(l.code.numRegs))
	f := m.push(frame{code: l.code, regs: regs, call: call, join: noJoin, branches: len(m.branches), recursive: l.active > 0})
	copy(f.regs, l.fixed)
	for i, p := range fn.Params {
		f.regs[l.code.reg[p.ID]] = f.argument(p, args, i)
	}
	bindings := len(m.bindings)
	if call != nil {
		m.bindRestrict(f)
	}
	l.active++
	result := m.leave(f, m.exec(f))
	l.active--
	m.unbind(bindings)
	m.release(f, result)
	m.frames = m.frames[:len(m.frames)-1]
	m.freeRegisters(regs)
	return result
}

// argument is the value of a parameter. A call without a prototype may pass too
// few arguments, or the wrong types.
func (f *frame) argument(p *ir.Value, args []cell, i int) cell {
	if i >= len(args) {
		return poisoned
	}
	c := args[i]
	if f.call != nil {
		from, to := scalarOf(f.call.Args[i+1].Type), scalarOf(p.Type)
		if from.integer() && to.integer() && !c.t.has(viewBits) {
			c.n = to.wrap(c.n)
		} else if from.class != to.class {
			return poisoned
		}
	}
	if f.recursive && c.t.has(raw|input) {
		c.t |= counter
	}
	return c
}

// push reuses the frame that was last at this depth.
func (m *machine) push(f frame) *frame {
	n := len(m.frames)
	if n < cap(m.frames) && m.frames[:n+1][n] != nil {
		m.frames = m.frames[:n+1]
		f.locals = m.frames[n].locals[:0]
	} else {
		m.frames = append(m.frames, new(frame))
	}
	*m.frames[n] = f
	return m.frames[n]
}

// prepare resolves the constants and addresses of fn for this run.
func (m *machine) prepare(fn *ir.Func) *loaded {
	if l := m.loaded[fn]; l != nil {
		return l
	}
	l := &loaded{code: m.cache.code(fn)}
	l.fixed = make([]cell, 1+len(l.code.fixed))
	m.steps -= int64(len(l.fixed))
	for i, v := range l.code.fixed {
		switch typ := scalarOf(v.Type); {
		case v.Op == ir.Addr:
			l.fixed[i+1].t = m.global(v.Object).whole
		case v.Op != ir.Const || typ.class == opaque:
			l.fixed[i+1] = poisoned
		case typ.class == floating:
			l.fixed[i+1].n = typ.round(cell{n: v.Int}.float())
		default:
			l.fixed[i+1].n = typ.wrap(v.Int)
		}
	}
	m.loaded[fn] = l
	return l
}

// blockAt returns the block that the frame at a depth, counted from 1, is in.
func (m *machine) blockAt(depth int) *ir.Block {
	if depth < len(m.frames) {
		return m.frames[depth].call.Block
	}
	return m.block
}
