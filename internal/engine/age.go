package engine

// Within reports whether r is made anew, or chosen anew, in each iteration of l.
func (r *Root) Within(l *Loop) bool { return r.born() >= l.Counter.Rank() }
