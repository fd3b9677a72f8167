package history

import (
	"cmp"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/witness"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
)

// A Cast is the entries that take part in the histories of some state. It is all that
// a search knows besides their code and its questions, and the key of the search in the cache.
type Cast struct {
	actors   []*player // those that set up come first, in their order
	setUp    int       // how many of them do
	instance *ir.Value // see witness.Setting
	visible  bool      // callers can see how far the state has got

	// The questions about the rest of the program.
	written, settable func(*ir.Object) bool `snapshot:"-"` // see memory.Premises
	stepped           func(variable) bool   `snapshot:"-"` // by some actor
	writes            func(writing) bool    `snapshot:"-"`
	doubted           func(*ir.Value) bool  `snapshot:"-"` // it is one of the charges

	// charges are the accesses in doubt that the search is for. Each has a few casts only.
	charges map[*ir.Value]bool `snapshot:"-"`
}

// A player is an actor: an entry, without its registrations.
type player struct {
	entry.Entry
	registered bool // it cannot run until one of the others registers it
	allots     bool // it is an init function that steps a global count, as to hand out slots, and may run again
}

// A writing is the question whether an entry writes a global.
type writing struct {
	entry  *ir.Func
	object *ir.Object
}

// A castKey is equal for casts that have the same histories.
type castKey struct {
	actors   [2 * (budget.Actors + 1)]*ir.Func
	instance bool
}

func (c *Cast) key() castKey {
	key := castKey{instance: c.instance != nil}
	for i, a := range c.actors {
		key.actors[i] = a.Func
	}
	return key
}

// Cast returns the entries that share the state of e. It returns nil if e has none that they
// could drive, or if an earlier cast has the same ones, which then looks after the doubts of e too.
func (p *Program) Cast(e *entry.Entry) *Cast {
	if e.Kind == entry.Init || e.Kind == entry.Startup || !p.free(e) {
		return nil
	}
	c, uses := &Cast{}, p.usageFrom(e.Func)
	if !slices.ContainsFunc(uses.suspects, func(f *ir.Func) bool { return p.casts[f] < budget.CastsPerSuspect }) {
		return nil
	}
	players := []*entry.Entry{e}
	var first []*entry.Entry
	join := func(w *entry.Entry) {
		switch {
		case len(first) > budget.Actors || !setsUp(w) && len(players) == budget.Actors:
		case !p.free(w) || !p.entries.Together(e.Func, w.Func) || slices.Contains(players, w) || slices.Contains(first, w):
		case setsUp(w):
			first = append(first, w)
		case w.Kind != entry.Startup:
			players = append(players, w)
		}
	}
	stateful := false
	for _, o := range uses.globals {
		for _, w := range p.writing(o) {
			stateful = true
			join(w)
		}
		if len(first) > budget.Actors {
			return nil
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
			for before := range p.entries.Reaching(r.In).All() {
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
	c.arrange(p, e, first, players)
	if earlier := p.made[c.key()]; earlier != nil {
		p.charge(earlier, e)
		return nil
	}
	p.made[c.key()], c.charges = c, map[*ir.Value]bool{}
	p.charge(c, e)
	return c
}

// charge gives c the doubts that e leads to, but for those that enough other casts have.
func (p *Program) charge(c *Cast, e *entry.Entry) {
	// What the hardware or a scheduler runs is always worth a search.
	optional := e.Answerable() || e.Kind == entry.Callback
	for _, f := range p.usageFrom(e.Func).suspects {
		if p.casts[f] < budget.CastsPerSuspect || !optional || f == e.Func {
			for _, v := range p.own[f].doubts {
				c.charges[v] = true
			}
		}
		p.casts[f] += int(cell.Truth(optional))
	}
}

func setsUp(e *entry.Entry) bool {
	return e.Kind == entry.Init || e.Kind == entry.Main || e.Constructor
}

// arrange puts the actors in order. Of several mains, it keeps the subject or else the first.
func (c *Cast) arrange(p *Program, subject *entry.Entry, first, players []*entry.Entry) {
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
	entries := slices.Concat(first, players)
	var uses []*usage
	for i, e := range entries {
		uses = append(uses, p.usageFrom(e.Func))
		c.actors = append(c.actors, &player{
			Entry:  entry.Entry{Func: e.Func, Kind: e.Kind},
			allots: e.Kind == entry.Init && c.instance == nil && p.own[e.Func].tallies,
			registered: i >= len(first) && slices.ContainsFunc(e.Registrations, func(r entry.Registration) bool {
				callee := r.Call.Callee()
				return callee != nil && decode.BodyOf(callee) == nil && slices.ContainsFunc(entries, p.entries.Reaching(r.In).Has)
			}),
		})
	}
	c.setUp = len(first)
	c.answerFrom(p, united(uses...))
}

// answerFrom sets the questions of a cast whose actors have the given usage.
func (c *Cast) answerFrom(p *Program, uses *usage) {
	settable := map[*ir.Object]bool{}
	for _, o := range uses.globals {
		settable[o] = slices.ContainsFunc(p.writing(o), (*entry.Entry).Answerable)
	}
	c.settable = func(o *ir.Object) bool { return settable[o] }
	c.written = func(o *ir.Object) bool {
		// A number that is defined elsewhere is not written merely because some pointer might lead to it.
		foreign := !o.Defined && o.Type != nil && o.Type.Kind == ir.Int && !p.holds(uses.sets, variable{global: o})
		return !foreign && !p.entries.Writing(o).Empty()
	}
	c.stepped = func(v variable) bool { return p.holds(uses.stepped, v) }
	c.writes = func(q writing) bool { return p.entries.Writing(q.object).Has(p.entries.Of(q.entry)) }
	c.doubted = func(v *ir.Value) bool { return c.charges[v] }
}

// in returns the cast as the input of a task.
func (c *Cast) in(t *memo.Task) *Cast {
	memo.Input(t, c)
	noted := *c
	noted.written, noted.settable = memo.Question(t, c.written), memo.Question(t, c.settable)
	noted.stepped, noted.writes = memo.Question(t, c.stepped), memo.Question(t, c.writes)
	noted.doubted = memo.Question(t, c.doubted)
	return &noted
}

// leavesCounting reports whether a public function that never tests its count may
// be relying on its callers to: they can see the count, or they call it in pairs.
func (c *Cast) leavesCounting(e *player) bool {
	return c.instance != nil || c.visible || e.Paired()
}

func (c *Cast) setting(code *decode.View) witness.Setting {
	return witness.Setting{
		Premises:    memory.Premises{Written: c.written, Settable: c.settable},
		Stepped:     func(v *ir.Value) bool { return v.Op == ir.Load && c.stepped(variableOf(v)) },
		Doubted:     c.doubted,
		PointerBits: c.actors[0].Unit.PointerBits, Code: code, Sleeps: entry.Sleeps, Locks: entry.Locks, Instance: c.instance,
	}
}
