package witness

import "dspcheck/regions/internal/witness/memory"

// A Footprint holds the identities of the objects that steps have used, and says of each whether they wrote it.
type Footprint map[uint64]bool

// Footprint plays a step again to see what it uses.
func (r *Rig) Footprint(from *State, move Move, steps int64) Footprint {
	used := Footprint{}
	r.footprint = used
	r.Play(from, move, steps)
	r.footprint = nil
	return used
}

// Feeds reports whether f wrote anything that later steps use.
func (f Footprint) Feeds(later Footprint) bool {
	for o, wrote := range f {
		if _, used := later[o]; used && wrote {
			return true
		}
	}
	return false
}

// note adds a use of o, unless nobody wants the footprint or o is not state.
func (f Footprint) note(o *memory.Object, write bool) {
	if f != nil && o != nil && o.Mark != 0 {
		f[o.Identity()] = f[o.Identity()] || write
	}
}
