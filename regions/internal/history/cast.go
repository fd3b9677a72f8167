package history

import (
	"cmp"
	"slices"

	"dspcheck/alias"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/witness"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
)

// A Cast is the entries that take part in the histories of some state.
type Cast struct {
	*Program
	actors     []*entry.Entry        // those that set up come first, in their order
	setUp      int                   // how many of them do
	instance   *ir.Value             // see witness.Setting
	registered map[*entry.Entry]bool // the actors that cannot run until one of the others registers them
	uses       *usage                // of all the actors
	visible    bool                  // callers can see how far the state has got
}

// A Program finds the casts of a program. It is for one goroutine, but its casts may be searched at once.
type Program struct {
	alias   *alias.Info
	entries *entry.Set
	own     map[*ir.Func]*usage
	reached map[*ir.Func]*usage
}

// NewProgram returns a Program for the entries.
func NewProgram(info *alias.Info, entries *entry.Set) *Program {
	return &Program{alias: info, entries: entries, own: map[*ir.Func]*usage{}, reached: map[*ir.Func]*usage{}}
}

// Same reports whether two casts have the same histories.
func (c *Cast) Same(d *Cast) bool {
	return slices.Equal(c.actors, d.actors) && (c.instance == nil) == (d.instance == nil)
}

// Cast returns the entries that share the state of e, or nil if e has none that they could drive.
func (p *Program) Cast(e *entry.Entry) *Cast {
	if e.Kind == entry.Init || e.Kind == entry.Startup || !p.free(e) {
		return nil
	}
	c, uses := &Cast{Program: p}, p.usageFrom(e.Func)
	players := []*entry.Entry{e}
	var first []*entry.Entry
	join := func(w *entry.Entry) {
		switch {
		case !p.free(w) || !p.entries.Together(e.Func, w.Func) || slices.Contains(players, w) || slices.Contains(first, w):
		case w.Kind == entry.Init || w.Kind == entry.Main || w.Constructor:
			first = append(first, w)
		case w.Kind != entry.Startup && len(players) < budget.Actors:
			players = append(players, w)
		}
	}
	stateful := false
	for _, o := range uses.globals {
		for _, w := range p.entries.Writing(o) {
			stateful = true
			join(w)
		}
		c.visible = c.visible || p.shows(o, e)
	}
	if c.instance = p.instanceOf(e, join); c.instance == nil && !stateful && len(e.Registrations) == 0 {
		return nil
	}
	// The others need their own state set up too.
	for _, w := range slices.Clone(players) {
		for _, o := range p.usageFrom(w.Func).globals {
			for _, before := range p.entries.SetUp(w, o) {
				join(before)
			}
		}
		for _, r := range w.Registrations {
			for _, before := range p.entries.Reaching(r.In) {
				join(before)
			}
		}
	}
	if e.Kind == entry.Main {
		if first, players = append(first, e), players[1:]; len(players) == 0 {
			return nil
		}
	}
	c.arrange(e, first, players)
	return c
}

// free reports whether nothing visible decides when e runs.
func (p *Program) free(e *entry.Entry) bool {
	return !e.Answerable() || len(p.alias.Callers(e.Func)) == 0
}

// arrange puts the actors in order. Of several mains, it keeps the subject or else the first.
func (c *Cast) arrange(subject *entry.Entry, first, players []*entry.Entry) {
	main := subject
	if i := slices.IndexFunc(first, func(e *entry.Entry) bool { return e.Kind == entry.Main }); i >= 0 && subject.Kind != entry.Main {
		main = first[i]
	}
	first = slices.DeleteFunc(first, func(e *entry.Entry) bool { return e.Kind == entry.Main && e != main })
	rank := map[entry.Kind]int{entry.Startup: 0, entry.Main: 1, entry.Init: 2}
	place := func(a, b *entry.Entry) int {
		return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), cmp.Compare(a.Pos.Line, b.Pos.Line))
	}
	slices.SortFunc(first, func(a, b *entry.Entry) int { return cmp.Or(rank[a.Kind]-rank[b.Kind], place(a, b)) })
	slices.SortFunc(players, place)
	c.actors, c.setUp, c.registered = append(first, players...), len(first), map[*entry.Entry]bool{}
	c.uses = newUsage()
	for _, e := range c.actors {
		c.uses.add(c.usageFrom(e.Func))
	}
	for _, e := range players {
		c.registered[e] = slices.ContainsFunc(e.Registrations, func(r entry.Registration) bool {
			callee := r.Call.Callee()
			return callee != nil && decode.BodyOf(callee) == nil &&
				slices.ContainsFunc(c.entries.Reaching(r.In), func(w *entry.Entry) bool { return slices.Contains(c.actors, w) })
		})
	}
}

