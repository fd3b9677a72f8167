package solve

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/regions/internal/engine"
)

// The engine gives a member a new variable when it is read after a call that may have changed
// it. Few such calls do, so no witness may rest on the two being different.

// rereads returns, for each member that one function has read as several of vars, that those are equal.
func rereads(vars []*Variable) []cr.Cond {
	var same []cr.Cond
	for i, v := range vars {
		alike := func(earlier *Variable) bool {
			return earlier.Name == v.Name && earlier.frame == v.frame && earlier.isMember()
		}
		if j := slices.IndexFunc(vars[:i], alike); j >= 0 && v.isMember() {
			same = append(same, cr.EQ(vars[j].sym.Expr(), v.sym.Expr()))
		}
	}
	return same
}

// isMember reports whether v is the content of a member that has a name, and is not volatile.
func (v *Variable) isMember() bool {
	if v.Kind == engine.Entry {
		return v.Input.Field != ""
	}
	return v.Kind == engine.Datum && v.Place.Field != "" && v.From != nil && !v.From.Volatile && !strings.HasPrefix(v.Name, "?")
}

// sizeKept returns that the members which have sized the block are as they were, where they are read again.
func (q *question) sizeKept() []cr.Cond {
	return slices.DeleteFunc(rereads(q.vars), func(c cr.Cond) bool { return q.pair != nil || !slices.ContainsFunc(c.E.Vars(), q.size.Mentions) })
}

// changesItsMind reports whether the access is reached only if a member that decides branches has
// another value when it is read again.
func (q *question) changesItsMind() bool {
	var steering []*Variable
	for _, x := range q.facts().Vars() {
		if v := q.find(x); v == nil || v.Role == Steer {
			steering = append(steering, q.describe(x))
		}
	}
	same := rereads(steering)
	return len(same) > 0 && q.prover.Prove(q.facts().And(same...), never)
}
