package lower

import (
	"encoding/binary"
	"regexp"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
	"dspcheck/regions/design"
	"dspcheck/regions/models"
)

// A model is a built-in design, with its types and names as one unit has them.
type model struct {
	*models.Model
	takes  []param
	gives  *ctype
	design *ir.Design
}

// A modelUse is what a unit's calls have made of the models of one name.
type modelUse struct {
	candidates []*model // those that fit the declaration and can be resolved
	chosen     *model
	disputed   bool // the calls do not all fit one model
}

// callModelled lowers a call of a function that has a model which the call fits.
func (f *function) callModelled(name string, callee operand, args []operand, pos ir.Pos) (operand, bool) {
	switch name {
	case "":
		return operand{}, false
	case "__builtin_expect", "__builtin_expect_with_probability", "__builtin_assume_aligned":
		return args[0], true
	}
	use := f.modelsOf(name, callee.t.elem)
	i := slices.IndexFunc(use.candidates, func(m *model) bool { return m.accepts(args) })
	if i < 0 {
		use.disputed = true
		return operand{}, false
	}
	m := use.candidates[i]
	if m.Pack.Standard() {
		return f.callLibrary(m, name, callee.t.elem.elem, args, pos), true
	}
	// The call stays, since another unit may have a body for it. It gets the types that a missing header would have given.
	use.chosen, use.disputed = m, use.disputed || use.chosen != nil && use.chosen != m
	callee.t = f.pointerTo(functionOf(m.gives, m.takes))
	return f.callFunction(callee, args, pos), true
}

func (u *unit) modelsOf(name string, declared *ctype) *modelUse {
	use := u.modelled[name]
	if use != nil {
		return use
	}
	use = &modelUse{}
	u.modelled[name] = use
	if s := u.symbols[name]; s != nil && u.designed(s) {
		return use
	}
	list := models.Lookup(name)
	plain, builtin := strings.CutPrefix(name, "__builtin_")
	if list == nil && builtin {
		list = models.Lookup(plain)
	}
	for _, source := range list {
		m := u.newModel(source)
		fits := builtin && source.Pack.Standard() || !builtin && m.adopt(declared)
		if fits && u.resolveModel(m) && (source.Pack.Standard() || !u.wideChar() || !measuresStrings(m.design)) {
			use.candidates = append(use.candidates, m)
		}
	}
	return use
}

func (u *unit) newModel(source *models.Model) *model {
	e := source.Entry()
	m := &model{Model: source, gives: u.modelType(e.Result)}
	for i, words := range e.Types {
		m.takes = append(m.takes, param{name: e.Params[i], t: u.modelType(words)})
	}
	return m
}

// modelScalars are the short names that models have for numbers, with their bits. A negative number is for a signed type.
var modelScalars = map[string]int{
	"u8": 8, "u16": 16, "u32": 32, "u64": 64, "i8": -8, "i16": -16, "i32": -32, "q7": -8, "q15": -16, "q31": -32, "q63": -64,
}

// modelType returns a type of a model's heading. It is opaque for "any", and for a name that the unit lacks.
func (u *unit) modelType(words []string) *ctype {
	if n := len(words) - 1; n >= 0 && words[n] == "*" {
		return u.pointerTo(u.modelType(words[:n]))
	}
	if len(words) > 0 && words[0] == "const" {
		return u.modelType(words[1:]).qualified(isConst)
	}
	name := strings.Join(words, " ")
	switch name {
	case "size_t":
		return u.size
	case "ssize_t":
		return u.ptrdiff
	case "f32":
		return u.basic(cc.Float)
	case "f64":
		return u.basic(cc.Double)
	}
	if bits, ok := modelScalars[name]; ok {
		return u.integerOf(max(bits, -bits), bits < 0)
	}
	t := opaque("the type " + name + " is not known").named(name)
	if name != "any" && name != "" {
		r := resolver{unit: u}
		_, _ = attempt(func() { t = r.namedType(&design.Expr{Kind: design.Type, Text: name}) })
	}
	return t
}

// integerOf returns the narrowest integer type that has at least so many bits.
func (u *unit) integerOf(bits int, signed bool) *ctype {
	kinds := []cc.Kind{cc.UChar, cc.UShort, cc.UInt, cc.ULong, cc.ULongLong}
	if signed {
		kinds = []cc.Kind{cc.SChar, cc.Short, cc.Int, cc.Long, cc.LongLong}
	}
	for _, k := range kinds {
		if t := u.basic(k); t.Bits >= bits {
			return t
		}
	}
	return opaque("the target has no integer so wide")
}

