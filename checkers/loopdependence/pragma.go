package loopdependence

import (
	"regexp"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/regions/depend"
)

// A promise is what one pragma says of its loop.
type promise struct {
	analysis.Pragma
	name string // such as "omp simd"

	count *depend.Count // nil for a promise about dependences

	depend.Limits
	threads    bool // the iterations run on different threads
	reductions bool // scalars may accumulate without being named
	collapse   int  // the depth of the nest that it covers

	unreadable bool // an argument that matters is not a constant
}

// A clause is a word of a pragma, with what stands in the parentheses after it.
type clause struct{ word, args string }

var wordPattern = regexp.MustCompile(`^[\s,;]*(\w+)\s*`)

func clauses(text string) []clause {
	var list []clause
	for {
		m := wordPattern.FindStringSubmatch(text)
		if m == nil {
			return list
		}
		c := clause{word: m[1]}
		if text = text[len(m[0]):]; strings.HasPrefix(text, "(") {
			c.args, text = cutOutside(text[1:], ')')
		}
		list = append(list, c)
	}
}

// cutOutside cuts text at the first sep that is in no brackets.
func cutOutside(text string, sep byte) (before, after string) {
	depth := 0
	for i := range len(text) {
		switch c := text[i]; {
		case c == sep && depth == 0:
			return strings.TrimSpace(text[:i]), text[i+1:]
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		}
	}
	return strings.TrimSpace(text), ""
}

// parse returns what a pragma promises, or nil if that is nothing.
func parse(pragma analysis.Pragma) *promise {
	p := &promise{Pragma: pragma, collapse: 1}
	list := clauses(pragma.Text)
	if len(list) == 0 {
		return nil
	}
	first := list[0]
	switch p.name = first.word; {
	case first.word == "omp":
		return p.openMP(list[1:])
	case first.word == "GCC" && slices.Contains(list, clause{word: "ivdep"}):
		p.name, p.Lockstep, p.MemoryOnly = "GCC ivdep", true, true
	case first.word == "clang" && slices.ContainsFunc(list, func(c clause) bool { return c.args == "assume_safety" }):
		p.name, p.MemoryOnly = "assume_safety", true
	case first.word == "no_alias":
		p.MemoryOnly = true
	case first.word == "vector_for":
		p.Lanes, p.reductions = p.number(first.args), true
	case first.word == "MUST_ITERATE", first.word == "loop_count":
		least, rest := cutOutside(first.args, ',')
		most, rest := cutOutside(rest, ',')
		p.count = &depend.Count{Min: p.number(least), Max: p.number(most), Multiple: p.number(rest)}
	default:
		return nil
	}
	return p
}

func (p *promise) openMP(list []clause) *promise {
	has := func(word string) bool {
		return slices.ContainsFunc(list, func(c clause) bool { return c.word == word })
	}
	switch {
	case has("parallel") && has("for"):
		p.name, p.threads = "omp parallel for", true
	case has("simd") && !has("declare"):
		p.name, p.Lockstep = "omp simd", true
	default:
		return nil
	}
	for _, c := range list {
		switch c.word {
		case "safelen":
			if !p.threads {
				p.Lanes = p.number(c.args)
			}
		case "collapse":
			p.collapse = int(p.number(c.args))
		case "order":
			p.Lockstep = false
		case "default":
			if strings.HasSuffix(c.args, "private") {
				p.Private = append(p.Private, p.Outer...)
			}
		case "linear":
			names, _ := cutOutside(c.args, ':')
			p.privatise(names)
		case "private", "firstprivate", "lastprivate", "reduction":
			// What stands before a colon is an operator or a modifier.
			names, after := cutOutside(c.args, ':')
			if after != "" {
				names = after
			}
			p.privatise(names)
		}
	}
	return p
}

func (p *promise) privatise(list string) {
	for list != "" {
		var item string
		item, list = cutOutside(list, ',')
		name, _, section := strings.Cut(item, "[")
		name = strings.TrimSpace(name)
		if p.Private = append(p.Private, name); section {
			p.Private = append(p.Private, name+"[]")
		}
	}
}

// number evaluates an argument. A blank one is zero.
func (p *promise) number(text string) int64 {
	if text = strings.TrimSpace(text); text == "" {
		return 0
	}
	n, ok := depend.Constant(text)
	p.unreadable = p.unreadable || !ok
	return n
}
