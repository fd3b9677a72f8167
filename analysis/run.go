package analysis

import (
	"context"
	"errors"
	"fmt"
	"path"
	"regexp"
	"runtime"
	"strings"
	"sync"
)

// Options configures [Run]. The zero value is usable.
type Options struct {
	Jobs   int // the number of workers; one for each processor if 0
	Strict bool
	Store  Store // becomes Pass.Store
	// Source backs Pass.Source.
	Source func(Pos) string
	// Progress is called, concurrently, after each visit of Pass.EachFunc.
	Progress func(a *Analyzer, done, total int)
	// Hurry, once closed, asks for the findings so far. Each Pass.EachFunc then has
	// a moment to finish, and the functions that it does not get to are skipped.
	Hurry <-chan struct{}
}

// An Outcome is all that the analyzers of one run produced.
type Outcome struct {
	Results     map[*Analyzer]Result
	Diagnostics map[*Analyzer][]Diagnostic // in no particular order
	Coverage    map[*Func]Coverage
	Effort      map[*Func]Effort
	Skipped     map[*Func]string
	Failures    []error // of analyzers that did not finish
	Partial     bool    // Options.Hurry may have left work out
}

type run struct {
	ctx   context.Context
	opts  Options
	facts sync.Map // factKey to Fact
	// omitted holds the functions that a hurried run has left out.
	omitted sync.Map

	mu  sync.Mutex // guards what passes add to out
	out *Outcome
}

// Run is the entry for drivers. It runs the analyzers and their prerequisites on
// a program, and fails only if they are malformed or ctx is cancelled.
func Run(ctx context.Context, prog *Program, analyzers []*Analyzer, opts Options) (*Outcome, error) {
	plan, err := Plan(analyzers)
	if err != nil {
		return nil, err
	}
	if opts.Jobs <= 0 {
		opts.Jobs = runtime.GOMAXPROCS(0)
	}
	if opts.Progress == nil {
		opts.Progress = func(*Analyzer, int, int) {}
	}
	r := &run{ctx: ctx, opts: opts, out: &Outcome{
		Results:     map[*Analyzer]Result{},
		Diagnostics: map[*Analyzer][]Diagnostic{},
		Coverage:    map[*Func]Coverage{},
		Effort:      map[*Func]Effort{},
		Skipped:     map[*Func]string{},
	}}
	for _, a := range plan {
		if err := protect(func() error { return r.pass(prog, a) }); err != nil {
			r.out.Failures = append(r.out.Failures, fmt.Errorf("%s failed: %w", a.Name, err))
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return r.out, nil
}

func (r *run) pass(prog *Program, a *Analyzer) error {
	for _, req := range a.Requires {
		if _, ok := r.out.Results[req]; !ok {
			return fmt.Errorf("it requires %s", req.Name)
		}
	}
	result, err := a.Run(&Pass{Program: prog, Strict: r.opts.Strict, Store: r.opts.Store, analyzer: a, run: r})
	if err == nil {
		r.out.Results[a] = result
	}
	return err
}

// protect calls do and returns a panic as an error that names where it arose.
func protect(do func() error) (err error) {
	defer func() {
		if v := recover(); v != nil {
			err = fmt.Errorf("internal error%s: %v", panicSite(), v)
		}
	}()
	return do()
}

// panicSite, called by a deferred function, finds the code that panicked and its
// nearest callers, which are what a bug report needs besides the function's source.
func panicSite() string {
	const shown = 3
	var pcs [16]uintptr
	var places []string
	frames := runtime.CallersFrames(pcs[:runtime.Callers(3, pcs[:])])
	for more := true; more && len(places) < shown; {
		var f runtime.Frame
		if f, more = frames.Next(); f.File != "" && !strings.HasPrefix(f.Function, "runtime.") {
			places = append(places, fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(f.File)), path.Base(f.File), f.Line))
		}
	}
	return " at " + strings.Join(places, " < ")
}

// Plan returns the analyzers and their prerequisites, each once, prerequisites
// first. It rejects cycles, clashing names and missing documentation.
func Plan(analyzers []*Analyzer) ([]*Analyzer, error) {
	p := planner{byName: map[string]*Analyzer{}, done: map[*Analyzer]bool{}}
	err := p.add(analyzers)
	return p.order, err
}

type planner struct {
	byName map[string]*Analyzer // the analyzers entered so far
	done   map[*Analyzer]bool
	order  []*Analyzer
}

func (p *planner) add(analyzers []*Analyzer) error {
	for _, a := range analyzers {
		if p.done[a] {
			continue
		}
		if err := p.validate(a); err != nil {
			return err
		}
		p.byName[a.Name] = a
		if err := p.add(a.Requires); err != nil {
			return err
		}
		p.done[a] = true
		p.order = append(p.order, a)
	}
	return nil
}

var validName = regexp.MustCompile(`^[a-z][a-z0-9]*(-[a-z0-9]+)*$`)

func (p *planner) validate(a *Analyzer) error {
	switch {
	case a == nil:
		return errors.New("nil analyzer")
	case !validName.MatchString(a.Name):
		return fmt.Errorf("analyzer name %q is not lower-case words joined by hyphens", a.Name)
	case p.byName[a.Name] == a:
		return fmt.Errorf("analyzer %s requires itself", a.Name)
	case p.byName[a.Name] != nil:
		return fmt.Errorf("two analyzers are named %s", a.Name)
	case a.Run == nil:
		return fmt.Errorf("analyzer %s has no Run function", a.Name)
	case a.IsRule() && (a.Doc.Summary == "" || a.Doc.Fixed == ""):
		return fmt.Errorf("rule %s needs a summary and a fixed example", a.Name)
	}
	return nil
}
