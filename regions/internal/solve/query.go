package solve

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/origin"
)

// A Query asks for the faults of one function. It is all that a solver may learn about
// the program, so that the cache can tell when its faults must be sought again.
type Query struct {
	Outermost *engine.Result
	// Suspects are the accesses of Outermost to examine.
	Suspects []*engine.Access
	// Public says that code outside the program may call the function, and Called
	// that code inside it does.
	Public, Called bool
	Alias          Aliases
	// Callee returns the evaluation whose summary a call was given, or nil.
	Callee func(*engine.Call) *engine.Result
	// Passed returns what each call of the function gives one of its inputs.
	Passed func(*engine.Input) []Passing
	// Origins says which values are received.
	Origins *origin.Info
	// Memory keeps faults from one run to the next. It may be nil.
	Memory *memo.Memory

	origins *origin.Inquiry // that of the task, if there is one
}

// Aliases is what a solver needs of the points-to analysis.
type Aliases interface {
	PointsTo(p *ir.Value) (objects []*ir.Object, complete bool)
	Writers(*ir.Object) []*ir.Func
	Escapes(*ir.Object) bool
	AddressTaken(*ir.Object) bool
}

// A Passing is what one call gives an input, where Facts hold.
type Passing struct {
	Call  *ir.Value
	Value cr.Expr
	Known bool
	Facts *cr.Facts
}

// in returns the query as the input of a task.
func (q Query) in(t *memo.Task) Query {
	if t == nil {
		return q
	}
	memo.Give(t, q.Outermost)
	order := make(map[*engine.Access]int, len(q.Outermost.Accesses))
	for i, a := range q.Outermost.Accesses {
		order[a] = i + 1
	}
	suspects := make([]int, len(q.Suspects))
	for i, a := range q.Suspects {
		if suspects[i] = order[a]; order[a] == 0 {
			panic("a suspect is no access of its function")
		}
	}
	memo.Input(t, &suspects)
	memo.Input(t, &[...]bool{q.Public, q.Called})
	// What is not named here does not reach the solver.
	return Query{
		Outermost: q.Outermost, Suspects: q.Suspects, Public: q.Public, Called: q.Called, Alias: noteAliases(t, q.Alias),
		Callee: memo.Fetch(t, q.Callee), Passed: memo.Question(t, q.Passed), origins: q.Origins.For(t),
	}
}

type notedAliases struct {
	pointsTo              func(*ir.Value) targets
	writers               func(*ir.Object) []*ir.Func
	escapes, addressTaken func(*ir.Object) bool
}

type targets struct {
	objects  []*ir.Object
	complete bool
}

func noteAliases(t *memo.Task, info Aliases) Aliases {
	return &notedAliases{
		pointsTo: memo.Question(t, func(p *ir.Value) (a targets) {
			a.objects, a.complete = info.PointsTo(p)
			return a
		}),
		writers: memo.Question(t, info.Writers), escapes: memo.Question(t, info.Escapes), addressTaken: memo.Question(t, info.AddressTaken),
	}
}

func (n *notedAliases) PointsTo(p *ir.Value) ([]*ir.Object, bool) {
	a := n.pointsTo(p)
	return a.objects, a.complete
}

func (n *notedAliases) Writers(o *ir.Object) []*ir.Func { return n.writers(o) }
func (n *notedAliases) Escapes(o *ir.Object) bool       { return n.escapes(o) }
func (n *notedAliases) AddressTaken(o *ir.Object) bool  { return n.addressTaken(o) }
