package cr

import "slices"

// A Prover answers questions about polynomial inequalities under [Facts].
//
// It tries intervals, then a counterexample near the last one, then linear
// elimination, then products of facts and substitution of bounds into monotonic
// polynomials, and splits cases between these.
// It starts from the facts nearest the question and takes in only those that
// rule out its counterexample, so facts that do not matter cost little.
//
// Every question has a budget of steps, so answers do not depend on the machine; a
// spent budget is "not proved". The zero Prover is ready for use, by one goroutine at
// a time.
type Prover struct {
	// Impatient is for a user with many questions, of which the few that run out of
	// steps would cost more than all the rest. Each of those halves what the later ones
	// get, and a goal that is linear but for its choices gets less from the start.
	Impatient bool

	overruns int // the questions that have run out of steps
	table    tableau
	temps    int64
	spare    [][]Expr
	answers  map[question]bool
	sample   sample
	probe    probe
	refuted  bool // the probe holds a counterexample to the last goal
}

const (
	questionSteps = 12000
	glanceSteps   = 600
	maxSplits     = 14
	fewCases      = 12 // so few values of an exponent are quicker to try than any rule
	maxCases      = 66 // the values of an exponent that are worth trying one by one
)

// Steps returns the work done so far.
func (p *Prover) Steps() int { return p.table.work }

func (p *Prover) begin(steps int) { p.table.limit, p.temps = p.table.work+steps, 0 }

// allowance returns the steps for a full question about e.
func (p *Prover) allowance(e Expr) int {
	const mostHalvings, linearHalvings = 3, 2
	if !p.Impatient {
		return questionSteps
	}
	halvings := p.overruns
	if e.Linear() && e.Find((*Sym).nonlinear) == nil {
		halvings += linearHalvings
	}
	return questionSteps >> min(halvings, mostHalvings)
}

// noteOverrun counts the current question if it has had nearly all of its steps.
func (p *Prover) noteOverrun(steps int) {
	if p.table.limit-p.table.work < steps/8 {
		p.overruns++
	}
}

// fresh returns a variable that is greater than any other in the current question.
func (p *Prover) fresh(r Interval) Expr {
	p.temps++
	return Var("", 1<<62+p.temps, r)
}

func (p *Prover) spent() bool {
	p.table.work++
	return p.table.work > p.table.limit
}

// within lets a rule use at most so many of the steps that are left.
func (p *Prover) within(steps int, rule func() bool) bool {
	limit := p.table.limit
	p.table.limit = min(limit, p.table.work+steps)
	proved := rule()
	p.table.limit = limit
	return proved
}

// Prove reports whether c follows from f.
func (p *Prover) Prove(f *Facts, c Cond) bool { return p.decide(f, c, maxSplits) }

// Glance is a weaker and cheaper [Prover.Prove] that splits no cases.
func (p *Prover) Glance(f *Facts, c Cond) bool { return p.decide(f, c, 0) }

func (p *Prover) decide(f *Facts, c Cond, splits int) bool {
	if holds, known := c.Decided(); known && (holds || splits == 0) {
		return holds
	}
	const maxRemembered = 1 << 12
	q := question{f, c.E.Hash(), c.Rel, splits}
	proved, asked := p.answers[q]
	if !asked {
		if p.answers == nil || len(p.answers) == maxRemembered {
			p.answers = map[question]bool{}
		}
		switch {
		case p.plainlyFalse(f, c, splits > 0):
		case splits == 0:
			p.begin(glanceSteps)
			proved = p.settle(f, c, 0)
		default:
			steps := p.allowance(c.E)
			p.begin(steps)
			if proved = p.settle(f, c, splits); !proved {
				p.noteOverrun(steps)
			}
		}
		p.answers[q] = proved
	}
	return proved
}

// plainlyFalse reports whether the sample shows that c does not follow from f.
func (p *Prover) plainlyFalse(f *Facts, c Cond, thorough bool) bool {
	defer p.charge()
	if p.sample.follow(f); c.E.IsConst() {
		return len(p.sample.missed) == 0
	}
	return !p.sample.doubts(c, thorough) && p.sample.breaks(c)
}

