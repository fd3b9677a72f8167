package driver

import (
	"context"
	"fmt"
	"slices"

	"dspcheck/internal/frontend/syntax"
)

// EachSyntax calls visit, concurrently, with the tree of each function in the
// user's files, as each selected unit sees it. It must come before Analyse.
func (w *Workspace) EachSyntax(ctx context.Context, visit func(*syntax.Func)) {
	selected := slices.DeleteFunc(w.loaded(), func(u *unit) bool { return !u.Selected })
	w.each(ctx, "rewriting", selected, func(ctx context.Context, u *unit) {
		defer func() {
			if v := recover(); v != nil {
				u.Err = fmt.Errorf("internal error: %v", v)
			}
		}()
		var funcs []*syntax.Func
		funcs, u.Err = w.loader.Syntax(ctx, u.File, u.Config, w.Owns)
		for _, fn := range funcs {
			visit(fn)
		}
	})
}
