package analysis

import (
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// EachFunc visits every function of the program once, each after those that
// callees returns for it. With nil callees the order is free.
//
// Functions that call each other in a cycle are visited one after another, in
// the order of Program.Funcs; all else runs in parallel. A visit that panics
// marks its function as skipped, and the other visits still happen. After an
// interrupt, EachFunc returns without making the remaining visits.
func (p *Pass) EachFunc(callees func(*Func) []*Func, visit func(*Func)) {
	funcs := p.Program.Funcs
	if len(funcs) == 0 {
		return
	}
	comps := components(p.callGraph(callees))
	ready := make(chan *component, len(comps))
	for _, c := range comps {
		if c.waiting.Load() == 0 {
			ready <- c
		}
	}
	var finished, visited atomic.Int64
	var workers errgroup.Group
	for range min(p.run.opts.Jobs, len(comps)) {
		workers.Go(func() error {
			for c := range ready {
				for _, i := range c.members {
					p.guard(funcs[i], visit)
					p.run.opts.Progress(p.analyzer, int(visited.Add(1)), len(funcs))
				}
				c.release(ready)
				if int(finished.Add(1)) == len(comps) {
					close(ready)
				}
			}
			return nil
		})
	}
	_ = workers.Wait() // guard lets no worker fail
}

// guard calls do(fn) and turns a panic into a skipped function.
func (p *Pass) guard(fn *Func, do func(*Func)) {
	if p.run.ctx.Err() != nil {
		return
	}
	if err := protect(func() error { do(fn); return nil }); err != nil {
		p.Skip(fn, p.analyzer.Name+": "+err.Error())
	}
}

// callGraph returns the callees of each function, as indices into Program.Funcs.
func (p *Pass) callGraph(callees func(*Func) []*Func) [][]int {
	edges := make([][]int, len(p.Program.Funcs))
	if callees == nil {
		return edges
	}
	index := make(map[*Func]int, len(edges))
	for i, fn := range p.Program.Funcs {
		index[fn] = i
	}
	for i, fn := range p.Program.Funcs {
		p.guard(fn, func(fn *Func) {
			for _, callee := range callees(fn) {
				if j, ok := index[callee]; ok {
					edges[i] = append(edges[i], j)
				}
			}
		})
	}
	return edges
}

// A component is a strongly connected component of the call graph.
type component struct {
	members []int
	callers []*component // one entry for each call into the component
	waiting atomic.Int64 // calls out of it to components that are not finished
}

// release hands on the callers that were waiting for c alone.
func (c *component) release(ready chan<- *component) {
	for _, caller := range c.callers {
		if caller.waiting.Add(-1) == 0 {
			ready <- caller
		}
	}
}

// components condenses a graph by Tarjan's algorithm and links the result.
func components(edges [][]int) []*component {
	t := tarjan{edges: edges, low: make([]int, len(edges)), of: make([]*component, len(edges))}
	for v := range edges {
		if t.low[v] == 0 {
			t.search(v)
		}
	}
	for v, succs := range edges {
		for _, w := range succs {
			if from, to := t.of[v], t.of[w]; from != to {
				to.callers = append(to.callers, from)
				from.waiting.Add(1)
			}
		}
	}
	return t.found
}

type tarjan struct {
	edges [][]int
	low   []int // 0 until visited, then the least stack depth that the node reaches
	of    []*component
	stack []int
	found []*component
}

func (t *tarjan) search(v int) {
	t.stack = append(t.stack, v)
	depth := len(t.stack)
	t.low[v] = depth
	for _, w := range t.edges[v] {
		if t.low[w] == 0 {
			t.search(w)
		}
		if t.of[w] == nil {
			t.low[v] = min(t.low[v], t.low[w])
		}
	}
	if t.low[v] < depth {
		return
	}
	c := &component{members: slices.Sorted(slices.Values(t.stack[depth-1:]))}
	t.stack = t.stack[:depth-1]
	for _, w := range c.members {
		t.of[w] = c
	}
	t.found = append(t.found, c)
}
