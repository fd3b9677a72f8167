package memo

import (
	"slices"

	"dspcheck/internal/snapshot"
)

// Question returns answer as the work of t may call it. Answer may also be called when the
// work is not done, so it must have no effect. A task's questions are defined before
// [Do], and in the same order each time.
func Question[Q comparable, A any](t *Task, answer func(Q) A) func(Q) A {
	if t == nil {
		return answer
	}
	return define(&t.direct, answer, func(a *A) { snapshot.Write(&t.direct.answers.Writer, a) })
}

// Derived is like [Question] for one that is dear to answer. It is asked again only if the
// grounds of its answers have changed: what the function that prepare returns has noted in
// a task of its own. Even then the record holds, if the answers are the same.
func Derived[Q comparable, A any](t *Task, prepare func(grounds *Task) func(Q) A) func(Q) A {
	if t == nil {
		return prepare(nil)
	}
	if t.grounds == nil {
		t.grounds = t.newTask(t.stage)
	}
	return define(&t.derived, prepare(t.grounds), func(a *A) { snapshot.Write(&t.derived.answers.Writer, a) })
}

// A transcript is the questions of a task, and what it has asked of them.
type transcript struct {
	questions []question
	asked     []uint8 // the questions, once for each of their arguments, in order
	answers   digester
	read      table
}

type question interface {
	// askNext asks about the next argument in r, if there is one that still means something.
	askNext(r *snapshot.Reader) bool
	writeArgument(w *snapshot.Writer, i int)
	forget()
}

// An exchange is one question, with its arguments and answers.
type exchange[Q comparable, A any] struct {
	in     *transcript
	number uint8
	answer func(Q) A
	note   func(*A)

	arguments []Q
	known     map[Q]A
	last      A // the answer that is being noted
}

func define[Q comparable, A any](in *transcript, answer func(Q) A, note func(*A)) func(Q) A {
	x := &exchange[Q, A]{in: in, number: uint8(len(in.questions)), answer: answer, note: note}
	in.questions = append(in.questions, x)
	return x.ask
}

func (x *exchange[Q, A]) ask(argument Q) A {
	a, ok := x.known[argument]
	if ok {
		return a
	}
	if x.known == nil {
		x.known = map[Q]A{}
	}
	a = x.answer(argument)
	x.known[argument], x.arguments, x.in.asked, x.last = a, append(x.arguments, argument), append(x.in.asked, x.number), a
	x.note(&x.last)
	return a
}

func (x *exchange[Q, A]) askNext(r *snapshot.Reader) bool {
	x.arguments = append(x.arguments[:0], *new(Q))
	if !snapshot.Read(r, &x.arguments[0]) {
		return false
	}
	x.last = x.answer(x.arguments[0])
	x.note(&x.last)
	return true
}

func (x *exchange[Q, A]) writeArgument(w *snapshot.Writer, i int) { snapshot.Write(w, &x.arguments[i]) }

func (x *exchange[Q, A]) forget() { x.arguments, x.known = nil, nil }

func (s *transcript) reset(t *Task) {
	s.asked, s.read = nil, table{}
	s.answers.reset(t)
	for _, q := range s.questions {
		q.forget()
	}
}

// A log is a transcript as it is stored.
type log struct {
	Asked     []uint8
	Arguments parcel // whose owners include the bodies that were read
	Answers   digest
}

func (s *transcript) close(t *Task) (log, bool) {
	n := &namer{task: t}
	for _, body := range s.read.list {
		n.owners.number(body)
	}
	w, next := snapshot.Writer{Namer: n}, make([]int, len(s.questions))
	for _, q := range s.asked {
		s.questions[q].writeArgument(&w, next[q])
		next[q]++
	}
	arguments, named := n.parcel(&w)
	answers, ok := s.answers.sum()
	return log{s.asked, arguments, answers}, named && ok && !t.lost
}

// replay asks the questions of l in their order, since an argument may have come with an
// earlier answer. It reports whether the answers are the same.
func (s *transcript) replay(t *Task, l log) bool {
	r, ok := t.open(l.Arguments)
	if !ok {
		return false
	}
	defer r.Close()
	if slices.ContainsFunc(l.Asked, func(q uint8) bool { return int(q) >= len(s.questions) || !s.questions[q].askNext(r) }) {
		return false
	}
	answers, ok := s.answers.sum()
	return ok && answers == l.Answers && !t.lost
}
