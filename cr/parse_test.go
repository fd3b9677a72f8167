package cr

import (
	"go/ast"
	"go/parser"
	"go/token"
	"strconv"
	"strings"
)

// A scope reads expressions in Go's syntax, with / and % rounding down.
type scope map[string]Expr

// newScope declares variables in rising rank. A name that ends in + is not negative, and
// one that ends in : or ! is a signed or an unsigned 32-bit integer.
func newScope(names string) scope {
	s := scope{}
	for i, name := range strings.Fields(names) {
		r := whole
		if short, ok := strings.CutSuffix(name, "+"); ok {
			name, r = short, natural
		}
		if short := strings.TrimRight(name, ":!"); short != name {
			s[short] = Typed(short, int64(i+1), 32, strings.HasSuffix(name, ":"))
		} else {
			s[name] = Var(name, int64(i+1), r)
		}
	}
	return s
}

func parse(text string) ast.Expr {
	n, err := parser.ParseExpr(text)
	if err != nil {
		panic(err)
	}
	return n
}

func (s scope) expr(text string) Expr { return s.build(parse(text)) }
func (s scope) cond(text string) Cond { return s.compare(parse(text)) }

// facts reads conditions that are parted by semicolons.
func (s scope) facts(text string) *Facts {
	var f *Facts
	for c := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' }) {
		f = f.And(s.cond(c))
	}
	return f
}

var binaries = map[string]func(a, b Expr) Expr{
	"+": Expr.Add, "-": Expr.Sub, "*": Expr.Mul, "/": Floor, "%": Mod, "&": And, "|": Or, "^": Xor,
	"min": Min, "max": Max, "pow": Pow,
	"digits": func(a, b Expr) Expr { return Digits(a, b.c.small) },
}

func (s scope) build(n ast.Expr) Expr {
	switch n := ast.Unparen(n).(type) {
	case *ast.Ident:
		if e, ok := s[n.Name]; ok {
			return e
		}
	case *ast.BasicLit:
		if v, err := strconv.ParseUint(n.Value, 0, 64); err == nil {
			return Uint(v)
		}
	case *ast.UnaryExpr:
		return s.build(n.X).Neg()
	case *ast.BinaryExpr:
		return binaries[n.Op.String()](s.build(n.X), s.build(n.Y))
	case *ast.CallExpr:
		switch name := n.Fun.(*ast.Ident).Name; name {
		case "when":
			return If(s.compare(n.Args[0]), s.build(n.Args[1]), s.build(n.Args[2]))
		case "fact":
			return Factorial(s.build(n.Args[0]))
		default:
			return binaries[name](s.build(n.Args[0]), s.build(n.Args[1]))
		}
	}
	panic("not an expression of this scope")
}

func (s scope) compare(n ast.Expr) Cond {
	c := n.(*ast.BinaryExpr)
	relations := map[token.Token]func(a, b Expr) Cond{
		token.LSS: LT, token.LEQ: LE, token.GEQ: GE, token.EQL: EQ, token.NEQ: NE,
		token.GTR: func(a, b Expr) Cond { return LT(b, a) },
	}
	return relations[c.Op](s.build(c.X), s.build(c.Y))
}
