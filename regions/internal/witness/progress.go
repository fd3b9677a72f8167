package witness

import (
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
)

// A progress records what the runs of a search have achieved. Both tables are
// hashed: a collision only costs a trial.
type progress struct {
	edges [64]uint64
	// reach holds the highest and the negated lowest offset of each access, plus far.
	reach [128][2]int64

	novel   bool // the latest run took a new edge, or came closer to a bound than any before
	newEdge bool // in it, data stood at the edge of a guard for the first time
}

// cover notes that a branch which depends on a source took an edge. To only
// just pass a guard counts apart, so that the search combines such values.
func (p *progress) cover(f *frame, e *decode.Edge, cond cell.Tag) {
	h := (uint32(cond&(cell.AtUpper|cell.AtLower))<<20 + uint32(e.Pc)*31 + uint32(e.From.Index) + uint32(len(f.code.Instrs))<<16) * 0x9e3779b1 >> 20
	if word, bit := &p.edges[h/64], uint64(1)<<(h%64); *word&bit == 0 {
		*word |= bit
		p.novel, p.newEdge = true, p.newEdge || cond.Has(cell.AtUpper) != cond.Has(cell.AtLower)
	}
}

// approach notes how close data has driven an access to the ends of its object.
func (p *progress) approach(a memory.Access, v *memory.View) {
	if t := a.At.T | a.Size.T; !t.Has(cell.Data) || t.Has(outside) || v.Hi == memory.Far && v.Obj.Spans == nil {
		return
	}
	reach := &p.reach[uint(int(a.Value.ID)+31*len(a.Value.Block.Values))%uint(len(p.reach))]
	if high, low := memory.Far+a.At.N+a.Size.N, memory.Far-a.At.N; high > reach[0] || low > reach[1] {
		reach[0], reach[1], p.novel = max(reach[0], high), max(reach[1], low), true
	}
}
