package finding

import (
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

// Object returns what an object is called.
func Object(o *analysis.Object) string { return describe.Object(o) }

// Readable reports whether expressions are plain enough for a message of one line.
func Readable(exprs ...cr.Expr) bool {
	const maxSize = 8
	choice := func(x *cr.Sym) bool { _, _, _, ok := x.Branches(); return ok }
	size := 0
	for _, x := range exprs {
		if size += x.Size(); x.Find(choice) != nil {
			return false
		}
	}
	return size <= maxSize
}
