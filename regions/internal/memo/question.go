package memo

import "dspcheck/internal/snapshot"

// A Question is a way to learn something about the program, with an argument of type
// Q and an answer of type A. It may be asked when the work itself is not done, so it
// must have no effect.
type Question[Q comparable, A any] struct {
	name   string
	answer func(Q) A
}

type question interface {
	askAgain(m *Memory, body *owner, arguments parcel) (answers Digest, ok bool)
}

// A transcript is what one task asked of one question.
type transcript interface {
	close(m *Memory, body *owner) (arguments parcel, answers Digest, ok bool)
}

// Define makes a question, under a name that no other has.
func Define[Q comparable, A any](m *Memory, name string, answer func(Q) A) *Question[Q, A] {
	q := &Question[Q, A]{name, answer}
	if m != nil {
		m.questions[name] = q
	}
	return q
}

type exchange[Q comparable, A any] struct {
	index     map[Q]int
	arguments []Q
	answers   []A
}

// Ask answers the question, and notes that the task depends on the answer.
func (q *Question[Q, A]) Ask(t *Task, argument Q) A {
	if t == nil {
		return q.answer(argument)
	}
	x, _ := t.asked[q.name].(*exchange[Q, A])
	if x == nil {
		x = &exchange[Q, A]{index: map[Q]int{}}
		t.asked[q.name] = x
	}
	i, known := x.index[argument]
	if !known {
		answer := q.answer(argument)
		i = len(x.answers)
		x.index[argument], x.arguments, x.answers = i, append(x.arguments, argument), append(x.answers, answer)
	}
	return x.answers[i]
}

func (x *exchange[Q, A]) close(m *Memory, body *owner) (parcel, Digest, bool) {
	arguments, named := m.pack(snapshot.To(&x.arguments), body)
	answers, ok := digestAnswers(m, x.answers)
	return arguments, answers, named && ok
}

func (q *Question[Q, A]) askAgain(m *Memory, body *owner, packed parcel) (Digest, bool) {
	var arguments []Q
	if !m.unpack(packed, body, snapshot.To(&arguments)) {
		return Digest{}, false
	}
	answers := make([]A, len(arguments))
	for i, argument := range arguments {
		answers[i] = q.answer(argument)
	}
	return digestAnswers(m, answers)
}

func digestAnswers[A any](m *Memory, answers []A) (Digest, bool) {
	shot, foreign, ok := m.take(snapshot.To(&answers), nil)
	return digestWith(shot, foreign, byContent), ok
}
