package ir

import "slices"

// Expand returns a fresh copy of f in which each call for which pick returns a
// body is inlined, and locals are promoted again. Pick is also asked about the
// calls in the inlined bodies, and must itself stop recursion, for which it can
// follow their Via. A call whose arguments do not fit the body stays a call.
//
// Every copied value has its Origin. The phis and conversions that Expand adds
// have none, except that the phi of a call's results has that call. Expand
// changes no function but its result, so it may be called concurrently.
func Expand(f *Func, pick func(call *Value) *Func) *Func {
	g := *f
	g.Params, g.Blocks, g.Loops, g.NumValues = make([]*Value, len(f.Params)), nil, nil, 0
	for i, p := range f.Params {
		q := *p
		q.Origin = p.Source()
		g.Params[i] = g.Emit(nil, &q)
	}
	in := inliner{f: &g, pick: pick, expanding: true}
	in.copyBody(f, g.Params, nil)
	for i := 0; i < len(g.Blocks); i++ { //nolint:intrange // the list grows meanwhile
		in.block(g.Blocks[i])
	}
	if in.done == nil {
		g.findLoops()
	} else {
		g.normalise()
	}
	return &g
}

// An inliner replaces calls in f by copies of finished functions.
type inliner struct {
	f         *Func
	pick      func(call *Value) *Func
	expanding bool            // whether to record origins
	done      map[*Block]bool // the blocks that continue after an inlined call
}

// block inlines the chosen calls in b.
func (in *inliner) block(b *Block) {
	if in.pick == nil || in.done[b] {
		return
	}
	values := b.Values
	var end Block // holds the end of b while the block is being split
	split := false
	for i, v := range values {
		callee := in.chosen(v)
		if callee == nil {
			if split {
				b.Values = append(b.Values, v)
			}
			continue
		}
		if !split {
			split, b.Values = true, slices.Clone(values[:i])
			end.takeEnd(b)
		}
		b = in.call(b, v, callee)
	}
	if split {
		b.takeEnd(&end)
	}
}

func (in *inliner) chosen(call *Value) *Func {
	if call.Op != Call {
		return nil
	}
	callee := in.pick(call)
	if callee == nil || len(callee.Params) != len(call.Args)-1 {
		return nil
	}
	for i, p := range callee.Params {
		if !convertible(call.Args[i+1].Type, p.Type) {
			return nil
		}
	}
	return callee
}

// convertible reports whether a value that is passed as one type arrives as its
// conversion to the other, in the way that old code relies on.
func convertible(from, to *Type) bool {
	word := func(t *Type) bool { return t.Kind == Int || t.Kind == Pointer }
	return word(from) && word(to) || from.Kind == Float && to.Kind == Float || sameLayout(from, to)
}

// call ends b with a copy of callee, and returns the block where control continues.
func (in *inliner) call(b *Block, call *Value, callee *Func) *Block {
	site := &Site{Pos: call.Pos, Callee: callee.Name, Args: call.ArgPos, Outer: call.Via, Call: call.Origin}
	args := make([]*Value, len(callee.Params))
	for i, p := range callee.Params {
		args[i] = in.adapt(b, call.Args[i+1], p.Type, call)
	}
	body := in.copyBody(callee, args, site)
	b.JumpTo(body[0])
	next := in.f.NewBlock()
	var results []*Value
	for _, r := range body {
		if r.Kind != Return {
			continue
		}
		if call.Type != nil {
			results = append(results, in.adapt(r, r.Control, call.Type, call))
		}
		r.JumpTo(next)
	}
	if call.Type != nil {
		// The call becomes the phi of the results, so that its uses need no change.
		call.Op, call.Args, call.ArgPos = Phi, results, nil
		next.Values = append(next.Values, call)
	}
	if in.done == nil {
		in.done = map[*Block]bool{}
	}
	in.done[next] = true
	return next
}

// adapt gives an argument or a result, which may be missing, the type t.
func (in *inliner) adapt(b *Block, v *Value, t *Type, call *Value) *Value {
	w := Value{Op: Convert, Type: t, Pos: call.Pos, Via: call.Via}
	switch {
	case v == nil:
		w.Op = Undef
		return in.f.Emit(b, new(w))
	case sameLayout(v.Type, t) && v.Type.Signed == t.Signed:
		return v
	case !convertible(v.Type, t):
		w.Op, w.Name = Unknown, "the declaration of the function does not match its definition"
	}
	w.Args = []*Value{v}
	return in.f.Emit(b, new(w))
}

// copyBody adds a copy of the blocks and loops of src, with args for its
// parameters, as if inlined at site. It returns the new blocks.
func (in *inliner) copyBody(src *Func, args []*Value, site *Site) []*Block {
	first := len(in.f.Blocks)
	for range src.Blocks {
		in.f.NewBlock()
	}
	blocks := in.f.Blocks[first:]
	copies := make([]*Value, src.NumValues)
	for i, p := range src.Params {
		copies[p.ID] = args[i]
	}
	sites := siteCopier{root: site}
	slab := make([]Value, src.NumValues)
	edges := 0
	for i, b := range src.Blocks {
		blocks[i].Values = make([]*Value, 0, len(b.Values))
		for _, v := range b.Values {
			w := &slab[v.ID]
			*w = *v
			w.Via = sites.copy(v.Via)
			if in.expanding {
				w.Origin = v.Source()
			}
			copies[v.ID] = in.f.Emit(blocks[i], w)
			edges += len(v.Args)
		}
	}
	operands := make([]*Value, 0, edges)
	for i, b := range src.Blocks {
		c := blocks[i]
		for _, w := range c.Values {
			start := len(operands)
			for _, a := range w.Args {
				operands = append(operands, copies[a.ID])
			}
			w.Args = slices.Clip(operands[start:])
		}
		c.Kind, c.Preds, c.Succs = b.Kind, mapBlocks(b.Preds, blocks), mapBlocks(b.Succs, blocks)
		if b.Control != nil {
			c.Control = copies[b.Control.ID]
		}
	}
	for _, l := range src.Loops {
		in.f.Loops = append(in.f.Loops, &Loop{
			Header: blocks[l.Header.Index], Pos: l.Pos, Extent: l.Extent, Via: sites.copy(l.Via), Pragmas: l.Pragmas,
		})
	}
	return blocks
}

func mapBlocks(from, to []*Block) []*Block {
	mapped := make([]*Block, len(from))
	for i, b := range from {
		mapped[i] = to[b.Index]
	}
	return mapped
}

// A siteCopier continues chains of sites outwards, to root.
type siteCopier struct {
	root   *Site
	copies map[*Site]*Site
}

func (sc *siteCopier) copy(s *Site) *Site {
	switch {
	case s == nil:
		return sc.root
	case sc.root == nil:
		return s
	case sc.copies == nil:
		sc.copies = map[*Site]*Site{}
	}
	c := sc.copies[s]
	if c == nil {
		c = new(*s)
		c.Outer = sc.copy(s.Outer)
		sc.copies[s] = c
	}
	return c
}
