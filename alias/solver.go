package alias

import (
	"slices"

	"dspcheck/internal/ir"
)

// The limits that bound the work for each operation.
const (
	maxSet    = 2048 // places in a set
	maxPlaces = 1024 // places in an object
)

type (
	nodeID  int32
	placeID int32
)

// The nodes that every program has.
const (
	none    nodeID = iota // of a value that is no pointer
	empty                 // points nowhere
	unknown               // points outside
	sink                  // what flows here escapes
)

// outside is the place of all memory that unseen code can reach.
const outside placeID = 0

// A node is a set of places, and the rules that apply to each of them.
type node struct {
	set     []placeID   // sorted; every rule has seen these
	pending []placeID   // sorted arrivals; non-empty only while queued
	more    [][]placeID // further lists of arrivals
	rules   []rule
	full    bool // the set was given up: it holds the outside alone
}

type ruleKind uint8

// What a rule does with a place p.
const (
	flow    ruleKind = iota // add p to other
	plus                    // add p.plus(n) to other
	stepped                 // add p.stepped(n) to other
	confine                 // add p.confined(n) to other
	load                    // let the n bytes at p flow to other
	store                   // let other flow to the n bytes at p
	invoke                  // make p a target of calls[n]
)

type rule struct {
	kind  ruleKind
	other nodeID
	n     int64
}

type solver struct {
	nodes  []node      // while it is solved
	sets   [][]placeID // afterwards, by node
	queue  []nodeID
	lists  listCache // of the current wave
	hubs   map[hubKey]nodeID
	merger merger

	places  []place
	placeOf map[place]placeID
	cells   map[cellKey]nodeID

	objects     []*object
	objectOf    map[*ir.Object]*object
	pointerType map[*ir.Type]bool
	// doubtful holds the declarations that may stand for another object than the
	// linker chose. That one has escaped, so their addresses point outside too.
	doubtful map[*ir.Object]bool
	mains    map[*ir.Unit][]*ir.Func // of the programs that each unit is part of

	funcs   []*function
	funcOf  map[*ir.Func]*function
	blockOf map[*ir.Block]*function
	paramOf map[*ir.Value]*function
	calls   []*call
	edges   [][]int // the call graph, by function.index

	effects
}

func (s *solver) init(prog *ir.Program) {
	var objects, blocks, params, values int
	for _, u := range prog.Units {
		objects += len(u.Objects)
	}
	for _, f := range prog.Funcs {
		blocks, params, values = blocks+len(f.Blocks), params+len(f.Params), values+f.NumValues
	}
	// Growing the tables step by step would cost as much as all the rest.
	*s = solver{
		nodes:       make([]node, sink+1, int(sink)+1+3*objects+values/5),
		placeOf:     make(map[place]placeID, objects),
		cells:       make(map[cellKey]nodeID, objects),
		hubs:        map[hubKey]nodeID{},
		objectOf:    make(map[*ir.Object]*object, objects),
		pointerType: map[*ir.Type]bool{},
		doubtful:    map[*ir.Object]bool{},
		funcOf:      make(map[*ir.Func]*function, len(prog.Funcs)),
		blockOf:     make(map[*ir.Block]*function, blocks),
		paramOf:     make(map[*ir.Value]*function, params),
	}
	world := &object{period: 1, escaped: true}
	s.objects = append(s.objects, world)
	s.add(unknown, s.intern(world.start()))
	for _, f := range prog.Funcs {
		s.declare(f)
	}
	for _, u := range prog.Units {
		for _, o := range u.Objects {
			s.object(o)
		}
	}
	s.expose(prog)
	// Reading an image may find objects that no unit lists.
	for i := 1; i < len(s.objects); i++ {
		s.readImage(s.objects[i])
	}
}

func (s *solver) newNode() nodeID {
	s.nodes = append(s.nodes, node{})
	return nodeID(len(s.nodes) - 1)
}

func (s *solver) intern(p place) placeID {
	id, ok := s.placeOf[p]
	if ok {
		return id
	}
	if p.object.numPlaces >= maxPlaces && p != p.anywhere() {
		return s.intern(p.anywhere())
	}
	id = placeID(len(s.places))
	s.places = append(s.places, p)
	s.placeOf[p] = id
	p.object.numPlaces++
	return id
}

// add puts places, which are sorted and distinct, into a node.
func (s *solver) add(to nodeID, places ...placeID) {
	if s.nodes[to].full {
		to = sink
	}
	n := &s.nodes[to]
	switch {
	case len(places) == 0:
	case to == sink:
		s.addToSink(places)
	case len(n.pending) == 0:
		// Nothing changes a list of places once it is made, so nodes share them.
		s.queue, n.pending = append(s.queue, to), places
	case !same(n.pending, places) && (len(n.more) == 0 || !same(n.more[len(n.more)-1], places)):
		n.more = append(n.more, places)
	}
}

