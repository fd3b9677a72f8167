package link

import (
	"os"
	"slices"
)

// definitions holds the definitions of one external name.
type definitions struct{ strong, weak tree }

func (d *definitions) add(s *symbol) {
	if s.Weak {
		d.weak.add(s)
	} else {
		d.strong.add(s)
	}
}

// A tree finds the symbols nearest to a file: of those below the deepest folder
// that also holds the file, the ones fewest folders down.
type tree struct {
	symbols []*symbol
	below   map[string][]*symbol // by folder; made by the first search among several
}

// candidates are definitions that lie equally near.
type candidates struct {
	symbols []*symbol
	unique  *symbol // the one definition that they amount to, if any; see settle
	// deeper lie below the same folder, as the port of one chip may beside another's.
	deeper []*symbol
}

// add must not be called after nearest.
func (t *tree) add(s *symbol) { t.symbols = append(t.symbols, s) }

// nearest returns the nearest of the symbols that fit, or nil.
func (t *tree) nearest(file string, fits func(*symbol) bool) *candidates {
	if len(t.symbols) <= 1 {
		if !slices.ContainsFunc(t.symbols, fits) {
			return nil
		}
		return &candidates{symbols: t.symbols}
	}
	if t.below == nil {
		t.below = map[string][]*symbol{}
		for _, s := range t.symbols {
			for _, dir := range Folders(s.unit.File) {
				t.below[dir] = append(t.below[dir], s)
			}
		}
	}
	for up, dir := range Folders(file) {
		c := &candidates{}
		for _, s := range t.below[dir] {
			if fits(s) {
				c.add(s)
			}
		}
		if len(c.symbols) == 0 {
			continue
		}
		if up == 0 && c.symbols[0].depth == depthOf(file) {
			c.deeper = nil // a definition beside the file leaves no doubt
		}
		return c
	}
	return nil
}

func (c *candidates) add(s *symbol) {
	switch {
	case len(c.symbols) == 0 || s.depth == c.symbols[0].depth:
		c.symbols = append(c.symbols, s)
	case s.depth < c.symbols[0].depth:
		c.symbols, c.deeper = []*symbol{s}, append(c.deeper, c.symbols...)
	default:
		c.deeper = append(c.deeper, s)
	}
}

func depthOf(file string) int { return len(Folders(file)) }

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
