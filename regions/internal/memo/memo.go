// Package memo keeps the work on single functions from one run to the next.
//
// A record holds what some work on a body gave, and the questions that it asked
// about the rest of the program, with a digest of the answers. It is used again
// if the body, and all else that the record points to, are unchanged, and the
// questions get the same answers. So work that learns of other functions only
// through a [Question] needs no key of its own, and an edit that leaves a summary
// as it was goes no further than the direct callers.
//
// With a nil Memory or Task, the work is simply done and the questions answered.
package memo

import (
	"maps"
	"slices"
	"sync"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/snapshot"
)

// A Memory holds the records of a program. It is safe for concurrent use, once
// its questions are defined.
type Memory struct {
	store     analysis.Store
	program   *catalogue
	questions map[string]question

	// derived holds what the analysis itself has made: inlined copies and published results.
	mu        sync.RWMutex
	derived   catalogue
	publishes sync.Map // a snapshot.Pointer to its func() that runs once
}

// Open returns the memory of a pass, or nil if the run has no cache.
func Open(pass *analysis.Pass) *Memory {
	if pass.Store == nil {
		return nil
	}
	program, err := newCatalogue(pass.Program)
	if err != nil {
		return nil
	}
	return &Memory{
		store: pass.Store, program: program, questions: map[string]question{},
		derived: emptyCatalogue(),
	}
}

// A Task is some work whose questions are being noted.
type Task struct {
	body  *owner
	asked map[string]transcript
}

// A record is what the store holds for one function and stage.
type record struct {
	Asked  []asking
	Result parcel
}

// An asking is the arguments of one question, and the digest of the answers.
type asking struct {
	Question  string
	Arguments parcel
	Answers   Digest
}

// Do returns what work gives for the body of f, from a record if there is one that
// holds. The function may be a copy with others inlined. Key tells this work from
// other work on the same body. Work also says whether its result is to be kept: it
// may be cheap, or cut short.
func Do[T any](m *Memory, f *ir.Func, key string, work func(*Task) (result T, keep bool)) T {
	body := m.bodyOf(f)
	if body == nil {
		result, _ := work(nil)
		return result
	}
	key += string(body.digest[:])
	if result := new(T); m.recall(key, body, snapshot.To(result)) {
		return *result
	}
	t := &Task{body, map[string]transcript{}}
	result, keep := work(t)
	if keep {
		m.remember(key, t, snapshot.To(&result))
	}
	return result
}

func (m *Memory) recall(key string, body *owner, result snapshot.Pointer) bool {
	var r record
	data, ok := m.store.Get(key)
	if !ok || snapshot.Restore(snapshot.Snapshot{Data: data}, snapshot.To(&r)) != nil {
		return false
	}
	for _, a := range r.Asked {
		q := m.questions[a.Question]
		if q == nil {
			return false
		}
		if answers, ok := q.askAgain(m, body, a.Arguments); !ok || answers != a.Answers {
			return false
		}
	}
	return m.unpack(r.Result, body, result)
}

// remember stores a record, unless something in it has no name.
func (m *Memory) remember(key string, t *Task, result snapshot.Pointer) {
	var r record
	var ok bool
	for _, name := range slices.Sorted(maps.Keys(t.asked)) {
		a := asking{Question: name}
		if a.Arguments, a.Answers, ok = t.asked[name].close(m, t.body); !ok {
			return
		}
		r.Asked = append(r.Asked, a)
	}
	if r.Result, ok = m.pack(result, t.body); !ok {
		return
	}
	if shot, err := snapshot.Take(snapshot.To(&r), snapshot.Boundary{}); err == nil {
		m.store.Put(key, shot.Data)
	}
}
