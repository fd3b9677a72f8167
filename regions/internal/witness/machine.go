package witness

import "dspcheck/internal/ir"

const (
	maxDepth  = 2000
	maxMemory = 192 << 20
)

// A status says why a run is no longer going.
type status uint8

const (
	running    status = iota
	ended             // the program stopped, or did something undefined
	lost              // what happens next depends on poison
	overBudget        // steps, memory or depth
	rejected          // the inputs break the root's requires clauses
	idle              // it has parked, or runs first and has settled in its main loop
)

// A machine is the state of one run.
type machine struct {
	*search
	trial   *trial
	status  status
	steps   int64 // left
	reserve int64 // more of them, for a run that no other trial could improve on
	memory  int64 // used, in bytes

	root   *ir.Func
	round  int
	frames []*frame
	stack  []cell // of registers
	top    int    // the first that is unused
	loaded map[*ir.Func]*loaded
	block  *ir.Block // of the innermost frame, set before a guard is looked up

	views         []view
	objects       []*object
	globals       map[*ir.Object]*object
	statics       []*object // the values of globals, in order
	free          map[*ir.Object][]*object
	pointees      map[*place]*object // behind input pointers
	recentMembers [16]struct {
		key  memberKey
		view tag
	}

	escaped     []*object
	callsOut    int  // how often code that is not known has run
	disturbed   bool // it has read a register, or waited for a variable to change
	havocked    bool // every global may have changed
	stain       tag  // on all memory
	stainedUpTo int  // the objects that have it

	branches []openBranch
	guards   []guard
	ambient  tag // what getting this far depended on
	steered  tag // the sources that decided a branch, an address or a size
	wraps    []wrapSite
	bindings []*binding

	readings []reading // by source
	draws    int
	compared [64]struct {
		in    *instr
		times int
	}
	suggestions []suggestion
	edges       [2][]choice // the greatest and the least values that the design allows
	designing   bool        // the root's design is being evaluated, so the inputs read are its own
	newEdge     bool        // data stood at the edge of a guard for the first time
	novel       bool        // the run took a new edge, or came closer to a bound than any before

	strays  int           // accesses that were out of bounds
	settled map[site]bool // the sites whose fault this run has judged
	doubt   *doubt        // the fault that stopped the run, if it may yet prove evidence
	probe   *probe
}

// A frame is one activation of a function.
type frame struct {
	code      *code
	regs      []cell
	call      *ir.Value // that made it; nil for the root
	join      int32     // of its innermost open branch
	branches  int       // how many of machine.branches belong to its callers
	recursive bool
	locals    []*object
	alarms    []alarm
}

// loaded is the state of a function in one run.
type loaded struct {
	code   *code
	fixed  []cell
	active int
}

func (m *machine) stop(s status) {
	if m.status == running {
		m.status = s
	}
}

// spent reports whether the run has used up its steps, and stops it if so.
func (m *machine) spent() bool {
	if m.steps < 0 && !m.steered.has(sourceBits) {
		m.steps, m.reserve = m.steps+m.reserve, 0
	}
	if m.steps < 0 {
		m.stop(overBudget)
	}
	return m.steps < 0
}

func (m *machine) allocated(bytes int64) {
	m.steps -= bytes / 32
	if m.memory += bytes; m.memory > maxMemory {
		m.stop(overBudget)
	}
}

