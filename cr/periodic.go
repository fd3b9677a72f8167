package cr

const (
	maxPeriod = 4096
	maxRuns   = 16 // the pieces that the sum of a periodic step may have
)

// phase is the variable of a periodic step once it has been shifted.
var phase = Var("", NoMax-1, whole).Sym()

// period returns a number of iterations after which every quotient of an affine
// function of k in e has gained a constant, and the first such function.
func period(e Expr, k *Sym) (p int64, dividend Expr, ok bool) {
	p = 1
	tooLong := e.Find(func(s *Sym) bool {
		if s.kind != KindFloor || !s.mentions(k) {
			return false
		}
		slope, _, affine := s.args[0].Affine(k)
		d, constant := s.args[1].Const()
		if !constant || d > maxPeriod {
			return true
		}
		if a, ok := slope.Const(); ok && affine {
			d /= gcd64(a, d)
		}
		if affine && dividend.IsConst() {
			dividend = s.args[0]
		}
		p *= d / gcd64(p, d)
		return p > maxPeriod
	})
	return p, dividend, tooLong == nil && p > 1
}

// sumPeriodic sums a step that repeats itself.
func sumPeriodic(step Expr, k *Sym) (Expr, bool) {
	p, dividend, ok := period(step, k)
	if !ok {
		return Expr{}, false
	}
	// A step in k+c has the same few values in each period, whatever c is.
	var start Expr
	if slope, c, _ := dividend.Affine(k); slope.Is(1) {
		start = c
	} else if slope.Is(-1) {
		start = c.Neg()
	}
	f := step.Subst(k, phase.Expr().Sub(start))
	if !f.Subst(phase, phase.Expr().Plus(p)).Equal(f) {
		return Expr{}, false
	}
	runs, ok := runsOf(f, p)
	if !ok {
		return Expr{}, false
	}
	// The longest run is the rule and the others are exceptions to it.
	usual := runs[0]
	for _, r := range runs {
		if r.length > usual.length || r.length == usual.length && r.value.Is(0) {
			usual = r
		}
	}
	total := usual.value.Mul(k.Expr())
	for _, r := range runs {
		count := r.below(start.Add(k.Expr()), p).Sub(r.below(start, p))
		total = total.Add(count.Mul(r.value.Sub(usual.value)))
	}
	return total, true
}

// A run is consecutive residues at which a step has one value.
type run struct {
	first, length int64
	value         Expr
}

func runsOf(f Expr, p int64) ([]run, bool) {
	var runs []run
	for r := int64(0); r < p && len(runs) <= maxRuns; r++ {
		if v, last := f.Subst(phase, Int(r)), len(runs)-1; last >= 0 && runs[last].value.Equal(v) {
			runs[last].length++
		} else {
			runs = append(runs, run{r, 1, v})
		}
	}
	return runs, len(runs) <= maxRuns
}

// below counts, up to a constant, the integers below x whose residue by p is in the run.
func (r run) below(x Expr, p int64) Expr {
	if x = x.Plus(-r.first); r.length == 1 {
		return Floor(x.Plus(p-1), Int(p))
	}
	return Floor(x, Int(p)).Times(r.length).Add(Min(Mod(x, Int(p)), Int(r.length)))
}

// sumByResidue sums each residue class of k apart, since the quotients are affine within one.
func sumByResidue(step Expr, k *Sym, depth int) (Expr, bool) {
	p, _, ok := period(step, k)
	var total Expr
	for r, classes := int64(0), 0; ok && r < p; r++ {
		class := step.Subst(k, k.Expr().Times(p).Plus(r))
		if class.Is(0) {
			continue
		}
		classes++
		part, solved := sum(class, k, min(depth, 1))
		total = total.Add(part.Subst(k, run{first: r, length: 1}.below(k.Expr(), p)))
		ok = solved && classes <= maxRuns
	}
	return total, ok
}
