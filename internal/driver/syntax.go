package driver

import (
	"context"
	"fmt"
	"slices"

	"dspcheck/internal/frontend"
	"dspcheck/internal/frontend/syntax"
)

// EachSyntax calls visit, concurrently, with the tree of each function in the
// user's files, as each selected unit sees it. If there are texts, they stand in
// for their files, and no others are visited. It must come before Analyse.
func (w *Workspace) EachSyntax(ctx context.Context, texts map[string]string, visit func(*syntax.Func)) {
	want := func(path string) bool {
		_, given := texts[path]
		return given || len(texts) == 0 && w.Owns(path)
	}
	selected := slices.DeleteFunc(w.loaded(), func(u *unit) bool {
		return !u.Selected || !slices.ContainsFunc(u.index.Inputs.Files, func(f frontend.FileHash) bool { return want(f.Path) })
	})
	w.each(ctx, "rewriting", selected, func(ctx context.Context, u *unit) {
		defer func() {
			if v := recover(); v != nil {
				u.Err = fmt.Errorf("internal error: %v", v)
			}
		}()
		var funcs []*syntax.Func
		cfg := u.Config
		cfg.Overlay = texts
		funcs, u.Err = w.loader.Syntax(ctx, u.File, cfg, want)
		for _, fn := range funcs {
			visit(fn)
		}
	})
}
