package design

import (
	"slices"

	"dspcheck/internal/ir"
)

var keywords = []string{"reads", "writes", "requires", "ensures", "separate", "context"}

// softKeywords start a clause too, but are also common as names and in prose.
var softKeywords = []string{"receives", "later", "untrusted", "entry"}

const aKeyword = "reads, writes, requires, ensures, separate or context"

// startsClause reports whether the tokens begin with a clause. One that starts
// with a soft keyword counts only if its first line parses.
func (r run) startsClause() bool {
	first := r.at(0)
	if !slices.Contains(softKeywords, first.text) {
		return slices.Contains(keywords, first.text)
	}
	end := slices.IndexFunc(r.toks, func(t token) bool { return t.text == ";" || t.pos.Line > first.pos.Line })
	if end >= 0 {
		r = r.take(end)
	}
	return try(func() { new(Spec).addClause(r) }) == nil
}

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
		case i > 0 && r.toks[i-1].pos.Line < t.pos.Line && (run{r.src, r.toks[i:], r.end}).startsClause():
			if before := r.toks[i-1]; before.endsOperand() && before.text != "and" && before.text != "later" {
				return i
			}
		}
	}
	return len(r.toks)
}

func (s *Spec) addClause(r run) {
	if first := r.at(0).text; !slices.Contains(keywords, first) && !slices.Contains(softKeywords, first) {
		r.expected(aKeyword)
	}
	switch keyword := r.next(); keyword.text {
	case "reads", "writes", "receives":
		s.addRegions(keyword.text, r, false)
	case "later":
		if !r.is("reads") && !r.is("writes") && !r.is("receives") {
			r.expected("reads, writes or receives")
		}
		verb := r.next().text
		s.addRegions(verb, r, true)
	case "untrusted":
		for _, item := range r.split(",") {
			if len(item.toks) > 1 && item.toks[0].isName() && item.toks[1].isName() {
				item.next()
				item.expected(`"," or ";"`)
			}
			s.Untrusted = append(s.Untrusted, item.text("an integer or a pointer"))
		}
	case "entry":
		kind := slices.Index(ir.EntryNames, r.at(0).text)
		if kind <= 0 || r.empty() {
			r.expected("interrupt, task, init or callback")
		}
		r.next()
		r.finish(`";"`)
		s.Entry = ir.EntryKind(kind)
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

// addRegions parses what follows reads, writes or receives.
func (s *Spec) addRegions(verb string, r run, late bool) {
	kind := Region{Write: verb != "reads", Received: verb == "receives", Late: late}
	if r.is("and") && (r.at(1).text == "writes" || r.at(1).text == "reads") {
		r.take(2)
		kind.Write = true
	}
	for _, item := range r.split(",") {
		if kind.Received && !late && len(item.toks) == 1 && item.is("result") {
			s.ReceivesResult = true
			continue
		}
		s.Regions = append(s.Regions, region(item, kind))
	}
}

func texts(r run, what string) []Text {
	var list []Text
	for _, item := range r.split(",") {
		list = append(list, item.text(what))
	}
	return list
}

// region parses one region, whose flags so far are those of reg.
func region(r run, reg Region) Region {
	if reg.Partial = r.is("at") && r.at(1).text == "most"; reg.Partial {
		r.take(2)
	}
	if reg.IsString = r.is("string") && len(r.toks) > 1 && r.at(1).isName(); reg.IsString {
		r.next()
	}
	reg.Text = r.text("a region")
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
	case reg.IsString && !reg.Write, r.accept("*"):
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
