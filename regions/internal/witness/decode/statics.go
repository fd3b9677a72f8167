package decode

import (
	"slices"

	"dspcheck/internal/ir"
)

// statics says who can touch the static objects of a unit. A function without
// a body cannot name them, but it may call back any function of the unit that
// is external or whose address is taken. It is nil if code was skipped.
type statics map[*ir.Object]*staticUse

type staticUse struct {
	Written          bool // something does more with it than read it
	Readers, Writers entries
}

// entries lists the functions, callable from outside, that lead to some code.
// Two are enough to tell whether there is one besides a given function.
type entries []*ir.Func

func (e entries) with(more ...*ir.Func) entries {
	for _, fn := range more {
		if len(e) < 2 && !slices.Contains(e, fn) {
			e = append(e, fn)
		}
	}
	return e
}

func (e entries) Besides(fn *ir.Func) bool { return len(e) == 2 || len(e) == 1 && e[0] != fn }

func (c *Cache) use(o *ir.Object) *staticUse {
	if !o.Static || o.Unit == nil {
		return nil
	}
	return c.units.get(o.Unit, func() statics { return findStatics(o.Unit) })[o]
}

// A mention is a use of an object's address.
type mention struct {
	object *ir.Object
	kind   mentionKind
}

type mentionKind uint8

const (
	onlyRead mentionKind = iota
	onlyCalled
	anyUse
)

func findStatics(u *ir.Unit) statics {
	if len(u.Gaps) > 0 {
		return nil
	}
	s := statics{}
	taken := map[*ir.Object]bool{}
	for _, o := range u.Objects {
		s[o] = &staticUse{}
		if o.Init != nil {
			for _, r := range o.Init.Pointers {
				taken[r.Target] = true
			}
		}
	}
	mentions := map[*ir.Func][]mention{}
	for _, fn := range u.Funcs {
		mentions[fn] = mentionsIn(fn)
		for _, m := range mentions[fn] {
			taken[m.object] = taken[m.object] || m.kind == anyUse
		}
	}
	reached := reachingEntries(u, mentions, taken)
	for _, fn := range u.Funcs {
		for _, m := range mentions[fn] {
			if use := s[m.object]; use != nil && m.kind == anyUse {
				use.Writers = use.Writers.with(reached[fn]...)
			} else if use != nil {
				use.Readers = use.Readers.with(reached[fn]...)
			}
		}
	}
	for o, use := range s {
		use.Written = taken[o]
	}
	return s
}

func reachingEntries(u *ir.Unit, mentions map[*ir.Func][]mention, taken map[*ir.Object]bool) map[*ir.Func]entries {
	reached := map[*ir.Func]entries{}
	var visit func(fn, entry *ir.Func)
	visit = func(fn, entry *ir.Func) {
		before := len(reached[fn])
		if reached[fn] = reached[fn].with(entry); len(reached[fn]) == before {
			return
		}
		for _, m := range mentions[fn] {
			if m.object.Func != nil {
				visit(m.object.Func, entry)
			}
		}
	}
	for _, fn := range u.Funcs {
		if o := fn.Object; fn.Name != "main" && (o == nil || !o.Static || taken[o] || fn.Interrupt) {
			visit(fn, fn)
		}
	}
	return reached
}

func mentionsIn(fn *ir.Func) []mention {
	var found []mention
	note := func(p *ir.Value, kind mentionKind) {
		for p.Op == ir.PtrAdd || p.Op == ir.Member || p.Op == ir.Convert {
			p = p.Args[0]
		}
		if p.Op == ir.Addr {
			found = append(found, mention{p.Object, kind})
		}
	}
	for _, b := range fn.Blocks {
		if b.Control != nil {
			note(b.Control, anyUse)
		}
		for _, v := range b.Values {
			for i, arg := range v.Args {
				switch {
				case i == 0 && (v.Op == ir.PtrAdd || v.Op == ir.Member || v.Op == ir.Convert):
				case v.Op == ir.Load, v.Op == ir.StrLen, v.Op == ir.Copy && i == 1:
					note(arg, onlyRead)
				case v.Op == ir.Call && i == 0:
					note(arg, onlyCalled)
				default:
					note(arg, anyUse)
				}
			}
		}
	}
	return found
}
