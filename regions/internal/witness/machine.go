package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

// A machine executes the operations of one run. Each of its parts owns some of the
// run's state, and uses only the parts that are listed before it.
type machine struct {
	query   *Query // empty in a history
	cache   *decode.View
	catalog *trial.Catalog

	meter     meter.Meter
	mem       memory.Memory
	supply    trial.Supply
	stack     stack
	world     world
	control   control
	judge     judge
	restricts restricts

	history *recorder // nil unless the run is a step of a history

	flight flight
	loaded map[*ir.Func]*loaded
	edges  [2][]trial.Choice // the greatest and the least values that the design allows
}

// newMachine joins the parts of a machine that has yet to be given a trial and a budget.
func newMachine(q *Query, code *decode.View, pointerBits int, catalog *trial.Catalog, found *ledger, reached *progress) *machine {
	m := &machine{query: q, cache: code, catalog: catalog, loaded: map[*ir.Func]*loaded{}}
	m.mem = memory.New(&m.meter, code, pointerBits, q.Start)
	m.mem.Exposed = q.Exposed
	m.supply = trial.Supply{Meter: &m.meter, Catalog: catalog}
	m.stack = stack{meter: &m.meter}
	m.world = world{meter: &m.meter, mem: &m.mem, catalog: catalog, supply: &m.supply, stack: &m.stack, shared: q.Shared, pointees: map[*trial.Place]*memory.Object{}}
	m.control = control{meter: &m.meter, mem: &m.mem, stack: &m.stack, world: &m.world, cache: code, progress: reached}
	m.judge = judge{meter: &m.meter, mem: &m.mem, supply: &m.supply, stack: &m.stack, control: &m.control, ledger: found, watch: q.Watch}
	m.restricts = restricts{meter: &m.meter, mem: &m.mem, stack: &m.stack, judge: &m.judge}
	return m
}

// exec runs a frame until it returns or the machine stops. Each fast path
// handles the operands whose tags combine by OR and whose result is in range.
func (m *machine) exec(f *frame) cell.Value {
	r, instrs := f.regs, f.code.Instrs
	for pc := f.pc; ; {
		in := &instrs[pc]
		pc++
		x, y := r[in.A], r[in.B]
		t := x.T | y.T
		switch in.Op {
		case decode.OpAdd:
			if n := x.N + y.N; t&cell.Intricate == 0 && uint64(n-in.Low) <= in.Span && (n^x.N)&(n^y.N) >= 0 {
				r[in.Dst] = cell.Value{N: n, T: t | in.Mark}
				continue
			}
		case decode.OpSub:
			if n := x.N - y.N; t&cell.Intricate == 0 && uint64(n-in.Low) <= in.Span && (n^x.N)&(x.N^y.N) >= 0 {
				r[in.Dst] = cell.Value{N: n, T: t | in.Mark}
				continue
			}
		case decode.OpMul:
			if n := x.N * y.N; t&cell.Intricate == 0 && uint64(n-in.Low) <= in.Span && uint64(x.N+1<<31)|uint64(y.N+1<<31) < 1<<32 {
				r[in.Dst] = cell.Value{N: n, T: t | in.Mark}
				continue
			}
		case decode.OpAnd:
			if t&(cell.Intricate|cell.Poison) == 0 {
				r[in.Dst] = cell.Value{N: x.N & y.N, T: t}
				continue
			}
		case decode.OpOr:
			if t&cell.Intricate == 0 {
				r[in.Dst] = cell.Value{N: x.N | y.N, T: t}
				continue
			}
		case decode.OpXor:
			if t&cell.Intricate == 0 {
				r[in.Dst] = cell.Value{N: x.N ^ y.N, T: t}
				continue
			}
		case decode.OpEq:
			if t&^cell.Counter == 0 {
				r[in.Dst] = cell.Value{N: cell.Truth(x.N == y.N)}
				continue
			}
		case decode.OpNe:
			if t&^cell.Counter == 0 {
				r[in.Dst] = cell.Value{N: cell.Truth(x.N != y.N)}
				continue
			}
		case decode.OpLt:
			if t&^cell.Counter == 0 && (x.N|y.N >= 0 || in.Low < 0) {
				r[in.Dst] = cell.Value{N: cell.Truth(x.N < y.N)}
				continue
			}
		case decode.OpLe:
			if t&^cell.Counter == 0 && (x.N|y.N >= 0 || in.Low < 0) {
				r[in.Dst] = cell.Value{N: cell.Truth(x.N <= y.N)}
				continue
			}
		case decode.OpConvert:
			if uint64(x.N-in.Low) <= in.Span && t&(cell.ViewBits|cell.Kept) == 0 {
				r[in.Dst] = x
				continue
			}
		case decode.OpPtrAdd:
			if t&(cell.OriginBits|cell.Kept)|y.T&cell.ViewBits == 0 && uint64(y.N) <= in.Span && uint64(x.N+memory.Far) < 2*memory.Far {
				r[in.Dst] = cell.Value{N: x.N + y.N*in.K, T: t | in.Mark}
				continue
			}
		case decode.OpLoad:
			f.pc = pc
			r[in.Dst] = m.load(in, x)
			if m.meter.Status == meter.Running {
				continue
			}
		case decode.OpStore:
			m.store(in, x, y)
			if m.meter.Status == meter.Running {
				continue
			}
		case decode.OpJump, decode.OpIf:
			e := &f.code.Edges[in.K]
			if in.Op == decode.OpIf && x.N == 0 {
				e = &f.code.Edges[in.K+1]
			}
			if x.T&^cell.Counter != 0 || e.To == f.join || e.Waits || m.meter.Steps < 0 {
				if e = m.branch(f, e, x); e == nil {
					return cell.Poisoned
				}
			} else {
				m.meter.Steps -= e.Follow(r)
			}
			pc = e.Pc
			continue
		case decode.OpReturn:
			return x
		case decode.OpStop:
			m.meter.Stop(meter.Ended)
		}
		if m.meter.Status == meter.Running {
			f.pc = pc
			if r[in.Dst] = m.step(f, in, x, y); m.history != nil {
				m.stepped(f, in, x, y)
			}
		}
		if m.meter.Status != meter.Running {
			if !m.lands(f) {
				return cell.Poisoned
			}
			pc = f.pc
		}
	}
}

