package pp

import (
	"slices"
	"strconv"
	"strings"
)

// maxSolverSteps bounds the parts of a condition that are looked at.
const maxSolverSteps = 200

// A solver looks for options that give a condition a wanted outcome. It follows
// the condition's structure and takes the first choice that works, so it changes
// few macros. Each choice is made in the macro table, and undone at the end.
type solver struct {
	*Preprocessor
	at      Token
	start   Epoch
	options []Option // one for each epoch since start
	steps   int
	curing  bool // pinned macros must stay as they are, and any value is a guess
}

func (p *Preprocessor) newSolver(at Token) *solver {
	return &solver{Preprocessor: p, at: at, start: p.macros.now()}
}

func (s *solver) result(solved bool) []Option {
	s.macros.rewind(s.start)
	if !solved {
		return nil
	}
	return s.options
}

// try keeps the choices of attempt only if it succeeds.
func (s *solver) try(attempt func() bool) bool {
	n := len(s.options)
	if attempt() {
		return true
	}
	s.options = s.options[:n]
	s.macros.rewind(s.start + Epoch(n))
	return false
}

// choose sets a macro, if the user may. Names that start with an underscore tell
// the compiler and the processor, which no option changes.
func (s *solver) choose(name Sym, value string, vague bool) bool {
	o := Option{name.String(), value, vague || s.curing}
	if name == 0 || o.Name[0] == '_' || s.macros.get(name).fixed || s.curing && s.pinned[name] {
		return false
	}
	s.set(o)
	s.options = append(s.options, o)
	return true
}

func (s *solver) directive(d *directive, want bool) bool {
	switch d.op {
	case opIfdef, opElifdef:
		return s.definedness(d.name(), want)
	case opIfndef, opElifndef:
		return s.definedness(d.name(), !want)
	case opElse:
		return want
	}
	return s.solve(s.aside(d.args, s.at, inOptions, s.expanded), want)
}

func (s *solver) definedness(name Sym, want bool) bool {
	return (s.macros.get(name).macro != nil) == want || s.choose(name, map[bool]string{true: "1"}[want], true)
}

func (s *solver) value(toks []Token) int64 {
	e := evaluator{toks: s.aside(toks, s.at, inCondition, s.conditionToken)}
	if n := e.conditional(); !e.malformed {
		return int64(n.bits)
	}
	return 0
}

// solve makes an expression true or false.
func (s *solver) solve(toks []Token, want bool) bool {
	if s.steps++; s.steps > maxSolverSteps || len(toks) == 0 {
		return false
	}
	holds := func() bool { return (s.value(toks) != 0) == want }
	return holds() || s.try(func() bool { return s.change(unwrapped(toks), want) && holds() })
}

func (s *solver) change(toks []Token, want bool) bool {
	i := loosest(toks)
	switch {
	case len(toks) == 0:
		return false
	case i >= 0 && (toks[i].Sym == AndAnd) == want && (toks[i].Sym == AndAnd || toks[i].Sym == OrOr):
		return s.solve(toks[:i], want) && s.solve(toks[i+1:], want)
	case i >= 0 && (toks[i].Sym == AndAnd || toks[i].Sym == OrOr):
		return s.solve(toks[:i], want) || s.solve(toks[i+1:], want)
	case i >= 0:
		return s.operand(toks, toks[:i], toks[i+1:], want) || s.operand(toks, toks[i+1:], toks[:i], want)
	case toks[0].Sym == '!':
		return s.solve(toks[1:], !want)
	case toks[0].Sym == symDefined:
		name := unwrapped(toks[1:])
		return len(name) == 1 && name[0].Kind == Ident && s.definedness(name[0].Sym, want)
	case len(toks) > 1 || toks[0].Kind != Ident:
		return false
	}
	// A macro that is worked out from others is changed through them.
	if m := s.macros.get(toks[0].Sym).macro; m != nil && !m.function && slices.ContainsFunc(m.body, isTest) {
		return s.solve(s.aside(m.body, s.at, inOptions, s.expanded), want)
	}
	return s.choose(toks[0].Sym, truth[want].String(), false)
}

func isIdent(t Token) bool { return t.Kind == Ident }

func isTest(t Token) bool { return t.Sym.Tests() || t.Sym == symDefined }

// operand tries to give the operation whole its outcome by setting one operand,
// if that is a macro, to the other or next to it.
func (s *solver) operand(whole, one, other []Token, want bool) bool {
	if one, other = unwrapped(one), unwrapped(other); len(one) != 1 || one[0].Kind != Ident {
		return false
	}
	n := s.value(other)
	values := []string{strconv.FormatInt(n, 10), strconv.FormatInt(n+1, 10), strconv.FormatInt(max(n-1, 0), 10)}
	if len(other) == 1 && other[0].Kind == Ident {
		// Of two names, the option is the first, or the one that is not defined.
		if first := slices.IndexFunc(whole, isIdent); whole[first].Sym != one[0].Sym && s.macros.get(one[0].Sym).macro != nil {
			return false
		}
		values[0] = other[0].Sym.String()
	}
	// Of COUNT > 0, 1 is only the least of many values that would do.
	ordered := strings.ContainsAny(Spell(whole[loosest(whole):][:1]), "<>")
	return slices.ContainsFunc(values, func(value string) bool {
		return s.try(func() bool {
			return s.choose(one[0].Sym, value, ordered && value == "1") && (s.value(whole) != 0) == want
		})
	})
}

// loosest returns the index of the binary operator that binds least, or -1.
func loosest(toks []Token) int {
	found, depth := -1, 0
	for i, t := range toks {
		switch rank := t.Sym.Precedence(); {
		case t.Sym == '(':
			depth++
		case t.Sym == ')':
			depth--
		case depth == 0 && i > 0 && rank > 0 && (found < 0 || rank < toks[found].Sym.Precedence()):
			found = i
		}
	}
	return found
}

// unwrapped returns an expression without the parentheses around it.
func unwrapped(toks []Token) []Token {
	for len(toks) >= 2 && toks[0].Sym == '(' && toks[len(toks)-1].Sym == ')' && loosest(toks) < 0 {
		toks = toks[1 : len(toks)-1]
	}
	return toks
}
