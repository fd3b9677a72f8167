package regions

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// evidence puts a fault of the function into the user's terms.
func (w function) evidence(f *witness.Fault) *Evidence {
	e := &Evidence{Level: analysis.Error, Cause: causeOf(f), Breach: breachOf(f), Operands: f.Operands, History: w.history(f), Origins: w.origins(f), Input: w.input(f)}
	if f.NeedsData {
		e.Level = analysis.Warning
	}
	if len(f.Loops) > 0 {
		e.Iteration = f.Loops[len(f.Loops)-1].Iteration + 1
	}
	for _, v := range f.Vars {
		// The engine makes up a name with a question mark where the source has none, and counts
		// its way to a member that it finds behind a void pointer.
		if w.steers(f, v.Name) && !strings.ContainsAny(v.Name, "?[") {
			e.Variables = append(e.Variables, Binding{Name: v.Name, Value: v.Value})
		}
	}
	if wrap := f.Wrapped; wrap != nil {
		e.Wrapped = &Binding{cmp.Or(wrap.Name, w.quote(wrap.Pos), "a count"), wrap.Pos, wrap.Value}
	}
	if f.Kind == witness.Bounds || f.Kind == witness.DesignRegion {
		e.Passing = w.passing(f)
		w.sweep(&e.Breach, f)
		w.operands(e, f)
		if o := f.Object; o != nil && f.Member == "" && f.Region == nil && (o.Storage == ir.Heap || o.Storage == ir.Local && o.Type.Size < 0) {
			e.Sized = o.Pos
		}
	}
	if s := f.Solution; s != nil {
		if s.Guard != nil {
			e.Guard = &Guard{Pos: s.Guard.Pos, Flaw: flaws[s.Guard.Flaw], ByOne: s.Guard.Flaw == witness.OneTooWide}
		}
		if p := s.Pair; p != nil {
			e.Pair = &Pair{p.Pointer, p.Length, p.Design, p.Tail}
		}
	}
	return e
}

var flaws = map[witness.Flaw]Flaw{witness.OneSided: OneSided, witness.Wraps: Wrapping}

// quote returns the source of a span on one line, or "" if that is too long for a message.
func (w function) quote(pos ir.Pos) string {
	const maxLength = 48
	if text := strings.Join(strings.Fields(w.pass.Source(pos)), " "); len(text) <= maxLength {
		return text
	}
	return ""
}

func (w function) passing(f *witness.Fault) *Passing {
	a := w.callAccess(f)
	if a == nil || a.Need.Root.Kind != engine.Given {
		return nil
	}
	p := &Passing{Callee: a.Callee.Name, Need: needOf(a.Need)}
	overInputs := func(x cr.Expr) bool { return x.Rank() <= engine.InputRank }
	if overInputs(a.Lo) && overInputs(a.Hi) && a.Root.Kind != engine.Choice {
		p.Region = &Region{bufferOf(a.Root), a.Lo, a.Hi}
	}
	for _, arg := range a.Passed {
		if overInputs(arg.Value) {
			p.Arguments = append(p.Arguments, Argument{arg.Name, arg.Value})
		}
	}
	return p
}

func (w function) origins(f *witness.Fault) []Origin {
	var list []Origin
	for _, in := range f.Inputs {
		o := Origin{Kind: FromCaller, Name: in.Name, Value: fmt.Sprint(in.Value)}
		if in.Term != nil && in.Term.Field != "" && strings.HasSuffix(in.Name, "]") {
			// The engine counts its way to a member that lies behind a void pointer.
			o.Name = in.Term.Field[strings.LastIndex(in.Term.Field, ".")+1:]
		}
		if load := w.bitFieldOf(in); load != nil {
			o.Name, o.Value = cmp.Or(w.quote(load.Pos), o.Name), fmt.Sprint(asWritten(load, in.Value))
		}
		list = append(list, o)
	}
	for _, d := range f.Data {
		// Of a string, only the last byte read is known, and that is its terminator.
		if d.Source != nil && d.Source.Op == ir.StrLen {
			continue
		}
		o := Origin{Kind: FromData, Name: w.quote(d.Pos), Pos: d.Pos, Value: fmt.Sprint(d.Value), Varies: d.Varies}
		switch {
		case d.Float:
			o.Value = fmt.Sprint(math.Float64frombits(uint64(d.Value)))
		case o.Name != "" && d.Source != nil:
			o.Value = fmt.Sprint(asWritten(d.Source, d.Value))
		}
		if o.Name == "" {
			o.Name = fmt.Sprintf("the value in line %d", d.Pos.Line)
			if d.Source != nil && d.Source.Op == ir.Call && d.Source.Callee() != nil {
				o.Name = d.Source.Callee().Name + "(...)"
			}
		}
		list = append(list, o)
	}
	return list
}

// asWritten returns the value of the source text of v, given that of v itself.
// The two differ where that text is a bit-field or a macro, which load a whole
// word and then shift and mask it.
func asWritten(v *ir.Value, n int64) int64 {
	for next := cutFrom(v); next != nil; v, next = next, cutFrom(next) {
		var ok bool
		var cut int64
		if next.Op == ir.Convert {
			cut, ok = ir.ConvertConst(n, v.Type, next.Type)
		} else {
			cut, ok = ir.FoldConst(next.Op, v.Type, n, next.Args[1].Int)
		}
		if !ok {
			break
		}
		n = cut
	}
	return n
}

// cutFrom returns the operation with a constant that the same source text applies to v, or nil.
func cutFrom(v *ir.Value) *ir.Value {
	if v.Block == nil || v.Type == nil || v.Type.Kind != ir.Int {
		return nil
	}
	for _, u := range v.Block.Values {
		if u.Pos != v.Pos || len(u.Args) == 0 || u.Args[0] != v {
			continue
		}
		// A conversion that ends the text is the context's, and not part of it.
		if u.Op == ir.Convert && cutFrom(u) != nil || u.Op >= ir.Add && u.Op <= ir.Xor && u.Args[1].Op == ir.Const {
			return u
		}
	}
	return nil
}

// bitFieldOf returns a load that cuts a field out of an input, or nil.
func (w function) bitFieldOf(in witness.Input) *ir.Value {
	if in.Term == nil || in.Term.Op != ir.Load || in.Term.Field == "" {
		return nil
	}
	for _, b := range w.fn.Final.Func.Blocks {
		for _, v := range b.Values {
			if v.Op == ir.Load && v.Field == in.Term.Field && cutFrom(v) != nil {
				return v
			}
		}
	}
	return nil
}

// steers reports whether a variable of the loops around a fault is one that an
// address or a branch depends on. A running sum would only distract.
func (w function) steers(f *witness.Fault, name string) bool {
	for _, r := range []*engine.Result{w.fn.Final, w.owner(f)} {
		if r != nil && slices.ContainsFunc(r.Loops, func(l *engine.Loop) bool {
			return slices.ContainsFunc(l.Variables, func(v *engine.Variable) bool { return v.Name == name && v.Length })
		}) {
			return true
		}
	}
	return false
}