// instanceOf returns the parameter of e whose structure is worth a history, and
// joins its constructor and the functions that write the fields that e reads.
func (p *Program) instanceOf(e *entry.Entry, join func(*entry.Entry)) *ir.Value {
	i := slices.IndexFunc(e.Params, func(v *ir.Value) bool { return witness.SameInstance(v.Type, v.Type) })
	if i < 0 || !e.Answerable() {
		return nil
	}
	param, reads := e.Params[i], p.usageFrom(e.Func).reads
	same := func(v *ir.Value) bool { return witness.SameInstance(v.Type, param.Type) }
	var constructor *entry.Entry
	var writers []*entry.Entry
	counts, most := false, 0
	for _, w := range p.entries.All() {
		if !w.Answerable() || !p.free(w) || !slices.ContainsFunc(w.Params, same) && !witness.SameInstance(w.Result, param.Type) {
			continue
		}
		uses, shared := p.usageFrom(w.Func), 0
		for v := range uses.sets {
			shared += int(cell.Truth(v.field != "" && reads[v]))
		}
		counts = counts || shared > 0 && uses.counts
		if w.Kind == entry.Init && shared > most {
			constructor, most = w, shared
		} else if w.Kind != entry.Init && shared > 0 && slices.ContainsFunc(w.Params, same) {
			writers = append(writers, w)
		}
	}
	if !counts {
		return nil
	}
	if constructor != nil {
		join(constructor)
	}
	for _, w := range writers {
		join(w)
	}
	return param
}

// shows reports whether callers can read o, by name or through a function other
// than e that does nothing but tell.
func (p *Program) shows(o *ir.Object, e *entry.Entry) bool {
	return !o.Static || slices.ContainsFunc(o.Unit.Funcs, func(f *ir.Func) bool {
		if w := p.entries.Of(f); w == nil || w == e || !w.Answerable() || f.Result.Kind == ir.Void || slices.Contains(p.entries.Writing(o), w) {
			return false
		}
		uses := p.usageFrom(f)
		return !uses.indexes && slices.Contains(uses.globals, o)
	})
}

// leavesCounting reports whether a public function that never tests its count may
// be relying on its callers to: they can see the count, or they call it in pairs.
func (c *Cast) leavesCounting(e *entry.Entry) bool {
	return c.instance != nil || c.visible || e.Paired()
}

func (c *Cast) setting(cache *witness.Cache) witness.Setting {
	return witness.Setting{
		Premises: memory.Premises{
			Written: func(o *ir.Object) bool {
				// A number that is defined elsewhere is not written merely because some pointer might lead to it.
				foreign := !o.Defined && o.Type != nil && o.Type.Kind == ir.Int && !c.uses.sets[variable{global: o}]
				return !foreign && len(c.entries.Writing(o)) > 0
			},
			Settable: func(o *ir.Object) bool { return slices.ContainsFunc(c.entries.Writing(o), (*entry.Entry).Answerable) },
		},
		Stepped:     func(v *ir.Value) bool { return v.Op == ir.Load && c.uses.stepped[variableOf(v)] },
		PointerBits: c.actors[0].Unit.PointerBits, Cache: cache, Sleeps: entry.Sleeps, Instance: c.instance,
	}
}
