// Package mend gets a preprocessed unit through cc/v4, whatever is in it.
//
// cc/v4 is all or nothing, and costs too much to be shown every header. So the
// tokens are first split into declarations by their brackets alone, and only
// those that the unit's own code reaches go on. A tolerant parser then writes
// them out again as plain GNU C. It knows the vendors' dialects, and enough of
// types to tell which expressions rest on a name that has no declaration.
//
// Such a name gets a made-up declaration, which the lowering is told not to
// believe, and the expressions around it are recast until they type-check:
//
//	GPIOA->ODR = x     becomes   ((unknown_type *)GPIOA)[unknown] = x
//	short a[N];                  short a[unknown + 32767];
//	ADVANCE(p);                  __dspcheck_havoc("board.h not found", p, &p);
//
// What cc/v4 still rejects is given up in the next pass, in the smallest piece
// that will do: an expression, a member, a function's body, a declaration.
// Each such loss of code is reported as a gap.
package mend

import (
	"cmp"
	"context"
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/ir"
	"dspcheck/internal/target"
)

// MaxNeeded bounds the tokens that cc/v4 is given, and so the memory that it takes.
const MaxNeeded = 4_000_000

// Input is a preprocessed unit.
type Input struct {
	Output *pp.Output
	Target *target.Target

	// Own reports whether all of a file's declarations are needed, and Checked
	// whether its function definitions are.
	Own, Checked func(*pp.File) bool
	// Only, unless it is nil, replaces those two. It chooses functions of the unit's own by their place.
	Only func(ir.Pos) bool
	// Fallback holds declarations that count only for names with no other.
	Fallback *pp.File
	// DesignNames are the identifiers in the unit's design files.
	DesignNames []pp.Sym
	// Mentions returns names together with those that their macros lead to.
	Mentions func(names []pp.Sym) []pp.Sym
}

// A Unit is a checked translation unit. Reusing one reuses its memory.
type Unit struct {
	AST  *cc.AST
	Gaps []ir.Gap

	outline
	in      *Input
	scopes  scopes
	listing listing
	guessed map[string]string
	tables  map[table][]tableEntry

	// What one pass learns for the next.
	late      map[pp.Sym]bool // names that are used before they are declared
	notC      map[int]bool    // calls whose arguments do not parse
	enumTypes map[int]string  // by opening brace
	lexed     map[string][]pp.Sym
}

// Translate replaces u by the translation of in.
func (u *Unit) Translate(ctx context.Context, in *Input) error {
	u.in, u.AST = in, nil
	u.late, u.notC, u.enumTypes, u.lexed = map[pp.Sym]bool{}, map[int]bool{}, map[int]string{}, map[string][]pp.Sym{}
	if err := u.split(in.Output); err != nil {
		return err
	}
	u.reach()
	for range MaxPasses {
		if err := ctx.Err(); err != nil {
			return err
		}
		p, err := u.pass()
		if err != nil {
			return err
		}
		if p.stale {
			continue
		}
		if len(p.out) > MaxNeeded {
			return pp.Exceeded(u.place(int(p.out[MaxNeeded].src)), "code size", MaxNeeded)
		}
		u.list(p)
		if u.AST, err = u.check(len(u.listing.text)); err != nil {
			if !u.reject(err) {
				return err
			}
		} else if u.settleEnums(p.enums) {
			u.Gaps, u.guessed = append(u.problems(), p.gaps...), p.causes
			return nil
		}
	}
	return pp.Exceeded(u.place(len(u.Tokens)), "recovery pass", MaxPasses)
}

func (u *Unit) pass() (p *parser, err error) {
	u.scopes.ordinary.Clear()
	u.scopes.tagged.Clear()
	u.scopes.log, u.scopes.depth = u.scopes.log[:0], 0
	p = &parser{Unit: u, scopes: &u.scopes, out: u.listing.tokens[:0], excused: map[int]bool{}}
	u.tables = map[table][]tableEntry{}
	p.missing = u.Missing()
	p.byName, p.causes, p.numbers, p.tagsMade = map[pp.Sym]*binding{}, map[string]string{}, map[string]string{}, map[string]*decl{}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			err = r.error
		default:
			panic(r)
		}
	}()
	for i := range u.decls {
		if d := &u.decls[i]; d.needed {
			p.external(d)
		} else {
			d.out, d.outEnd = len(p.out), len(p.out)
		}
	}
	p.defineTags()
	return p, nil
}

// problems returns the gaps for missing headers and #error directives.
func (u *Unit) problems() (gaps []ir.Gap) {
	for _, problem := range u.Problems {
		cause := cmp.Or(problem.Text, problem.Header+notFound)
		gaps = append(gaps, ir.Gap{Pos: u.outline.Pos(problem.Place), Cause: cause, Cure: cureFor(cause)})
	}
	return gaps
}

// Pos returns the place in the source of a token of the AST.
func (u *Unit) Pos(t cc.Token) ir.Pos { return u.place(u.source(t)) }

// Guessed returns why the declaration of a name was made up, or "".
func (u *Unit) Guessed(name string) string { return u.guessed[name] }

// Wanted reports whether a function is needed even if nothing refers to it.
func (u *Unit) Wanted(def *cc.FunctionDefinition) bool {
	return u.declAt(u.source(def.Declarator.NameTok())).root
}

func (o *outline) declAt(token int) *decl {
	i, _ := slices.BinarySearchFunc(o.decls, token+1, func(d decl, end int) int { return d.end - end })
	return &o.decls[min(i, len(o.decls)-1)]
}

// FunctionFiles returns the files in which a function is defined, needed or not.
func (u *Unit) FunctionFiles() (files []*pp.File) {
	for i := range u.decls {
		if d := &u.decls[i]; d.body > 0 && (len(files) == 0 || files[len(files)-1] != u.fileOf(d)) {
			files = append(files, u.fileOf(d))
		}
	}
	return files
}

// A Note is a pragma or comment whose declaration reached the AST.
type Note struct {
	pp.Note
	Pos   ir.Pos
	Next  ir.Pos // of the token of the AST that follows it; zero if there is none
	Index int    // of that token, as Index gives it
}

// KeptNotes returns the notes in source order.
func (u *Unit) KeptNotes() (notes []Note) {
	for i := 0; i < len(u.decls) && len(u.Notes) > 0; i++ {
		d := &u.decls[i]
		if !d.needed || d.loss == itself {
			continue
		}
		next := d.out
		for _, n := range u.notesIn(d) {
			for next < d.outEnd && int(u.listing.tokens[next].src) < n.Before {
				next++
			}
			if next < d.outEnd {
				notes = append(notes, Note{n, u.outline.Pos(n.Place), u.place(int(u.listing.tokens[next].src)), next})
			}
		}
	}
	for _, n := range u.notesIn(&decl{start: len(u.Tokens), end: len(u.Tokens) + 1}) {
		notes = append(notes, Note{n, u.outline.Pos(n.Place), ir.Pos{}, -1})
	}
	return notes
}
