package decode

import (
	"sync"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/memo"
)

// A Cache holds decoded functions. The zero Cache is empty, and it is safe for
// concurrent use.
type Cache struct {
	codes     table[*ir.Func, *Code]
	summaries table[summaryKey, *Effects]
	fates     table[*ir.Func, []Fate]
	units     table[*ir.Unit, statics]
}

// A table keeps the results of a pure function. Two goroutines may both compute
// one, since the lock is not held meanwhile.
type table[K *ir.Func | *ir.Unit | *ir.Block | summaryKey, V *Code | *Effects | *Region | statics | []Fate] struct {
	mu      sync.RWMutex
	results map[K]V
}

func (m *table[K, V]) get(key K, compute func() V) V {
	m.mu.RLock()
	v, ok := m.results[key]
	m.mu.RUnlock()
	if ok {
		return v
	}
	v = compute()
	m.mu.Lock()
	defer m.mu.Unlock()
	if first, ok := m.results[key]; ok {
		return first
	}
	if m.results == nil {
		m.results = map[K]V{}
	}
	m.results[key] = v
	return v
}

func (c *Cache) code(fn *ir.Func) *Code {
	return c.codes.get(fn, func() *Code { return function(fn) })
}

// A View is a Cache as one search sees it. It is the only way for the interpreter to the
// body of a function, and notes in the search's task all that it gives out.
type View struct {
	cache *Cache
	task  *memo.Task
	calls func(*ir.Func) []outline
	fates func(*ir.Func) []Fate
	// Use returns what is known of a static object, or nil if anyone may touch it.
	Use func(*ir.Object) *staticUse
}

// For returns the view of a task, which may be nil.
func (c *Cache) For(t *memo.Task) *View {
	v := &View{cache: c, task: t, fates: memo.Question(t, c.fatesOf), Use: memo.Question(t, c.use)}
	if t != nil {
		v.calls = memo.Question(t, c.calls)
	}
	return v
}

// Code returns the decoded form of a function.
func (v *View) Code(fn *ir.Func) *Code {
	v.task.Read(fn)
	return v.cache.code(fn)
}

// Region returns the code that a branch decides.
func (v *View) Region(code *Code, branch *ir.Block) *Region {
	if v.task != nil {
		v.calls(code.Fn)
	}
	return code.regions.get(branch, func() *Region { return v.cache.newRegion(code, branch) })
}

// FateOf returns the fate of x, which is a value of fn. Reads of one address share theirs.
func (v *View) FateOf(fn *ir.Func, x *ir.Value) Fate {
	if all := v.fates(fn); int(x.ID) < len(all) {
		return all[x.ID]
	}
	return 0
}

// An outline is the effects of a call, with no pointer into a body. So an edit of a callee that
// a run only passes over costs nothing, unless it changes what the callee may write.
type outline struct {
	Effects
	roots []root
}

// A root is an address or a parameter, of which this is all that there is to know.
type root struct {
	object *ir.Object
	param  int64
	typ    *ir.Type
}

// calls returns all that the regions of fn take from other functions.
func (c *Cache) calls(fn *ir.Func) []outline {
	var list []outline
	seen := map[*ir.Func]bool{}
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			if v.Op != ir.Call || v.Callee() == nil || BodyOf(v.Callee()) == nil || seen[v.Callee().Func] {
				continue
			}
			seen[v.Callee().Func] = true
			o := outline{Effects: *c.summary(v.Callee().Func, maxSummaryDepth-1)}
			writes := make([]Target, len(o.Writes))
			for i, t := range o.Writes {
				o.roots = append(o.roots, root{t.Root.Object, t.Root.Int, t.Root.Type})
				writes[i], writes[i].Root = t, nil
			}
			o.Writes = writes
			list = append(list, o)
		}
	}
	return list
}
