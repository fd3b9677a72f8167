package lower

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
	"dspcheck/regions/design"
	"dspcheck/regions/models"
)

// A resolver turns the expressions of one function's design into terms. It gives
// up by a panic: with a *design.Error if the design is wrong, or with a guess.
type resolver struct {
	*unit
	function string
	result   *ctype
	params   []param
	names    []string // of the parameters, as the design at hand calls them
	comment  *Comment // that holds it, or nil
	atReturn bool     // whether the expression at hand may name the result
	objects  []*ir.Object
	inModel  bool // the design is built in
}

// A guess says why a design cannot be resolved through no fault of its own.
type guess string

func attempt(resolve func()) (err *design.Error, cause string) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *design.Error:
			err = r
		case guess:
			cause = string(r)
		default:
			panic(r)
		}
	}()
	resolve()
	return nil, ""
}

// A typed is a resolved expression: a value, or the address of a place.
type typed struct {
	t      *ctype
	term   *ir.Term
	place  bool
	member *member
	// param is the parameter that it is, whose declaration may give the length of its rows.
	param *param
}

func (r *resolver) parse(t design.Text, atReturn bool) *design.Expr {
	r.atReturn = atReturn
	expanded := t.String()
	switch {
	case r.in.Expand == nil:
	case r.inModel:
		expanded = models.LibraryName.ReplaceAllStringFunc(expanded, func(name string) string { return "(" + r.in.Expand(name, nil) + ")" })
	default:
		expanded = r.in.Expand(expanded, r.comment)
	}
	return r.parseExpanded(t, expanded)
}

func (r *resolver) parseExpanded(t design.Text, expanded string) *design.Expr {
	e, err := design.ParseExpr(t, expanded, r.isType)
	if err != nil {
		panic(err)
	}
	return e
}

// undefined reports a name that is not declared, unless a missing header may explain that.
func (r *resolver) undefined(pos ir.Pos, format string, args ...any) {
	if r.in.Missing != "" {
		panic(guess(r.in.Missing))
	}
	panic(design.Errorf(pos, format, args...))
}

func (r *resolver) param(i int) typed {
	p := &r.params[i]
	return typed{t: p.t, term: &ir.Term{Op: ir.Param, Type: r.passedAs(p.t).Type, Int: int64(i)}, place: p.t.aggregate(), param: p}
}

var wellKnown = map[string]int64{"NULL": 0, "nullptr": 0, "false": 0, "true": 1}

func (r *resolver) name(e *design.Expr) typed {
	if i := slices.Index(r.names, e.Text); i >= 0 {
		return r.param(i)
	}
	if e.Text == "return" || e.Text == "result" && (r.atReturn || r.symbols[e.Text] == nil) {
		return r.resultOf(e)
	}
	if cause := r.guessed(e.Text); cause != "" {
		panic(guess(cause))
	}
	if s := r.symbols[e.Text]; s != nil && !s.main.d.IsTypename() {
		return r.global(s, e.Pos)
	}
	for _, n := range r.in.AST.Scope.Nodes[e.Text] {
		if n, ok := n.(*cc.Enumerator); ok {
			v := r.enumerator(n)
			if v.cause != "" {
				panic(guess(v.cause))
			}
			return typed{t: v.t, term: constantTerm(v.n, v.t)}
		}
	}
	n, ok := wellKnown[e.Text]
	if !ok {
		r.undefined(e.Pos, "%s is not a parameter of %s, a global, an enumerator or a macro", e.Text, r.function)
	}
	return typed{t: r.int, term: integerTerm(n)}
}

func (r *resolver) resultOf(e *design.Expr) typed {
	switch {
	case !r.atReturn:
		panic(design.Errorf(e.Pos, "only ensures can name the result"))
	case r.result.Kind == ir.Void:
		panic(design.Errorf(e.Pos, "%s has no result", r.function))
	}
	return typed{t: r.result, term: &ir.Term{Op: ir.Result, Type: r.passedAs(r.result).Type}, place: r.result.aggregate()}
}

func (r *resolver) global(s *symbol, pos ir.Pos) typed {
	f := r.scratch()
	x := f.symbolPlace(s, pos)
	if v := f.knownContent(x); v != nil && v.Op == ir.Const {
		return typed{t: x.t.plain, term: constantTerm(v.Int, x.t)}
	}
	r.objects = append(r.objects, x.v.Object)
	return typed{t: x.t, term: &ir.Term{Op: ir.Addr, Type: x.v.Type, Object: x.v.Object}, place: true}
}

func (r *resolver) member(x typed, name string, pos ir.Pos) typed {
	if x.t.Kind == ir.Opaque {
		panic(guess(x.t.cause))
	}
	if x.t.record == nil {
		panic(design.Errorf(pos, "%s has no member %s", x.t.Name, name))
	}
	r.layOut(x.t.record)
	m := x.t.record.byName[name]
	switch {
	case x.t.record.spec.Case != cc.StructOrUnionSpecifierDef, m != nil && m.offset < 0:
		panic(guess(x.t.cause)) // a client may well see less of a structure than its library
	case m == nil:
		panic(design.Errorf(pos, "%s has no member %s", x.t.plain.Name, name))
	}
	at := &ir.Term{Op: ir.PtrAdd, Type: r.addressOf(m.t).Type, Args: []*ir.Term{x.term, integerTerm(m.offset)}, Int: 1}
	if m.t.Kind == ir.Array {
		at.Field = m.field
	}
	return typed{t: m.t, term: at, place: true, member: m}
}

