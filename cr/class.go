package cr

import "slices"

// A Class says how a closed form grows with its loop variables.
type Class uint8

// The classes, with examples over the loops i and j.
const (
	ClassConstant   Class = iota // n*n
	ClassAffine                  // x + n*i + j
	ClassPeriodic                // n*i + j%8
	ClassProduct                 // i*j
	ClassPolynomial              // i*(i+1)/2 + j
	ClassGeometric               // j*2^i, or n/2^i
	ClassFactorial               // i!
	ClassOther                   // i/2, or min(i, n)
)

// String returns the name of the class, such as "affine".
func (c Class) String() string {
	return [...]string{"constant", "affine", "periodic", "product", "polynomial", "geometric", "factorial", "other"}[c]
}

// ClassOf returns the class of e over the given loop variables. Where its terms
// differ, it is the latest of their classes.
func ClassOf(e Expr, loops ...*Sym) Class {
	class := ClassConstant
	for _, t := range e.terms {
		var counters []*Sym
		for _, s := range t.m {
			switch {
			case s.kind != KindVar:
				class = max(class, nest(loops).functionClass(s, e))
			case containsSym(counters, s):
				class = max(class, ClassPolynomial)
			case containsSym(loops, s) && len(counters) > 0:
				counters, class = append(counters, s), max(class, ClassProduct)
			case containsSym(loops, s):
				counters, class = append(counters, s), max(class, ClassAffine)
			}
		}
	}
	return class
}

// functionClass returns the class that the function s gives to e.
func (loops nest) functionClass(s *Sym, e Expr) Class {
	varying := func(kind Kind) bool {
		return s.Expr().Find(func(x *Sym) bool {
			return x.kind == kind && slices.ContainsFunc(loops, x.args[len(x.args)-1].Mentions)
		}) != nil
	}
	switch {
	case !slices.ContainsFunc(loops, s.mentions):
		return ClassConstant
	case varying(KindFactorial):
		return ClassFactorial
	case varying(KindPow):
		return ClassGeometric
	case !slices.ContainsFunc(loops, func(k *Sym) bool { return s.mentions(k) && !repeats(e, k) }):
		return ClassPeriodic
	}
	if s.kind == KindFloor && !slices.ContainsFunc(loops, s.args[1].Mentions) {
		if inner := ClassOf(s.args[0], loops...); inner >= ClassProduct {
			return inner
		}
	}
	return ClassOther
}

// repeats reports whether e is unchanged when k advances by the product of its divisors.
func repeats(e Expr, k *Sym) bool {
	const maxDivisors = 6
	var divisors []Expr
	shift := Int(1)
	e.Find(func(s *Sym) bool {
		if s.kind == KindFloor && s.mentions(k) && !s.args[1].Mentions(k) && !slices.ContainsFunc(divisors, s.args[1].Equal) {
			divisors, shift = append(divisors, s.args[1]), shift.Mul(s.args[1])
		}
		return len(divisors) == maxDivisors
	})
	return e.Equal(e.Rewrite(func(s *Sym) (Expr, bool) {
		if s.kind == KindFloor && !s.args[1].Mentions(k) {
			slope, _, affine := s.args[0].Affine(k)
			gain, exact := slope.Mul(shift).Quo(s.args[1])
			return s.Expr().Add(gain), affine && exact && gain.Integral()
		}
		return k.Expr().Add(shift), s.hash == k.hash
	}))
}
