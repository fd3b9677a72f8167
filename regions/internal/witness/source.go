package witness

import "dspcheck/internal/ir"

// A sourceKey identifies an input, or a series of data.
type sourceKey struct {
	// place is the input itself, or the address of the buffer, volatile variable
	// or function that gives the data.
	place   *place
	input   bool
	field   string // of a structure, or the name of a library function
	address int64  // of a register
}

// A source is something outside the code whose values a trial chooses.
type source struct {
	sourceKey
	index int
}

func (s *search) sourceOf(key sourceKey) *source {
	src := s.sourceByKey[key]
	if src == nil {
		src = &source{key, len(s.sources)}
		s.sourceByKey[key], s.sources = src, append(s.sources, src)
	}
	return src
}

func (s *source) bit() tag       { return 1 << (sourceShift + s.index%sourceCount) }
func (s *source) designed() bool { return s.input && s.place.designed }

// A reading is what a run has drawn from a source.
type reading struct {
	setting setting
	own     bool // the setting was chosen for this source alone
	typ     scalar
	count   int64
	last    int64
	when    int // machine.draws at the last
	varies  bool
	site    *ir.Value
}

func (m *machine) reading(src *source) *reading {
	for i := len(m.readings); i <= src.index; i++ {
		var r reading
		r.setting, r.own = m.trial.setting(m.sources[i])
		m.readings = append(m.readings, r)
	}
	return &m.readings[src.index]
}

// settingAt returns the setting of a source of data for one site that reads it.
func (m *machine) settingAt(src *source, site *ir.Value) setting {
	r := m.reading(src)
	if m.trial.pins > 0 && !r.own {
		if n, ok := m.query.Pins[m.trial.pins-1][site.Source()]; ok {
			return always(n)
		}
	}
	return r.setting
}

// record notes that a source gave n.
func (m *machine) record(src *source, site *ir.Value, typ scalar, n int64) {
	r := m.reading(src)
	m.draws++
	m.steps -= 2
	r.varies = r.varies || r.count > 0 && r.last != n
	r.typ, r.site, r.last, r.when = typ, site, n, m.draws
	r.count++
}

// involved returns the sources that a value with this tag may depend on.
func (m *machine) involved(t tag) []*source {
	var found []*source
	for i := range m.readings {
		if m.readings[i].count > 0 && t.has(m.sources[i].bit()) {
			found = append(found, m.sources[i])
		}
	}
	return found
}

// datum tags a number as raw data. Data with equal identities share their guards.
func datum(src *source, n int64, identity uint64) cell {
	return cell{n, data | raw | src.bit() | originOf(uint64(src.index), identity)}
}

// maxPlaceDepth is the length of the lists that callers are taken to provide.
const maxPlaceDepth = 4

// input returns the value of a place.
func (m *machine) input(p *place) cell {
	p.designed = p.designed || m.designing
	typ := scalarOf(p.typ)
	switch {
	case typ.class == opaque:
		return poisoned
	case typ.class == pointer && p.base == nil:
		return m.pointee(p)
	case typ.class == pointer:
		typ = scalar{signed, typ.spare, typ.size}
	}
	src := m.sourceOf(sourceKey{place: p, input: true})
	c := cell{m.reading(src).setting.number(src, typ, 0), src.bit()}
	m.record(src, nil, typ, c.n)
	switch {
	case p.designed:
	case p.param != nil && !p.isPointer() && designOf(m.root) != nil:
		// The design allows any value, but it is meant only where a mask or guard admits it.
		c.t |= raw | foreign | originOf(uint64(src.index), 0)
	default:
		c.t |= input
	}
	if p.isPointer() {
		base := m.input(p.base)
		return cell{base.n + c.n*p.stride(), base.t | c.t}
	}
	return c
}

// pointee returns a pointer to an object of its own, of no known size.
func (m *machine) pointee(p *place) cell {
	if p.object != nil {
		return cell{t: m.global(p.object).whole}
	}
	if p.depth > maxPlaceDepth {
		return cell{t: input}
	}
	o := m.pointees[p]
	if o == nil {
		o = m.newObject(&object{blank: unset, content: mixed, place: p}, -1)
		m.pointees[p] = o
	}
	return cell{t: o.whole}
}

// maxPlaces limits the inputs of a search. An array of structures has no end of them.
const maxPlaces = 512

