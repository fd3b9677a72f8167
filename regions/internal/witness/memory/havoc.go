package memory

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
)

// Spoil makes the bytes of o from lo up to hi poison.
func (m *Memory) Spoil(o *Object, lo, hi int64) {
	if o.Size != Far {
		lo, hi = max(lo, 0), min(hi, o.Size)
	}
	switch {
	case o.ReadOnly || lo >= hi:
	case hi-lo >= o.Size || hi-lo > 1<<16:
		m.reset(o, cell.Poison)
	default:
		m.Fill(o, lo, hi, 0, cell.Poison)
	}
}

// SpoilAll stands for a write through a pointer of which nothing is known.
func (m *Memory) SpoilAll() {
	m.havocked = true
	m.meter.Steps -= int64(len(m.Objects))
	for _, o := range m.Objects {
		m.Spoil(o, -Far, Far)
	}
}

// StainAll adds t to all that is loaded from now on.
func (m *Memory) StainAll(t cell.Tag) {
	if m.stain|t != m.stain {
		m.stain, m.stainedUpTo = m.stain|t, 0
	}
	for _, o := range m.Objects[m.stainedUpTo:] {
		o.AddStain(-Far, Far, m.stain)
	}
	m.stainedUpTo = len(m.Objects)
}

// Escape hands an object, and all that it leads to, to unknown code.
func (m *Memory) Escape(o *Object) {
	if o != nil && !o.escaped {
		o.escaped = true
		m.escaped = append(m.escaped, o)
	}
}

// escapePointees hands over what o points to.
func (m *Memory) escapePointees(o *Object) {
	var views []int
	for p := range o.pages {
		m.meter.Steps -= int64(len(p.tags)/16 + 1)
		for _, t := range p.tags {
			if t.Has(cell.ViewBits) && (views == nil || views[len(views)-1] != t.View()) {
				views = append(views, t.View())
			}
		}
	}
	slices.Sort(views)
	for _, v := range views {
		m.Escape(m.views[v].Obj)
	}
	if o.image != nil {
		m.meter.Steps -= int64(len(o.image.Pointers))
		for _, r := range o.image.Pointers {
			m.Escape(m.Global(r.Target))
		}
	}
}

// exposed reports whether a function without a body can write the global o, by
// name or by calling back. It is not taken to call the running function again.
func (m *Memory) exposed(o *Object) bool {
	if use := m.cache.Use(o.Decl); use != nil {
		return use.Writers.Besides(m.Running)
	}
	return m.Exposed == nil || !o.Decl.Static || m.Exposed(o.Decl)
}

// CallOut poisons the memory that a function without a body can reach.
func (m *Memory) CallOut() {
	if m.CallsOut++; m.history != nil {
		return // what it may call back is a step of the history
	}
	m.meter.Steps -= int64(len(m.Statics) + len(m.escaped))
	for _, o := range m.Statics {
		if o.escaped || o.Decl.Storage != ir.Global {
			continue
		}
		if m.exposed(o) {
			m.Escape(o)
		} else if use := m.cache.Use(o.Decl); use == nil || use.Readers.Besides(m.Running) {
			m.escapePointees(o)
		}
	}
	for i := 0; i < len(m.escaped); i++ { //nolint:intrange // the list grows meanwhile
		m.escapePointees(m.escaped[i])
		m.Spoil(m.escaped[i], -Far, Far)
	}
}

// HandOut gives an argument to a function without a body.
func (m *Memory) HandOut(arg *ir.Value, p cell.Value) {
	switch o := m.ObjectOf(p); {
	case m.history != nil:
		m.lend(arg, p)
	case o != nil:
		m.Escape(o)
	case p.T.Has(cell.Poison) && decode.MayWriteThrough(arg):
		m.SpoilAll()
	}
}

// Havoc executes inline assembly, or a statement that was not understood.
func (m *Memory) Havoc(v *ir.Value, args []cell.Value) {
	if m.history != nil && (v.Name == "realloc" || v.Name == "inline assembly") {
		for i, arg := range args {
			m.lend(v.Args[i], arg)
		}
		m.CallOut()
		return
	}
	m.havocked = true
	for _, arg := range args {
		m.Escape(m.ObjectOf(arg))
	}
	for _, o := range m.Statics {
		m.Escape(o)
	}
	m.CallOut()
}
