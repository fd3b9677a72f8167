package design

import (
	"slices"

	"dspcheck/internal/ir"
)

var keywords = []string{"reads", "writes", "requires", "ensures", "separate", "context"}

const aKeyword = "reads, writes, requires, ensures, separate or context"

// addClauses parses clauses. An error in one does not hide those in the others.
func (s *Spec) addClauses(r run) {
	for !r.empty() {
		clause := r.take(r.clauseLength())
		r.accept(";")
		if clause.empty() {
			continue
		}
		if err := try(func() { s.addClause(clause) }); err != nil {
			s.Errors = append(s.Errors, ir.DesignError(*err))
		}
	}
}

// clauseLength measures the next clause. It ends at a semicolon, with its
// braces, or before a keyword that starts a line and cannot be an operand.
func (r *run) clauseLength() int {
	braces := 0
	for i, t := range r.toks {
		switch {
		case t.text == "{":
			braces++
		case t.text == "}" && braces == 1:
			return i + 1
		case braces > 0:
		case t.text == ";":
			return i
		case i > 0 && slices.Contains(keywords, t.text):
			if before := r.toks[i-1]; before.pos.Line < t.pos.Line && before.endsOperand() && before.text != "and" {
				return i
			}
		}
	}
	return len(r.toks)
}

func (s *Spec) addClause(r run) {
	if !slices.Contains(keywords, r.at(0).text) {
		r.expected(aKeyword)
	}
	switch keyword := r.next(); keyword.text {
	case "reads", "writes":
		write := keyword.text == "writes"
		if r.is("and") && (r.at(1).text == "writes" || r.at(1).text == "reads") {
			r.take(2)
			write = true
		}
		for _, item := range r.split(",") {
			s.Regions = append(s.Regions, region(item, write))
		}
	case "requires":
		s.Requires = append(s.Requires, texts(r, "a condition")...)
	case "ensures":
		s.Ensures = append(s.Ensures, texts(r, "a condition")...)
	case "separate":
		list := texts(r, "a pointer")
		if len(list) < 2 {
			panic(Errorf(keyword.pos, "separate needs at least two pointers"))
		}
		s.Separate = append(s.Separate, list)
	case "context":
		s.Contexts = append(s.Contexts, context(r.enclosed("{", "}"), keyword.pos))
	}
}

func texts(r run, what string) []Text {
	var list []Text
	for _, item := range r.split(",") {
		list = append(list, item.text(what))
	}
	return list
}

func region(r run, write bool) Region {
	reg := Region{Text: r.text("a region"), Write: write}
	if r.is("[") {
		ends := r.enclosed("[", "]")
		first := ends.take(ends.find(","))
		ends.expect(",")
		reg.First, reg.Last = first.text("a pointer"), ends.text("a pointer")
		r.finish(`"," or ";"`)
		return reg
	}
	open := r.bounds()
	switch {
	case open < len(r.toks):
		base := r.take(open)
		bounds := r.enclosed("[", "]")
		first := bounds.take(bounds.find(".."))
		reg.Base, reg.First = base.text("a pointer"), first.text("an index")
		if reg.Last = reg.First; bounds.accept("..") {
			reg.Last = bounds.text("an index")
		}
		r.finish(`"," or ";"`)
	case r.accept("*"):
		reg.Base = r.text("a pointer")
	default:
		panic(Errorf(reg.Pos, "expected a region such as p[0..n-1], found %.40q", reg.Text))
	}
	return reg
}

// bounds returns the index of the bracket that opens a region's bounds: the first
// that holds a range or is not closed, or else one that is closed at the very end.
// If there is none, it returns the number of tokens.
func (r *run) bounds() int {
	depth, open := 0, len(r.toks)
	for i, t := range r.toks {
		switch {
		case depth == 0 && t.text == "[":
			open = i
		case depth == 0:
			open = len(r.toks)
		case depth == 1 && t.text == ".." && open < i:
			return open
		}
		depth += t.nesting()
	}
	return open
}

func context(r run, pos ir.Pos) Context {
	c := Context{Pos: pos}
	for _, section := range r.split(";") {
		if section.empty() {
			continue
		}
		var input, output bool
		for more := true; more; more = section.accept(",") {
			if !section.is("input") && !section.is("output") {
				section.expected("input or output")
			}
			word := section.next().text
			input, output = input || word == "input", output || word == "output"
		}
		section.expect(":")
		for _, item := range section.split(",") {
			e := edge(item)
			if input {
				c.Input = append(c.Input, e)
			}
			if output {
				c.Output = append(c.Output, e)
			}
		}
	}
	return c
}

// edge splits at the last arrow, since the pointer may have arrows of its own.
func edge(r run) Edge {
	arrow := len(r.toks)
	for i, t := range r.toks {
		if t.text == "->" {
			arrow = i
		}
	}
	pointer := r.take(arrow)
	e := Edge{Pointer: pointer.text("a pointer")}
	r.expect("->")
	if e.Name = r.name("an object").text; r.accept(":") {
		e.Func, e.Name = e.Name, r.name("an object").text
	}
	r.finish(`"," or ";"`)
	return e
}
