// Package memo keeps work from one run to the next.
//
// A [Task] is one piece of work, such as the evaluation of a function. Its inputs make
// the key of a record. The record holds the result, the bodies that the work read, and
// the questions that it asked about the rest of the program, with a digest of the answers.
// It is used again if those bodies, and all else that it points to, are unchanged, and
// the questions get the same answers:
//
//	t := memory.Task("stage", f)
//	memo.Input(t, &options)
//	escapes := memo.Question(t, aliases.Escapes)
//	result := memo.Do(t, func() (Result, bool) { return work(f, options, escapes), true })
//
// So the work must learn of other functions only through its task. It may look at
// whatever else an IR pointer leads to: types, objects with their images and designs, and
// the names and parameters of functions. It may pass positions on and compare them for
// equality, but not read their lines, since those are no part of any digest.
//
// With a nil Memory or Task, the work is simply done and the questions answered.
package memo

import (
	"context"
	"errors"
	"os"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/snapshot"
)

// A Memory holds the records of a program. It is safe for concurrent use.
type Memory struct {
	run     context.Context
	store   analysis.Store
	program *catalogue
	// verify has all work kept, however cheap, and repeated, and compared with its record.
	verify bool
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
	return &Memory{pass.Context(), pass.Store, program, os.Getenv("DSPCHECK_VERIFY_CACHE") != ""}
}

// errStray says that something points into code for which the task has no name.
var errStray = errors.New("a pointer has no name")

// A Task is some work whose inputs and questions are noted. It is for one goroutine.
type Task struct {
	*Memory
	stage   string
	subject *owner // the body that is worked on, or nil
	key     digester
	gifts   gifts
	inputs  int  // how many of the gifts are
	lost    bool // something has no name, so there can be no record

	direct, derived transcript
	// grounds is what the answers to the derived questions rest on.
	grounds *Task
	receipt *Receipt
}

// Task begins some work on the body of f, which may be nil, or a copy with others inlined.
func (m *Memory) Task(stage string, f *ir.Func) *Task {
	if m == nil {
		return nil
	}
	t := m.newTask(stage)
	if f != nil {
		if t.subject = m.program.bodies[f]; t.subject == nil {
			t.subject = m.program.newCopy(f)
		}
		if t.subject == nil {
			return nil
		}
		t.gifts.add(t.subject)
		t.key.Data = append(t.key.Data, t.subject.digest[:]...)
	}
	return t
}

func (m *Memory) newTask(stage string) *Task {
	t := &Task{Memory: m, stage: stage}
	t.key.reset(t)
	t.direct.reset(t)
	t.derived.reset(t)
	return t
}

// Input makes what p points to a part of the task's key.
func Input[T any](t *Task, p *T) {
	if t != nil {
		snapshot.Write(&t.key.Writer, p)
	}
}

// Read notes that the work looks into the body of f. A copy can have come to it only as an input or an answer.
func (t *Task) Read(f *ir.Func) {
	if t != nil {
		if body := t.program.bodies[f]; body != nil {
			t.direct.read.number(body)
		}
	}
}