// addToSink keeps only what has yet to escape, in any order.
func (s *solver) addToSink(places []placeID) {
	if s.lists.sinks(places) {
		return
	}
	n := &s.nodes[sink]
	for _, p := range places {
		if s.places[p].object.escaped {
			continue
		}
		if len(n.pending) == 0 {
			s.queue = append(s.queue, sink)
		}
		n.pending = append(n.pending, p)
	}
}

// addRule makes r apply to the present and future members of a node.
func (s *solver) addRule(from nodeID, r rule) {
	if from == none || from == empty {
		return
	}
	if from != unknown || len(s.nodes[unknown].set) == 0 {
		s.nodes[from].rules = append(s.nodes[from].rules, r)
	}
	s.apply(r, s.nodes[from].set)
}

func (s *solver) flow(from, to nodeID) {
	if from != to {
		s.addRule(from, rule{kind: flow, other: to})
	}
}

// solve propagates until nothing changes. It works in waves, so that what
// arrives at a node from many sides moves on together.
func (s *solver) solve() {
	for len(s.queue) > 0 {
		wave := s.queue
		s.queue, s.lists = nil, listCache{}
		for _, id := range wave {
			s.propagate(id)
		}
	}
	s.lists, s.merger = listCache{}, merger{}
}

// keepSets frees all that only the solving needs.
func (s *solver) keepSets() {
	s.sets = make([][]placeID, len(s.nodes))
	for i := range s.nodes {
		s.sets[i] = s.nodes[i].set
	}
	s.nodes, s.hubs, s.cells, s.placeOf, s.calls = nil, nil, nil, nil, nil
}

func (s *solver) propagate(id nodeID) {
	n := &s.nodes[id]
	arrived := n.pending
	if len(n.more) > 0 {
		arrived = s.lists.share(s.merger.unite(append(n.more, arrived), len(s.places)))
	}
	n.pending, n.more = nil, nil
	if id == sink {
		for _, p := range arrived {
			s.escape(s.places[p].object)
		}
		return
	}
	fresh := s.lists.derive(recipe{a: idOf(arrived), b: idOf(n.set), op: opWithout}, func() []placeID { return without(arrived, n.set) })
	if len(fresh) == 0 {
		return
	}
	n.set = s.lists.derive(recipe{a: idOf(n.set), b: idOf(fresh), op: opUnion}, func() []placeID { return union(n.set, fresh) })
	if len(n.set) > maxSet {
		s.add(sink, n.set...)
		n.set, n.full = []placeID{outside}, true
		fresh = n.set
	}
	// Rules that are added meanwhile see the whole set by themselves.
	for _, r := range n.rules {
		s.apply(r, fresh)
	}
}

func (s *solver) apply(r rule, places []placeID) {
	if r.kind == flow {
		s.add(r.other, places...)
		return
	}
	if r.kind < load {
		s.add(r.other, s.lists.derive(recipe{a: idOf(places), op: opMove, kind: r.kind, n: r.n}, func() []placeID { return s.moved(r, places) })...)
		return
	}
	switch {
	case len(places) < longList || r.kind == invoke:
		s.connect(r, places)
	case r.kind == load:
		s.flow(s.hub(r, places), r.other)
	default:
		s.flow(r.other, s.hub(r, places))
	}
}

// A hubKey names the loads, or the stores, of one width through one list of places.
type hubKey struct {
	places listID
	rule   rule // its other node says only whether that is the sink
}

// hub returns a node that stands for the cells that r touches at all the places.
// Each further load or store through the same list then takes one edge, not one for each place.
func (s *solver) hub(r rule, places []placeID) nodeID {
	if r.other != sink || r.kind == store {
		r.other = none
	}
	key := hubKey{idOf(places), r}
	n, ok := s.hubs[key]
	if !ok {
		if n = sink; r.other == none {
			n = s.newNode()
		}
		s.hubs[key], r.other = n, n
		s.connect(r, places)
	}
	return n
}

// connect applies a load, a store or a call to each place.
func (s *solver) connect(r rule, places []placeID) {
	for _, id := range places {
		switch p := s.places[id]; r.kind {
		case load:
			s.flow(s.readCell(p.access(r.n), r.other != sink), r.other)
		case store:
			s.flow(r.other, s.writeCell(p.access(r.n)))
		default:
			s.bind(s.calls[r.n], p.object)
		}
	}
}

// moved returns what r makes of the places: mostly the same list.
func (s *solver) moved(r rule, places []placeID) []placeID {
	var moved []placeID
	for i, id := range places {
		if p := r.move(s.places[id]); p != s.places[id] {
			if moved == nil {
				moved = slices.Clone(places)
			}
			moved[i] = s.intern(p)
		}
	}
	if moved == nil {
		return places
	}
	slices.Sort(moved)
	return slices.Compact(moved)
}

func (r rule) move(p place) place {
	switch {
	case p.object.period == 1:
		return p
	case r.kind == plus:
		return p.plus(r.n)
	case r.kind == stepped:
		return p.stepped(r.n)
	}
	return p.confined(r.n)
}
