// Package frontend turns a C file into IR, with no compiler and, if need be, no flags.
//
// A unit passes through four stages. Package pp preprocesses it, keeping each
// token's place. Package mend drops the declarations that it does not reach and
// rewrites the rest as C that cc/v4 accepts. cc/v4 parses and checks that, and
// whatever it still objects to goes back to mend. Package lower makes the IR.
//
// This package finds and shares the files, drives the stages, and records what
// the result depends on.
package frontend

import (
	"context"
	"sync"

	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/source"
)

// A Loader loads translation units. It is safe for concurrent use. It reads
// each header once, so it does not see changes that are made while it lives.
type Loader struct {
	root         string
	byName       map[string][]string // Options.Headers, by lower-case file name
	files        files
	predefined   memo[platform, *pp.File]
	commandLines memo[string, *pp.File]

	mu   sync.Mutex
	idle []*workspace
}

// New returns a Loader.
func New(opts Options) *Loader {
	return &Loader{root: opts.Root, byName: indexByName(opts.Headers)}
}

// Forget frees the headers that l has read. No other call may be under way.
func (l *Loader) Forget() { *l = Loader{root: l.root, byName: l.byName} }

// borrow returns a workspace, and the function that gives it back.
func (l *Loader) borrow() (w *workspace, release func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if n := len(l.idle) - 1; n >= 0 {
		w, l.idle = l.idle[n], l.idle[:n]
	} else {
		w = new(workspace)
	}
	return w, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.idle = append(l.idle, w)
	}
}

// Load loads the file at path. An error means that it could not be analysed at all.
func (l *Loader) Load(ctx context.Context, path string, cfg Config) (*Result, error) {
	w, release := l.borrow()
	defer release()
	return l.newUnit(w, path, &cfg).load(ctx)
}

func (l *Loader) newUnit(w *workspace, path string, cfg *Config) *unit {
	return &unit{workspace: w, search: l.newSearch(path, cfg), cfg: cfg, found: map[Lookup]string{}, read: map[string]bool{}}
}

// Fresh reports whether loading path with cfg would use the same inputs again.
func (l *Loader) Fresh(path string, cfg Config, in Inputs) bool {
	if len(in.Files) == 0 || in.Files[0].Path != path {
		return false
	}
	if hash, err := source.HashFile(path); err != nil || hash != in.Files[0].Hash {
		return false
	}
	for _, want := range in.Files[1:] {
		if f := l.files.read(want.Path); f.err != nil || f.hash != want.Hash {
			return false
		}
	}
	s := l.newSearch(path, &cfg)
	for _, lookup := range in.Lookups {
		if s.find(lookup) != lookup.Found {
			return false
		}
	}
	return true
}