// adopt reports whether a declaration fits the model, which then takes the
// declaration's types where they say more: a count is wider in some families of a
// chip, and the layout of a structure depends on the build.
func (m *model) adopt(declared *ctype) bool {
	result := declared.elem
	if m.Pack.Standard() {
		return result.Kind == ir.Opaque || (result.Kind == ir.Float) == (m.gives.Kind == ir.Float)
	}
	if result.Kind != ir.Opaque {
		m.gives = result.plain
	}
	if len(declared.params) == 0 {
		return true
	}
	if len(declared.params) != len(m.takes) {
		return false
	}
	for i, p := range declared.params {
		own := &m.takes[i].t
		if !passable(p.t, *own) || (*own).Kind == ir.Pointer && p.t.Kind == ir.Pointer && !sameElements(p.t.elem, (*own).elem) {
			return false
		}
		instance := (*own).Kind == ir.Pointer && p.t.Kind == ir.Pointer && p.t.elem.record != nil && (*own).elem.Kind != ir.Void
		if p.t.Kind != ir.Opaque && ((*own).Kind != ir.Pointer || instance) {
			*own = p.t
		}
	}
	return true
}

// passable reports whether a value of one type may be meant for a model's parameter of another.
func passable(t, param *ctype) bool {
	switch {
	case t.Kind == ir.Opaque || param.Kind == ir.Opaque:
		return true
	case param.Kind == ir.Pointer:
		return t.Kind == ir.Pointer
	}
	return numeric(t)
}

// sameElements reports whether a pointer to t may be what a model declares as a
// pointer to wanted. A tag must agree, as it is all that tells a name such as
// flash_read from the program's own.
func sameElements(t, wanted *ctype) bool {
	switch {
	case t.Kind == ir.Void || t.Kind == ir.Opaque || wanted.Kind == ir.Void:
		return true
	case strings.HasPrefix(wanted.plain.Name, "struct "):
		return t.plain.Name == wanted.plain.Name || t.record != nil && t.record == wanted.record
	case numeric(wanted) && wanted.Kind != ir.Opaque:
		return t.Kind == wanted.Kind && t.Size == wanted.Size
	}
	return true
}

// accepts reports whether the arguments of a call fit.
func (m *model) accepts(args []operand) bool {
	if len(args) < len(m.takes) || len(args) > len(m.takes) && !m.Entry().Variadic {
		return false
	}
	for i, a := range args {
		if a.v == nil {
			return false
		}
		if i >= len(m.takes) {
			continue
		}
		t := m.takes[i].t
		address := t.Kind == ir.Pointer && a.t.Kind == ir.Int && (m.Pack.Standard() || a.v.Op == ir.Const && a.v.Int == 0)
		tagged := t.Kind == ir.Pointer && a.t.Kind == ir.Pointer && strings.HasPrefix(t.elem.plain.Name, "struct ")
		if !address && !passable(a.t, t) || tagged && !sameElements(a.t.elem, t.elem) {
			return false
		}
	}
	return !strings.HasSuffix(m.Name, "scanf") || scannable(args[len(m.takes)-1].v, args[len(m.takes):])
}

// configuredFactor matches a factor that depends on a handle's settings, which is too long for a message.
var configuredFactor = regexp.MustCompile(`\(configured\(.*\)\*`)

// resolveModel gives m its design, and reports whether it could: a build of the
// library may have other members in its structures.
func (u *unit) resolveModel(m *model) bool {
	gaps := len(u.out.Gaps)
	d := &designer{
		resolver: resolver{unit: u, function: m.Name, result: m.gives, params: m.takes, names: m.Entry().Params, inModel: true},
		symbol:   &symbol{name: m.Name},
	}
	d.add(m.Entry().Spec)
	u.out.Gaps, m.design = u.out.Gaps[:gaps], &d.design
	for i := range m.design.Regions {
		r := &m.design.Regions[i]
		r.Text = configuredFactor.ReplaceAllString(r.Text, "bytes_per_frame*")
	}
	m.design.Model, m.design.Complete = true, true
	for i, p := range m.takes {
		if (p.t.Kind == ir.Pointer || p.t.Kind == ir.Opaque || p.t.aggregate()) && !ir.Borrows(m.design, i) {
			m.design.Complete = false
		}
	}
	return !d.unusable && len(d.design.Errors) == 0
}

// attachModels gives the functions and constants that the unit uses their models.
func (u *unit) attachModels() {
	for _, o := range u.out.Objects {
		if s := u.symbolOf[o]; s == nil || o.Defined {
			continue
		}
		if use := u.modelled[o.Name]; use != nil && use.chosen != nil && !use.disputed {
			o.Design = use.chosen.design
		} else if o.Storage == ir.Global && o.ReadOnly() && o.Type.Size > 0 {
			u.describeConstant(o)
		}
	}
}

// describeConstant gives a library's constant the members that its model ensures.
func (u *unit) describeConstant(o *ir.Object) {
	for _, source := range models.Lookup(o.Name) {
		m := &model{Model: source, gives: u.void}
		if source.Entry().Params != nil || !u.resolveModel(m) {
			continue
		}
		equation := m.design.Ensures[0].Term
		member, value := equation.Args[0], equation.Args[1].Int
		start := member.Args[0].Args[1].Int
		end := start + member.Type.Size
		o.Init = &ir.Image{
			Bytes: binary.LittleEndian.AppendUint64(make([]byte, start), uint64(value))[:end],
			Holes: slices.DeleteFunc([]ir.Span{{End: start}, {Start: end, End: o.Type.Size}}, func(s ir.Span) bool { return s.Start == s.End }),
		}
	}
}