// choose picks the outside content that a load finds.
func (m *machine) choose(load *ir.Value, o *object, at int64) cell {
	typ, parent := scalarOf(load.Type), m.placeOfObject(o)
	isSample := o.content == samples || load.Field == "" && (parent.object == nil || parent.target().Kind != ir.Int && parent.target().Kind != ir.Float)
	if isSample && typ.class != pointer && !m.designing {
		return m.sample(load, typ, o, at)
	}
	if len(m.places) >= maxPlaces && m.places[placeKey{parent: parent, offset: at}] == nil {
		return poisoned
	}
	return m.input(m.placeIn(parent, at, load.Type, load.Field))
}

// sample picks an element of a buffer.
func (m *machine) sample(site *ir.Value, typ scalar, o *object, at int64) cell {
	src := m.sourceIn(o, site.Field)
	n := m.settingAt(src, site).number(src, typ, at/int64(typ.size))
	m.record(src, site, typ, n)
	c := datum(src, n, uint64(at))
	if o.content != samples {
		c.t |= foreign
	}
	return c
}

func (m *machine) sourceIn(o *object, field string) *source {
	if o.source == nil || o.source.field != field {
		o.source = m.sourceOf(sourceKey{place: m.placeOfObject(o), field: field})
	}
	return o.source
}

// loadVolatile reads a register, or a variable that may change at any time. The
// object is nil for a fixed address.
func (m *machine) loadVolatile(in *instr, o *object, p cell) cell {
	held := poisoned
	var src *source
	if o == nil {
		src = m.sourceOf(sourceKey{address: p.n})
	} else {
		src = m.sourceIn(o, in.src.Field)
		if _, t := m.read(o, p.n, int64(in.typ.size)); !t.has(unset) || in.typ.class == pointer {
			held = m.peek(in.src, p)
		}
	}
	r := m.reading(src)
	// What the program itself keeps in a variable stays, unless the trial is
	// about that variable. A count stays in any case.
	kept := o != nil && o.written && (!r.own || held.t.has(counter)) && in.role&polling == 0
	m.disturbed = m.disturbed || held.t.has(poison)
	kept = kept || in.role&polling == 0 && m.asInitialised(o)
	switch {
	case in.typ.class == pointer || held.t.has(viewBits):
		return cell{held.n, held.t | data}
	case kept && !held.t.has(poison):
		m.record(src, in.src, in.typ, held.n)
		return cell{held.n, held.t | data | src.bit()}
	}
	chosen := m.settingAt(src, in.src)
	n := chosen.number(src, in.typ, r.count)
	if chosen.pattern == natural && !held.t.has(poison) {
		n = held.n
	}
	c := m.poll(in, src, n)
	if o != nil && in.role&polling != 0 && (c.n != held.n || (c.t | held.t).has(poison)) && o.written {
		// Only other code can have changed it, and that may have changed more.
		m.callOut()
		m.spoil(o, p.n, p.n+int64(in.typ.size))
	}
	if !c.t.has(poison) {
		c = datum(src, c.n, scramble(uint64(p.n))+uint64(c.n))
	}
	c.t |= p.t.selecting()
	return c
}

// asInitialised reports whether a volatile variable may be taken to hold what its
// initialiser says. That is so in the run from start-up in which no data is made
// up, for as long as the program has not waited for the outside or consulted it.
func (m *machine) asInitialised(o *object) bool {
	q, t := &m.query, m.trial
	return q.Start && len(q.Before) == 0 && !q.Repeat && !m.disturbed && m.callsOut == 0 &&
		t.data.pattern == natural && len(t.choices) == 0 && t.pins == 0 && o.preset
}

// poll records n as the next value of a source. In a loop that only waits, it
// tries a few other values and then gives poison, which passes over the loop.
func (m *machine) poll(in *instr, src *source, n int64) cell {
	if f := m.frames[len(m.frames)-1]; in.role&polling != 0 {
		tries := [...]int64{-1, 0, 1}
		trip := f.trip(in.src.Block.Loop)
		m.disturbed = m.disturbed || trip > 0
		if trip > int64(len(tries)) {
			return poisoned
		}
		if trip > 0 {
			n = always(tries[trip-1]).number(src, in.typ, 0)
		}
	}
	m.record(src, in.src, in.typ, n)
	return cell{n: n}
}

// result picks what a function without a body returns.
func (m *machine) result(in *instr, key sourceKey) cell {
	switch in.typ.class {
	case opaque:
		return poisoned
	case pointer:
		o := m.newObject(&object{blank: poison, elsewhere: true, checked: true}, -1)
		return cell{t: o.whole | data | foreign}
	}
	src := m.sourceOf(key)
	r := m.reading(src)
	c := m.poll(in, src, m.settingAt(src, in.src).number(src, in.typ, r.count))
	if c.t.has(poison) {
		return c
	}
	return datum(src, c.n, uint64(r.count))
}