// load turns a place into its value.
func (r *resolver) load(x typed, pos ir.Pos) typed {
	switch {
	case x.t.Kind == ir.Opaque:
		panic(guess(x.t.cause))
	case !x.place:
		return x
	case x.t.Kind == ir.Array || x.t.Kind == ir.Code:
		return typed{t: r.addressOf(x.t), term: x.term}
	case !x.t.Scalar():
		panic(design.Errorf(pos, "expected an integer or a pointer, found %s", x.t.plain.Name))
	}
	v := &ir.Term{Op: ir.Load, Type: x.t.plain.Type, Args: []*ir.Term{x.term}}
	if x.member != nil {
		v.Field = x.member.field
	}
	if m := x.member; m.bitField() {
		v.Type = r.unsigned(m.unit).Type
		v = combine(ir.And, combine(ir.Shr, v, integerTerm(int64(m.shift))), constantTerm(1<<m.width-1, r.unsigned(8)))
		if sign := constantTerm(1<<(m.width-1), r.unsigned(8)); x.t.Signed {
			v = combine(ir.Sub, combine(ir.Xor, v, sign), sign)
		}
	}
	return typed{t: x.t.plain, term: v}
}

var typeWords = map[string]cc.TypeSpecifierCase{
	"void": cc.TypeSpecifierVoid, "_Bool": cc.TypeSpecifierBool, "char": cc.TypeSpecifierChar, "short": cc.TypeSpecifierShort,
	"int": cc.TypeSpecifierInt, "long": cc.TypeSpecifierLong, "float": cc.TypeSpecifierFloat, "double": cc.TypeSpecifierDouble,
	"signed": cc.TypeSpecifierSigned, "unsigned": cc.TypeSpecifierUnsigned,
}

func isQualifier(word string) bool { return word == "const" || word == "volatile" }

func isTag(word string) bool { return word == "struct" || word == "union" || word == "enum" }

func (r *resolver) isType(word string) bool {
	if _, ok := typeWords[word]; ok || isQualifier(word) || isTag(word) {
		return true
	}
	s := r.symbols[word]
	return s != nil && s.main.d.IsTypename() && !slices.Contains(r.names, word)
}

func (r *resolver) namedType(e *design.Expr) *ctype {
	if len(e.Args) > 0 {
		return r.pointerTo(r.namedType(e.Args[0]))
	}
	words := slices.DeleteFunc(strings.Fields(e.Text), isQualifier)
	if len(words) == 2 && isTag(words[0]) {
		return r.tagged(words[1], e)
	}
	var s specifiers
	for _, w := range words {
		if c, ok := typeWords[w]; ok {
			s.words |= 1 << c
		} else if len(words) == 1 && r.symbols[w] != nil && r.isType(w) {
			return r.symbolType(r.symbols[w])
		} else {
			r.undefined(e.Pos, "%s is not a type", e.Text)
		}
		if w == "long" {
			s.longs++
		}
	}
	return r.basic(s.kind())
}

func (r *resolver) tagged(tag string, e *design.Expr) *ctype {
	for _, n := range r.in.AST.Scope.Nodes[tag] {
		switch n := n.(type) {
		case *cc.StructOrUnionSpecifier:
			return r.recordType(n, "")
		case *cc.EnumSpecifier:
			return typer{unit: r.unit}.enumType(n)
		}
	}
	r.undefined(e.Pos, "%s is not defined", e.Text)
	return nil
}

func (r *resolver) bytes(t *ctype, pos ir.Pos) int64 {
	switch r.layOut(t.record); {
	case t.Size >= 0:
		return t.Size
	case t.cause != "" && t.cause != variableLength:
		panic(guess(t.cause))
	}
	panic(design.Errorf(pos, "the size of %s is not known here", t.plain.Name))
}

// stride returns the size of what p points to. For a row of variable length,
// that is the number of its elements and the size of one; otherwise row is nil.
func (r *resolver) stride(p typed, pos ir.Pos) (row *ir.Term, size int64) {
	t := p.t.elem
	if p.param != nil && t.Kind == ir.Array && t.Size < 0 {
		// The lengths are in the words of the declaration, not of the design.
		own := *r
		own.names = nil
		for _, q := range r.params {
			own.names = append(own.names, q.name)
		}
		row = integerTerm(1)
		for ; t.Kind == ir.Array && (t.length >= 0 || t.lengthExpr != nil); t = t.elem {
			if t.length >= 0 {
				row = combine(ir.Mul, row, integerTerm(t.length))
			} else {
				row = combine(ir.Mul, row, own.written(t.lengthExpr, pos))
			}
		}
		r.objects = own.objects
	}
	if size = r.bytes(t, pos); size == 0 {
		panic(design.Errorf(pos, "%s has no size", t.plain.Name))
	}
	return row, size
}
