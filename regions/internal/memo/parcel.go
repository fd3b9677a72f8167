package memo

import (
	"encoding/binary"

	"dspcheck/internal/ir"
	"dspcheck/internal/snapshot"
)

// A parcel is a snapshot with the program's owners that it points to. The owner of a
// label is 2*i for the i'th of those, and 2*i+1 for the i'th gift of the task.
type parcel struct {
	Data   []byte
	Counts []int
	Owners []digest
}

// A namer gives labels to what a task's values point to.
type namer struct {
	task *Task
	// programOnly leaves the task's gifts out.
	programOnly bool
	owners      table
	carried     map[*ir.Value]digest // see Receipt
	stray       bool
}

func (n *namer) find(p snapshot.Pointer) (found part, gift int, ok bool) {
	if !n.programOnly {
		if found, gift, ok = n.task.gifts.find(p); ok {
			return found, gift, true
		}
	}
	found, ok = n.task.program.find(p)
	return found, -1, ok
}

func (n *namer) label(of part, gift int) snapshot.Label {
	if gift >= 0 {
		return snapshot.Label{Owner: 2*gift + 1, Index: of.index}
	}
	return snapshot.Label{Owner: 2 * n.owners.number(of.owner), Index: of.index}
}

func (n *namer) Name(p snapshot.Pointer) (snapshot.Label, bool) {
	found, gift, ok := n.find(p)
	if !ok {
		// A copy of these would be another, and would drag the program along.
		stray := isCode(p)
		n.stray = n.stray || stray
		return snapshot.Label{}, stray
	}
	carry(&n.carried, found)
	return n.label(found, gift), true
}

func (n *namer) Place(pos *ir.Pos) snapshot.Label {
	if subject := n.task.subject; subject != nil && !n.programOnly {
		if found, ok := subject.place(pos); ok {
			return n.label(found, 0)
		}
	}
	found, ok := n.task.program.place(pos)
	if !ok {
		n.stray = true
		return snapshot.Label{}
	}
	return n.label(found, -1)
}

func (n *namer) Rank(p snapshot.Pointer) uint64 {
	found, _, ok := n.find(p)
	if !ok {
		return 0
	}
	return binary.LittleEndian.Uint64(found.owner.digest[:]) + uint64(found.index)
}

func (n *namer) parcel(w *snapshot.Writer) (parcel, bool) {
	p := parcel{Data: w.Data, Counts: w.Counts, Owners: make([]digest, len(n.owners.list))}
	for i, o := range n.owners.list {
		p.Owners[i] = o.digest
	}
	return p, w.Err == nil && !n.stray
}

// isCode reports whether p points to something that only the front end or ir.Expand makes.
func isCode(p snapshot.Pointer) bool {
	if o := snapshot.As[ir.Object](p); o != nil {
		return o.Unit != nil
	}
	return snapshot.As[ir.Value](p) != nil || snapshot.As[ir.Block](p) != nil || snapshot.As[ir.Func](p) != nil || snapshot.As[ir.Unit](p) != nil
}

// A digester makes one digest of a series of values, which point into the program and no further.
type digester struct {
	snapshot.Writer
	namer namer
}

func (d *digester) reset(t *Task) {
	d.namer = namer{task: t, programOnly: true}
	d.Writer = snapshot.Writer{Form: snapshot.Plain, Namer: &d.namer, Data: d.Data[:0]}
}

func (d *digester) sum() (digest, bool) {
	return d.namer.owners.digestWith(d.Data), d.Err == nil && !d.namer.stray
}

// A resolver finds what the labels of a parcel stand for.
type resolver struct {
	task    *Task
	owners  []*owner
	carried map[*ir.Value]digest
}

// open returns a reader of p, if all the owners that it points to are still there.
func (t *Task) open(p parcel) (*snapshot.Reader, bool) {
	owners := make([]*owner, len(p.Owners))
	for i, d := range p.Owners {
		if owners[i] = t.program.byDigest[d]; owners[i] == nil {
			return nil, false
		}
	}
	return &snapshot.Reader{Resolver: &resolver{task: t, owners: owners}, Data: p.Data, Counts: p.Counts}, true
}

func (r *resolver) owner(l snapshot.Label) *owner {
	list := r.owners
	if l.Owner%2 == 1 {
		list = r.task.gifts.list
	}
	if l.Owner < 0 || l.Owner/2 >= len(list) {
		return newOwner()
	}
	return list[l.Owner/2]
}

func (r *resolver) Pointer(l snapshot.Label) (snapshot.Pointer, bool) {
	o := r.owner(l)
	p, ok := o.part(l.Index)
	if ok {
		carry(&r.carried, part{o, l.Index})
	}
	return p, ok
}

func (r *resolver) Position(l snapshot.Label) (*ir.Pos, bool) {
	positions := r.owner(l).positions
	if l.Index < 0 || l.Index >= len(positions) {
		return nil, false
	}
	return positions[l.Index], true
}

// pack makes a parcel of the task's result, and leaves a receipt.
func pack[T any](t *Task, result *T, key digest) (parcel, bool) {
	n := &namer{task: t}
	w := snapshot.Writer{Namer: n}
	snapshot.Write(&w, result)
	p, ok := n.parcel(&w)
	if ok {
		t.sign(key, n.carried)
	}
	return p, ok
}

// unpack restores the task's result, and leaves a receipt.
func unpack[T any](t *Task, p parcel, result *T, key digest) bool {
	r, ok := t.open(p)
	if !ok {
		return false
	}
	defer r.Close()
	if ok = snapshot.Read(r, result); ok {
		t.sign(key, r.Resolver.(*resolver).carried)
	}
	return ok
}
