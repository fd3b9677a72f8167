package lower

import (
	"slices"
)

// A loopStart is how far lowering had come before the first clause of a loop.
type loopStart struct {
	f                   *function
	values, assignments int
}

func (f *function) watchAssignments() loopStart {
	if f.fn == nil {
		return loopStart{f: f}
	}
	return loopStart{f, f.fn.NumValues, len(f.flow.assigned)}
}

// enter is called once the loop is described. The function that it returns is
// called after the loop, and sets Outer in its pragmas.
func (s loopStart) enter() func() {
	f := s.f
	if f.fn == nil {
		return func() {}
	}
	l, body := f.fn.Loops[len(f.fn.Loops)-1], len(f.flow.assigned)
	return func() {
		l.Pragmas = slices.Clone(l.Pragmas)
		for i := range l.Pragmas {
			p := &l.Pragmas[i]
			for _, v := range f.flow.assigned[body:] {
				counter := slices.Contains(f.flow.assigned[s.assignments:body], v)
				if name := v.Object.Name; int(v.ID) < s.values && name != "" && !counter && !slices.Contains(p.Outer, name) {
					p.Outer = append(p.Outer, name)
				}
			}
		}
	}
}
