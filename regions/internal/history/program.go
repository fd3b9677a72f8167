package history

import (
	"slices"

	"dspcheck/alias"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/witness"
	"dspcheck/regions/internal/witness/cell"
)

// A Program finds the casts of a program. It is for one goroutine, but its casts may be searched at once.
type Program struct {
	alias   *alias.Info
	entries *entry.Set
	suspect func(*ir.Func) bool
	casts   map[*ir.Func]int // how many lead to each suspect function
	own     map[*ir.Func]*usage
	reached map[*ir.Func]*usage
	users   map[*ir.Object][]*ir.Func // that name each global
	writers map[*ir.Object][]*entry.Entry
}

// NewProgram returns a Program for the entries of prog. A function is suspect if
// state may drive one of its own accesses past a limit.
func NewProgram(prog *ir.Program, info *alias.Info, entries *entry.Set, suspect func(*ir.Func) bool) *Program {
	p := &Program{
		alias: info, entries: entries, suspect: suspect, casts: map[*ir.Func]int{},
		own: map[*ir.Func]*usage{}, reached: map[*ir.Func]*usage{},
		users: map[*ir.Object][]*ir.Func{}, writers: map[*ir.Object][]*entry.Entry{},
	}
	for _, f := range prog.Funcs {
		for o := range f.Object.Uses() {
			if users := p.users[o.Linked()]; o.Storage == ir.Global && (users == nil || users[len(users)-1] != f) {
				p.users[o.Linked()] = append(users, f)
			}
		}
	}
	return p
}

// writing returns the entries that may write o, and lead to code that names it.
// Once an address has escaped, any store through an unknown pointer may write there.
func (p *Program) writing(o *ir.Object) []*entry.Entry {
	list, ok := p.writers[o]
	if !ok {
		naming := map[*entry.Entry]bool{}
		for _, f := range p.users[o] {
			for _, e := range p.entries.Reaching(f) {
				naming[e] = true
			}
		}
		list = slices.DeleteFunc(slices.Clone(p.entries.Writing(o)), func(e *entry.Entry) bool { return !naming[e] })
		list = slices.Clone(list) // frees the room of those that were left out
		p.writers[o] = list
	}
	return list
}

// free reports whether nothing visible decides when e runs.
func (p *Program) free(e *entry.Entry) bool {
	return !e.Answerable() || len(p.alias.Callers(e.Func)) == 0
}

// instanceOf returns the parameter of e whose structure is worth a history, and
// joins its constructor and the functions that write the fields that e reads.
func (p *Program) instanceOf(e *entry.Entry, join func(*entry.Entry)) *ir.Value {
	i := slices.IndexFunc(e.Params, func(v *ir.Value) bool { return witness.SameInstance(v.Type, v.Type) })
	handle := i < 0 && len(e.Params) > 0 && entry.IsContext(e.Params[0].Type)
	if i < 0 && !handle || !e.Answerable() {
		return nil
	}
	i = max(i, 0)
	param, reads := e.Params[i], p.usageFrom(e.Func).reads
	same := func(v *ir.Value) bool { return witness.Carries(v, param) }
	var constructor *entry.Entry
	var writers []*entry.Entry
	counts, most := false, -1
	for _, w := range p.entries.All() {
		makes := witness.Makes(w.Func, param)
		if !w.Answerable() || !makes && !slices.ContainsFunc(w.Params, same) || handle && w.Unit != e.Unit || !p.free(w) {
			continue
		}
		uses, shared := p.usageFrom(w.Func), 0
		for v := range uses.sets {
			shared += int(cell.Truth(v.field != "" && reads[v]))
		}
		// What a setter stores for e to use is as much the work of a history as a count is.
		counts = counts || shared > 0 && (uses.counts || w != e && w.Kind != entry.Init && p.suspect(e.Func))
		if w.Kind == entry.Init && shared > most && (makes || !handle) {
			constructor, most = w, shared
		} else if w.Kind != entry.Init && shared > 0 && slices.ContainsFunc(w.Params, same) {
			writers = append(writers, w)
		}
	}
	if !counts || handle && constructor == nil {
		return nil
	}
	if constructor != nil {
		join(constructor)
	}
	for _, w := range writers {
		join(w)
	}
	return param
}

// shows reports whether callers can read o, by name or through a function other
// than e that does nothing but tell.
func (p *Program) shows(o *ir.Object, e *entry.Entry) bool {
	return !o.Static || slices.ContainsFunc(o.Unit.Funcs, func(f *ir.Func) bool {
		if w := p.entries.Of(f); w == nil || w == e || !w.Answerable() || f.Result.Kind == ir.Void || slices.Contains(p.writing(o), w) {
			return false
		}
		uses := p.usageFrom(f)
		return !uses.indexes && slices.Contains(uses.globals, o)
	})
}
