package probe

import (
	"regexp"
	"slices"
	"strings"
)

// A token is a word, literal or punctuator of text that was not preprocessed.
type token struct {
	text   string
	offset int
	line   int
}

func (t token) end() int { return t.offset + len(t.text) }

func (t token) assigns() bool {
	return t.text == "++" || t.text == "--" ||
		strings.HasSuffix(t.text, "=") && !slices.Contains([]string{"==", "!=", "<=", ">="}, t.text)
}

const (
	comment   = `//(?:\\\n|[^\n])*|/\*(?s:.*?)\*/`
	quoted    = `"(?:\\(?s:.)|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`
	directive = `#(?:` + comment + `|` + quoted + `|\\\n|[^\n])*`
)

var (
	lexeme      = regexp.MustCompile(comment + `|` + directive + `|` + quoted + `|\d(?:'?\w)*|[\pL\w$]+|\+\+|--|->|(?:<<|>>|[-+*/%&|^=!<>])=|[^\s\\]`)
	conditional = regexp.MustCompile(`^#\s*(if|el|endif)`)
)

// scan returns the tokens of a text, without comments. Of the directives, it
// keeps the conditional ones, as "#if", "#el" and "#endif".
func scan(text string) []token {
	var toks []token
	line, counted := 1, 0
	for _, m := range lexeme.FindAllStringIndex(text, -1) {
		word := text[m[0]:m[1]]
		line, counted = line+strings.Count(text[counted:m[0]], "\n"), m[0]
		if c := conditional.FindStringSubmatch(word); c != nil {
			toks = append(toks, token{"#" + c[1], m[0], line})
		} else if word[0] != '#' && !strings.HasPrefix(word, "//") && !strings.HasPrefix(word, "/*") {
			toks = append(toks, token{word, m[0], line})
		}
	}
	return toks
}

// A gap is a place where a statement can be put.
type gap struct {
	offset    int
	sole      bool // what follows is the body of an if, else or loop, without braces
	directive bool // what follows is a directive, which must start its line
}

// A bracket is the kind of an open bracket.
type bracket uint8

const (
	other     bracket = iota // of an expression, an initialiser or a type
	condition                // after if, for, while or switch
	block
)

// A cursor follows the statements of a file, token by token.
type cursor struct {
	open   []bracket
	prev   string
	starts bool // a statement may start at the next token
	sole   bool // as in gap
	// These describe the statement or declaration so far, outside its brackets.
	first       string
	words       int
	initialises bool
	pendingDo   []int // for each do that waits for its while, the brackets open there
}

func (c *cursor) inBlock() bool { return len(c.open) > 0 && c.open[len(c.open)-1] == block }

func (c *cursor) atTop() bool { return len(c.open) == 0 || c.inBlock() }

func (c *cursor) restart(sole bool) {
	c.starts, c.sole, c.first, c.words, c.initialises = true, sole, "", 0, false
}

// endsDo reports whether the token is the while of a do statement.
func (c *cursor) endsDo(text string) bool {
	n := len(c.pendingDo)
	return text == "while" && c.starts && !c.sole && n > 0 && c.pendingDo[n-1] == len(c.open)
}

// opensBlock reports whether a brace here starts statements. Besides the usual
// places, that is so after a function's heading and after a macro that heads a loop.
func (c *cursor) opensBlock() bool {
	return c.atTop() && (c.starts && (c.inBlock() || c.prev == ";") ||
		!c.initialises && c.first != "return" && c.first != "typedef" && (c.prev == ")" || c.inBlock() && c.words == 1 && !isTag(c.first)))
}

func isTag(word string) bool { return word == "struct" || word == "union" || word == "enum" }

func (c *cursor) step(text string) {
	if c.endsDo(text) {
		c.pendingDo, text = c.pendingDo[:len(c.pendingDo)-1], "until"
	}
	top, kind := c.atTop(), other
	if text == "{" && c.opensBlock() {
		kind = block
	} else if text == "(" && top && slices.Contains([]string{"if", "for", "while", "switch"}, c.prev) {
		kind = condition
	}
	if top {
		if c.words++; c.words == 1 {
			c.first = text
		}
	}
	c.starts, c.prev = false, text
	switch {
	case text == "(" || text == "[" || text == "{":
		if c.open = append(c.open, kind); kind == block {
			c.restart(false)
		}
	case (text == ")" || text == "]" || text == "}") && len(c.open) > 0:
		kind, c.open = c.open[len(c.open)-1], c.open[:len(c.open)-1]
		if kind != other {
			c.restart(kind == condition)
		}
	case !top:
	case text == ";", text == ":" && (c.first == "case" || c.words == 2):
		c.restart(false)
	case text == "do":
		c.pendingDo = append(slices.Clip(c.pendingDo), len(c.open))
		c.restart(true)
	case text == "else":
		c.restart(true)
	case text == "=":
		c.initialises = true
	}
}

// locate returns the gap before the statement that holds the first token at or
// after the line. A label, an else or a brace is passed over, since what runs on
// that line is what comes after it.
func locate(toks []token, line int) (at gap, ok bool) {
	var c cursor
	var branches []cursor // as it was at each open #if: the branches may open the same bracket
	for i, t := range toks {
		reached := t.line >= line
		if t.text[0] == '#' {
			switch n := len(branches); {
			case t.line > line && c.starts && !c.sole && c.inBlock():
				return gap{offset: t.offset, directive: true}, true
			case t.text == "#if":
				branches = append(branches, c)
				c.open = slices.Clone(c.open)
			case n > 0 && t.text == "#el":
				c = branches[n-1]
				c.open = slices.Clone(c.open)
			case n > 0:
				branches = branches[:n-1]
			}
			continue
		}
		passed := c.starts && c.inBlock() && leadsIn(toks[i:]) || t.text == "{" && c.opensBlock()
		if len(c.open) == 0 {
			ok = false
		} else if c.starts && c.inBlock() && !c.endsDo(t.text) {
			at, ok = gap{offset: t.offset, sole: c.sole}, !passed
		}
		if reached && !passed && (ok || len(c.open) == 0 && !opensBody(toks[i:])) {
			return at, ok
		}
		c.step(t.text)
	}
	return gap{}, false
}

// leadsIn reports whether the tokens start with something that only leads to a statement.
func leadsIn(toks []token) bool {
	switch toks[0].text {
	case "else", "case":
		return true
	case "}":
		return len(toks) > 1 && toks[1].text == "else" && toks[1].line == toks[0].line
	}
	return len(toks) > 1 && toks[1].text == ":"
}

// opensBody reports whether the tokens start in the heading of a function, on
// the line where its body opens.
func opensBody(toks []token) bool {
	for _, t := range toks {
		if t.text == "{" || t.text == ";" || t.text == "=" {
			return t.text == "{" && t.line == toks[0].line
		}
	}
	return false
}
