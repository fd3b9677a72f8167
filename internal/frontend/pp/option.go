package pp

import (
	"slices"
	"strings"
)

// An Option is a macro that is given a value against the sources' own wishes, so
// that code which they switch off is read.
type Option struct {
	Name  string
	Value string // empty if the macro is to be undefined
	// Vague says that any value would have done, so code sees an unknown one.
	Vague bool
}

// String spells the option as the flag that would set it.
func (o Option) String() string {
	switch {
	case o.Value == "":
		return "-U" + o.Name
	case o.Vague:
		return "-D" + o.Name
	}
	return "-D" + o.Name + "=" + o.Value
}

// A Branch is a branch of the main file that was skipped, and that defines a function.
type Branch struct {
	Directive   string
	First, Last int // its lines
	// Options would have it taken. They are empty if none were found.
	Options []Option
}

// Holds reports whether a line lies in the branch.
func (b Branch) Holds(line int) bool { return b.First <= line && line <= b.Last }

// Pin sets options for the unit that was just started; its directives cannot
// change them. No option is ever proposed for a macro that a file sets for which
// fixed holds.
func (p *Preprocessor) Pin(options []Option, fixed func(*File) bool) {
	p.fixed, p.pinned = fixed, map[Sym]bool{}
	for _, o := range options {
		p.set(o)
		p.pinned[Intern(o.Name)] = true
	}
}

func (p *Preprocessor) set(o Option) {
	def := definition{name: Intern(o.Name), vague: o.Vague}
	if o.Value != "" {
		def.macro = parseMacro(Lex(o.Name + " " + o.Value))
	}
	p.macros.add(def)
}

// redefine obeys a #define or, if m is nil, an #undef.
func (p *Preprocessor) redefine(fr *frame, name Sym, m *macro) {
	if p.pinned[name] {
		return
	}
	def := definition{name: name, macro: m, fixed: fr.main && len(p.conds) == 0 || p.fixed != nil && p.fixed(fr.file)}
	if m != nil {
		def.doubtful = m.constant && (fr.template || p.doubtful())
		// A size that defaults to zero is set by whoever sets the options.
		def.vague = len(p.pinned) > 0 && p.isDefault(name) && strings.Trim(Spell(m.body), "() uU") == "0"
	}
	p.macros.add(def)
}

// isDefault reports whether the innermost conditional is #ifndef name.
func (p *Preprocessor) isDefault(name Sym) bool {
	if len(p.conds) == 0 {
		return false
	}
	d := p.conds[len(p.conds)-1].taken
	return d != nil && d.op == opIfndef && d.name() == name
}

// noteSkipped records a branch of the main file that is not taken.
func (p *Preprocessor) noteSkipped(fr *frame, c *conditional, d *directive, at Token) {
	if Spell(d.args) == "0" || !fr.file.definesFunction(fr.at, d.branchEnd) {
		return
	}
	b := Branch{Directive: Spell(Lex(fr.file.Text[d.off:d.end])), Last: fr.file.NumLines()}
	b.First, _ = fr.file.Position(int(d.off))
	if d.branchEnd < len(fr.file.tokens) {
		b.Last, _ = fr.file.Position(int(fr.file.directives[fr.file.tokens[d.branchEnd].Sym].off))
	}
	s := p.newSolver(at)
	b.Options = s.result((c.taken == nil || s.directive(c.taken, false)) && s.directive(d, true))
	p.Off = append(p.Off, b)
}

// cure returns the options that would keep the present #error from being read.
func (p *Preprocessor) cure(at Token) []Option {
	if len(p.pinned) == 0 || len(p.conds) == 0 {
		return nil
	}
	s, c := p.newSolver(at), p.conds[len(p.conds)-1]
	s.curing = true
	if c.taken == nil || c.taken.op == opElse {
		return s.result(s.directive(c.first, true))
	}
	return s.result(s.directive(c.taken, false))
}

var controlWords = []string{"if", "else", "for", "while", "switch"}

// definesFunction reports whether some of the file's tokens seem to hold a
// function: a parenthesis before a brace, after a name that follows a type or
// starts its line.
func (f *File) definesFunction(from, to int) bool {
	word := func(i int) bool {
		return i >= from && f.tokens[i].Kind == Ident && !slices.Contains(controlWords, f.tokens[i].Sym.String())
	}
	punct := func(i int, s Sym) bool {
		return i >= from && i < to && f.tokens[i].Kind == Punct && f.tokens[i].Sym == s
	}
	var open []int
	for i := from; i < to; i++ {
		if punct(i, '(') {
			open = append(open, i)
		} else if n := len(open) - 1; n >= 0 && punct(i, ')') {
			name := open[n] - 1
			if open = open[:n]; punct(i+1, '{') && word(name) && (word(name-1) || punct(name-1, '*') || f.startsLine(name)) {
				return true
			}
		}
	}
	return false
}

func (f *File) startsLine(i int) bool {
	return f.tokens[i].Off == 0 || f.Text[f.tokens[i].Off-1] == '\n'
}
