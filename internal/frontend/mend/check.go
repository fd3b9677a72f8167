package mend

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"modernc.org/cc/v4"
)

// MaxPasses bounds how often a unit is rewritten. One pass deals with all the
// type errors that cc/v4 reports, but with only one error of syntax.
const MaxPasses = 128

// check gives cc/v4 the first size bytes of the listing.
func (u *Unit) check(size int) (ast *cc.AST, err error) {
	defer func() {
		if r := recover(); r != nil {
			ast, err = nil, fmt.Errorf("the C parser failed: %v", r)
		}
	}()
	cfg, err := newConfig(u.in.Target)
	if err != nil {
		return nil, err
	}
	return cc.Translate(cfg, []cc.Source{{Name: listingName, Value: string(u.listing.text[:size]) + "\n"}})
}

var listingPlace = regexp.MustCompile(listingName + `:(\d+):(\d+):?`)

// reject notes what cc/v4 objects to, for the next pass to give up. It reports
// whether there is anything left to give up.
func (u *Unit) reject(err error) bool {
	fresh := map[int]bool{}
	for line := range strings.Lines(err.Error()) {
		places := listingPlace.FindAllStringSubmatch(line, 2)
		at := -1
		for _, place := range places {
			// Of two declarations that conflict, a definition is the one to keep.
			if other := u.tokenAt(place[1], place[2]); at < 0 || other >= 0 && strings.Contains(line, "conflicting") && u.declAt(at).body > 0 {
				at = other
			}
		}
		if at < 0 || fresh[at] {
			continue
		}
		fresh[at] = true
		u.declAt(at).reject(failure{at, describe(line)})
		if strings.Contains(line, ": unexpected ") {
			break // the rest follows from it
		}
	}
	return len(fresh) > 0 || u.bisect()
}

func (u *Unit) tokenAt(line, col string) int {
	l, _ := strconv.Atoi(line)
	c, _ := strconv.Atoi(col)
	if l < 1 || l > len(u.listing.lines) {
		return -1
	}
	i := u.listing.at(int(u.listing.lines[l-1]) + c - 1)
	if i < 0 {
		return -1
	}
	return int(u.listing.tokens[i].src)
}

// describe turns a message of cc/v4 into a cause that many places can share.
func describe(message string) string {
	message = strings.TrimSpace(listingPlace.ReplaceAllString(message, ""))
	for _, detail := range []string{":", ",", " ("} {
		message, _, _ = strings.Cut(message, detail)
	}
	if message == "" || strings.HasPrefix(message, "TODO") || strings.HasPrefix(message, "internal") || len(message) > 80 {
		return unsupported
	}
	return "the C parser objects: " + strings.TrimSuffix(strings.TrimSpace(message), " at")
}

const unsupported = "the C parser does not support a construct"

// reject notes a rejection. If the same token was rejected before, giving up the
// piece around it was not enough.
func (d *decl) reject(r failure) {
	i, again := slices.BinarySearchFunc(d.rejections, r.at, compareRejection)
	if again {
		d.lose(r)
	} else {
		d.rejections = slices.Insert(d.rejections, i, r)
	}
}

func compareRejection(r failure, at int) int { return r.at - at }

func (d *decl) lose(why failure) {
	if d.loss == itself {
		d.traceless = true
	} else if d.why = why; d.body > 0 && d.loss == nothing {
		d.loss = itsBody
	} else {
		d.loss = itself
	}
}

// bisect finds the declaration to blame for an error that has no place.
func (u *Unit) bisect() bool {
	var listed []*decl
	for i := range u.decls {
		if d := &u.decls[i]; d.out < d.outEnd {
			listed = append(listed, d)
		}
	}
	n := sort.Search(len(listed), func(i int) bool {
		last := listed[i].outEnd - 1
		_, err := u.check(int(u.listing.offsets[last]) + len(u.listing.tokens[last].sym.String()))
		return err != nil
	})
	if n == len(listed) || listed[n].traceless {
		return false
	}
	listed[n].lose(failure{cmp.Or(listed[n].name, listed[n].start), unsupported})
	return true
}

func (d *decl) rejectionsIn(from, to int) []failure {
	i, _ := slices.BinarySearchFunc(d.rejections, from, compareRejection)
	j, _ := slices.BinarySearchFunc(d.rejections, to, compareRejection)
	return d.rejections[i:j]
}

// rejected returns a rejection among some tokens that has not been dealt with, or nil.
func (p *parser) rejected(from, to int) *failure {
	for _, r := range p.decl.rejectionsIn(from, to) {
		if !p.excused[r.at] {
			return &r
		}
	}
	return nil
}

func (p *parser) failIfRejected(from, to int) {
	if r := p.rejected(from, to); r != nil {
		panic(*r)
	}
}

// excuse records that some tokens have been given up.
func (p *parser) excuse(from, to int) {
	for _, r := range p.decl.rejectionsIn(from, to) {
		p.excused[r.at] = true
	}
}
