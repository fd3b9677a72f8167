package memo

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/internal/scc"
	"dspcheck/internal/snapshot"
)

// A Digest stands for some content.
type Digest [16]byte

func digestOf(data []byte) Digest {
	sum := sha256.Sum256(data)
	return Digest(sum[:len(Digest{})])
}

// An owner is a piece of the program that stays or changes as a whole: a unit's
// settings, a type, a global, a function's head, its body, or a published result.
// Whatever a record points to is named as the part of an owner.
type owner struct {
	// digest covers its content, and that of the owners that it points to.
	digest Digest
	// name is the digest, except that a body has that of its head.
	name      Digest
	parts     []snapshot.Pointer // those of a body start with its values, by ID
	positions []*ir.Pos
}

// A part is one of the pointers, or positions, of an owner.
type part struct {
	owner *owner
	index int
}

// A catalogue names the IR of a program by content. No name depends on a source
// position, so moved lines change none.
type catalogue struct {
	byDigest map[Digest]*owner
	bodies   map[*ir.Func]*owner
	// parts holds all but the values in blocks, which are found through their block.
	parts map[snapshot.Pointer]part
}

func emptyCatalogue() catalogue {
	return catalogue{map[Digest]*owner{}, map[*ir.Func]*owner{}, map[snapshot.Pointer]part{}}
}

// find returns the part of the program that p points to, if it is one.
func (c *catalogue) find(p snapshot.Pointer) (part, bool) {
	if v := snapshot.As[ir.Value](p); v != nil && v.Block != nil {
		in, ok := c.parts[snapshot.To(v.Block)]
		return part{in.owner, int(v.ID)}, ok && int(v.ID) < len(in.owner.parts) && in.owner.parts[v.ID] == p
	}
	found, ok := c.parts[p]
	return found, ok
}

// A surveyor makes a catalogue. It hashes each owner by itself, and then mixes in
// what the owner points to.
type surveyor struct {
	*catalogue
	owners []*owner
	edges  [][]int
	index  map[snapshot.Pointer]int // in owners
	queue  []snapshot.Pointer       // the owners that are yet to be hashed, which are the last
	// alike counts the owners with one hash, so that two equal literals get two names.
	alike map[Digest]uint64
	unit  Digest // of the unit in hand, which its types do not know
}

func newCatalogue(prog *ir.Program) (*catalogue, error) {
	s := surveyor{
		catalogue: new(emptyCatalogue()),
		index:     map[snapshot.Pointer]int{}, alike: map[Digest]uint64{},
	}
	analysed := map[*ir.Func]bool{}
	for _, f := range prog.Funcs {
		analysed[f] = true
	}
	for _, u := range prog.Units {
		if err := s.survey(u, analysed); err != nil {
			return nil, err
		}
	}
	digests := make([]Digest, len(s.owners))
	for i, o := range s.owners {
		digests[i] = o.digest
	}
	for i, d := range closure(digests, s.edges) {
		s.owners[i].digest, s.owners[i].name, s.byDigest[d] = d, d, s.owners[i]
	}
	for f, body := range s.bodies {
		body.name = s.parts[snapshot.To(f)].owner.digest
	}
	return s.catalogue, nil
}

// isOwner reports whether p points to something that is hashed by itself.
func isOwner(p snapshot.Pointer) bool {
	if o := snapshot.As[ir.Object](p); o != nil {
		return o.Storage != ir.Local && o.Storage != ir.Heap
	}
	return snapshot.As[ir.Type](p) != nil || snapshot.As[ir.Func](p) != nil || snapshot.As[ir.Unit](p) != nil
}