// exec runs a frame until it returns or the machine stops. Each fast path
// handles the operands whose tags combine by OR and whose result is in range.
func (m *machine) exec(f *frame) cell {
	r, instrs := f.regs, f.code.instrs
	for pc := int32(0); ; {
		in := &instrs[pc]
		pc++
		x, y := r[in.a], r[in.b]
		t := x.t | y.t
		switch in.op {
		case opAdd:
			if n := x.n + y.n; t&intricate == 0 && uint64(n-in.low) <= in.span && (n^x.n)&(n^y.n) >= 0 {
				r[in.dst] = cell{n, t | in.mark}
				continue
			}
		case opSub:
			if n := x.n - y.n; t&intricate == 0 && uint64(n-in.low) <= in.span && (n^x.n)&(x.n^y.n) >= 0 {
				r[in.dst] = cell{n, t | in.mark}
				continue
			}
		case opMul:
			if n := x.n * y.n; t&intricate == 0 && uint64(n-in.low) <= in.span && uint64(x.n+1<<31)|uint64(y.n+1<<31) < 1<<32 {
				r[in.dst] = cell{n, t | in.mark}
				continue
			}
		case opAnd:
			if t&(intricate|poison) == 0 {
				r[in.dst] = cell{x.n & y.n, t}
				continue
			}
		case opOr:
			if t&intricate == 0 {
				r[in.dst] = cell{x.n | y.n, t}
				continue
			}
		case opXor:
			if t&intricate == 0 {
				r[in.dst] = cell{x.n ^ y.n, t}
				continue
			}
		case opEq:
			if t&^counter == 0 {
				r[in.dst] = cell{n: truth(x.n == y.n)}
				continue
			}
		case opNe:
			if t&^counter == 0 {
				r[in.dst] = cell{n: truth(x.n != y.n)}
				continue
			}
		case opLt:
			if t&^counter == 0 && (x.n|y.n >= 0 || in.low < 0) {
				r[in.dst] = cell{n: truth(x.n < y.n)}
				continue
			}
		case opLe:
			if t&^counter == 0 && (x.n|y.n >= 0 || in.low < 0) {
				r[in.dst] = cell{n: truth(x.n <= y.n)}
				continue
			}
		case opConvert:
			if uint64(x.n-in.low) <= in.span && t&viewBits == 0 {
				r[in.dst] = x
				continue
			}
		case opPtrAdd:
			if t&originBits|y.t&viewBits == 0 && uint64(y.n) <= in.span && uint64(x.n+far) < 2*far {
				r[in.dst] = cell{x.n + y.n*in.k, t | in.mark}
				continue
			}
		case opLoad:
			r[in.dst] = m.load(in, x)
			if m.status == running {
				continue
			}
		case opStore:
			m.store(in, x, y)
			if m.status == running {
				continue
			}
		case opJump, opIf:
			e := &f.code.edges[in.k]
			if in.op == opIf && x.n == 0 {
				e = &f.code.edges[in.k+1]
			}
			if x.t&^counter != 0 || e.to == f.join || e.endless || m.steps < 0 {
				if e = m.branch(f, e, x); e == nil {
					return poisoned
				}
			} else {
				m.take(r, e)
			}
			pc = e.pc
			continue
		case opReturn:
			return x
		case opStop:
			m.stop(ended)
		}
		if m.status == running {
			r[in.dst] = m.step(f, in, x, y)
		}
		if m.status != running {
			return poisoned
		}
	}
}

// take follows an edge.
func (m *machine) take(r []cell, e *edge) {
	m.steps -= int64(e.cost)
	for _, mv := range e.moves {
		r[mv.dst] = r[mv.src]
	}
	if e.back {
		r[e.trip].n++
	} else {
		r[e.trip].n = 0 // register 0 if there is no loop
	}
}

// step executes any value but a Load or Store. Its first operands are x and y.
func (m *machine) step(f *frame, in *instr, x, y cell) cell {
	switch v := in.src; v.Op {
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
		return m.narrow(v, x)
	case ir.Alloc:
		return m.alloc(f, v, x)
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
		return m.library(in, f.values(v.Args))
	}
	return poisoned
}

func (m *machine) callOrHavoc(f *frame, in *instr, target cell) cell {
	result, before := poisoned, m.callsOut
	if in.src.Op == ir.Call {
		result = m.call(f, in, target)
	} else {
		m.havoc(f.values(in.src.Args))
	}
	if m.callsOut != before && alarmIn(in.src.Block) == in.src {
		f.raise(in.src.Block)
	}
	return result
}

func (f *frame) value(v *ir.Value) cell { return f.regs[f.code.reg[v.ID]] }

// trip returns the iteration that a loop is in, or 0 for no loop.
func (f *frame) trip(l *ir.Loop) int64 { return f.regs[f.code.trips[l]].n }

func (f *frame) values(vs []*ir.Value) []cell {
	cells := make([]cell, len(vs))
	for i, v := range vs {
		cells[i] = f.value(v)
	}
	return cells
}
