package cr

import "slices"

// peak returns the greatest value over r of a polynomial whose coefficients, but
// for the constant one, are numbers.
func peak(coeffs []Expr, r Interval) Expr {
	best := horner(coeffs, Int(r.Lo))
	for _, v := range turningPoints(coeffs, r) {
		if at := horner(coeffs, Int(v)); at.Sub(best).c.sign() > 0 {
			best = at
		}
	}
	return best
}

// turningPoints returns points of the finite r, its ends among them, between which
// the polynomial is monotonic. Its step is monotonic between the step's own turning
// points, so bisection finds where the step changes sign: the cost is logarithmic in r.
func turningPoints(coeffs []Expr, r Interval) []int64 {
	points := []int64{r.Lo, r.Hi}
	if len(coeffs) <= 2 || r.Lo >= r.Hi {
		return points
	}
	step := horner(coeffs, measure.Plus(1)).Sub(horner(coeffs, measure)).Coeffs(measure.Sym())
	rising := func(v int64) bool { return horner(step, Int(v)).c.sign() > 0 }
	pieces := turningPoints(step, r)
	for i := 1; i < len(pieces); i++ {
		if lo, hi := pieces[i-1], pieces[i]; rising(lo) != rising(hi) {
			points = append(points, firstChange(lo, hi, rising))
		}
	}
	slices.Sort(points)
	return points
}

// firstChange returns the least point in (lo, hi] at which f differs from f(lo),
// for an f that changes once there.
func firstChange(lo, hi int64, f func(int64) bool) int64 {
	for start := f(lo); lo+1 < hi; {
		if mid := lo + int64(uint64(hi-lo)/2); f(mid) == start {
			lo = mid
		} else {
			hi = mid
		}
	}
	return hi
}
