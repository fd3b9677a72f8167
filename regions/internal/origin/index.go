package origin

import (
	"slices"

	"dspcheck/internal/ir"
)

// An index says who calls each function, and who writes and tests each home.
type index struct {
	calls  map[*ir.Func][]call
	writes map[key][]event
	checks map[key][]check
	// framed holds the arrays in which the program puts lengths of its own among the bytes.
	framed map[key]bool
	lent   map[key]ir.Pos // the buffers whose address a device is given, and where
}

// A call is one place where a function is called.
type call struct {
	fn *function `snapshot:"-"`
	v  *ir.Value
}

func (c call) site() site { return site{fn: c.fn, block: c.v.Block, use: c.v.Block, before: c.v} }

// A check is a load from a home, whose value is tested.
type check struct {
	fn   *function `snapshot:"-"`
	load *ir.Value
	home home `snapshot:"-"`
}

func (info *Info) newIndex() *index {
	x := &index{calls: map[*ir.Func][]call{}, writes: map[key][]event{}, checks: map[key][]check{}, lent: map[key]ir.Pos{}, framed: map[key]bool{}}
	for _, f := range info.prog.Funcs {
		fn := info.function(f)
		for _, b := range f.Blocks {
			for _, v := range b.Values {
				x.add(fn, v)
				for _, callee := range info.bodies(v) {
					x.calls[callee] = append(x.calls[callee], call{fn, v})
				}
			}
		}
	}
	for _, u := range info.prog.Units {
		for _, o := range u.Objects {
			x.addDescriptor(o)
		}
	}
	return x
}

// bodies returns the functions with a body that v may call.
func (info *Info) bodies(v *ir.Value) []*ir.Func {
	if v.Op != ir.Call {
		return nil
	}
	targets, _ := info.alias.Targets(v.Source())
	var funcs []*ir.Func
	for _, o := range targets {
		if o.Func != nil && len(o.Func.Params) < len(v.Args) {
			funcs = append(funcs, o.Func)
		}
	}
	return funcs
}

func (x *index) add(fn *function, v *ir.Value) {
	switch v.Op {
	case ir.Load:
		if fn.same[v.ID] == v && fn.tested[v.ID] {
			for _, h := range fn.placeOf(v.Args[0]).homes {
				x.checks[h.key] = append(x.checks[h.key], check{fn, v, h})
			}
		}
	case ir.Store, ir.Copy, ir.Touch:
		x.addWrite(fn, v, 0)
		if v.Op == ir.Store && v.Volatile && isInteger(v.Args[1]) {
			x.addLoan(fn, v.Args[1], v.Pos)
		}
	case ir.Call:
		for i := 1; i < len(v.Args); i++ {
			x.addWrite(fn, v, i)
			if isInteger(v.Args[i]) && v.Callee() != nil && split(v.Callee().Name).has(transferWords) {
				x.addLoan(fn, v.Args[i], v.Pos)
			}
		}
	default:
	}
}

func (x *index) addWrite(fn *function, v *ir.Value, operand int) {
	if !isPointer(v.Args[operand]) || v.Op == ir.Touch && v.Int&ir.TouchWrite == 0 {
		return
	}
	if at := fn.placeOf(v.Args[operand]); len(at.homes) > 0 {
		x.writes[at.homes[0].key] = append(x.writes[at.homes[0].key], event{fn, v, operand, at})
		if v.Op == ir.Store && at.homes[0].varies && bare(v.Args[1]).Op == ir.Param && split(bare(v.Args[1]).Name).has(lengthWords) {
			x.framed[at.homes[0].key] = true
		}
	}
}

// addLoan notes the buffer whose address the integer is, unless it is for sending.
func (x *index) addLoan(fn *function, address *ir.Value, pos ir.Pos) {
	if p := bare(address); isPointer(p) && !split(fn.Name).sends() {
		if homes := fn.placeOf(p).homes; len(homes) > 0 && !split(homes[0].String()).sends() {
			x.lent[homes[0].key] = pos
		}
	}
}

// addDescriptor notes the buffers whose addresses the initialiser of o holds as integers.
func (x *index) addDescriptor(o *ir.Object) {
	if o.Init == nil || o.Type == nil {
		return
	}
	for _, r := range o.Init.Pointers {
		if r.Target.Storage == ir.Global && !r.Target.ReadOnly() && holdsInteger(o.Type, r.At) && !split(r.Target.Name).sends() {
			x.lent[key{object: r.Target.Linked()}] = o.Pos
		}
	}
}

func holdsInteger(t *ir.Type, offset int64) bool {
	switch {
	case t.Kind == ir.Array && t.Elem.Size > 0:
		return holdsInteger(t.Elem, offset%t.Elem.Size)
	case t.Kind == ir.Struct:
		return slices.ContainsFunc(t.Fields, func(f ir.Field) bool {
			return f.Offset <= offset && offset < f.Offset+f.Type.Size && holdsInteger(f.Type, offset-f.Offset)
		})
	}
	return t.Kind == ir.Int
}
