package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

// A Turn is what one step of a history did.
type Turn struct {
	// Next is nil if the step faulted, or was lost on the way.
	Next  *State
	Steps int64
	Blind bool // it passed over code for want of a value

	Resumed bool         // its entry had been waiting
	Wait    Wait         // why it ended
	Cycling bool         // it waits inside a loop that never ends
	Awaits  []*ir.Object // the shared variables that it read

	// Fault is an access that was outside because of what is kept between calls.
	// It is Premature if it used a variable that nothing had set.
	Fault     *Fault
	Premature bool
	Counted   bool // its index is a count that is kept

	Path    uint64   // a hash of the branches that state or data decided
	Edges   []uint64 // those branches
	Stores  []Store
	Indexed bool // state decided an address or a size, against a known limit
	Doubted bool // and that of an access which is in doubt

	Tested bool // it compared or wrapped a count that is kept
	AtEdge bool // that count met its limit, or a walk met its terminator
	// Commands is a hash of what it told the outside: its result, its calls of
	// unseen code and its writes to registers. Commanded says that there were any of the latter.
	Commands  uint64
	Commanded bool

	Sources []*trial.Source // what it drew from that was tested or kept
	Data    []Datum         // what each of them gave
	Ideas   []trial.Choice  // other data that would turn a test
	Regrets []Regret

	trace []event
}

// A Store is a write to a variable that is kept between calls.
type Store struct {
	Cell   uint64 // identifies the variable
	Value  int64
	Counts bool // it steps the variable
	Raw    bool // the value is from outside, and no guard has admitted it
	Open   bool // only something unknown limits it
}

// A Regret is a choice that the step from an earlier depth could have made to turn a test.
type Regret struct {
	Depth int
	trial.Choice
}

// A recorder watches a step and fills in its Turn.
type recorder struct {
	setting   *Setting
	mem       *memory.Memory
	stimuli   *stimuli
	from      *State
	move      Move
	turn      *Turn
	footprint Footprint

	scalars    uint64
	contexts   map[*ir.Func]cell.Value
	storedTags cell.Tag
	began      bool               // it has computed a variable from one that nothing had set
	indices    []index            // the counts that an unknown limits, as the step has used them
	sized      bool               // it has compared with a size that a constructor was given
	fetched    []uint64           // the shared cells that it has read
	paused     []*ir.Value        // see thread
	queries    int                // its calls of unseen code that cannot have taken a lock
	checks     map[cell.Tag]check // by origin
}

// maxNotes limits each list of a Turn. A long loop says nothing new after a while.
const maxNotes = 256

func cellKey(o *memory.Object, at int64) uint64 { return cell.Scramble(o.Identity() + uint64(at)) }

// hashCell tells a value that can be evidence from an equal one that cannot. Raw
// values are alike but for zero: if a later step tests one, that is a Regret.
func (r *recorder) hashCell(key uint64, c cell.Value) uint64 {
	if c.T.Has(cell.Raw) {
		c.N = cell.Truth(c.N != 0)
	}
	return cell.Scramble(key + uint64(c.N) + uint64(c.T&outside)<<40 + r.mem.ObjectOf(c).Identity())
}

// retagged notes that a branch has changed the tag of a variable.
func (r *recorder) retagged(o *memory.Object, at int64, n uint64, from, to cell.Tag) {
	key := cellKey(o, at)
	r.scalars += r.hashCell(key, cell.Value{N: int64(n), T: to}) - r.hashCell(key, cell.Value{N: int64(n), T: from})
	for i := range r.turn.Stores {
		if s := &r.turn.Stores[i]; s.Cell == key {
			s.Raw, s.Open = to.Has(cell.Raw), to.Has(cell.Length)
		}
	}
}

func (r *recorder) command(what uint64) { r.turn.Commands = cell.Scramble(r.turn.Commands + what) }

// took notes a branch.
func (r *recorder) took(f *frame, e *decode.Edge, cond cell.Tag) {
	key := cell.Scramble(f.code.Seed + uint64(e.From.Index)<<28 + uint64(e.To)<<14 + uint64(cond&(cell.AtUpper|cell.AtLower)))
	t := r.turn
	t.Path = cell.Scramble(t.Path + key)
	if n := len(t.Edges); n < maxNotes && !slices.Contains(t.Edges[max(n-8, 0):], key) {
		t.Edges = append(t.Edges, key)
	}
}

