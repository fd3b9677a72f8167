package cr

import "iter"

// Forks yields, oldest first, what [Facts.Fork] added to f: each condition, with
// the facts where it holds and those where it does not.
func (f *Facts) Forks() iter.Seq2[Cond, [2]*Facts] {
	return func(yield func(Cond, [2]*Facts) bool) {
		for _, n := range f.since(nil) {
			if n.fork && !yield(n.cond, [2]*Facts{n.then, n.otherwise}) {
				return
			}
		}
	}
}