// branch returns the edge that is taken in place of e, or nil if the frame is to be left.
func (m *machine) branch(f *frame, e *decode.Edge, cond cell.Value) *decode.Edge {
	if m.history != nil {
		m.history.branched(e.From.Control, cond)
	}
	taken := m.control.branch(f, e, cond)
	switch {
	case m.history == nil:
	case m.meter.Status == meter.Idle:
		m.parks(e)
	case taken != nil && taken.Waits && m.comesRound(f, taken):
		return nil
	}
	return taken
}

// step executes any value but a Load or Store. Its first operands are x and y.
func (m *machine) step(f *frame, in *decode.Instr, x, y cell.Value) cell.Value {
	switch v := in.Src; v.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Rem, ir.Shl, ir.Shr, ir.And, ir.Or, ir.Xor:
		return m.arithmetic(in, x, y)
	case ir.Eq, ir.Ne, ir.Lt, ir.Le:
		return m.compare(in, x, y)
	case ir.Convert:
		return m.convert(in, x)
	case ir.PtrAdd:
		return m.advance(in, x, y)
	case ir.PtrDiff:
		return m.distance(in, x, y)
	case ir.Member:
		return m.mem.Narrow(v, x)
	case ir.Alloc:
		return m.alloc(f, in, x)
	case ir.Copy:
		m.copyBlock(v, x, y, f.value(v.Args[2]))
	case ir.Fill:
		m.fillBlock(v, x, y, f.value(v.Args[2]))
	case ir.Touch:
		m.touch(v, x, y)
	case ir.StrLen:
		return m.stringLength(in, x, y)
	case ir.Call, ir.Havoc:
		return m.callOrHavoc(f, in, x)
	case ir.Data:
		if v.Int == ir.DataArguments || v.Int == ir.DataArgument {
			return m.stack.variadic(in, x)
		}
		return m.world.library(in, f.values(v.Args))
	}
	return cell.Poisoned
}

func (m *machine) callOrHavoc(f *frame, in *decode.Instr, target cell.Value) cell.Value {
	result, before := cell.Poisoned, m.mem.CallsOut
	if in.Src.Op == ir.Call {
		result = m.call(f, in, target)
	} else {
		m.mem.Havoc(in.Src, f.values(in.Src.Args))
	}
	if m.mem.CallsOut != before && alarmIn(in.Src.Block) == in.Src {
		f.raise(in.Src.Block)
	}
	return result
}
