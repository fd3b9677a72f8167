package analysis

import (
	"context"
	"fmt"
	"reflect"
	"slices"
)

// A Pass is one analyzer's run over one program. Its methods, and the functions
// that take it, are safe for concurrent use.
type Pass struct {
	Program *Program
	// Strict asks for a warning on every access that is not proved or bounded.
	Strict bool
	// Store keeps data from one run of this program to the next. It may be nil.
	Store Store

	analyzer *Analyzer
	run      *run
}

// A Store is a cache. It may lose any entry, and is safe for concurrent use.
type Store interface {
	Get(key string) (data []byte, ok bool)
	Put(key string, data []byte)
}

// Context is cancelled when the user interrupts the run.
func (p *Pass) Context() context.Context { return p.run.ctx }

// Source returns the source text of a span, or "" if it cannot be read.
func (p *Pass) Source(pos Pos) string {
	if p.run.opts.Source == nil {
		return ""
	}
	return p.run.opts.Source(pos)
}

// Report records a finding. The order of calls does not matter, and findings
// that say the same about the same place are shown once.
func (p *Pass) Report(d Diagnostic) {
	p.run.mu.Lock()
	defer p.run.mu.Unlock()
	out := p.run.out
	out.Diagnostics[p.analyzer] = append(out.Diagnostics[p.analyzer], d)
}

// Skip records that fn could not be analysed. If there are several causes, the
// one that sorts first is kept, so that scheduling never shows in the output.
func (p *Pass) Skip(fn *Func, cause string) {
	p.run.mu.Lock()
	defer p.run.mu.Unlock()
	if old, ok := p.run.out.Skipped[fn]; !ok || cause < old {
		p.run.out.Skipped[fn] = cause
	}
}

// Count adds c to the coverage of fn. A helper runs once however many rules
// require it, so counting belongs in a helper.
func (p *Pass) Count(fn *Func, c Coverage) {
	p.run.mu.Lock()
	defer p.run.mu.Unlock()
	sum := p.run.out.Coverage[fn]
	sum.Add(c)
	p.run.out.Coverage[fn] = sum
}

// ResultOf returns the result of a, which the pass's analyzer must require.
func ResultOf[T Result](p *Pass, a *Analyzer) T {
	if !slices.Contains(p.analyzer.Requires, a) {
		panic(fmt.Sprintf("%s does not require %s", p.analyzer.Name, a.Name))
	}
	return p.run.out.Results[a].(T)
}

type factKey struct {
	fn  *Func
	typ reflect.Type
}

// ExportFact attaches fact to fn, in place of any earlier fact of its type.
func (p *Pass) ExportFact(fn *Func, fact Fact) {
	p.run.facts.Store(factKey{fn, reflect.TypeOf(fact)}, fact)
}

// ImportFact returns the fact of the concrete type T that is attached to fn.
//
// During [Pass.EachFunc], the answer is the same in every run only for facts of
// earlier passes, and for fn that the visited function reaches through callees.
func ImportFact[T Fact](p *Pass, fn *Func) (T, bool) {
	stored, _ := p.run.facts.Load(factKey{fn, reflect.TypeFor[T]()})
	fact, ok := stored.(T)
	return fact, ok
}
