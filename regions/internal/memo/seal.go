package memo

import (
	"maps"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/internal/snapshot"
)

// A Seal lets the result of one task be an input or an answer in another. It stands for the
// result's content, and lets records point to those of its parts whose identity matters.
type Seal struct {
	content *owner
	body    *owner // the copy that the result is about, or nil
}

// A Sealed is a pointer to a result. Its Seal is nil if it could not be given one, and
// then no work that is given the result is kept.
type Sealed interface {
	comparable
	Seal() *Seal
}

// Give makes a sealed result a part of the task's key.
func Give[S Sealed](t *Task, result S) {
	if t != nil {
		receive(t, &t.key, result)
	}
}

// Cite is like [Give] for work that takes the result over. Its record has a copy of what it takes.
func Cite[S Sealed](t *Task, result S) {
	if t == nil {
		return
	}
	if s := result.Seal(); s != nil {
		t.key.Data = append(t.key.Data, s.content.digest[:]...)
	} else {
		t.lost = true
	}
}

// Fetch is like [Question] for one whose answer is a sealed result, or nil.
func Fetch[Q comparable, S Sealed](t *Task, answer func(Q) S) func(Q) S {
	if t == nil {
		return answer
	}
	return define(&t.direct, answer, func(result *S) { receive(t, &t.direct.answers, *result) })
}

// Lend lets the arguments of questions point to p. It says nothing of what p holds.
func Lend[T any](t *Task, p *T) {
	if t != nil {
		t.gifts.add(newOwner(snapshot.To(p)))
	}
}

func receive[S Sealed](t *Task, d *digester, result S) {
	if result == *new(S) {
		d.Number(0)
		return
	}
	s := result.Seal()
	if s == nil {
		t.lost = true
		return
	}
	gift, isNew := t.gifts.add(s.content)
	if d.Number(uint64(1 + gift)); !isNew {
		return
	}
	if d.Data = append(d.Data, s.content.digest[:]...); s.body != nil {
		t.gifts.add(s.body)
	}
	// The outline of a result does not tell which of its values the task knows by another name.
	for i, v := range s.content.values {
		if own, ok := t.program.parts.find(snapshot.To(v)); ok && t.subject != nil && (own.owner == t.subject || slices.Contains(t.subject.sources, own.owner)) {
			d.Number(1)
			snapshot.Write(&d.Writer, &v)
		} else {
			first := t.gifts.addValue(v, part{s.content, i})
			d.Number(uint64(2 + t.gifts.number(first.owner)))
			d.Number(uint64(first.index))
		}
	}
}

// gifts are the owners that a task has besides the program's: its subject, and the results
// that it was given. They are named by their order, and the digests of its key and its
// answers cover what they are.
type gifts struct {
	table
	values map[*ir.Value]part // those in outlines, each as it came first
	// index holds the other parts of the first so many.
	index   *parts
	indexed int
}

func (g *gifts) add(o *owner) (gift int, isNew bool) {
	had := len(g.list)
	return g.number(o), len(g.list) > had
}

func (g *gifts) addValue(v *ir.Value, as part) part {
	if first, ok := g.values[v]; ok {
		return first
	}
	if g.values == nil {
		g.values = map[*ir.Value]part{}
	}
	g.values[v] = as
	return as
}

// cut keeps the first n.
func (g *gifts) cut(n int) {
	kept := gifts{values: g.values}
	for _, o := range g.list[:n] {
		kept.add(o)
	}
	maps.DeleteFunc(kept.values, func(_ *ir.Value, p part) bool { return !slices.Contains(kept.list, p.owner) })
	*g = kept
}

func (g *gifts) find(p snapshot.Pointer) (found part, gift int, ok bool) {
	if g.index == nil {
		g.index = newParts()
	}
	for ; g.indexed < len(g.list); g.indexed++ {
		switch o := g.list[g.indexed]; {
		case o.index != nil:
			maps.Copy(g.index.blocks, o.index.blocks)
			maps.Copy(g.index.others, o.index.others)
		case o.number == 0:
			for i, held := range o.parts {
				if _, known := g.index.others[held]; !known {
					g.index.others[held] = part{o, o.firstOther() + i}
				}
			}
		}
	}
	if v := snapshot.As[ir.Value](p); v != nil {
		found, ok = g.values[v]
	}
	if !ok {
		found, ok = g.index.find(p)
	}
	if !ok {
		return part{}, 0, false
	}
	return found, g.number(found.owner), true
}

