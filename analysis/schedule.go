package analysis

import (
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"dspcheck/internal/scc"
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
	started := time.Now()
	var finished, visited atomic.Int64
	var workers errgroup.Group
	for range min(p.run.opts.Jobs, len(comps)) {
		workers.Go(func() error {
			for c := range ready {
				for _, i := range c.members {
					if !p.omits(funcs[i], started) {
						p.Guard(funcs[i], visit)
					}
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
	_ = workers.Wait() // Guard lets no worker fail
}

// hurriedRound is how long a round of visits may last in a hurried run. There are about
// ten, and a CI runner waits less than ten seconds before it kills a job that it has cancelled.
const hurriedRound = time.Second / 2

// omits reports whether fn is to be left out of the round that began at started. Once
// left out it stays so, since later rounds rely on what the earlier ones found.
func (p *Pass) omits(fn *Func, started time.Time) bool {
	if !p.Hurried() {
		return false
	}
	if _, earlier := p.run.omitted.Load(fn); !earlier && time.Since(started) < hurriedRound {
		return false
	}
	p.run.omitted.Store(fn, true)
	p.Skip(fn, "the run was interrupted")
	return true
}

// Hurried reports whether the user has asked for the findings so far. The analyzer may
// then leave out long work, and the outcome is marked as partial.
func (p *Pass) Hurried() bool {
	select {
	case <-p.run.opts.Hurry:
	default:
		return false
	}
	p.run.mu.Lock()
	defer p.run.mu.Unlock()
	p.run.out.Partial = true
	return true
}

// Guard calls do(fn), and turns a panic into a skipped function. It is for the work
// on one function that is done outside [Pass.EachFunc].
func (p *Pass) Guard(fn *Func, do func(*Func)) {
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
		p.Guard(fn, func(fn *Func) {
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

// components condenses a graph and links each component to its callers.
func components(edges [][]int) []*component {
	groups, of := scc.Find(edges)
	comps := make([]*component, len(groups))
	for i, members := range groups {
		comps[i] = &component{members: members}
	}
	for v, succs := range edges {
		for _, w := range succs {
			if from, to := comps[of[v]], comps[of[w]]; from != to {
				to.callers = append(to.callers, from)
				from.waiting.Add(1)
			}
		}
	}
	return comps
}