// branched notes a branch on a number that is no comparison, as a test of it against zero.
func (r *recorder) branched(control *ir.Value, cond cell.Value) {
	if cond.T.Has(cell.Kept) && !cond.T.Has(cell.ViewBits|cell.Poison) && !decode.IsComparison(control.Op) {
		r.note(event{value: control, kind: tests, x: cond.N})
		r.turn.Tested = r.turn.Tested || cond.T.Has(cell.Counter)
		r.turn.AtEdge = r.turn.AtEdge || cond.N == 0 && (cond.T.Has(cell.Counter) || walks(control))
	}
}

// compared notes a comparison, and amends the tag t of its result.
func (r *recorder) compared(in *decode.Instr, x, y cell.Value, holds bool, t cell.Tag) cell.Tag {
	t = t&^cell.Initial | (x.T|y.T)&cell.Kept | r.admitLeast(in, x, y, holds)
	for i, pair := range [...][2]cell.Value{{x, y}, {y, x}} {
		one, other := pair[0], pair[1]
		d, drawn := r.stimuli.drawOf(one.T)
		counts := other.T.Has(cell.Kept) && other.T.Has(cell.Counter)
		r.sized = r.sized || drawn && d.fate&decode.Sizing != 0
		if drawn && one.T.Has(cell.Kept) && !other.T.Has(cell.Counter) {
			r.regret(d, one, other.N)
		}
		if !counts {
			continue
		}
		r.turn.Tested = true
		r.turn.AtEdge = r.turn.AtEdge || uint64(one.N-other.N+1) <= 2
		switch {
		case one.T.Has(cell.Initial) && !one.T.Has(cell.Counter) && !r.setting.Stepped(unconverted(in.Src.Args[i])):
			t |= cell.Length // a limit that the caller has yet to set
		case one.T.Has(cell.Raw) && !other.T.Has(outside):
			t |= edgeOf(in, x, y, holds) | cell.Counter // the count guards an index
		}
	}
	r.turn.AtEdge = r.turn.AtEdge || x.N == 0 && y.N == 0 && x.T.Has(cell.Kept) && walks(in.Src.Args[0])
	return t
}

// regret notes the values of a draw that would bring what has become of it to a goal.
func (r *recorder) regret(d draw, now cell.Value, goal int64) {
	gap := goal - now.N
	if now.T.Has(cell.Flipped) {
		gap = -gap
	}
	for _, n := range [...]int64{d.value + gap, d.value + gap + 1, d.value + gap - 1} {
		switch c := (trial.Choice{Source: d.source, Setting: trial.Always(n)}); {
		case len(r.turn.Regrets)+len(r.turn.Ideas) >= maxNotes:
		case d.depth == r.stimuli.depth:
			r.turn.Ideas = append(r.turn.Ideas, c)
		default:
			r.turn.Regrets = append(r.turn.Regrets, Regret{d.depth, c})
		}
	}
}

// walks reports whether v is read through a pointer or at a variable index.
func walks(v *ir.Value) bool {
	v = unconverted(v)
	return v.Op == ir.Load && v.Field == "" && v.Args[0].Op != ir.Addr
}

// accessed notes an access that is inside its view.
func (r *recorder) accessed(a memory.Access, v *memory.View) {
	r.footprint.note(v.Obj, a.Write)
	if (a.At.T | a.Size.T).Has(cell.Kept) {
		if v.Hi != memory.Far {
			r.turn.Indexed, r.turn.Doubted = true, r.turn.Doubted || r.setting.Doubted(a.Value)
		}
		r.note(event{value: a.Value, kind: reads + eventKind(cell.Truth(a.Write)), x: a.At.N, y: a.Size.N, object: v.Obj, lo: v.Lo, hi: v.Hi, tag: r.forgotten(v)})
	}
}

// forgotten returns Poison if both ends of a view are, as they are after Forget.
func (r *recorder) forgotten(v *memory.View) cell.Tag {
	if v.Hi == memory.Far {
		return 0
	}
	_, first := r.mem.Read(v.Obj, v.Lo, 1)
	_, last := r.mem.Read(v.Obj, v.Hi-1, 1)
	return first & last & cell.Poison
}

