package pp

// Constant evaluates an integer expression that has no names, as #if would.
func Constant(text string) (n int64, ok bool) {
	e := evaluator{toks: Lex(text)}
	for _, t := range e.toks {
		if t.Kind == Ident {
			return 0, false
		}
	}
	n = int64(e.conditional().bits)
	return n, !e.malformed && len(e.toks) == 0
}