// A Receipt is what is left of a task that is done, for sealing its result. A nil Receipt gives nil seals.
type Receipt struct {
	program *catalogue
	subject *owner
	// stamp covers all that the result was made from.
	stamp digest
	// carried holds the values that the result has from outlines, each with the digest of its body.
	carried map[*ir.Value]digest
}

// carry notes p if it is a value in an outline.
func carry(carried *map[*ir.Value]digest, p part) {
	if p.index < len(p.owner.homes) {
		if *carried == nil {
			*carried = map[*ir.Value]digest{}
		}
		(*carried)[p.owner.values[p.index]] = p.owner.homes[p.index]
	}
}

func (t *Task) sign(key digest, carried map[*ir.Value]digest) {
	if answers, ok := t.direct.answers.sum(); ok && t.subject != nil && t.grounds == nil {
		t.receipt = &Receipt{t.program, t.subject, digestOf(slices.Concat([]byte(t.stage), key[:], answers[:])), carried}
	}
}

// Receipt returns that of a task which is done, and which had a subject and no derived question.
func (t *Task) Receipt() *Receipt {
	if t == nil {
		return nil
	}
	return t.receipt
}

// Whole seals the task's result for work that may look at all of it, and into every body that
// it points to. Amends stands for what has been changed in it since.
func (r *Receipt) Whole(amends []byte, held []snapshot.Pointer) *Seal {
	if r == nil {
		return nil
	}
	data := append(slices.Clone(r.stamp[:]), amends...)
	for _, home := range slices.Compact(slices.SortedFunc(maps.Values(r.carried), func(a, b digest) int { return slices.Compare(a[:], b[:]) })) {
		data = append(data, home[:]...)
	}
	s := &Seal{content: newOwner(held...)}
	if s.content.digest = digestOf(data); r.subject.index != nil {
		s.body = r.subject
	}
	return s
}

// Outline seals a part of the task's result, such as a summary, for work that only tells
// the values of the IR in it apart, and passes them on. An edit that leaves the outline as
// it was does not touch such work, whatever it does to the bodies that those values are in.
//
// Write writes the outline. Met is told of the other pointers in it, and reports whether records may point there.
func (r *Receipt) Outline(root snapshot.Pointer, write func(*snapshot.Writer), met func(snapshot.Pointer) bool) *Seal {
	if r == nil {
		return nil
	}
	n := &outliner{Receipt: r, met: met, content: &owner{code: &code{}, parts: []snapshot.Pointer{root}}}
	w := snapshot.Writer{Form: snapshot.Outline, Namer: n}
	if write(&w); w.Err != nil || n.stray {
		return nil
	}
	n.content.digest = n.owners.digestWith(w.Data)
	return &Seal{content: n.content}
}

type outliner struct {
	*Receipt
	met     func(snapshot.Pointer) bool
	content *owner
	owners  table
	stray   bool
}

func (n *outliner) Name(p snapshot.Pointer) (snapshot.Label, bool) {
	if v := snapshot.As[ir.Value](p); v != nil {
		i := slices.Index(n.content.values, v)
		if i < 0 {
			i, n.content.values, n.content.homes = len(n.content.values), append(n.content.values, v), append(n.content.homes, n.home(v))
		}
		return snapshot.Label{Index: i}, true
	}
	if found, ok := n.program.find(p); ok {
		return snapshot.Label{Owner: 1 + n.owners.number(found.owner), Index: found.index}, true
	}
	if isCode(p) {
		n.stray = true
	} else if n.met(p) {
		n.content.parts = append(n.content.parts, p)
	}
	return snapshot.Label{}, n.stray
}

// home returns the digest of the body that v is in.
func (n *outliner) home(v *ir.Value) digest {
	if d, ok := n.carried[v]; ok {
		return d
	}
	if found, ok := n.program.parts.find(snapshot.To(v)); ok {
		return found.owner.digest
	}
	n.stray = n.stray || !n.subject.holds(v)
	return n.subject.digest
}

// Place refuses, since a position that is passed on must be a detail that is left behind.
func (n *outliner) Place(*ir.Pos) snapshot.Label {
	n.stray = true
	return snapshot.Label{}
}

func (*outliner) Rank(snapshot.Pointer) uint64 { return 0 }
