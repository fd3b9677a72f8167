package link

import "os"

// definitions holds the definitions of one external name.
type definitions struct{ strong, weak pool }

func (d *definitions) add(s *symbol, besideMain bool) {
	p := &d.strong
	if s.Weak {
		p = &d.weak
	}
	p.all.add(s)
	if !besideMain {
		p.mainless.add(s)
	}
}

// A pool holds definitions of one strength. A unit that defines main can use
// only those from units that do not.
type pool struct{ all, mainless tree }

func (p *pool) nearest(file string, besideMain bool) *candidates {
	if besideMain {
		return p.mainless.nearest(file)
	}
	return p.all.nearest(file)
}

// A tree finds the symbols nearest to a file: of those below the deepest folder
// that also holds the file, the ones fewest folders down. A search costs the
// depth of the path, however many symbols there are.
type tree struct {
	symbols []*symbol
	// The first search sets one of these. Most names have one symbol or no search.
	only  *candidates
	below map[string]*candidates // by folder
}

// candidates are definitions that lie equally near.
type candidates struct {
	symbols []*symbol
	depth   int
	unique  *symbol // the one definition that they amount to, if any; see settle
}

// add must not be called after nearest.
func (t *tree) add(s *symbol) { t.symbols = append(t.symbols, s) }

func (t *tree) index(s *symbol) {
	for depth, dir := range Folders(s.unit.File) {
		switch c := t.below[dir]; {
		case c == nil || depth < c.depth:
			t.below[dir] = &candidates{symbols: []*symbol{s}, depth: depth}
		case depth == c.depth:
			c.symbols = append(c.symbols, s)
		}
	}
}

func (t *tree) nearest(file string) *candidates {
	if len(t.symbols) == 1 && t.only == nil {
		t.only = &candidates{symbols: t.symbols}
	}
	if len(t.symbols) <= 1 {
		return t.only
	}
	if t.below == nil {
		t.below = map[string]*candidates{}
		for _, s := range t.symbols {
			t.index(s)
		}
	}
	for _, dir := range Folders(file) {
		if c := t.below[dir]; c != nil {
			return c
		}
	}
	return nil
}

// Folders returns the folders around a file, innermost first. The last is "",
// which holds every file.
func Folders(file string) []string {
	dirs := make([]string, 0, 16)
	for i := len(file) - 1; i > 0; i-- {
		if os.IsPathSeparator(file[i]) {
			dirs = append(dirs, file[:i])
		}
	}
	return append(dirs, "")
}

// settle sets unique from the present grouping of definitions.
func (c *candidates) settle() {
	c.unique = sole(c.symbols, func(*symbol) bool { return true })
	if c.unique != nil {
		return
	}
	// A file that includes other source files repeats their definitions. If one
	// text is all there is, the unit compiled from that very file speaks for it.
	for _, s := range c.symbols {
		if s.Pos != c.symbols[0].Pos {
			return
		}
	}
	c.unique = sole(c.symbols, (*symbol).atHome)
}

// atHome reports whether s is written in its unit's own file.
func (s *symbol) atHome() bool { return s.Pos.File == s.unit.File }

// sole returns the definition that all the chosen symbols are one with, or nil.
func sole(symbols []*symbol, chosen func(*symbol) bool) *symbol {
	var def *symbol
	for _, s := range symbols {
		if !chosen(s) {
			continue
		}
		if def != nil && def != s.same {
			return nil
		}
		def = s.same
	}
	return def
}