// headerBytes are the first bytes of an array, which tell states apart as a variable does.
const headerBytes = 8

// stored notes a store, and returns the value as memory is to hold it. The object is nil for a register.
func (r *recorder) stored(in *decode.Instr, o *memory.Object, p, c cell.Value) cell.Value {
	r.footprint.note(o, true)
	if in.Src.Volatile && (o == nil || !isShared(o)) {
		r.turn.Commanded = true
		r.command(uint64(in.K))
		return c
	}
	if o == nil || !o.Mark.Has(cell.Kept) || in.Typ.Class == cell.Opaque {
		return c
	}
	o.Descriptors = o.Descriptors || in.Src.Volatile && o.Record() != nil && o.Decl.Type.Kind == ir.Array
	// A copy of an unset variable is unset too, but a count has now begun.
	if c.T &^= cell.Kept; c.T.Has(cell.Initial) && unconverted(in.Src.Args[1]).Op != ir.Load {
		c.T, r.began = c.T&^cell.Initial, true
	}
	size := int64(in.Typ.Size)
	variable := in.Src.Field != "" || o.Size == size || o.Record() != nil && o.Decl.Storage == ir.Global && !r.mem.ViewOf(p).InArray()
	if variable || p.N-r.mem.ViewOf(p).Lo < headerBytes {
		r.changed(o, p.N, r.read(o, p.N, in.Typ), c)
	}
	if variable {
		r.listStore(o, p.N, c)
	}
	r.note(event{value: in.Src, kind: sets, typ: in.Typ, x: p.N, y: size, result: c.N, tag: c.T, object: o})
	return c
}

func (r *recorder) read(o *memory.Object, at int64, typ cell.Scalar) cell.Value {
	n, t := r.mem.Read(o, at, int64(typ.Size))
	return cell.Value{N: typ.Decode(n), T: t}
}

// changed brings the hash of the variables up to date.
func (r *recorder) changed(o *memory.Object, at int64, from, to cell.Value) {
	r.storedTags |= to.T
	r.scalars += r.hashCell(cellKey(o, at), to) - r.hashCell(cellKey(o, at), from)
}

func (r *recorder) listStore(o *memory.Object, at int64, c cell.Value) {
	if len(r.turn.Stores) < maxNotes {
		r.turn.Stores = append(r.turn.Stores, Store{cellKey(o, at), c.N + int64(r.mem.ObjectOf(c).Identity()), c.T.Has(cell.Counter), c.T.Has(cell.Raw), c.T.Has(cell.Length)})
	}
}

// stepped watches an operation that left the fast paths.
func (m *machine) stepped(f *frame, in *decode.Instr, x, y cell.Value) {
	v, result := in.Src, &f.regs[in.Dst]
	if v.Op == ir.PtrAdd && y.T.Has(cell.Length) && y.T&(cell.Kept|cell.Counter|cell.Raw) == cell.Kept|cell.Counter {
		m.history.noteIndex(v, y, *result)
	}
	switch {
	case m.meter.Status != meter.Running:
	case v.Op == ir.Member:
		// Any element of an array of structures will do, so what chose this one is spent.
		if view := m.mem.ViewOf(*result); view.Obj != nil && view.Hi-view.Lo == v.Int {
			result.T = result.T.Confined()
		}
	case v.Op == ir.And && y.T == 0 && x.T.Has(cell.OriginBits) && !x.T.Has(cell.Kept):
		m.supply.SuggestBits(x, y.N)
	case (x.T | y.T).Has(cell.Kept) && v.Op <= ir.PtrDiff && !result.T.Has(cell.Poison):
		kind := computes
		if decode.IsComparison(v.Op) {
			kind = tests
			m.admitStored(f, v, result.T)
		}
		// To wrap a count is to limit it.
		if (v.Op == ir.Rem || v.Op == ir.And) && in.Role&decode.Carrying != 0 && x.T.Has(cell.Counter) {
			m.history.turn.Tested = true
		}
		m.history.note(event{value: v, kind: kind, typ: in.Typ, x: x.N, y: y.N, result: result.N})
	}
}
