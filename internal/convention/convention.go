// Package convention tells from the names of folders and files what part they
// play in a repository. With no build to ask, that is all there is to tell the
// product from its tests and examples.
package convention

import (
	"path/filepath"
	"strings"
	"unicode"
)

// A Role is a set of parts that a path plays. The product has none.
type Role uint8

// The roles.
const (
	Test    Role = 1 << iota
	Stub         // stands in for a part of the product in a test
	Example      // one of several programs that use the product

	Testing = Test | Stub
)

var roles = func() map[string]Role {
	m := map[string]Role{}
	for role, words := range map[Role]string{
		Test:    "test tests testing unittest unittests utest testsuite fuzz fuzzer fuzzing",
		Stub:    "stub stubs mock mocks fake fakes",
		Example: "example examples demo demos sample samples template templates",
	} {
		for word := range strings.FieldsSeq(words) {
			m[word] = role
		}
	}
	return m
}()

// Of returns the roles of the folders that lead from the folder base to path,
// and of path's own name. What the two share says nothing about either.
func Of(base, path string) (r Role) {
	rel, err := filepath.Rel(base, path)
	if err != nil {
		return 0
	}
	for word := range strings.FieldsFuncSeq(strings.ToLower(rel), func(c rune) bool { return !unicode.IsLetter(c) }) {
		r |= roles[word]
	}
	return r
}

// Is reports whether r has one of the given roles.
func (r Role) Is(one Role) bool { return r&one != 0 }