// A question is a call of decide. As with symbols, a hash stands for the goal.
type question struct {
	facts  *Facts
	goal   uint64
	rel    Rel
	splits int
}

func (p *Prover) settle(f *Facts, c Cond, splits int) bool {
	vars := c.E.Vars()
	switch {
	case len(vars) == 0:
		// A contradiction must involve a fact that the sample misses.
		for _, n := range p.sample.missed {
			vars = appendNew(vars, n.vars)
		}
		return p.prove(systemOf(union(slices.Clone(p.sample.missed), f.related(vars, maxRelated))), Int(-1), splits)
	case c.Rel == Zero:
		return p.refine(f, vars, Cond{}, c.E, splits) && p.refine(f, vars, Cond{}, c.E.Neg(), splits)
	case c.Rel == NonZero:
		return f.states(c) || p.refine(f, vars, c.Not(), Int(-1), splits)
	}
	return p.refine(f, vars, Cond{}, c.E, splits)
}

// refine proves goal >= 0 where f and given hold, from as few of the facts as it can.
func (p *Prover) refine(f *Facts, vars []*Sym, given Cond, goal Expr, splits int) bool {
	const maxRounds = 5
	attempt := func(facts []*Facts, steps int) bool {
		s := systemOf(facts)
		s.add(given)
		return p.within(steps, func() bool { return p.prove(s, goal, splits) })
	}
	budget := p.table.limit - p.table.work
	active := f.core(vars)
	var all []*Facts
	for range maxRounds {
		if attempt(active, budget*7/8) {
			return true
		}
		if all == nil {
			all = f.related(vars, 3*maxRelated)
		}
		if len(active) == len(all) {
			return false
		}
		if !p.refuted {
			break
		}
		conflicts, n := p.conflicts(all), len(active)
		if len(conflicts) == 0 {
			return false
		}
		if active = union(active, conflicts); len(active) == n {
			break
		}
	}
	// With no counterexample to go by, any of the facts may be the one that is missing.
	return attempt(union(active, all), budget/8)
}

// union appends the facts of more that list lacks, while there is room.
func union(list, more []*Facts) []*Facts {
	for _, n := range more {
		if len(list) < maxRelated && !slices.Contains(list, n) {
			list = append(list, n)
		}
	}
	return list
}

// prove reports whether goal >= 0 in s.
func (p *Prover) prove(s *system, goal Expr, splits int) bool {
	goal = goal.primitive()
	if p.linear(s, goal) {
		return true
	}
	if p.refuted = !p.spent() && p.refute(s, goal); p.refuted || splits == 0 || p.spent() {
		return false
	}
	if x := goal.Find((*Sym).isChoice); x != nil {
		on, _, _, _ := x.Branches()
		return p.split(s, goal, on, splits)
	}
	if s.nonlinear(goal) {
		if x, v, ok := p.solved(s); ok {
			return p.prove(s.subst(x, v), goal.Subst(x, v), splits)
		}
		x, r := p.smallCase(s, goal)
		byRules := func() bool { return p.byMultiples(s, goal, splits) || p.byBounds(s, goal) }
		if (x == nil || r.Hi-r.Lo >= fewCases) && p.within(questionSteps/4, byRules) {
			return true
		}
		p.refuted = false // the rules ask more than the goal does
		if x != nil {
			return p.enumerate(s, goal, x, r, splits)
		}
	}
	return p.splitFacts(s, goal, splits)
}

func (p *Prover) split(s *system, goal Expr, on Cond, splits int) bool {
	not := on.Not()
	return p.prove(s.given(on), goal.Given(on), splits-1) && p.prove(s.given(not), goal.Given(not), splits-1)
}

// splitFacts opens the nearest case distinction among the facts.
func (p *Prover) splitFacts(s *system, goal Expr, splits int) bool {
	if on, ok := s.nextSplit(goal); ok {
		return p.split(s, goal, on, splits)
	}
	if len(s.nonzero) == 0 {
		return false
	}
	above, below := s.sides()
	return p.prove(above, goal, splits-1) && p.prove(below, goal, splits-1)
}

