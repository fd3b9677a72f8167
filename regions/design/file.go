package design

import (
	"slices"

	"dspcheck/internal/ir"
)

// A File is a parsed design file.
type File struct {
	Entries []Entry
	Errors  []ir.DesignError // all its syntax errors, those of its entries included
	byName  map[string][]Entry
}

// An Entry is the design of one function in a file.
type Entry struct {
	Name   string
	Pos    ir.Pos
	Params []string // the names in its parameter list; nil if it has no list
	Body   Text
	Spec   *Spec

	// These matter only in a model. A type is its words and stars.
	Result   []string
	Types    [][]string
	Variadic bool
}

// Lookup returns the entries for a function.
func (f *File) Lookup(name string) []Entry { return f.byName[name] }

// ParseFile parses the UTF-8 text of a design file.
func ParseFile(path, src string) *File {
	f := &File{byName: map[string][]Entry{}}
	r := newRun(Text{ir.Pos{File: path, Line: 1, Col: 1}, src})
	for !r.empty() {
		if r.accept(";") {
			continue
		}
		item := r.take(r.entryLength())
		e := Entry{Spec: &Spec{}}
		if err := try(func() { e.parse(item) }); err != nil {
			e.Spec.Errors = append(e.Spec.Errors, ir.DesignError(*err))
		}
		f.Errors = append(f.Errors, e.Spec.Errors...)
		if e.Name != "" {
			f.Entries, f.byName[e.Name] = append(f.Entries, e), append(f.byName[e.Name], e)
		}
	}
	return f
}

// entryLength measures the next entry. A brace that opens no context starts
// another entry, so a missing "}" costs only the entry that lacks it.
func (r *run) entryLength() int {
	depth := 0
	for i, t := range r.toks {
		switch {
		case t.text == "}" && depth <= 1:
			return i + 1
		case t.text == "{" && depth > 0 && r.toks[i-1].text != "context" && r.at(i+1).text != "input" && r.at(i+1).text != "output":
			return r.headerStart(i)
		case t.text == "{" || t.text == "}":
			depth += t.nesting()
		}
	}
	return len(r.toks)
}

// headerStart returns the index of the name of the entry whose brace is at i.
// It stops after an earlier brace, so it is never 0.
func (r *run) headerStart(i int) int {
	for depth := 0; r.toks[i-1].text != "{"; {
		i--
		if depth += r.toks[i].nesting(); depth == 0 && r.toks[i].text != "(" {
			break
		}
	}
	return i
}

func (e *Entry) parse(r run) {
	name := r.name("the name of a function")
	for !r.empty() && (r.at(0).isName() || r.is("*")) { // a result type may be copied from the prototype
		e.Result, name = append(e.Result, name.text), r.next()
	}
	if !name.isName() || !r.is("(") && !r.is("{") {
		r.expected(`a function's name and "{"`)
	}
	e.Name, e.Pos, e.Spec.Pos = name.text, name.pos, name.pos
	if r.is("(") {
		e.parseParameters(r.enclosed("(", ")"))
	}
	body := r.enclosed("{", "}")
	if !body.empty() {
		e.Body = body.text("")
	}
	e.Spec.addClauses(body)
}

func (e *Entry) parseParameters(r run) {
	e.Params = []string{}
	if r.empty() || len(r.toks) == 1 && r.is("void") {
		return
	}
	for _, p := range r.split(",") {
		if e.Variadic = p.is("..."); e.Variadic {
			continue
		}
		e.Params = append(e.Params, declaredName(p))
		var words []string
		for _, t := range p.toks[:len(p.toks)-1] {
			words = append(words, t.text)
		}
		e.Types = append(e.Types, words)
	}
}

// declaredName returns the last name before a declarator's first suffix.
func declaredName(r run) string {
	end := slices.IndexFunc(r.toks, func(t token) bool { return t.text == "[" || t.text == ")" })
	if end < 0 {
		end = len(r.toks)
	}
	for _, t := range slices.Backward(r.toks[:end]) {
		if t.isName() {
			return t.text
		}
	}
	r.expected("a parameter")
	return ""
}
