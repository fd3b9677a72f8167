package solve

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/ident"
	"dspcheck/regions/internal/origin"
)

// A pair is a pointer and an input that says where its elements end. Nothing
// declares it, so it counts only against overruns of a few shapes that no
// function is meant to have: see [question.breaksPair].
type pair struct {
	pointer *engine.Root
	length  *engine.Input // an integer, or a pointer to the end
	unit    int64         // the bytes that one of length stands for
	// named says that the parameters' names and order make the pair. Otherwise a
	// loop of the function walks just so far.
	named bool
}

// pairs returns those of a function.
func pairs(r *engine.Result) []pair {
	var list []pair
	for _, in := range r.Summary.Inputs {
		if in.Val.Root == nil || in.Type.Elem != nil && in.Type.Elem.Kind == ir.Struct || isHandle(r, in) {
			continue
		}
		if length := namedLength(r, in); length != nil && !allocates(r.Func) {
			p := pair{pointer: in.Val.Root, length: length, unit: elementSize(in.Type), named: true}
			if slices.Contains(ident.Words(length.Name), "bytes") {
				p.unit = 1
			}
			list = append(list, p)
		} else if length := describedLength(r, in); length != nil {
			list = append(list, pair{pointer: in.Val.Root, length: length, unit: 1, named: true})
		} else if length := walkedLength(r, in); length != nil {
			list = append(list, pair{pointer: in.Val.Root, length: length, unit: elementSize(in.Type)})
		}
	}
	return list
}

// isHandle reports whether a void pointer is to an object that the function works on, and not to
// bytes: it is named so, or is taken for a structure with pointers, which no packet has.
func isHandle(r *engine.Result, p *engine.Input) bool {
	if p.Type.Elem == nil || p.Type.Elem.Kind != ir.Void || p.Base != nil {
		return false
	}
	casts := func(v *ir.Value) bool {
		return v.Op == ir.Convert && v.Args[0] == r.Func.Params[p.Param] && v.Type.Elem != nil && v.Type.Elem.Kind == ir.Struct && origin.HoldsPointer(v.Type.Elem)
	}
	return slices.ContainsFunc(ident.Words(p.Name), func(word string) bool { return slices.Contains(handleWords, word) }) ||
		slices.ContainsFunc(r.Func.Blocks, func(b *ir.Block) bool { return slices.ContainsFunc(b.Values, casts) })
}

// allocates reports whether f is named as an allocator, whose size is that of the new block and not of its pool.
func allocates(f *ir.Func) bool {
	return slices.ContainsFunc(ident.Words(f.Name), func(word string) bool { return strings.HasSuffix(word, "alloc") || word == "allocate" })
}

// The words in the name of a length, those that only qualify one, and those of an end and of a handle.
var (
	lengthWords = []string{"len", "length", "size", "sz", "count", "cnt", "bytes", "nbytes", "buflen", "bufsize", "bufsz", "datalen", "n", "num"}
	fillerWords = []string{"w", "u", "ul", "us", "x", "max", "block", "data", "buf", "buffer", "total", "samples", "of"}
	endWords    = []string{"end", "limit"}
	handleWords = []string{"handle", "ctx", "context", "instance", "dev", "priv", "self", "user"}
)