// nextSplit prefers a fork about the goal's own variables to a choice among the rows.
func (s *system) nextSplit(goal Expr) (Cond, bool) {
	for _, n := range s.forks {
		if slices.ContainsFunc(n.vars, goal.Mentions) {
			return n.cond, true
		}
	}
	if x := s.find(goal, (*Sym).isChoice); x != nil {
		on, _, _, _ := x.Branches()
		return on, true
	}
	if len(s.forks) > 0 && len(s.nonzero) == 0 {
		return s.forks[0].cond, true
	}
	return Cond{}, false
}

// sides splits the first disequality.
func (s *system) sides() (above, below *system) {
	rest, e := *s, s.nonzero[0]
	rest.nonzero = s.nonzero[1:]
	return rest.with(Cond{E: e.Plus(-1)}), rest.with(Cond{E: e.Neg().Plus(-1)})
}

// linear tries to refute s and goal < 0 with each monomial as a variable of its own.
func (p *Prover) linear(s *system, goal Expr) bool {
	if goal.Interval().Lo >= 0 {
		return true
	}
	if p.table.work > p.table.limit {
		return false
	}
	goal = goal.numerator()
	p.table.work += goal.Size() / 8
	for _, r := range s.rows {
		if len(r.terms) > 0 && len(goal.terms) > 0 && r.terms[0].m.cmp(goal.terms[0].m) == 0 && goal.Sub(r).Interval().Lo >= 0 {
			return true
		}
	}
	x := p.expand(s, NoMax, goal.Neg().Plus(-1))
	defer x.release()
	if p.contradictory(x.rows) {
		return true
	}
	n := len(x.rows)
	x.multiply()
	return len(x.rows) > n && p.contradictory(x.rows)
}

// expand returns the rows of s and the extra ones, with the meaning of their symbols.
func (p *Prover) expand(s *system, untyped int64, extra ...Expr) *expansion {
	x := &expansion{p: p, s: s, untyped: untyped}
	x.rows = append(append(p.room(), extra...), s.rows...)
	x.withWide = untyped == NoMax && slices.ContainsFunc(x.rows, Expr.hasWide)
	x.run()
	return x
}

// room returns an empty list of rows, which an expansion that is done with it releases.
func (p *Prover) room() []Expr {
	n := len(p.spare) - 1
	if n < 0 {
		return nil
	}
	rows := p.spare[n]
	p.spare = p.spare[:n]
	return rows
}

func (x *expansion) release() { x.p.spare = append(x.p.spare, x.rows[:0]) }

func (p *Prover) contradictory(rows []Expr) bool {
	p.table.load(rows)
	p.table.project(-1)
	return p.table.empty
}

// Simplify makes each choice in e that f decides.
func (p *Prover) Simplify(f *Facts, e Expr) Expr {
	made := map[uint64]Expr{}
	var choose func(*Sym) (Expr, bool)
	choose = func(x *Sym) (Expr, bool) {
		if !x.isChoice() {
			return Expr{}, false
		}
		v, seen := made[x.hash]
		if !seen {
			v = p.choose(f, x, func(part Expr) Expr { return part.Rewrite(choose) })
			made[x.hash] = v
		}
		return v, v.Sym() != x
	}
	return e.Rewrite(choose)
}

// choose simplifies one choice. It simplifies the condition first, since that makes
// the question smaller.
func (p *Prover) choose(f *Facts, x *Sym, simplify func(Expr) Expr) Expr {
	on, then, otherwise, _ := x.Branches()
	simple := on.Map(simplify)
	opposite := simple.Not()
	if x.kind != KindIf {
		opposite = LE(simplify(x.args[0]), simplify(x.args[1])) // either arm will do where they are equal
	}
	switch {
	case p.Glance(f, simple), !simple.Equal(on) && f.states(on):
		return simplify(then)
	case p.Glance(f, opposite), !simple.Equal(on) && f.states(on.Not()):
		return simplify(otherwise)
	}
	args := make([]Expr, len(x.args))
	for i, a := range x.args {
		args[i] = simplify(a)
	}
	if slices.EqualFunc(args, x.args, Expr.Equal) {
		return x.Expr()
	}
	return x.with(args)
}
