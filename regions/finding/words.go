package finding

import (
	"strings"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions/internal/describe"
)

// Count returns "1 element" or "3 elements".
func Count(n int64, unit string) string { return describe.Count(n, unit) }

// Verb returns "reads" or "writes".
func Verb(write bool) string { return describe.Verb(write) }

// Noun returns "read" or "write".
func Noun(write bool) string { return describe.Noun(write) }

// Expr returns x as compactly as a design would have it.
func Expr(x cr.Expr) string { return describe.Expr(x) }

// quote returns the source of a span on one line, cut short if it is long.
func quote(pass *analysis.Pass, pos analysis.Pos) string {
	const maxLength = 60
	text := []rune(strings.Join(strings.Fields(pass.Source(pos)), " "))
	if len(text) > maxLength {
		return string(text[:maxLength-3]) + "..."
	}
	return string(text)
}

// Object returns what an object is called.
func Object(o *analysis.Object) string { return describe.Object(o) }

// Readable reports whether expressions are plain enough for a message of one line.
func Readable(exprs ...cr.Expr) bool {
	const maxSize = 14
	choice := func(x *cr.Sym) bool { return x.Kind() == cr.KindIf }
	size := 0
	for _, x := range exprs {
		if size += x.Size(); x.Find(choice) != nil {
			return false
		}
	}
	return size <= maxSize
}
