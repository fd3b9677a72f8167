package origin

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/memo"
)

// An Inquiry asks for origins on behalf of one task. It is for one goroutine.
type Inquiry struct {
	walk func(query) Origin
	path func(*trail) []Step
}

// A query is a question that takes one walk.
type query struct {
	*course
	topic queryTopic
	v     *ir.Value
	block *ir.Block
}

type queryTopic uint8

const (
	ofValue queryTopic = iota
	ofTrips
	ofBytes
)

// For returns the inquiry of a task, which may be nil.
func (info *Info) For(t *memo.Task) *Inquiry {
	return &Inquiry{
		walk: memo.Derived(t, func(grounds *memo.Task) func(query) Origin { return info.newWorld(grounds).answer }),
		// Which steps share a line can change when no code does.
		path: memo.Question(t, func(t *trail) []Step { return Origin{trail: t}.Path() }),
	}
}

// A Scope is a function, as some chain of calls reaches it.
type Scope struct {
	inquiry *Inquiry
	course  *course
}

// A course is a chain of calls. Each is made once, so a question that is put again is free.
type course struct {
	fn     *ir.Func
	call   *ir.Value // that runs fn, or nil if any caller will do
	caller *course

	entered map[entrance]*course `snapshot:"-"`
	answers map[query]Origin     `snapshot:"-"`
	start   site                 `snapshot:"-"` // set when it is first walked
}

// An entrance is a call, and one of the functions that it runs.
type entrance struct {
	call   *ir.Value
	callee *ir.Func
}

func newCourse(fn *ir.Func, call *ir.Value, caller *course) *course {
	return &course{fn: fn, call: call, caller: caller, entered: map[entrance]*course{}, answers: map[query]Origin{}}
}

// In returns the scope of f, whoever calls it. It may be the result of [ir.Expand].
func (in *Inquiry) In(f *ir.Func) Scope { return Scope{in, newCourse(f, nil, nil)} }

// Enter returns the scope of callee when it is run by the given call of s.
func (s Scope) Enter(call *ir.Value, callee *ir.Func) Scope {
	by, entered := entrance{call, callee}, s.course.entered
	if entered[by] == nil {
		entered[by] = newCourse(callee, call, s.course)
	}
	return Scope{s.inquiry, entered[by]}
}

// At returns the origin of the integer v, when control has got to the block b.
func (s Scope) At(v *ir.Value, b *ir.Block) Origin { return s.ask(query{s.course, ofValue, v, b}) }

// Trips returns the origin of the number of times that l goes round.
func (s Scope) Trips(l *ir.Loop) Origin { return s.ask(query{s.course, ofTrips, nil, l.Header}) }

// Bytes reports whether what p points to is received data at b, and says from where.
func (s Scope) Bytes(p *ir.Value, b *ir.Block) Origin { return s.ask(query{s.course, ofBytes, p, b}) }

func (s Scope) ask(q query) Origin {
	o, known := s.course.answers[q]
	if known {
		return o
	}
	// A very long path is more likely to join two flows than to be one.
	if o = s.inquiry.walk(q); o.trail != nil && len(s.inquiry.path(o.trail)) > budget.OriginPath {
		o = Origin{}
	}
	s.course.answers[q] = o
	return o
}

func (p *world) answer(q query) Origin {
	var o Origin
	switch w, at := p.newWalk(), p.site(q.course, q.block); q.topic {
	case ofValue:
		o = w.finish(w.value(q.v, at))
	case ofTrips:
		o = w.finish(w.trips(q.block.Loop, at))
	case ofBytes:
		o = w.finish(w.content(q.v, anyByte, at))
	}
	return o
}

// finish returns o as the result of the walk. One that ran out of steps may have missed a test.
func (w *walk) finish(o Origin) Origin {
	if w.spent() {
		return Origin{}
	}
	return settled(o)
}

// site returns the end of the block b, as c reaches it.
func (p *world) site(c *course, b *ir.Block) site {
	if c.start.fn == nil {
		if c.start.fn = p.function(c.fn); c.caller != nil {
			c.start.frame = enter(c.call, p.site(c.caller, c.call.Block))
		}
	}
	return site{fn: c.start.fn, block: b, use: b, frame: c.start.frame}
}
