package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// spoil makes the bytes of o from lo up to hi poison.
func (m *machine) spoil(o *object, lo, hi int64) {
	if o.size != far {
		lo, hi = max(lo, 0), min(hi, o.size)
	}
	switch {
	case o.readOnly || lo >= hi:
	case hi-lo >= o.size || hi-lo > 1<<16:
		m.reset(o, poison)
	default:
		m.fill(o, lo, hi, 0, poison)
	}
}

// spoilAll stands for a write through a pointer of which nothing is known.
func (m *machine) spoilAll() {
	m.havocked = true
	m.steps -= int64(len(m.objects))
	for _, o := range m.objects {
		m.spoil(o, -far, far)
	}
}

func (m *machine) stainAll(t tag) {
	if m.stain|t != m.stain {
		m.stain, m.stainedUpTo = m.stain|t, 0
	}
	for _, o := range m.objects[m.stainedUpTo:] {
		o.addStain(-far, far, m.stain)
	}
	m.stainedUpTo = len(m.objects)
}

// spoilEffects poisons all that some code may write.
func (m *machine) spoilEffects(f *frame, e *effects) {
	type extent struct {
		o      *object
		lo, hi int64
	}
	// Every target is located first, since one may lead through another.
	extents := make([]extent, len(e.writes))
	for i, w := range e.writes {
		o, lo, hi := m.locate(f, w)
		extents[i] = extent{o, lo, hi}
	}
	if e.wild || slices.ContainsFunc(extents, func(x extent) bool { return x.o == nil && x.lo > x.hi }) {
		m.spoilAll()
		return
	}
	for i, x := range extents {
		if x.o != nil && e.writes[i].handout {
			m.escape(x.o)
		} else if x.o != nil {
			m.spoil(x.o, x.lo, x.hi)
		}
	}
	if e.unknown {
		m.callOut()
	}
}

// escape hands an object, and all that it leads to, to unknown code.
func (m *machine) escape(o *object) {
	if o != nil && !o.escaped {
		o.escaped = true
		m.escaped = append(m.escaped, o)
	}
}

// escapePointees hands over what o points to.
func (m *machine) escapePointees(o *object) {
	var views []int
	for p := range o.pages {
		m.steps -= int64(len(p.tags)/16 + 1)
		for _, t := range p.tags {
			if t.has(viewBits) && (views == nil || views[len(views)-1] != t.view()) {
				views = append(views, t.view())
			}
		}
	}
	slices.Sort(views)
	for _, v := range views {
		m.escape(m.views[v].obj)
	}
	if o.image != nil {
		m.steps -= int64(len(o.image.Pointers))
		for _, r := range o.image.Pointers {
			m.escape(m.global(r.Target))
		}
	}
}

// exposed reports whether a function without a body can write the global o, by
// name or by calling back. It is not taken to call the running function again.
func (m *machine) exposed(o *object) bool {
	use := m.cache.use(o.decl)
	return use == nil || use.writers.besides(m.root)
}

// callOut poisons the memory that a function without a body can reach.
func (m *machine) callOut() {
	m.callsOut++
	m.steps -= int64(len(m.statics) + len(m.escaped))
	for _, o := range m.statics {
		if o.escaped || o.decl.Storage != ir.Global {
			continue
		}
		if m.exposed(o) {
			m.escape(o)
		} else if m.cache.use(o.decl).readers.besides(m.root) {
			m.escapePointees(o)
		}
	}
	for i := 0; i < len(m.escaped); i++ { //nolint:intrange // the list grows meanwhile
		m.escapePointees(m.escaped[i])
		m.spoil(m.escaped[i], -far, far)
	}
}

// handOut gives an argument to a function without a body.
func (m *machine) handOut(arg *ir.Value, p cell) {
	switch o := m.objectOf(p); {
	case o != nil:
		m.escape(o)
	case p.t.has(poison) && mayWriteThrough(arg):
		m.spoilAll()
	}
}

// havoc executes inline assembly, or a statement that was not understood.
func (m *machine) havoc(args []cell) {
	m.havocked = true
	for _, arg := range args {
		m.escape(m.objectOf(arg))
	}
	for _, o := range m.statics {
		m.escape(o)
	}
	m.callOut()
}
