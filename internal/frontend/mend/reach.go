package mend

import (
	"cmp"
	"encoding/binary"
	"slices"

	"dspcheck/internal/frontend/pp"
	"dspcheck/regions/models"
)

// reach marks the declarations that the unit needs: its roots, and whatever
// declares a name that a needed declaration or its design mentions.
func (u *Unit) reach() {
	r := reacher{Unit: u}
	for i := range u.decls {
		d := &u.decls[i]
		f := u.fileOf(d)
		defines := !d.private && !d.typedef && (d.body > 0 || d.name == 0 && u.definesVariable(d))
		if d.root = u.in.Own(f) || d.body > 0 && u.in.Checked(f) || defines; u.in.Only != nil {
			d.root = d.body > 0 && u.in.Only(u.place(cmp.Or(d.name, d.body)))
		}
		if d.root {
			r.need(i)
		}
	}
	for _, name := range u.in.Mentions(u.in.DesignNames) {
		r.mention(name, false)
	}
	for len(r.work) > 0 {
		d := &u.decls[r.work[len(r.work)-1]]
		r.work = r.work[:len(r.work)-1]
		for i := d.start; i < d.end; i++ {
			switch before := classOf(u.sym(i - 1)); {
			case !u.isName(i) || u.selects(i):
			case before == recordTag || before == enumTag:
				r.follow(&u.tags, u.sym(i), true)
			case u.sym(i+1) == '(' && u.names.Get(u.sym(i)) == 0:
				r.needModel(u.sym(i))
			default:
				r.follow(&u.names, u.sym(i), true)
			}
		}
		for _, n := range u.notesIn(d) {
			if !n.Pragma {
				for _, name := range u.in.Mentions(pp.Names(n.Text)) {
					r.mention(name, true)
				}
			}
		}
	}
	u.dropRepeats()
}

// dropRepeats leaves out each declaration that only repeats an earlier one word
// for word. cc/v4 goes through all the declarations of a name at each use of it.
func (u *Unit) dropRepeats() {
	seen := map[string]bool{}
	var words []byte
	for i := range u.decls {
		d := &u.decls[i]
		if !d.needed || d.body > 0 || slices.ContainsFunc(u.Tokens[d.start:d.end], func(t pp.Token) bool { return t.Sym == '=' || t.Sym == '{' }) {
			continue
		}
		words = words[:0]
		for _, t := range u.Tokens[d.start:d.end] {
			words = binary.AppendUvarint(words, uint64(t.Sym))
		}
		d.needed = !seen[string(words)] || len(u.notesIn(d)) > 0
		seen[string(words)] = true
	}
}

// fileOf returns the file in which a declaration is written.
func (o *outline) fileOf(d *decl) *pp.File {
	return o.Files[o.Tokens[cmp.Or(d.body, d.end-1)].File]
}

// definesVariable reports whether a declaration that is no function's has a declarator.
func (o *outline) definesVariable(d *decl) bool {
	last := d.end - 2
	if c := classOf(o.sym(last - 1)); c == recordTag || c == enumTag || classOf(o.sym(d.start)) > memory {
		return false
	}
	for i := d.start; i < d.end && o.sym(last) == '}'; i = o.after(i) {
		if o.sym(i) == '=' {
			return true
		}
	}
	return o.sym(last) != '}'
}

// notesIn returns the comments and pragmas that stand before or in a declaration.
func (o *outline) notesIn(d *decl) []pp.Note {
	find := func(i int) int {
		n, _ := slices.BinarySearchFunc(o.Notes, i, func(n pp.Note, i int) int { return n.Before - i })
		return n
	}
	return o.Notes[find(d.start):find(d.end)]
}

type reacher struct {
	*Unit
	work []int
}

func (r *reacher) need(i int) {
	if d := &r.decls[i]; !d.needed {
		d.needed, r.work = true, append(r.work, i)
	}
}

// needModel needs the types that the models of an undeclared function take.
func (r *reacher) needModel(function pp.Sym) {
	for _, m := range models.Lookup(function.String()) {
		for _, word := range slices.Concat(m.Entry().Types...) {
			if len(word) > 1 {
				r.mention(pp.Intern(word), false)
			}
		}
	}
}

func (r *reacher) mention(name pp.Sym, functions bool) {
	r.follow(&r.names, name, functions)
	r.follow(&r.tags, name, functions)
}

// follow needs the declarations of a name. A list that has been followed is
// marked by its sign, so that each costs its length once.
func (r *reacher) follow(table *pp.Table[int32], name pp.Sym, functions bool) {
	first := table.Get(name)
	if first <= 0 || !functions && r.decls[r.entries[first].decl].name > 0 {
		return
	}
	table.Set(name, -first)
	for e := first; e > 0; e = r.entries[e].next {
		i := int(r.entries[e].decl)
		if e == first || r.fileOf(&r.decls[i]) != r.in.Fallback {
			r.need(i)
		}
	}
}

// lostWith returns why a declaration of name was given up, or "".
func (o *outline) lostWith(name pp.Sym) string {
	for e := max(o.names.Get(name), -o.names.Get(name)); e > 0; e = o.entries[e].next {
		if d := &o.decls[o.entries[e].decl]; d.loss == itself {
			return d.why.cause
		}
	}
	return ""
}
