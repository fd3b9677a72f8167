package memo

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"
	"sync"

	"dspcheck/internal/ir"
	"dspcheck/internal/scc"
	"dspcheck/internal/snapshot"
)

// A digest stands for some content.
type digest [16]byte

func digestOf(data []byte) digest {
	sum := sha256.Sum256(data)
	return digest(sum[:len(digest{})])
}

// A catalogue names the IR of a program by content. No name depends on a source
// position, so moved lines change none.
type catalogue struct {
	owners    []*owner
	byDigest  map[digest]*owner
	bodies    map[*ir.Func]*owner
	parts     *parts
	constants *owner
	places    sync.Map // an ir.Pos to its part
}

// constants are set while packages are initialised, and so are in the same order in each run.
var constants []snapshot.Pointer

// Constant is for the initialiser of a package's variable that results point to. A
// result that is read back then points to p itself, and not to a copy.
func Constant[T any](p *T) *T {
	constants = append(constants, snapshot.To(p))
	return p
}

// find returns the part of the program, or the constant, that p points to.
func (c *catalogue) find(p snapshot.Pointer) (part, bool) {
	if i := slices.Index(constants, p); i >= 0 || !p.InIR() {
		return part{c.constants, i}, i >= 0
	}
	return c.parts.find(p)
}

// place returns the first position in the program that equals pos.
func (c *catalogue) place(pos *ir.Pos) (part, bool) {
	if found, ok := c.places.Load(*pos); ok {
		return found.(part), true
	}
	for _, o := range c.owners {
		if found, ok := o.place(pos); ok {
			c.places.Store(*pos, found)
			return found, true
		}
	}
	return part{}, false
}

// A pending owner is yet to be hashed. Its user is the function or the variable that led to it.
type pending struct {
	*owner
	user string
}

// A surveyor makes a catalogue. It hashes each owner by itself, and then mixes in
// what the owner points to.
type surveyor struct {
	*catalogue
	hasher
	edges [][]int
	queue []pending
	// alike counts the owners with one hash, so that two equal literals get two names.
	alike map[digest]uint64
	// unit is the one in hand, which its types do not know, and user that of the owner in hand.
	unit, user string
}

func newCatalogue(prog *ir.Program) (*catalogue, error) {
	c := &catalogue{byDigest: map[digest]*owner{}, bodies: map[*ir.Func]*owner{}, parts: newParts()}
	s := &surveyor{catalogue: c, alike: map[digest]uint64{}}
	s.hasher = hasher{own: c.parts, outside: s.meet}
	c.constants = s.add(newOwner(constants...))
	// A design may point into any body, so all are there before anything is hashed.
	for _, f := range prog.Funcs {
		c.bodies[f] = s.add(newBody(f, c.parts))
	}
	queues := make([][]pending, len(prog.Units))
	for i, u := range prog.Units {
		for _, o := range u.Objects {
			s.meet(snapshot.To(o))
		}
		for _, f := range u.Funcs {
			s.meet(snapshot.To(f))
		}
		queues[i], s.queue = s.queue, nil
	}
	for i, u := range prog.Units {
		s.queue = queues[i]
		s.survey(u)
	}
	own := make([]digest, len(c.owners))
	for i, o := range c.owners {
		own[i] = o.digest
	}
	for i, d := range closure(own, s.edges) {
		c.owners[i].digest, c.byDigest[d] = d, c.owners[i]
	}
	return c, s.err
}

// isOwner reports whether p points to something that is hashed by itself.
func isOwner(p snapshot.Pointer) bool {
	return snapshot.As[ir.Type](p) != nil || snapshot.As[ir.Object](p) != nil || snapshot.As[ir.Func](p) != nil || snapshot.As[ir.Unit](p) != nil
}

func (s *surveyor) add(o *owner) *owner {
	o.number, s.owners, s.edges = int32(len(s.owners)+1), append(s.owners, o), append(s.edges, nil)
	return o
}

// meet returns the part that p is, and sees to it that a new owner is hashed.
func (s *surveyor) meet(p snapshot.Pointer) (part, bool) {
	found, ok := s.parts.find(p)
	if ok || !isOwner(p) {
		return found, ok
	}
	o := s.add(newOwner())
	s.queue = append(s.queue, pending{o, s.user})
	found = s.parts.add(o, p)
	if object := snapshot.As[ir.Object](p); object != nil && object.Design != nil {
		s.addClauses(o, object.Design)
	}
	return found, true
}

// addClauses makes parts of the elements of a design that results point to.
func (s *surveyor) addClauses(o *owner, d *ir.Design) {
	add := func(p snapshot.Pointer) {
		if _, known := s.parts.others[p]; !known {
			s.parts.add(o, p)
		}
	}
	for i := range d.Regions {
		add(snapshot.To(&d.Regions[i]))
	}
	for _, clauses := range slices.Concat([][]ir.Clause{d.Requires, d.Ensures}, d.Separate) {
		for i := range clauses {
			add(snapshot.To(&clauses[i]))
		}
	}
}

func (s *surveyor) survey(u *ir.Unit) {
	s.unit = u.File
	s.drain()
	for _, f := range u.Funcs {
		if body := s.bodies[f]; body != nil {
			head, _ := s.meet(snapshot.To(f))
			s.user = f.Name
			s.begin(body).body(f)
			s.end(body, false)
			s.link(body, head.owner)
			s.drain()
		}
	}
}

func (s *surveyor) drain() {
	for ; len(s.queue) > 0; s.queue = s.queue[1:] {
		next := s.queue[0]
		p := next.parts[0]
		o, t := snapshot.As[ir.Object](p), snapshot.As[ir.Type](p)
		local := o != nil && o.Storage >= ir.Local
		if s.user = next.user; o != nil && !local {
			s.user = o.Name
		} else if f := snapshot.As[ir.Func](p); f != nil {
			s.user = f.Name
		}
		s.begin(next.owner).root(p)
		s.end(next.owner, local || t != nil && t.Kind == ir.Code)
	}
}

// end gives o the digest of its own content, which no other owner has. The front end makes many
// equal types and locals. Their users tell them apart, since a number would change with each new one.
func (s *surveyor) end(o *owner, ofOneUser bool) {
	own := digestOf(append(s.finish(), s.unit...))
	if ofOneUser || s.alike[own] > 0 {
		own = digestOf(append(own[:], s.user...))
	}
	s.alike[own]++
	o.digest = digestOf(binary.AppendUvarint(own[:], s.alike[own]))
	for _, to := range s.others.list {
		s.link(o, to)
	}
}

func (s *surveyor) link(from, to *owner) {
	s.edges[from.number-1] = append(s.edges[from.number-1], int(to.number-1))
}

// closure returns for each node of a graph a digest of its own and of all that it leads to.
func closure(own []digest, edges [][]int) []digest {
	components, of := scc.Find(edges)
	whole := make([]digest, len(own))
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
