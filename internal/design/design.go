// Package design parses the language of designs. It knows no C: names, types
// and macros are resolved by the lowering.
package design

import (
	"regexp"

	"dspcheck/internal/ir"
)

// A File is a parsed design file.
type File struct {
	Entries []Entry
	Errors  []ir.DesignError // those that belong to no entry
}

// An Entry is the design of one function in a file.
type Entry struct {
	Name string
	Pos  ir.Pos
	Body Text
}

// A Text is a piece of source and the place where it starts.
type Text struct {
	Pos ir.Pos
	Src string
}

// ParseFile splits the UTF-8 text of a design file into entries.
func ParseFile(path, src string) *File { return &File{} }

var (
	marker     = regexp.MustCompile(`(?m)^[\s/*!<]*dspcheck\s*:\s*(\w*)`)
	identifier = regexp.MustCompile(`[A-Za-z_]\w*`)
)

// IsComment reports whether a comment, with its delimiters, holds a design.
func IsComment(text string) bool {
	for _, m := range marker.FindAllStringSubmatch(text, -1) {
		if m[1] != "ignore" {
			return true
		}
	}
	return false
}

// Identifiers lists the names in the text of a design. Their declarations must
// reach the lowering; so must those named by the text with its macros expanded.
func Identifiers(text string) []string { return identifier.FindAllString(text, -1) }
