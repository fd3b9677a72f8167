package memo

import (
	"encoding/binary"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/internal/snapshot"
)

// A parcel is a snapshot in which the foreign pointers and the positions have names.
type parcel struct {
	Data      []byte
	Owners    []Digest
	Foreign   []label
	Positions []int // among those of the body that was worked on
}

// A label names a part by the index of its owner in the parcel, and its own there.
type label struct{ Owner, Index int }

func (m *Memory) find(p snapshot.Pointer) (part, bool) {
	if found, ok := m.program.find(p); ok {
		return found, true
	}
	m.mu.RLock()
	defer m.mu.RUnlock()
	return m.derived.find(p)
}

func (m *Memory) owner(d Digest) *owner {
	if o := m.program.byDigest[d]; o != nil {
		return o
	}
	m.mu.RLock()
	defer m.mu.RUnlock()
	return m.derived.byDigest[d]
}

// take returns a snapshot that ends at the program and at what is published, and those parts.
func (m *Memory) take(root snapshot.Pointer, held func(snapshot.Pointer)) (shot snapshot.Snapshot, foreign []part, ok bool) {
	named := true
	shot, err := snapshot.Take(root, snapshot.Boundary{Held: held, Foreign: func(p snapshot.Pointer) bool {
		found, ok := m.find(p)
		if ok {
			foreign = append(foreign, found)
			return true
		}
		// A copy of a global or of a unit would be another, and would drag the program along.
		stray := snapshot.As[ir.Unit](p) != nil || snapshot.As[ir.Object](p) != nil && isOwner(p)
		named = named && !stray
		return stray
	}})
	return shot, foreign, err == nil && named
}

// digestWith hashes a snapshot and its foreign parts. Of tells what stands for an owner.
func digestWith(shot snapshot.Snapshot, foreign []part, of func(*owner) Digest) Digest {
	for _, p := range foreign {
		d := of(p.owner)
		shot.Data = binary.AppendUvarint(append(shot.Data, d[:]...), uint64(p.index))
	}
	return digestOf(shot.Data)
}

func byContent(o *owner) Digest { return o.digest }
func byName(o *owner) Digest    { return o.name }

// pack makes a parcel, if each position in it is one of the body's.
func (m *Memory) pack(root snapshot.Pointer, body *owner) (parcel, bool) {
	shot, foreign, ok := m.take(root, nil)
	p, owners := parcel{Data: shot.Data}, map[*owner]int{}
	name := func(of part) label {
		i, listed := owners[of.owner]
		if !listed {
			i, owners[of.owner], p.Owners = len(p.Owners), len(p.Owners), append(p.Owners, of.owner.digest)
		}
		return label{i, of.index}
	}
	for _, f := range foreign {
		p.Foreign = append(p.Foreign, name(f))
	}
	for _, pos := range shot.Positions {
		i := slices.IndexFunc(body.positions, func(own *ir.Pos) bool { return *own == *pos })
		if i < 0 {
			return p, false
		}
		p.Positions = append(p.Positions, i)
	}
	return p, ok
}

// unpack restores a parcel, if all that it points to is still there.
func (m *Memory) unpack(p parcel, body *owner, root snapshot.Pointer) bool {
	owners := make([]*owner, len(p.Owners))
	for i, d := range p.Owners {
		// Two copies may be equal, and the one in hand is meant.
		if d == body.digest {
			owners[i] = body
		} else if owners[i] = m.owner(d); owners[i] == nil {
			return false
		}
	}
	shot := snapshot.Snapshot{Data: p.Data}
	for _, l := range p.Foreign {
		shot.Foreign = append(shot.Foreign, owners[l.Owner].parts[l.Index])
	}
	for _, i := range p.Positions {
		shot.Positions = append(shot.Positions, body.positions[i])
	}
	return snapshot.Restore(shot, root) == nil
}
