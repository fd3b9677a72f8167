package history

import (
	"slices"

	"dspcheck/alias"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/witness"
)

// A Program finds the casts of a program. It is for one goroutine, but its casts may be searched at once.
type Program struct {
	alias   *alias.Info
	entries *entry.Set
	doubts  func(*ir.Func) []*ir.Value
	casts   map[*ir.Func]int // how many lead to each function that has doubts
	made    map[castKey]*Cast
	own     map[*ir.Func]*usage
	reached map[*ir.Func]*usage
	numbers map[variable]int32
	users   map[*ir.Object][]*ir.Func // that name each global
	writers map[*ir.Object][]*entry.Entry
	holders map[instanceKey][]*entry.Entry // the public functions that take or make each kind of instance
}

// NewProgram returns a Program for the entries of prog. Doubts gives the accesses
// that a function answers for, and that state may drive past a limit.
func NewProgram(prog *ir.Program, info *alias.Info, entries *entry.Set, doubts func(*ir.Func) []*ir.Value) *Program {
	p := &Program{
		alias: info, entries: entries, doubts: doubts, casts: map[*ir.Func]int{}, made: map[castKey]*Cast{},
		own: map[*ir.Func]*usage{}, reached: map[*ir.Func]*usage{}, numbers: map[variable]int32{},
		users: map[*ir.Object][]*ir.Func{}, writers: map[*ir.Object][]*entry.Entry{}, holders: map[instanceKey][]*entry.Entry{},
	}
	for _, e := range entries.All() {
		if e.Answerable() && p.free(e) {
			p.enrol(e)
		}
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
		list = slices.Collect(p.entries.Writing(o).And(p.entries.Reaching(p.users[o]...)).All())
		p.writers[o] = list
	}
	return list
}

// free reports whether nothing visible decides when e runs.
func (p *Program) free(e *entry.Entry) bool {
	return !e.Answerable() || len(p.alias.Callers(e.Func)) == 0
}

// An instanceKey is equal for pointers that may lead to one instance. A void pointer is a handle only within its unit.
type instanceKey struct {
	unit  *ir.Unit
	first string
	size  int64
}

func keyOf(t *ir.Type, in *entry.Entry) (instanceKey, bool) {
	if witness.SameInstance(t, t) {
		return instanceKey{first: t.Elem.Fields[0].Name, size: t.Elem.Size}, true
	}
	return instanceKey{unit: in.Unit}, t != nil && t.Kind == ir.Pointer && t.Elem != nil && t.Elem.Kind == ir.Void
}

func (p *Program) enrol(e *entry.Entry) {
	types := []*ir.Type{e.Result}
	for _, v := range e.Params {
		types = append(types, v.Type)
	}
	for _, t := range types {
		if key, ok := keyOf(t, e); ok && (p.holders[key] == nil || p.holders[key][len(p.holders[key])-1] != e) {
			p.holders[key] = append(p.holders[key], e)
		}
	}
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
	key, _ := keyOf(param.Type, e)
	for _, w := range p.holders[key] {
		makes := witness.Makes(w.Func, param)
		if !makes && !slices.ContainsFunc(w.Params, same) {
			continue
		}
		uses := p.usageFrom(w.Func)
		shared := uses.sets.shared(reads)
		// What a setter stores for e to use is as much the work of a history as a count is.
		counts = counts || shared > 0 && (uses.counts || w != e && w.Kind != entry.Init && len(p.own[e.Func].doubts) > 0)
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
