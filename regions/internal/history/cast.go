package history

import (
	"cmp"
	"slices"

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
	allots     map[*entry.Entry]bool // the init functions that step a global count, as to hand out slots, and may run again
	uses       *usage                // of all the actors
	settable   map[*ir.Object]bool   // see memory.Premises
	visible    bool                  // callers can see how far the state has got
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
	if !slices.ContainsFunc(uses.suspects, func(f *ir.Func) bool { return p.casts[f] < budget.CastsPerSuspect }) {
		return nil
	}
	players := []*entry.Entry{e}
	var first []*entry.Entry
	join := func(w *entry.Entry) {
		switch {
		case !p.free(w) || !p.entries.Together(e.Func, w.Func) || slices.Contains(players, w) || slices.Contains(first, w):
		case setsUp(w):
			first = append(first, w)
		case w.Kind != entry.Startup && len(players) < budget.Actors:
			players = append(players, w)
		}
	}
	stateful := false
	for _, o := range uses.globals {
		for _, w := range p.writing(o) {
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
			for _, before := range p.writing(o) {
				if setsUp(before) {
					join(before)
				}
			}
		}
		for _, r := range w.Registrations {
			for _, before := range p.entries.Reaching(r.In) {
				join(before)
			}
		}
	}
	if e.Kind == entry.Main {
		first, players = append(first, e), players[1:]
	}
	if len(players) == 0 && len(e.Loops) == 0 {
		return nil // one run of main shows all
	}
	if len(first) > budget.Actors {
		return nil // the state is everybody's, and its order unknown
	}
	for _, f := range uses.suspects {
		// What the hardware or a scheduler runs is always worth a search.
		p.casts[f] += int(cell.Truth(e.Answerable() || e.Kind == entry.Callback))
	}
	c.arrange(e, first, players)
	return c
}

func setsUp(e *entry.Entry) bool {
	return e.Kind == entry.Init || e.Kind == entry.Main || e.Constructor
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
	c.actors, c.setUp, c.registered = slices.Concat(first, players), len(first), map[*entry.Entry]bool{}
	c.uses, c.allots = newUsage(), map[*entry.Entry]bool{}
	for _, e := range c.actors {
		c.uses.add(c.usageFrom(e.Func))
		c.allots[e] = e.Kind == entry.Init && c.instance == nil && c.own[e.Func].tallies
	}
	c.settable = map[*ir.Object]bool{}
	for _, o := range c.uses.globals {
		c.settable[o] = slices.ContainsFunc(c.writing(o), (*entry.Entry).Answerable)
	}
	for _, e := range players {
		c.registered[e] = slices.ContainsFunc(e.Registrations, func(r entry.Registration) bool {
			callee := r.Call.Callee()
			return callee != nil && decode.BodyOf(callee) == nil &&
				slices.ContainsFunc(c.entries.Reaching(r.In), func(w *entry.Entry) bool { return slices.Contains(c.actors, w) })
		})
	}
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
			Settable: func(o *ir.Object) bool { return c.settable[o] },
		},
		Stepped:     func(v *ir.Value) bool { return v.Op == ir.Load && c.uses.stepped[variableOf(v)] },
		PointerBits: c.actors[0].Unit.PointerBits, Cache: cache, Sleeps: entry.Sleeps, Locks: entry.Locks, Instance: c.instance,
	}
}
