package lower

import (
	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// A GNU nested function is lowered as a static function. It reaches each variable
// of the functions around it through a static pointer, which is set where the
// nested function is defined. So its address can be passed on, like any other.

// A capture is a variable of an enclosing function, with the pointer to it.
type capture struct {
	variable *local
	link     *ir.Object
}

// nested lowers the definition of a nested function.
func (f *function) nested(item *cc.BlockItem) {
	def := &cc.FunctionDefinition{
		DeclarationSpecifiers: item.DeclarationSpecifiers, Declarator: item.Declarator, CompoundStatement: item.CompoundStatement,
	}
	d := decl{d: def.Declarator, specs: def.DeclarationSpecifiers, def: def}
	s := &symbol{name: d.d.Name(), decls: []decl{d}, main: d, t: f.typer().declared(d), state: started, outer: f}
	f.locals[d.d] = &local{symbol: s}
	f.object(s).Static = true
	f.reach(s.obj)
	f.lowerFunction(s)
	s.state, f.current = finished, f
	pos := s.obj.Pos
	for _, c := range s.captures {
		t := f.addressOf(c.variable.t)
		f.store(f.objectPlace(c.link, t, pos).v, f.localPlace(c.variable, pos).v, pos)
	}
}

// captured returns the place of an automatic variable of an enclosing function.
func (f *function) captured(x *local, pos ir.Pos) operand {
	t := f.addressOf(x.t)
	link := f.objectPlace(f.linkTo(x, t, pos), t, pos)
	return operand{t: x.t, v: f.emit(ir.Load, t, pos, link.v), pos: pos, place: true}
}

func (f *function) linkTo(x *local, t *ctype, pos ir.Pos) *ir.Object {
	s := f.symbolOf[f.fn.Object]
	for _, c := range s.captures {
		if c.variable == x {
			return c.link
		}
	}
	link := &ir.Object{
		Name: "a variable around " + s.name, Storage: ir.Global, Type: t.Type, Pos: pos, Unit: f.out, Static: true, Defined: true,
	}
	s.captures = append(s.captures, capture{x, link})
	return link
}

// parameter returns the parameter of that name in f or a function around it, or nil.
func (f *function) parameter(name string) *local {
	for ; f != nil; f = f.outer {
		if x := f.params[name]; x != nil {
			return x
		}
	}
	return nil
}
