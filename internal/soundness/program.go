package soundness

import (
	"fmt"
	"os"
	"strings"
)

// A program is C text with two renderings: plain, for the analysis, and traced,
// for the harness. In its lines, «x» marks an lvalue that accesses an array and
// ‹f(x)› a call of memset or memmove. ${name} is text that the renderings spell
// differently.
type program struct {
	seed     uint64
	lines    []string
	element  element
	arrays   [numArrays]array
	designed bool    // the root has parameters and a design; otherwise it is main
	points   []point // the values of n and m to run with
	partial  bool    // the design allows other values too
	// calleeHasSizes says that a function besides the root names an array, and so
	// may have a defect of its own that no call from the root triggers.
	calleeHasSizes bool
}

type element struct {
	name string
	size int64
}

// A point is a choice of the parameters.
type point struct{ n, m int64 }

// The arrays of every program.
const (
	arrayA = iota
	arrayB
	arrayWork
	arrayTaps
	numArrays
)

var arrayNames = [numArrays]string{"a", "b", "work", "taps"}

type storage uint8

const (
	global storage = iota
	local
	heap
	variableLength
	parameter
	member
)

// An array has size elements, and the program's index 0 is its element origin.
type array struct {
	storage storage
	origin  int64
	size    formula
}

// A site is a marked access in the plain rendering.
type site struct {
	line, col, endCol int32
	operand           operand
}

// An operand tells apart the accesses of one library call.
type operand uint8

const (
	only operand = iota
	destination
	origin
)

func (p *program) root() string {
	if p.designed {
		return "process"
	}
	return "main"
}

// plain returns the program as a user would write it, and its sites by number.
func (p *program) plain() (string, []site) {
	var text strings.Builder
	var sites []site
	for i, line := range p.lines {
		start := text.Len()
		var open []int
		for _, r := range os.Expand(line, p.plainWord) {
			here := site{line: int32(i + 1), col: int32(text.Len()-start) + 1}
			switch r {
			case '«':
				open, sites = append(open, len(sites)), append(sites, here)
			case '‹':
				open, sites = append(open, len(sites)), append(sites, here, here)
			case '»':
				sites[open[len(open)-1]].endCol, open = here.col, open[:len(open)-1]
			case '›':
				for j, op := range [...]operand{destination, origin} {
					s := &sites[open[len(open)-1]+j]
					s.endCol, s.operand = here.col, op
				}
				open = open[:len(open)-1]
			default:
				text.WriteRune(r)
			}
		}
		text.WriteByte('\n')
	}
	return text.String(), sites
}

// arrayWord splits a word such as "declare:a". The verb of a bare name is empty.
func arrayWord(word string) (verb string, index int) {
	verb, name, found := strings.Cut(word, ":")
	if !found {
		verb, name = "", word
	}
	for i := range arrayNames {
		if arrayNames[i] == name {
			return verb, i
		}
	}
	panic("unknown word " + word)
}

func (p *program) plainWord(word string) string {
	switch word {
	case "tick", "reset":
		return ""
	case "sensor", "assert":
		return word
	case "root":
		if p.designed {
			return "int process(T *a, T *b, int n, int m)"
		}
		return "int main(void)"
	}
	verb, i := arrayWord(word)
	a, name := p.arrays[i], arrayNames[i]
	switch verb {
	case "declare":
		return a.declaration(name)
	case "wipe":
		return fmt.Sprintf("memset(%s, 0, sizeof %[1]s);", name)
	case "region":
		return fmt.Sprintf("%s[%d..%v]", name, -a.origin, a.size.plus(-a.origin-1))
	}
	if a.storage == member {
		name = "s->" + name
	}
	if a.origin == 0 || a.storage == parameter {
		return name
	}
	return fmt.Sprintf("(%s + %d)", name, a.origin)
}

func (a array) declaration(name string) string {
	switch a.storage {
	case global:
		return fmt.Sprintf("static T %s[%v];", name, a.size)
	case local:
		return fmt.Sprintf("T %s[%v] = { 0 };", name, a.size)
	case heap:
		return fmt.Sprintf("T *%s = calloc(%v, sizeof(T)); if (!%[1]s) return 0;", name, a.size)
	case variableLength:
		return fmt.Sprintf("T %s[%v]; memset(%[1]s, 0, sizeof %[1]s);", name, a.size)
	}
	return fmt.Sprintf("T %s[%v];", name, a.size)
}

// traced returns the program for the harness. It defines root(n, m).
func (p *program) traced() string {
	var text strings.Builder
	sites := 0
	for _, line := range p.lines {
		if strings.HasPrefix(line, "#include") {
			continue
		}
		for _, r := range os.Expand(line, p.tracedWord) {
			switch r {
			case '«':
				fmt.Fprintf(&text, "ACCESS(%d, ", sites)
				sites++
			case '‹':
				fmt.Fprintf(&text, "LIBRARY(%d, ", sites)
				sites += 2
			case '»', '›':
				text.WriteByte(')')
			default:
				text.WriteRune(r)
			}
		}
		text.WriteByte('\n')
	}
	return text.String()
}

func (p *program) tracedWord(word string) string {
	switch word {
	case "tick":
		return " tick();"
	case "reset":
		return " g = 0; memset(&shared, 0, sizeof shared);"
	case "sensor":
		return "next_datum()"
	case "assert":
		return "ASSERT"
	case "root":
		if p.designed {
			return "static int root(int n, int m)"
		}
		return "static int root(int unused_n, int unused_m)"
	}
	if verb, i := arrayWord(word); verb == "" {
		return fmt.Sprintf("((T *)ARRAY(%d))", i)
	}
	return ""
}
