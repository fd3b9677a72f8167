// Package probe puts a question about two pointers into the text of a C file, and
// finds it again in the IR.
//
// SSA form forgets variables: a copy leaves no trace, and a pointer that is not
// used again is gone. So the two expressions become the arguments of a call that
// has no effect, and the front end resolves their names, macros and types as it
// does any others.
package probe

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"dspcheck/internal/ir"
)

// marker is the format string that tells a probe from the program's own calls.
const marker = "dspcheck: alias query"

// Split returns the two expressions in a text such as "p, s->q".
func Split(text string) (pair [2]string, err error) {
	var parts []string
	depth, start := 0, 0
	toks := scan(text)
	for i, t := range toks {
		switch t.text {
		case "(", "[":
			depth++
		case ")", "]":
			depth--
		case ",":
			if depth == 0 {
				parts, start = append(parts, spell(text, toks[start:i])), i+1
			}
		}
		if depth < 0 || strings.ContainsAny(t.text[:1], ";{}#") {
			return pair, fmt.Errorf("unexpected %s in %q", t.text, text)
		}
		if t.assigns() {
			return pair, fmt.Errorf("%q changes a variable", text)
		}
	}
	parts = append(parts, spell(text, toks[start:]))
	if depth > 0 || len(parts) != 2 || slices.Contains(parts, "") {
		return pair, fmt.Errorf("%q is not two pointers with a comma between them", text)
	}
	return [2]string(parts), nil
}

// spell returns the text of some tokens on one line and without comments.
func spell(text string, toks []token) string {
	var b strings.Builder
	for i, t := range toks {
		if i > 0 && toks[i-1].end() < t.offset {
			b.WriteByte(' ')
		}
		b.WriteString(text[t.offset:t.end()])
	}
	return b.String()
}

// Insert returns source with a probe of the pair before the statement that is on
// the line. A line with no code stands for the next statement or the end of its block.
func Insert(source string, line int, pair [2]string) (string, error) {
	at, ok := locate(scan(source), line)
	if !ok || line < 1 {
		return "", errors.New("the line is not in the body of a function")
	}
	call := fmt.Sprintf(" __builtin_printf(%q, (%s), (%s))", marker, pair[0], pair[1])
	if at.sole {
		// The statement must stay the whole body, and keep any else that follows.
		call = " if (" + call + ", 0) {} else "
	} else {
		call += "; "
	}
	if at.directive {
		call += "\n"
	}
	return source[:at.offset] + call + source[at.offset:], nil
}

// Find returns the probes in f. There are several if a block was copied, or if
// the function in question was inlined.
func Find(f *ir.Func) []*ir.Value {
	var found []*ir.Value
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if v.Op == ir.Data && len(v.Args) == 3 && isMarker(v.Args[0]) {
				found = append(found, v)
			}
		}
	}
	return found
}

// Operands returns the two values that a probe asks about.
func Operands(probe *ir.Value) [2]*ir.Value { return [2]*ir.Value(probe.Args[1:]) }

func isMarker(v *ir.Value) bool {
	for v.Op == ir.Convert {
		v = v.Args[0]
	}
	return v.Op == ir.Addr && v.Object.Storage == ir.Literal && v.Object.Init != nil &&
		strings.TrimRight(string(v.Object.Init.Bytes), "\x00") == marker
}
