package frontend

import (
	"context"

	"dspcheck/internal/frontend/syntax"
	"dspcheck/internal/source"
)

// Syntax returns the trees of the functions that a unit defines in the files that want selects.
func (l *Loader) Syntax(ctx context.Context, path string, cfg Config, want func(path string) bool) ([]*syntax.Func, error) {
	w, release := l.borrow()
	defer release()
	u := l.newUnit(w, path, &cfg)
	if err := u.parse(ctx); err != nil {
		return nil, err
	}
	defer func() { u.mend.AST = nil }()
	signed := func(name string, size int) *syntax.Type {
		return &syntax.Type{Class: syntax.Integer, Name: name, Signed: true, Size: int64(size)}
	}
	t := &u.platform.target
	in := &syntax.Input{
		AST: u.mend.AST, Files: map[string]*source.File{}, Pos: u.mend.Pos, Index: u.mend.Index, Guessed: u.mend.Guessed,
		Model: syntax.Model{
			Int: signed("int", t.Int), Long: signed("long", t.Long), LongLong: signed("long long", t.LongLong),
			PointerBits: 8 * t.Pointer, C90: u.platform.standard.Version < 199901,
		},
	}
	for _, f := range u.pp.Files {
		in.Files[f.Path] = f.File
	}
	return syntax.Funcs(in, want), nil
}
