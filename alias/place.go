package alias

import "dspcheck/internal/ir"

// A place is where in an object a pointer may point.
type place struct {
	object *object
	span
}

// A span is a set of byte offsets: those that equal phase modulo stride and lie
// in a window. All offsets are taken modulo the object's period, which folds the
// elements of an array of structures onto the first.
//
//	struct dev { int *in; struct { int n; int *p; } ch[4]; } devs[8]; // period 36
//
//	&devs[i].in       phase 0, stride 36, no window
//	&devs[i].ch[j].p  phase 0, stride 8,  window of 32 bytes from 4
//	(char *)devs + i  phase 0, stride 1,  no window
//
// Without a window, the stride divides the period. A window lies within the
// first period, and 0 <= phase < stride always.
type span struct {
	phase, stride int64
	from, size    int64 // the window; size is 0 if there is none
}

// period returns the size of the structure that t is made of, or 1 if there is
// no point in telling its bytes apart.
func period(t *ir.Type, holdsPointer func(*ir.Type) bool) int64 {
	for t != nil && t.Kind == ir.Array {
		t = t.Elem
	}
	if t == nil || t.Kind != ir.Struct || t.Size <= 0 || !holdsPointer(t) {
		return 1
	}
	return t.Size
}

func (o *object) start() place { return place{o, span{stride: o.period}} }

func (p place) anywhere() place { return place{p.object, span{stride: 1}} }

// plus returns p moved by n bytes.
func (p place) plus(n int64) place {
	if n < 0 || n >= p.size {
		// Such a step may lead from a member back to the structure around it.
		p = p.unconfined()
	}
	p.phase = mod(p.phase+mod(n, p.stride), p.stride)
	return p
}

// stepped returns p moved by any multiple of n bytes.
func (p place) stepped(n int64) place {
	p.stride = ir.GCD(p.stride, max(n, -n))
	p.phase %= p.stride
	return p
}

// confined returns p kept to the n bytes that start there. That is possible only
// if p is a single offset.
func (p place) confined(n int64) place {
	if p.size == 0 && p.stride == p.object.period && n > 0 && n < p.stride && p.phase+n <= p.stride {
		p.span = span{phase: p.phase % n, stride: n, from: p.phase, size: n}
	}
	return p
}

func (p place) unconfined() place {
	if p.size == 0 {
		return p
	}
	if p.stride == p.size {
		p.phase, p.stride = p.from+mod(p.phase-p.from, p.stride), p.object.period
	}
	p.from, p.size = 0, 0
	return p.stepped(p.object.period)
}

// A region is the bytes that an access at a place may cover.
type region struct {
	place
	width int64
}

// anyWidth is the width of an access whose length is not known.
const anyWidth = -1

func (p place) access(width int64) region {
	if p.size > 0 && width > p.size {
		p = p.unconfined()
	}
	if width < 0 || width >= p.stride {
		return region{p.stepped(1), 1}
	}
	return region{p, width}
}

// A comb is the bytes start+k*stride up to but excluding start+k*stride+width,
// for every integer k.
type comb struct{ start, width, stride int64 }

func (a comb) meets(b comb) bool {
	g := ir.GCD(a.stride, b.stride)
	d := mod(b.start-a.start, g)
	return d < a.width || g-d < b.width
}

// combs returns two sets whose intersection holds the region.
func (r region) combs() [2]comb {
	fine := comb{r.phase, r.width, r.stride}
	if r.size == 0 {
		return [2]comb{fine, fine}
	}
	return [2]comb{fine, {r.from, r.size, r.object.period}}
}

// overlaps reports whether two regions of one object may share a byte.
func (r region) overlaps(other region) bool {
	for _, a := range r.combs() {
		for _, b := range other.combs() {
			if !a.meets(b) {
				return false
			}
		}
	}
	return true
}

func mod(a, m int64) int64 { return (a%m + m) % m }