func (s *surveyor) survey(u *ir.Unit, analysed map[*ir.Func]bool) error {
	s.unit = digestOf([]byte(u.File))
	for _, o := range u.Objects {
		s.enrol(snapshot.To(o))
	}
	for _, f := range u.Funcs {
		if !analysed[f] {
			continue
		}
		head, i := s.enrol(snapshot.To(f)), s.add()
		s.bodies[f], s.owners[i].parts = s.owners[i], make([]snapshot.Pointer, f.NumValues)
		if err := s.hash(i, snapshot.To(f)); err != nil {
			return err
		}
		s.edges[i] = append(s.edges[i], head)
	}
	for ; len(s.queue) > 0; s.queue = s.queue[1:] {
		p := s.queue[0]
		i := s.index[p]
		s.hold(s.owners[i], p)
		if err := s.hash(i, contentOf(p)); err != nil {
			return err
		}
		if o := snapshot.As[ir.Object](p); o != nil && o.Design != nil {
			s.holdClauses(s.owners[i], o.Design)
		}
	}
	return nil
}

// contentOf leaves out of a unit its code, and out of a function its body.
func contentOf(p snapshot.Pointer) snapshot.Pointer {
	if u := snapshot.As[ir.Unit](p); u != nil {
		settings := *u
		settings.Funcs, settings.Objects, settings.Gaps, settings.DesignErrors = nil, nil, nil, nil
		return snapshot.To(&settings)
	}
	if f := snapshot.As[ir.Func](p); f != nil {
		head := *f
		head.Blocks, head.Loops, head.NumValues, head.Params = nil, nil, 0, nil
		for _, param := range f.Params {
			head.Params = append(head.Params, &ir.Value{Name: param.Name, Type: param.Type})
		}
		return snapshot.To(&head)
	}
	return p
}

func (s *surveyor) add() int {
	s.owners, s.edges = append(s.owners, &owner{}), append(s.edges, nil)
	return len(s.owners) - 1
}

// enrol returns the index of an owner, and sees to it that it is hashed.
func (s *surveyor) enrol(p snapshot.Pointer) int {
	i, ok := s.index[p]
	if !ok {
		i = s.add()
		s.index[p], s.queue = i, append(s.queue, p)
	}
	return i
}

func (c *catalogue) hold(o *owner, p snapshot.Pointer) {
	if v := snapshot.As[ir.Value](p); v != nil && v.Block != nil && int(v.ID) < len(o.parts) {
		o.parts[v.ID] = p
		return
	}
	c.parts[p], o.parts = part{o, len(o.parts)}, append(o.parts, p)
}

// holdClauses makes parts of the elements of a design that results point to.
func (s *surveyor) holdClauses(o *owner, d *ir.Design) {
	for i := range d.Regions {
		s.hold(o, snapshot.To(&d.Regions[i]))
	}
	for _, clauses := range slices.Concat([][]ir.Clause{d.Requires, d.Ensures}, d.Separate) {
		for i := range clauses {
			s.hold(o, snapshot.To(&clauses[i]))
		}
	}
}

func (s *surveyor) hash(i int, content snapshot.Pointer) error {
	o := s.owners[i]
	shot, err := snapshot.Take(content, snapshot.Boundary{Foreign: isOwner, Held: func(p snapshot.Pointer) { s.hold(o, p) }})
	for _, p := range shot.Foreign {
		to := s.enrol(p)
		s.edges[i] = append(s.edges[i], to)
	}
	own := digestOf(append(shot.Data, s.unit[:]...))
	s.alike[own]++
	o.digest, o.positions = digestOf(binary.AppendUvarint(own[:], s.alike[own])), shot.Positions
	return err
}

// closure returns for each node of a graph a digest of its own and of all that it leads to.
func closure(own []Digest, edges [][]int) []Digest {
	components, of := scc.Find(edges)
	whole := make([]Digest, len(own))
	var data []byte
	for c, members := range components {
		// The order of a cycle's members comes from their content, and not from their numbers.
		slices.SortFunc(members, func(a, b int) int { return slices.Compare(own[a][:], own[b][:]) })
		data = data[:0]
		for _, v := range members {
			data = append(data, own[v][:]...)
			for _, w := range edges[v] {
				if of[w] == c {
					data = append(data, own[w][:]...)
				} else {
					data = append(data, whole[w][:]...)
				}
			}
		}
		cycle := digestOf(data)
		for _, v := range members {
			whole[v] = digestOf(append(cycle[:], own[v][:]...))
		}
	}
	return whole
}
