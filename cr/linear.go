package cr

import (
	"math/bits"
	"slices"
)

// A tableau decides linear inequalities over the integers by Fourier-Motzkin
// elimination, rounding each row to its integer hull as Pugh's Omega test does.
// Every distinct monomial is a column. A row that overflows or does not fit is
// dropped, as are all new ones once the budget is spent, which can lose a proof but never makes one.
type tableau struct {
	columns []monomial
	index   hashTable // of the columns
	rows    []row
	hashes  []uint64 // of each row and its opposite, side by side so that they are quick to scan
	pool    []int64
	sides   []sides // by column, for cheapest
	removed []row   // the rows of the eliminated columns
	order   []turn
	work    int  // rows made
	limit   int  // the work at which the current question is given up
	empty   bool // a contradiction was found
}

// A row says that the sum of coef[i]*columns[i], plus c, is not negative.
type row struct {
	coef []int64
	c    integer
	hash uint64 // of coef
	lineage
}

// A lineage is the loaded rows that a row was made from, and their columns, as sets modulo 64.
type lineage struct{ rows, columns uint64 }

// A turn is the elimination of a column, whose rows are removed[from:] up to the next turn's.
type turn struct{ col, from int }

const (
	fewRows = 16
	maxRows = 160
)

// load starts afresh with the given non-negative expressions. Columns are in falling order.
func (t *tableau) load(exprs []Expr) {
	t.columns, t.rows, t.pool, t.empty = t.columns[:0], t.rows[:0], t.pool[:0], false
	t.removed, t.order, t.hashes = t.removed[:0], t.order[:0], t.hashes[:0]
	t.index.reset()
	for i := range exprs {
		for _, u := range exprs[i].terms {
			if t.index.add(u.m.hash()) {
				t.columns = append(t.columns, u.m)
			}
		}
	}
	slices.SortFunc(t.columns, func(a, b monomial) int { return b.cmp(a) })
	t.sides = t.sides[:0]
	for i, m := range t.columns {
		t.index.slot(m.hash()).value, t.sides = int64(i), append(t.sides, sides{})
	}
	for n := range exprs {
		coef, fits, from := t.newCoef(), true, lineage{rows: 1 << (n % 64)}
		for _, u := range exprs[n].terms {
			i := t.column(u.m)
			from.columns |= 1 << (i % 64)
			coef[i], fits = u.coef.small, fits && u.coef.large == nil
		}
		if fits {
			t.add(coef, exprs[n].c, from)
		}
	}
}

func (t *tableau) column(m monomial) int { return int(t.index.slot(m.hash()).value) }

func (t *tableau) newCoef() []int64 {
	n := len(t.columns)
	if len(t.pool)+n > cap(t.pool) {
		t.pool = make([]int64, 0, max(2*cap(t.pool), 1024, n))
	}
	t.pool = t.pool[:len(t.pool)+n]
	coef := t.pool[len(t.pool)-n:]
	clear(coef)
	return coef
}

// add rounds a row and keeps it, unless a parallel one is tighter.
func (t *tableau) add(coef []int64, c integer, from lineage) {
	t.work++
	var g int64
	for _, a := range coef {
		if a != 0 {
			if g = gcd64(g, a); g == 1 {
				break
			}
		}
	}
	if g == 0 {
		t.empty = t.empty || c.sign() < 0
		return
	}
	// The hash is linear, so the opposite row has the opposite hash.
	var hash uint64
	for i := range coef {
		if g > 1 {
			coef[i] /= g
		}
		hash = hash*0x9e3779b97f4a7c15 + uint64(coef[i])
	}
	c = c.div(integer{small: g})
	parallel, either := false, unsigned(hash)
	for i, h := range t.hashes {
		if h != either {
			continue
		}
		r := &t.rows[i]
		if r.hash == -hash && r.c.add(c).sign() < 0 && opposite(r.coef, coef) {
			t.empty = true
		}
		if r.hash == hash && slices.Equal(r.coef, coef) {
			if parallel = true; c.cmp(r.c) < 0 {
				r.c = c
			}
			r.lineage = lineage{r.rows & from.rows, r.columns | from.columns}
		}
	}
	if !parallel && len(t.rows) < maxRows {
		t.rows, t.hashes = append(t.rows, row{coef, c, hash, from}), append(t.hashes, unsigned(hash))
		t.count(coef, 1)
	}
}

func unsigned(hash uint64) uint64 { return min(hash, -hash) }

func opposite(a, b []int64) bool {
	return slices.EqualFunc(a, b, func(x, y int64) bool { return x == -y })
}

// eliminate removes a column, and returns the rows that mentioned it.
func (t *tableau) eliminate(col int) []row {
	from, kept := len(t.removed), 0
	for i := range t.rows {
		if r := &t.rows[i]; r.coef[col] != 0 {
			t.removed = append(t.removed, *r)
			t.count(r.coef, -1)
		} else if kept++; kept <= i {
			t.rows[kept-1], t.hashes[kept-1] = *r, t.hashes[i]
		}
	}
	t.rows, t.hashes, t.order = t.rows[:kept], t.hashes[:kept], append(t.order, turn{col, from})
	removed := t.removed[from:]
	// With an equation for the column, substituting it is all there is to do.
	lo, hi := equation(removed, col)
	for i := range removed {
		for j := 0; removed[i].coef[col] > 0 && j < len(removed); j++ {
			if removed[j].coef[col] < 0 && (lo < 0 || i == lo || j == hi) && !t.empty && t.work <= t.limit {
				t.combine(&removed[i], &removed[j], col)
			}
		}
	}
	return removed
}

