package link

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"dspcheck/internal/ir"
)

// foldCopies makes one definition of the functions and constants that several
// units got from the same text, and settles all candidates.
//
// Equal text is not enough: the copies must also use the same objects, or
// objects that are folded in turn. As in the minimisation of an automaton, all
// copies start out as one, and a group splits while its members' uses differ.
// A static variable is never folded, so its users end up apart.
func (l *linker) foldCopies() {
	groups := split([][]*symbol{l.foldable()}, func(s *symbol) origin { return origin{s.name(), s.Pos, s.Static, s.Weak} })
	groups = split(groups, (*symbol).content)

	uses := map[*symbol][]*symbol{}
	for _, g := range groups {
		for _, s := range g {
			uses[s] = l.uses(s)
		}
	}
	ids := map[*symbol]uint32{nil: 0}
	signature := func(s *symbol) string {
		var sig []byte
		for _, use := range uses[s] {
			def := use.target()
			if _, ok := ids[def]; !ok {
				ids[def] = uint32(len(ids))
			}
			sig = binary.LittleEndian.AppendUint32(sig, ids[def])
		}
		return string(sig)
	}

	all := l.allCandidates()
	for {
		for _, c := range all {
			c.settle()
		}
		finer := split(groups, signature)
		if slices.EqualFunc(groups, finer, slices.Equal) {
			return
		}
		groups = finer
	}
}

// An origin is the text that defines an object.
type origin struct {
	name         name
	pos          ir.Pos
	static, weak bool
}

func (l *linker) foldable() []*symbol {
	var list []*symbol
	for _, s := range l.symbols {
		if s.Func != nil || s.defined() && s.Init != nil && s.ReadOnly() {
			list = append(list, s)
		}
	}
	return list
}

func (l *linker) allCandidates() []*candidates {
	var all []*candidates
	seen := map[*candidates]bool{nil: true}
	for _, s := range l.symbols {
		if !seen[s.nearest] {
			seen[s.nearest] = true
			all = append(all, s.nearest)
		}
	}
	return all
}

// split divides each group by a key, sets same for every member, and returns
// the parts that have more than one. All keys are taken before any same changes.
func split[K comparable](groups [][]*symbol, key func(*symbol) K) [][]*symbol {
	var parts [][]*symbol
	for _, g := range groups {
		index := make(map[K]int, len(g))
		for _, s := range g {
			k := key(s)
			if _, ok := index[k]; !ok {
				index[k] = len(parts)
				parts = append(parts, nil)
			}
			parts[index[k]] = append(parts[index[k]], s)
		}
	}
	for _, part := range parts {
		leader := part[max(0, slices.IndexFunc(part, (*symbol).atHome))]
		for _, s := range part {
			s.same = leader
		}
	}
	return slices.DeleteFunc(parts, func(part []*symbol) bool { return len(part) == 1 })
}

// uses returns the symbols that the body or image of s names, in order.
func (l *linker) uses(s *symbol) []*symbol {
	var list []*symbol
	for o := range s.Uses() {
		if use := l.symbolOf[o]; use != nil {
			list = append(list, use)
		}
	}
	return list
}

// content returns a digest of the body and design, or the image, of s.
func (s *symbol) content() [sha256.Size]byte {
	if s.Func != nil {
		return s.Func.Hash()
	}
	h := sha256.New()
	_, _ = fmt.Fprint(h, size(s.Object), s.Init.Holes, len(s.Init.Bytes))
	_, _ = h.Write(s.Init.Bytes)
	for _, r := range s.Init.Pointers {
		_, _ = fmt.Fprintln(h, r.At, r.Target.Name, r.Offset)
	}
	return [sha256.Size]byte(h.Sum(nil))
}