// namedLength returns the parameter that goes with the pointer p, as in (buf, len),
// (dst, src, n) and (p, end).
func namedLength(r *engine.Result, p *engine.Input) *engine.Input {
	param, cursor := p.Param, p.Base != nil
	if cursor {
		// A parser is given the address of its position, as in (&p, end).
		if p.Base.Input == nil || p.Base.Input.Base != nil || p.Base.Type == nil || p.Base.Type.Kind != ir.Pointer || p.Offset != 0 {
			return nil
		}
		param = p.Base.Input.Param
	}
	adjacent := true
	var between []string // the words in the names of the pointers that come between the two
	for _, in := range r.Summary.Inputs {
		if in.Base != nil || in.Param <= param {
			continue
		}
		words := ident.Words(in.Name)
		if rest, ok := strings.CutPrefix(in.Name, p.Name); ok && slices.Contains([]string{"len", "size"}, rest) {
			words = []string{rest}
		}
		among := func(list []string) func(string) bool {
			return func(w string) bool { return slices.Contains(list, w) }
		}
		if in.Type.Kind == ir.Pointer {
			if adjacent && slices.ContainsFunc(words, among(endWords)) && elementSize(in.Type) == elementSize(p.Type) {
				return in
			}
			adjacent, between = false, append(between, words...)
			continue
		}
		// Of two pointers, src_len is about one.
		own := !slices.ContainsFunc(words, func(w string) bool { return !among(slices.Concat(lengthWords, fillerWords, ident.Words(p.Name)))(w) })
		own = own && (!slices.ContainsFunc(words, among(between)) || slices.ContainsFunc(words, among(ident.Words(p.Name))))
		if !cursor && slices.ContainsFunc(words, among(lengthWords)) && (own || adjacent && !slices.Contains(words, "bits") && !slices.Contains(words, "bit")) {
			return in
		}
		break
	}
	return nil
}

// walkedLength returns the input up to which some loop walks all the elements of p.
func walkedLength(r *engine.Result, p *engine.Input) *engine.Input {
	for _, a := range r.Accesses {
		for _, n := range a.Needs {
			if x := n.Hi.Over(elementSize(p.Type)).Sym(); a.Loop != nil && n.Root.Input == p && n.Lo.Is(0) && x != nil && x.Kind() == cr.KindVar {
				return r.Var(x).Input
			}
		}
	}
	return nil
}

// shared reports whether another pointer stands between the two, as in (dst, src, n), and has the better claim to the length.
func (p pair) shared() bool {
	return p.named && p.length.Base == nil && p.pointer.Input.Base == nil && p.length.Param > p.pointer.Input.Param+1
}

// size returns the bytes of the pair.
func (p pair) size() cr.Expr {
	if end := p.length.Val.Root; end != nil {
		return end.Address().Sub(p.pointer.Address())
	}
	return p.length.Val.E.Times(p.unit)
}

// Paired returns the accesses of r that go through the pointer of a pair, and whose
// region does not plainly end within its length. It leaves out those that a helper may
// have vouched for, and returns the calls whose bodies it would take to judge them.
func Paired(r *engine.Result) (suspects []*engine.Access, helpers []*ir.Value) {
	for _, p := range pairs(r) {
		beyond := func(n *engine.Need) bool { return n.Hi.Sub(p.size()).Interval().Hi > 0 }
		delegates := p.delegates(r)
		for _, a := range r.Accesses {
			if base, _ := a.Root.Base(); base != p.pointer || a.Limited || !p.named && (a.Loop == nil || a.Loop.Exact) ||
				a.Verdict != engine.Unproved && !slices.ContainsFunc(a.Needs, beyond) {
				continue
			}
			vouched := false
			for _, call := range delegates {
				if call.Block.Index < a.Value.Block.Index {
					if vouched = true; !slices.Contains(delegates, a.Value) {
						helpers = append(helpers, call.Source())
					}
				}
			}
			if !vouched {
				suspects = append(suspects, a)
			}
		}
	}
	return suspects, helpers
}

// paired returns the limit that a pair of the outermost function puts on root.
func (s *solver) paired(f *frame, root *engine.Root) (bound, bool) {
	if f.caller != nil || f.access.Limited {
		return bound{}, false
	}
	for _, p := range pairs(f.Result) {
		if p.pointer == root {
			return bound{limit: limit{size: p.size(), holder: f, root: root, pair: &p}}, true
		}
	}
	return bound{}, false
}

// has reports whether v is one of the two.
func (p *pair) has(v *Variable) bool {
	return p != nil && v.frame.caller == nil && (v.Input == p.length || v.Input == p.pointer.Input)
}

// feeds reports whether v is one of the bytes between a parser's cursor and its end. A
// function that is given both is there to find out what those are, so no caller vouches for them.
func (p *pair) feeds(v *Variable) bool {
	return p != nil && p.pointer.Input.Base != nil && p.length.Val.Root != nil && p.unit == 1 &&
		v.frame.caller == nil && v.Kind == engine.Entry && v.Input.Base == p.pointer
}