// equation finds two rows that together fix the column, or returns -1.
func equation(rows []row, col int) (lo, hi int) {
	for i := range rows {
		a := &rows[i]
		if a.coef[col] != 1 {
			continue
		}
		for j := range rows {
			if b := &rows[j]; a.hash == -b.hash && a.c.add(b.c).is(0) && opposite(a.coef, b.coef) {
				return i, j
			}
		}
	}
	return -1, -1
}

func (t *tableau) combine(a, b *row, col int) {
	g := gcd64(a.coef[col], b.coef[col])
	ka, kb := -b.coef[col]/g, a.coef[col]/g
	coef, left := t.newCoef(), uint64(0)
	for i := range coef {
		if a.coef[i]|b.coef[i] == 0 {
			continue
		}
		x, okx := mul64(a.coef[i], ka)
		y, oky := mul64(b.coef[i], kb)
		sum, ok := add64(x, y)
		if !okx || !oky || !ok {
			return
		}
		if coef[i] = sum; sum != 0 {
			left |= 1 << (i % 64)
		}
	}
	// By Imbert's rule, a row that took more than one row for each column it lost
	// follows from the others. Rounding may still gain by it, so a small system keeps it.
	from := lineage{a.rows | b.rows, a.columns | b.columns}
	if len(t.rows) >= fewRows && bits.OnesCount64(from.rows) > bits.OnesCount64(from.columns&^left)+1 {
		t.pool = t.pool[:len(t.pool)-len(coef)]
		return
	}
	t.add(coef, a.c.mul(integer{small: ka}).add(b.c.mul(integer{small: kb})), from)
}

// project eliminates every column but keep, which may be -1. It stops early at a contradiction.
func (t *tableau) project(keep int) {
	for !t.empty {
		col := t.cheapest(keep)
		if col < 0 {
			return
		}
		t.eliminate(col)
	}
}

// solution undoes a projection that found no contradiction, and puts the values of
// the variables into at. It is a guess: rounding and overflow may spoil it.
func (t *tableau) solution(at *valuation) {
	values, end := t.newCoef(), len(t.removed)
	for _, u := range slices.Backward(t.order) {
		r := whole
		for _, row := range t.removed[u.from:end] {
			rest := row.c.small
			for i, a := range row.coef {
				rest += a * values[i]
			}
			switch a := row.coef[u.col]; {
			case row.c.large != nil:
			case a > 0:
				r.Lo = max(r.Lo, -floorDiv64(rest, a))
			default:
				r.Hi = min(r.Hi, floorDiv64(rest, -a))
			}
		}
		values[u.col], end = min(max(roomy, r.Lo), r.Hi), u.from
	}
	for i, m := range t.columns {
		if len(m) == 1 && m[0].kind == KindVar {
			at.set(m[0], values[i])
		}
	}
}

// sides counts the rows that bound a column from below and from above.
type sides struct {
	lower, upper           int
	steepLower, steepUpper int // those of them that have a coefficient other than 1 or -1
}

// cheapest picks the column whose elimination makes the fewest rows. It leaves to
// the last those with no unit coefficients on either side, since eliminating them
// forgets that they are integers.
func (t *tableau) cheapest(keep int) int {
	best, bestCost := -1, 0
	for col, s := range t.sides {
		if col == keep || s.lower+s.upper == 0 {
			continue
		}
		if s.lower == 0 || s.upper == 0 {
			return col
		}
		cost := s.lower*s.upper - s.lower - s.upper
		if s.steepLower > 0 || s.steepUpper > 0 {
			cost += 4
		}
		if s.steepLower > 0 && s.steepUpper > 0 {
			cost += maxRows
		}
		if best < 0 || cost < bestCost {
			best, bestCost = col, cost
		}
	}
	return best
}

// count adds a row to the counts of its columns, or with by -1 takes it out.
func (t *tableau) count(coef []int64, by int) {
	for col, a := range coef {
		switch s := &t.sides[col]; {
		case a == 0:
		case a > 0:
			s.lower, s.steepLower = s.lower+by, s.steepLower+by*int(min(a-1, 1))
		default:
			s.upper, s.steepUpper = s.upper+by, s.steepUpper+by*int(min(-a-1, 1))
		}
	}
}

// triangulate eliminates the columns above a rank from the greatest down. It returns
// every row met on the way, so a symbol's bounds in lesser symbols are all among
// them, and last the rows that remain.
func (t *tableau) triangulate(rank int64) []Expr {
	var out []Expr
	for col := 0; col < len(t.columns) && t.columns[col][0].rank > rank && !t.empty; col++ {
		for _, r := range t.eliminate(col) {
			out = append(out, t.expr(r))
		}
	}
	for _, r := range t.rows {
		out = append(out, t.expr(r))
	}
	return out
}

func (t *tableau) expr(r row) Expr {
	e := Expr{c: r.c, terms: make([]term, 0, nonzeroes(r.coef))}
	for i, a := range r.coef {
		if a != 0 {
			e.terms = append(e.terms, term{integer{small: a}, t.columns[i]})
		}
	}
	return e
}

func nonzeroes(coef []int64) (n int) {
	for _, a := range coef {
		if a != 0 {
			n++
		}
	}
	return n
}
