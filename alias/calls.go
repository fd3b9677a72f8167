package alias

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/internal/scc"
)

// A function is what the solver knows about an ir.Func.
type function struct {
	*ir.Func
	index  int
	nodes  []nodeID // by Value.ID
	result nodeID
	// These are the addresses of its stores, copies and fills: those that plainly
	// lie in a local of the same call, and the others.
	writtenOwn, written []nodeID

	entry       bool // unseen code may call it
	nameable    bool // unseen code knows its name, though it has callers of its own
	inlined     bool // it is static, and the front end has copied it into a caller
	dormant     bool // only those copies ever run
	replaceable bool // unseen code may bring a strong definition in its place
	runsUnseen  bool // it has a Havoc, or a call that is unseen
	recursive   bool

	callees, callers []*ir.Func
}

type call struct {
	*ir.Value
	caller  *function
	args    []nodeID
	result  nodeID
	targets map[*object]bool
	unseen  bool // it may run code that has no body here
}

func (s *solver) declare(f *ir.Func) {
	fn := &function{Func: f, index: len(s.funcs), nodes: make([]nodeID, f.NumValues), result: s.newNode()}
	s.funcs = append(s.funcs, fn)
	s.funcOf[f] = fn
	for _, b := range f.Blocks {
		s.blockOf[b] = fn
	}
	for _, p := range f.Params {
		s.paramOf[p] = fn
		if isPointer(p) {
			fn.nodes[p.ID] = s.newNode()
		}
	}
}

// bind makes o a target of c.
func (s *solver) bind(c *call, o *object) {
	if o.Object == nil || o.Storage != ir.Function {
		// Code may be copied to a buffer and run there, but not from a string.
		if o.Object == nil || o.Storage != ir.Literal {
			s.callUnseen(c)
		}
		return
	}
	if c.targets[o] {
		return
	}
	if c.targets == nil {
		c.targets = map[*object]bool{}
	}
	c.targets[o] = true
	f := s.funcOf[o.Func]
	if f == nil || f.replaceable {
		s.callUnseen(c)
	}
	if f == nil {
		return
	}
	for i, arg := range c.args {
		// What arrives as an integer or through "..." is followed no further.
		to := sink
		if i < len(f.Params) && isPointer(f.Params[i]) {
			to = f.nodes[f.Params[i].ID]
		}
		s.flow(arg, to)
	}
	s.flow(f.result, c.result)
}

func (s *solver) callUnseen(c *call) {
	if c.unseen {
		return
	}
	c.unseen, c.caller.runsUnseen = true, true
	for _, arg := range c.args {
		s.flow(arg, sink)
	}
	s.add(c.result, outside)
}

// enter lets unseen code call f, which may be nil.
func (s *solver) enter(f *function) {
	if f == nil || f.entry {
		return
	}
	f.entry = true
	for _, p := range f.Params {
		if isPointer(p) {
			s.add(f.nodes[p.ID], outside)
		}
	}
	s.flow(f.result, sink)
}

func (s *solver) buildCallGraph() {
	s.edges = make([][]int, len(s.funcs))
	for _, c := range s.calls {
		for o := range c.targets {
			if callee := s.funcOf[o.Func]; callee != nil {
				s.edges[c.caller.index] = append(s.edges[c.caller.index], callee.index)
			}
		}
	}
	for i, f := range s.funcs {
		slices.Sort(s.edges[i])
		s.edges[i] = slices.Compact(s.edges[i])
		for _, j := range s.edges[i] {
			f.callees = append(f.callees, s.funcs[j].Func)
			s.funcs[j].callers = append(s.funcs[j].callers, f.Func)
		}
	}
}

// enterUncalled finds recursion, and makes an entry of each function that
// nothing calls. A cycle that nothing calls is entered through its external
// functions, or through any if it has none.
func (s *solver) enterUncalled() {
	components, of := scc.Find(s.edges)
	called := make([]bool, len(components))
	for i, callees := range s.edges {
		for _, j := range callees {
			if of[i] == of[j] {
				s.funcs[i].recursive = true
			} else {
				called[of[j]] = true
			}
		}
	}
	external := func(i int) bool { return !s.funcs[i].Object.Static }
	for c, members := range components {
		if called[c] || slices.ContainsFunc(members, func(i int) bool { return s.funcs[i].entry }) {
			continue
		}
		if f := s.funcs[members[0]]; len(members) == 1 && f.inlined {
			f.dormant = true
			continue
		}
		anyExternal := slices.ContainsFunc(members, external)
		for _, i := range members {
			if external(i) || !anyExternal {
				s.enter(s.funcs[i])
			}
		}
	}
}

// function returns the analysed function that f is, or is a copy of, or nil.
func (s *solver) function(f *ir.Func) *function {
	if fn := s.funcOf[f]; fn != nil || f.Object == nil {
		return fn
	}
	if fn := s.funcOf[f.Object.Func]; fn != nil {
		return fn
	}
	return s.funcOf[f.Object.Linked().Func]
}

// Targets returns the functions that a call may reach, with or without a body,
// and whether there can be no others. There can if a library's function is weak.
func (info *Info) Targets(v *ir.Value) (funcs []*ir.Object, complete bool) {
	objects, complete := []*ir.Object{v.Callee()}, true
	if objects[0] == nil || info.doubtful[v.Args[0].Object] {
		objects, complete = info.PointsTo(v.Args[0])
	}
	for _, o := range objects {
		if o.Storage == ir.Function {
			f := info.funcOf[o.Func]
			funcs, complete = append(funcs, o), complete && (f == nil || !f.replaceable)
		} else if o.Storage != ir.Literal {
			complete = false
		}
	}
	return funcs, complete
}

// Callees returns the functions with a body that f is known to call, directly or
// through a pointer.
func (info *Info) Callees(f *ir.Func) []*ir.Func {
	if fn := info.function(f); fn != nil {
		return slices.Clip(fn.callees)
	}
	return nil
}

// Callers returns the functions that have f among their [Info.Callees].
func (info *Info) Callers(f *ir.Func) []*ir.Func {
	if fn := info.function(f); fn != nil {
		return slices.Clip(fn.callers)
	}
	return nil
}

// isDormant reports whether f runs only as the copies that the front end inlined.
func (info *Info) isDormant(f *ir.Func) bool {
	fn := info.function(f)
	return fn != nil && fn.dormant
}

// Recursive reports whether f can reach itself through [Info.Callees].
func (info *Info) Recursive(f *ir.Func) bool {
	fn := info.function(f)
	return fn != nil && fn.recursive
}

// Entry reports whether unseen code may call f. That holds for main, interrupt
// handlers, functions whose address escapes, functions that nothing calls, and
// the external functions of units that are not linked with a visible main, or
// whose program has a function that was skipped. A static helper whose calls
// were all inlined is no entry, and has no callers.
func (info *Info) Entry(f *ir.Func) bool {
	fn := info.function(f)
	return fn == nil || fn.entry
}
