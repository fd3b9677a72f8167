package origin

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/memo"
)

// A world is all that a walk may learn about the program. Each question is noted, so that
// the cache can tell when an answer must be walked for again.
type world struct {
	function func(*ir.Func) *function
	bodies   func(*ir.Value) []*ir.Func
	entry    func(*ir.Func) role
	surveyed func(member) Origin

	// The index. To be told of a value is to depend on its whole function.
	calls  func(*ir.Func) []call
	writes func(key) []event
	checks func(key) []check
	framed func(key) bool
	lent   func(key) ir.Pos // zero if no device is given its address
}

// A role says whether a function is an entry, and of what kind.
type role struct {
	entered bool
	entry.Kind
}

func (info *Info) newWorld(t *memo.Task) *world {
	bodies := memo.Question(t, info.bodies)
	return &world{
		function: func(f *ir.Func) *function {
			t.Read(f)
			return info.function(f)
		},
		bodies: func(v *ir.Value) []*ir.Func {
			if v.Op != ir.Call {
				return nil
			}
			return bodies(v.Source())
		},
		entry: memo.Question(t, func(f *ir.Func) (r role) {
			if e := info.entries.Of(f); e != nil {
				r = role{true, e.Kind}
			}
			return r
		}),
		surveyed: memo.Question(t, info.surveyed),
		calls:    memo.Question(t, func(f *ir.Func) []call { return info.index().calls[f] }),
		writes:   memo.Question(t, func(k key) []event { return info.index().writes[k] }),
		checks:   memo.Question(t, func(k key) []check { return info.index().checks[k] }),
		framed:   memo.Question(t, func(k key) bool { return info.index().framed[k] }),
		lent:     memo.Question(t, func(k key) ir.Pos { return info.index().lent[k] }),
	}
}
