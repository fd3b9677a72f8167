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
		for _, s := range factors(product) {
			d |= symbolSlope(s, x).times(signOf(coef))
		}
	}
	return d
}

func signOf(coef cr.Expr) direction {
	if coef.Interval().Lo < 0 {
		return down
	}
	return up
}

func symbolSlope(s, x *cr.Sym) direction {
	if s.Kind() == cr.KindVar && s.Rank() == x.Rank() {
		return up
	}
	var d direction
	for i, way := range argumentSlopes(s.Kind()) {
		if way != 0 {
			d |= slope(s.Arg(i), x).times(way)
		}
	}
	return d
}

// argumentSlopes returns the way in which a function moves as each of its arguments rises.
func argumentSlopes(kind cr.Kind) []direction {
	switch kind {
	case cr.KindVar:
		return nil
	case cr.KindIf:
		return []direction{0, up, up}
	case cr.KindFloor:
		return []direction{up, down}
	case cr.KindAnd, cr.KindXor:
		return []direction{bothWays, bothWays}
	case cr.KindMin, cr.KindMax, cr.KindPow, cr.KindOr:
		return []direction{up, up}
	default:
		return []direction{up}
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
func stops(c cr.Cond, x *cr.Sym) direction { return slope(c.E, x).stoppedBy(c.Rel) }

// stoppedBy returns the ways in which a relation to zero holds back a variable that moves its expression as d.
func (d direction) stoppedBy(rel cr.Rel) direction {
	switch rel {
	case cr.NonNegative:
		return d.opposite()
	case cr.Zero:
		return d.times(bothWays)
	default:
		return 0
	}
}
