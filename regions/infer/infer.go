// Package infer finds the designs that functions obey.
//
// A summary of the engine's is exact and unreadable: an unrolled loop and its
// tail are a dozen guarded regions with quotients in their ends. So the ends are
// guessed and then proved. The guesses are the ends themselves and what they
// become without their quotients and choices, and the least one that is proved
// to cover every region wins.
//
// A design may ask a little more than its function needs, and a caller is checked
// against the design. So functions are evaluated from callee to caller, each with
// the designs of its callees in place of their exact regions.
//
// A pointer gets a region only if every access that may go through it has one.
package infer

import (
	"slices"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
)

// A design is what was inferred for one function.
type design struct {
	reads, writes, requires, ensures, separate []string
	// Gaps are the pointers that have no finite region.
	gaps []gap

	// Summary is what callers are evaluated against. It has a stand-in among its
	// needs for each gap, so that the gap is handed on to them.
	summary  *engine.Summary
	standIns map[*engine.Need]bool
	// Blind says that it uses a pointer in memory that is none of its inputs, and lost why.
	blind bool
	lost  string
}

func (*design) AFact() {}

// A gap is a pointer without a region, and the reason.
type gap struct {
	root  *engine.Root
	cause string
}

// Analyzer returns an analyzer whose result is the program's [Designs].
//
// An entry of a design file applies to every function of its name, so a library's
// private names would be imposed on its clients. The designs of its static
// functions are therefore published only if static is set.
func Analyzer(static bool) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:     "infer",
		Doc:      analysis.Doc{Summary: "find the designs that the code obeys"},
		Requires: []*analysis.Analyzer{alias.Analyzer},
		Run: func(pass *analysis.Pass) (analysis.Result, error) {
			all := static || slices.ContainsFunc(pass.Program.Funcs, entry.IsMain)
			published := func(f *ir.Func) bool { return !entry.IsMain(f) && (all || !f.Object.Static) }
			return run(pass, published), pass.Context().Err()
		},
	}
}

func run(pass *analysis.Pass, published func(*ir.Func) bool) Designs {
	info := analysis.ResultOf[*alias.Info](pass, alias.Analyzer)
	of := func(f *ir.Func) *design {
		d, _ := analysis.ImportFact[*design](pass, f)
		return d
	}
	prog := engine.NewProgram(pass.Context(), pass.Program, info, nil, func(f *ir.Func) *engine.Summary {
		if d := of(f); d != nil {
			return d.summary
		}
		return nil
	})
	pass.EachFunc(info.Callees, func(f *ir.Func) {
		in := inferrer{Result: evaluate(prog, f), design: &design{standIns: map[*engine.Need]bool{}}, of: of}
		in.infer(published(f))
		pass.ExportFact(f, in.design)
	})
	all := Designs{}
	for _, f := range pass.Program.Funcs {
		if d := of(f); d != nil {
			all[f] = &Design{d.clauses(), d.remarks(), published(f)}
		}
	}
	return all
}

// evaluate analyses f. The engine likes to leave a wrap to the callers, but a phase
// that is meant to wrap must not become something that the design requires.
func evaluate(prog *engine.Program, f *ir.Func) *engine.Result {
	r := engine.Analyze(prog, f, engine.Options{})
	isLength := func(x *cr.Sym) bool {
		return slices.ContainsFunc(r.Summary.Needs, func(n *engine.Need) bool {
			return n.Root.Kind == engine.Given && (n.Lo.Mentions(x) || n.Hi.Mentions(x))
		})
	}
	if !slices.ContainsFunc(r.Summary.Requires, func(q engine.Requirement) bool {
		return q.Kind != engine.Huge && !slices.ContainsFunc(q.Cond.E.Vars(), isLength)
	}) {
		return r
	}
	if exact := engine.Analyze(prog, f, engine.Options{Exact: true}); !exact.Spent && unsettled(exact) <= unsettled(r) {
		return exact
	}
	return r
}

// unsettled counts what an evaluation could not prove or bound.
func unsettled(r *engine.Result) int {
	n := 0
	for _, a := range r.Accesses {
		if a.Verdict == engine.Unproved || a.Limited {
			n++
		}
	}
	for _, c := range r.Checks {
		if !c.Holds && c.Kind != engine.NoOverflow {
			n++
		}
	}
	return n
}

// An inferrer works on one function.
type inferrer struct {
	*engine.Result
	*design
	of     func(*ir.Func) *design
	prover cr.Prover
	// Lengths holds, by rank, the inputs that the end of some region depends on.
	lengths map[int64]bool
	stored  map[*ir.Value]bool // the stores and calls whose pointers have been traced
	given   *cr.Facts          // what the design requires outright
}

func (in *inferrer) infer(published bool) {
	in.lengths, in.stored = map[int64]bool{}, map[*ir.Value]bool{}
	for _, n := range in.Declared {
		unfoldMode(n)
	}
	in.findGaps()
	needs := slices.Concat(in.Declared, in.Summary.Needs)
	for _, n := range needs {
		for _, x := range slices.Concat(n.Lo.Vars(), n.Hi.Vars()) {
			in.lengths[x.Rank()] = true
		}
		// That a divisor is not zero is no mode.
		for _, c := range n.Guard.Conds() {
			if q := c.E.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindFloor && s.Arg(1).Sym() != nil }); q != nil {
				in.lengths[q.Arg(1).Rank()] = true
			}
		}
	}
	s := *in.Summary
	requirements := in.inferRequires()
	regions := in.inferRegions(needs)
	in.inferEnsures()
	in.copySeparate()
	if published && engine.DesignOf(in.Func.Object) == nil {
		s.Needs = regions
		s.Requires = append(slices.DeleteFunc(slices.Clone(s.Requires), func(r engine.Requirement) bool { return r.Kind == engine.Huge }), requirements...)
	}
	s.Needs = slices.Clip(s.Needs)
	for _, g := range in.gaps {
		n := &engine.Need{Root: g.root, Hi: cr.Int(1)}
		s.Needs, in.standIns[n] = append(s.Needs, n), true
	}
	in.summary = &s
}

// unfoldMode turns a declared region that is empty in one mode into one with a guard.
func unfoldMode(n *engine.Need) {
	if s := n.Hi.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindIf }); s != nil {
		c, _, _, _ := s.Branches()
		for _, mode := range []cr.Cond{c, c.Not()} {
			if n.Hi.Given(mode.Not()).Equal(n.Lo) {
				n.Guard, n.Hi = n.Guard.And(mode), n.Hi.Given(mode)
				return
			}
		}
	}
}

// copySeparate keeps what a design that is already there says of parameters.
func (in *inferrer) copySeparate() {
	d := engine.DesignOf(in.Func.Object)
	if d == nil {
		return
	}
	for _, list := range d.Separate {
		var names []string
		for _, c := range list {
			if name := c.Text; c.Term.Op != ir.Param || int(c.Term.Int) >= len(in.Func.Params) {
				names = append(names, name)
			} else {
				names = append(names, in.Func.Params[c.Term.Int].Name)
			}
		}
		in.separate = append(in.separate, join(names))
	}
}
