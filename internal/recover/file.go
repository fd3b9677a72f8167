package recover

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"sync"

	"dspcheck/internal/frontend/syntax"
	"dspcheck/internal/source"
)

// A file is a source file on its way through the rounds of rewriting.
type file struct {
	original, current *source.File
	data              []byte          // current, as it would be saved
	rounds            [][]source.Edit // each in the order of the text
	recovered         map[[2]string]bool
	refusals          []refusal // in current
	err               error

	funcs map[int][]*rewrite // of this round, by offset: one for each configuration
}

// maxRounds is far more than a nest of loops needs.
const maxRounds = 8

// Files are the source files with their rewrites, in the order of their paths.
type Files []*file

// Rewrite rewrites the files until nothing changes, since an inner loop in its
// new form may let an outer one be solved. That also parses all that it writes.
//
// Parse visits the tree of each function, concurrently. Given texts by path, it
// reads those in place of the files, and visits only their functions.
func Rewrite(parse func(texts map[string]string, visit func(*syntax.Func))) Files {
	var mu sync.Mutex
	files, texts := map[string]*file{}, map[string]string{}
	for round := 0; round == 0 || len(texts) > 0 && round < maxRounds; round++ {
		parse(texts, func(fn *syntax.Func) {
			r := rewriteFunc(fn)
			mu.Lock()
			defer mu.Unlock()
			f := files[fn.File.Path]
			if f == nil {
				f = &file{original: fn.File, current: fn.File, recovered: map[[2]string]bool{}, funcs: map[int][]*rewrite{}}
				files[fn.File.Path] = f
			}
			f.funcs[fn.Body.Start] = append(f.funcs[fn.Body.Start], r)
		})
		next := map[string]string{}
		for path, f := range files {
			if _, parsed := texts[path]; (parsed || round == 0) && f.advance() {
				next[path] = f.current.Text
			}
		}
		texts = next
	}
	return slices.SortedFunc(maps.Values(files), func(a, b *file) int { return cmp.Compare(a.original.Path, b.original.Path) })
}

// advance applies a round's rewrites, and reports whether there were any. A
// function that is built in several configurations changes only if they all agree.
func (f *file) advance() bool {
	defer clear(f.funcs)
	if len(f.funcs) == 0 {
		f.err = errors.New("internal error: the rewritten file could not be read")
		return false
	}
	var edits []source.Edit
	f.refusals = nil
	for _, at := range slices.Sorted(maps.Keys(f.funcs)) {
		list := f.funcs[at]
		if slices.ContainsFunc(list, func(r *rewrite) bool { return !slices.Equal(r.edits, list[0].edits) }) {
			f.refusals = append(f.refusals, refusal{at, list[0].name, "its configurations need different rewrites"})
			continue
		}
		edits = append(edits, list[0].edits...)
		for _, r := range list {
			f.refusals = append(f.refusals, r.refusals...)
			for _, pointer := range r.recovered {
				f.recovered[[2]string{r.name, pointer}] = true
			}
		}
	}
	slices.SortFunc(f.refusals, func(a, b refusal) int {
		return cmp.Or(cmp.Compare(a.offset, b.offset), cmp.Compare(a.pointer, b.pointer), cmp.Compare(a.reason, b.reason))
	})
	if f.refusals = slices.Compact(f.refusals); len(edits) == 0 {
		return false
	}
	if f.data, f.err = f.current.Apply(edits); f.err != nil {
		return false
	}
	f.current, f.rounds = source.Decode(f.data), append(f.rounds, edits)
	return true
}

// originalOffset returns where an offset of the current text was before any edit.
func (f *file) originalOffset(offset int) int {
	for _, edits := range slices.Backward(f.rounds) {
		for _, e := range edits {
			if offset >= e.Start+len(e.New) {
				offset += e.End - e.Start - len(e.New)
			} else {
				offset = min(offset, e.Start)
				break
			}
		}
	}
	return offset
}
