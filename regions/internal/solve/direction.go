package solve

import "dspcheck/cr"

// A direction is a set of the ways in which a value can move.
type direction uint8

const (
	up direction = 1 << iota
	down
	bothWays = up | down
)

func (d direction) opposite() direction { return d&up<<1 | d&down>>1 }

// times returns the way in which a product moves whose factors move as d and e.
func (d direction) times(e direction) direction {
	var product direction
	if e&up != 0 {
		product |= d
	}
	if e&down != 0 {
		product |= d.opposite()
	}
	return product
}

// slope returns the way in which e moves as x rises, taking factors to be positive.
// It is empty if x at most chooses between the arms of e.
func slope(e cr.Expr, x *cr.Sym) direction {
	var d direction
	if !e.Mentions(x) {
		return d
	}
	for coef, product := range e.Terms() {
		if !product.Mentions(x) {
			continue
		}
		sign := up
		if coef.Interval().Lo < 0 {
			sign = down
		}
		for _, s := range factors(product) {
			d |= symbolSlope(s, x).times(sign)
		}
	}
	return d
}

func symbolSlope(s, x *cr.Sym) direction {
	if _, a, b, ok := s.Branches(); ok {
		return slope(a, x) | slope(b, x)
	}
	switch s.Kind() {
	case cr.KindVar:
		if s.Rank() == x.Rank() {
			return up
		}
		return 0
	case cr.KindFloor:
		return slope(s.Arg(0), x) | slope(s.Arg(1), x).opposite()
	case cr.KindAnd, cr.KindXor:
		return (slope(s.Arg(0), x) | slope(s.Arg(1), x)).times(bothWays)
	case cr.KindPow, cr.KindOr:
		return slope(s.Arg(0), x) | slope(s.Arg(1), x)
	default:
		return slope(s.Arg(0), x)
	}
}

// factors returns the symbols of a product.
func factors(product cr.Expr) []*cr.Sym {
	if s := product.Sym(); s != nil {
		return []*cr.Sym{s}
	}
	var list []*cr.Sym
	product.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
		list = append(list, s)
		return s.Expr(), true
	})
	return list
}

// stops returns the ways in which c keeps x from moving for ever.
func stops(c cr.Cond, x *cr.Sym) direction {
	switch d := slope(c.E, x); c.Rel {
	case cr.NonNegative:
		return d.opposite()
	case cr.Zero:
		return d.times(bothWays)
	default:
		return 0
	}
}
