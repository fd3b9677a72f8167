package witness

import (
	"maps"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

// A Rig plays the steps of histories. A step is one call of an entry, or as much of
// one as runs before it waits. It leads from one [State] to another, and both stay
// valid, so a search may branch from any state that it has seen.
//
// What is kept between calls holds only what earlier steps stored. A function without
// a body writes only what it is given, since whatever it might call back is a step too.
type Rig struct {
	m         *machine
	setting   Setting
	stimuli   stimuli
	log       recorder
	footprint Footprint // nil unless it is wanted
}

// A Setting is what a Rig needs to know about the program.
type Setting struct {
	memory.Premises
	PointerBits int
	Code        *decode.View
	// Sleeps reports whether a function without a body lets time pass, as a delay does.
	Sleeps func(callee *ir.Object) bool
	// Locks reports whether a function without a body that has a result may keep other entries out.
	Locks func(callee *ir.Object) bool
	// Stepped reports whether v reads a variable that some code steps, which is then no setting.
	Stepped func(v *ir.Value) bool
	// Doubted reports whether an access is one that the history is to put outside.
	Doubted func(v *ir.Value) bool
	// Instance is a parameter that points to the structure that the history is about, or nil.
	// Every parameter of its type is given the same one.
	Instance *ir.Value
}

// A State is a program between two steps.
type State struct {
	// Key is equal for states whose variables and waiting entries look alike.
	Key uint64
	// Depth counts the steps that were played to get here.
	Depth int

	memory   *memory.Snapshot
	scalars  uint64         // a hash of the variables
	instance *memory.Object // or nil before any entry is given it
	callback *memory.Object // the first function that a caller has registered, or nil
	measurer *ir.Func       // the last entry to compare with a size that a constructor was given
	threads  map[*ir.Func]*thread
	contexts map[*ir.Func]cell.Value // the entries that were registered, each with its void pointer
}

// Registered reports whether unseen code has been given the address of fn.
func (s *State) Registered(fn *ir.Func) bool {
	_, ok := s.contexts[fn]
	return ok
}

// A Move is a step to play.
type Move struct {
	Func  *ir.Func
	Trial *trial.Trial
	// Preemptible says that other entries may run wherever it sleeps, or between its
	// two reads of a shared variable, and not only when it comes round a waiting loop.
	Preemptible bool
}

// NewRig returns a rig, and the state of its program at start-up.
func NewRig(s Setting) (*Rig, *State) {
	r := &Rig{setting: s, log: recorder{checks: map[cell.Tag]check{}}}
	m := newMachine(&Query{Start: true}, s.Code, s.PointerBits, trial.NewCatalog(s.PointerBits), nil, nil)
	m.mem.Last(&r.setting.Premises)
	r.stimuli = stimuli{cache: s.Code, draws: map[cell.Tag]draw{}}
	if s.Instance != nil {
		r.stimuli.instance = m.catalog.PlaceOf(trial.PlaceKey{Param: s.Instance})
	}
	r.m, m.history, m.control.history, m.judge.history, m.world.history = m, &r.log, &r.log, &r.log, &r.stimuli
	return r, &State{memory: m.mem.Save()}
}

// Play runs one step from a state, for at most so many operations.
func (r *Rig) Play(from *State, move Move, steps int64) *Turn {
	m := r.begin(from, move, steps)
	turn := r.log.turn
	var result cell.Value
	if t := from.threads[move.Func]; t != nil {
		turn.Resumed = true
		result = m.resume(t)
	} else {
		args, _ := m.enter(move.Func)
		for _, o := range m.mem.Objects {
			o.Spans = nil // the design is checked by itself
		}
		m.world.sizeStorage(move.Func, args)
		result = m.invoke(move.Func, nil, args)
	}
	if m.meter.Status == meter.Running {
		r.adopt(move.Func, result)
		if !result.T.Has(cell.ViewBits | cell.Raw) {
			r.log.command(uint64(result.N))
		}
		turn.Next = m.snapshot(nil)
	}
	turn.Steps, turn.Blind, turn.Ideas = steps-m.meter.Steps, m.control.blind, append(turn.Ideas, m.supply.Ideas()...)
	r.listSources(turn)
	return turn
}

func (r *Rig) begin(from *State, move Move, steps int64) *machine {
	m := r.m
	m.meter = meter.Meter{Steps: steps - runCost}
	m.mem.Restore(from.memory)
	m.supply = trial.Supply{Meter: &m.meter, Catalog: m.catalog, Trial: move.Trial, Readings: m.supply.Readings[:0]}
	m.stack.root, m.stack.top, m.world.pointees[r.stimuli.instance] = move.Func, 0, from.instance
	c := &m.control
	c.branches, c.guards, c.ambient, c.steered, c.blind = c.branches[:0], c.guards[:0], 0, 0, false
	m.judge.strays = 0
	r.stimuli.depth, r.stimuli.context, r.stimuli.consulted = from.Depth, from.contexts[move.Func], false
	r.stimuli.callback = from.callback
	clear(r.log.checks)
	r.log = recorder{
		setting: &r.setting, mem: &m.mem, stimuli: &r.stimuli, from: from, move: move, turn: new(Turn),
		scalars: from.scalars, contexts: from.contexts, checks: r.log.checks, footprint: r.footprint,
	}
	return m
}

// adopt makes what a constructor returns the instance.
func (r *Rig) adopt(fn *ir.Func, result cell.Value) {
	p, o := r.stimuli.instance, r.m.mem.ObjectOf(result)
	if p != nil && o != nil && result.N == 0 && Makes(fn, p.Param) && r.m.world.pointees[p] == nil {
		r.m.world.pointees[p] = o
	}
}

// listSources notes what the step drew that decided its course or was kept.
func (r *Rig) listSources(turn *Turn) {
	for i, reading := range r.m.supply.Readings {
		if src := r.m.catalog.Sources[i]; reading.Count > 0 && (r.m.control.steered | r.log.storedTags).Has(src.Bit()) {
			turn.Sources, turn.Data = append(turn.Sources, src), append(turn.Data, asDatum(src, reading))
		}
	}
}

// snapshot returns the state at this moment, with the running entry finished or
// waiting as t. It is nil if the run has lost track of memory.
func (m *machine) snapshot(t *thread) *State {
	log := m.history
	s := &State{
		Depth: log.from.Depth + 1, scalars: log.scalars, contexts: log.contexts, threads: log.from.threads,
		instance: m.world.pointees[log.stimuli.instance], callback: log.stimuli.callback, measurer: log.from.measurer,
	}
	if log.sized {
		s.measurer = log.move.Func
	}
	if s.memory = m.mem.Save(); s.memory == nil {
		return nil
	}
	if fn := log.move.Func; t != nil || s.threads[fn] != nil {
		s.threads = with(s.threads, fn, t)
	}
	s.rekey()
	return s
}

func (s *State) rekey() {
	s.Key = s.scalars + uint64(len(s.contexts))
	for _, t := range s.threads {
		if t != nil {
			s.Key += t.key
		}
	}
}

// with returns a copy of a map with one more entry.
func with[V *thread | cell.Value](old map[*ir.Func]V, fn *ir.Func, v V) map[*ir.Func]V {
	next := map[*ir.Func]V{}
	maps.Copy(next, old)
	next[fn] = v
	return next
}

// Carries reports whether a parameter is given the structure that instance is. A
// void pointer is a handle if it comes first.
func Carries(param, instance *ir.Value) bool {
	return SameInstance(param.Type, instance.Type) || param.Int == 0 && isVoidPointer(param.Type) && isVoidPointer(instance.Type)
}

// Makes reports whether the result of fn is of the type of instance.
func Makes(fn *ir.Func, instance *ir.Value) bool {
	return SameInstance(fn.Result, instance.Type) || isVoidPointer(fn.Result) && isVoidPointer(instance.Type)
}

// SameInstance reports whether two types point to the same structure, whatever
// their qualifiers and whichever units they come from.
func SameInstance(a, b *ir.Type) bool {
	leads := func(t *ir.Type) bool {
		return t != nil && t.Kind == ir.Pointer && t.Elem != nil && len(t.Elem.Fields) > 0
	}
	return leads(a) && leads(b) && a.Elem.Size == b.Elem.Size &&
		slices.EqualFunc(a.Elem.Fields, b.Elem.Fields, func(f, g ir.Field) bool { return f.Name == g.Name })
}
