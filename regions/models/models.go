// Package models holds what dspcheck knows about library functions, as designs
// in files that are embedded in the binary.
//
// A pack is a design file with two additions. The types in an entry's heading
// count: they say which calls the model fits, and they stand in for a header that
// is missing. And a name may hold alternatives, so one entry serves a family:
//
//	void arm_<add|sub>_<T=f32|q15>(const $T *a, const $T *b, $T *dst, u32 n) { ... }
//
// Only the names are read at the first look-up. An entry is parsed when a
// function of its name is first met.
package models

import (
	"embed"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"sync"

	"dspcheck/regions/design"
)

//go:embed *.design
var files embed.FS

// Declarations is C for the types that models need of a library whose header is missing.
//
//go:embed declarations.h
var Declarations string

// A Pack is the models of one library.
type Pack struct {
	Name  string
	Title string   // the library and its version
	Names []string // of its functions and constants, sorted
}

// Standard reports whether the pack is the C library, whose names a program may not give another meaning.
func (p *Pack) Standard() bool { return p.Name == "libc" }

// A Model is the design of one library function, or the content of one of its constants.
type Model struct {
	Pack *Pack
	Name string

	template string
	bindings []string // each variable of the template, and then its value
	once     sync.Once
	entry    design.Entry
}

// Text returns the model as an entry of a design file.
func (m *Model) Text() string {
	start, end := nameIn(m.template)
	return strings.NewReplacer(m.bindings...).Replace(m.template[:start] + m.Name + m.template[end:])
}

// Entry returns the parsed model. Its positions name no file.
func (m *Model) Entry() *design.Entry {
	m.once.Do(func() { m.entry = design.ParseFile("", m.Text()).Entries[0] })
	return &m.entry
}

// Lookup returns the models of a name. If there are several, the first that fits applies.
func Lookup(name string) []*Model { return index().byName[name] }

// Packs returns all packs, sorted by name.
func Packs() []*Pack { return index().packs }

type catalogue struct {
	packs  []*Pack
	byName map[string][]*Model
}

var index = sync.OnceValue(func() *catalogue {
	c := &catalogue{byName: map[string][]*Model{}}
	entries, _ := fs.ReadDir(files, ".") // embedded files can always be read
	for _, e := range entries {
		text, _ := files.ReadFile(e.Name())
		c.add(strings.TrimSuffix(e.Name(), ".design"), string(text))
	}
	return c
})

// add indexes a pack. Its first line is its title, and an entry ends with the first line that ends in a brace.
func (c *catalogue) add(name, text string) {
	title, text, _ := strings.Cut(text, "\n")
	p := &Pack{Name: name, Title: strings.TrimPrefix(title, "// ")}
	for template := range strings.SplitAfterSeq(text, "}\n") {
		for strings.HasPrefix(template, "//") || strings.HasPrefix(template, "\n") {
			_, template, _ = strings.Cut(template, "\n")
		}
		if template == "" {
			continue
		}
		start, end := nameIn(template)
		expand("", template[start:end], nil, func(name string, bindings []string) {
			c.byName[name] = append(c.byName[name], &Model{Pack: p, Name: name, template: template, bindings: bindings})
			p.Names = append(p.Names, name)
		})
	}
	slices.Sort(p.Names)
	p.Names = slices.Compact(p.Names)
	c.packs = append(c.packs, p)
}

// nameIn returns where the name of an entry stands. Its alternatives may take several lines.
func nameIn(template string) (start, end int) {
	end = len(strings.TrimRight(template[:strings.IndexAny(template, "({")], " "))
	first := end
	if open := strings.IndexByte(template[:end], '<'); open >= 0 {
		first = open
	}
	return strings.LastIndexAny(template[:first], " *") + 1, end
}

// expand yields each name that starts with prefix and goes on as pattern says.
func expand(prefix, pattern string, bindings []string, yield func(name string, bindings []string)) {
	plain, rest, found := strings.Cut(pattern, "<")
	if !found {
		yield(prefix+plain, bindings)
		return
	}
	choices, rest, _ := strings.Cut(rest, ">")
	variable, named, binds := strings.Cut(choices, "=")
	if binds {
		choices = named
	}
	for choice := range strings.SplitSeq(choices, "|") {
		choice = strings.TrimSpace(choice)
		more := bindings
		if binds {
			more = append(slices.Clip(bindings), "$"+variable, choice)
		}
		expand(prefix+plain+choice, rest, more, yield)
	}
}

// LibraryName matches the macros and enumerators of a library in the text of a
// model. Only those are expanded, so the program's macros cannot rename a parameter.
var LibraryName = regexp.MustCompile(`\b[A-Z][A-Z0-9]+_[A-Z0-9_]+\b`)
