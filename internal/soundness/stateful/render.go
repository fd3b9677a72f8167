package stateful

import (
	"fmt"
	"regexp"
	"strings"
)

var (
	variableUse = regexp.MustCompile(`\$(\w)`)
	elementUse  = regexp.MustCompile(`«(\w):([^»]*)»`)
)

// A site is an access. They are numbered in the order of the module's statements.
type site struct {
	line  int32
	array string
}

// plain returns the module as a user would write it, with arrays of the given sizes.
func (m *module) plain(sizes map[string]int64) (string, []site) {
	lines := []string{"#include <stdint.h>", "extern volatile uint8_t DR;", "void pause(void), attach(void (*)(uint8_t));", "int sum;"}
	say := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	storage, qualifier := "static ", map[bool]string{true: "volatile "}[m.volatile]
	if m.layout != statics {
		storage = ""
		say("struct state {")
	}
	for _, v := range m.variables {
		say("%s%s%s %s%s;", storage, qualifier, v.typ, v.name, map[bool]string{true: fmt.Sprint(" = ", v.start)}[v.start != 0])
	}
	for _, name := range arrayNames {
		say("%suint8_t %s[%d];", storage, name, sizes[name])
	}
	if m.layout != statics {
		say("int end; };")
	}
	if m.layout == record || m.layout == pointed {
		say("static struct state state;")
	}
	prefix := [...]string{statics: "", record: "state.", pointed: "s->", instances: "s->"}[m.layout]
	var sites []site
	for _, f := range m.functions {
		if m.layout == pointed {
			say("static void do_%s(struct state *s, uint8_t c) { int t;", f.name)
		} else {
			say("%s { int t;", m.heading(f))
		}
		for _, s := range f.statements {
			if use := elementUse.FindStringSubmatch(s); use != nil {
				sites = append(sites, site{int32(len(lines) + 1), use[1]})
			}
			say("    %s", variableUse.ReplaceAllString(elementUse.ReplaceAllString(s, prefix+"$1[$2]"), prefix+"$1"))
		}
		if say("}"); m.layout == pointed {
			say("%s { do_%s(&state, %s); }", m.heading(f), f.name, map[bool]string{true: "c", false: "0"}[f.takesByte()])
		}
	}
	return strings.Join(append(lines, m.start()), "\n") + "\n", sites
}

func (f function) takesByte() bool { return f.role == public || f.role == callback }

func (m *module) heading(f function) string {
	var params []string
	if m.layout == instances {
		params = append(params, "struct state *s")
	}
	if f.takesByte() {
		params = append(params, "uint8_t c")
	}
	if params == nil {
		params = append(params, "void")
	}
	heading := fmt.Sprintf("void %s(%s)", f.name, strings.Join(params, ", "))
	if f.role == callback || f.role == mainLoop || f.role == initial && m.layout != instances {
		return "static " + heading
	}
	return heading
}

// start returns the function that sets the module up and registers its callbacks.
func (m *module) start() string {
	text := "module_init();"
	for _, f := range m.functions {
		if f.role == callback {
			text += " attach(" + f.name + ");"
		}
	}
	switch {
	case m.layout == instances:
		return ""
	case m.hasMain:
		return "int main(void) { " + text + " for (;;) poll(); }"
	}
	return "void driver_init(void) { " + text + " }"
}

// traced returns the module for the harness, as the function run_<number>.
func (m *module) traced(number int) string {
	var text, reset, entries strings.Builder
	for _, v := range m.variables {
		fmt.Fprintf(&text, "static %s %s_%d;\n", v.typ, v.name, number)
		fmt.Fprintf(&reset, "%s_%d = %d; ", v.name, number, v.start)
	}
	use, sites := fmt.Sprintf("${1}_%d", number), 0
	if m.volatile {
		use = "(*(interrupt(), &" + use + "))"
	}
	for i, f := range m.functions {
		fmt.Fprintf(&text, "static void f%d_%d(uint8_t c) { int t;\n", i, number)
		if f.role == initial {
			text.WriteString(reset.String())
		}
		for _, s := range f.statements {
			if elementUse.MatchString(s) {
				s = elementUse.ReplaceAllString(s, fmt.Sprintf("AT(%d, $2)", sites))
				sites++
			}
			fmt.Fprintln(&text, variableUse.ReplaceAllString(s, use))
		}
		text.WriteString("}\n")
		fmt.Fprintf(&entries, "{ f%d_%d, %t }, ", i, number, f.role == handler || f.role == callback)
	}
	fmt.Fprintf(&text, "static void run_%d(void) { static const struct entry e[] = { %s}; run_all(%[1]d, e, %[3]d); }\n", number, &entries, len(m.functions))
	return text.String()
}
