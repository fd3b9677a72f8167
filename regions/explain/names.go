package explain

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
)

// names puts the expressions of one evaluation into the words of the source.
type names struct {
	files  Source
	result *engine.Result
	// Values replaces variables, by rank: each loop's counter has a name of its own,
	// Δp is how far p has moved, and n' is n where that also names its value at entry.
	values map[int64]cr.Expr
	roots  map[string]cr.Expr
}

var anyInteger = cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax}

// newNames numbers the loops in the order given.
func newNames(files Source, r *engine.Result, loops []*engine.Loop) *names {
	n := &names{files, r, map[int64]cr.Expr{}, map[string]cr.Expr{}}
	for i, l := range loops {
		n.values[l.Counter.Rank()] = cr.Var(fmt.Sprint("k", i+1), l.Counter.Rank(), cr.Interval{Hi: cr.NoMax})
	}
	for _, l := range loops {
		for _, v := range l.Variables {
			switch x := unknownOf(l, v); {
			case x == nil || v.Name == "":
			case v.Value.Root != nil:
				n.values[x.Rank()] = cr.Var("Δ"+v.Name, x.Rank(), anyInteger)
			case slices.ContainsFunc(r.Summary.Inputs, func(in *engine.Input) bool { return in.Name == v.Name }):
				n.values[x.Rank()] = cr.Var(v.Name+"'", x.Rank(), x.Expr().Interval())
			}
		}
	}
	return n
}

// unknownOf returns the symbol that stands for a variable without a closed form, or nil.
func unknownOf(l *engine.Loop, v *engine.Variable) *cr.Sym {
	if v.Closed || v.Lost {
		return nil
	}
	return v.Value.E.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && s.Rank() > l.Counter.Rank() })
}

func (n *names) expr(x cr.Expr) cr.Expr {
	return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
		if s.Kind() != cr.KindVar {
			return cr.Expr{}, false
		}
		if value, ok := n.values[s.Rank()]; ok {
			return value, true
		}
		if v := n.result.Var(s); v != nil && (strings.HasPrefix(v.Name, "?") || v.Kind == engine.Datum) {
			return cr.Var(n.unnamed(s, v), s.Rank(), s.Expr().Interval()), true
		}
		return s.Expr(), true
	})
}

// unnamed returns a name for a value that is not followed: the
// variable that holds it, or else the text that it came from.
func (n *names) unnamed(s *cr.Sym, v *engine.Var) string {
	if name := n.holder(func(p engine.Val) bool { return p.Root == nil && p.E.Equal(s.Expr()) }); name != "" {
		return name
	}
	if v.From != nil && v.Kind == engine.Datum {
		// The name of a value that was not understood says why.
		if !strings.HasPrefix(v.Name, "?") && v.From.Op != ir.Unknown {
			return v.Name
		}
		return "<" + excerpt(n.files.Text(v.From.Pos), 24) + ">"
	}
	return "?"
}

// holder returns the first variable that is given a matching value, or "".
func (n *names) holder(match func(engine.Val) bool) string {
	for _, b := range n.result.Func.Blocks {
		for _, v := range b.Values {
			if p, ok := n.result.Value(v); ok && v.Name != "" && v.Op != ir.Member && v.Op != ir.Unknown && v.Op != ir.Data && v.Op != ir.StrLen && match(p) {
				return v.Name
			}
		}
	}
	return ""
}

func (n *names) text(x cr.Expr) string { return describe.Expr(n.expr(x)) }

// position returns an integer, or where a pointer points in elements, in the user's names.
func (n *names) position(v engine.Val) cr.Expr {
	if v.Root == nil {
		return n.expr(v.E)
	}
	size := describe.Element(v.Root.Type)
	if v.Root.Kind == engine.Given {
		if start := v.Root.Address().Over(size); start.Sym() != nil {
			return start.Add(n.expr(v.E).Over(size))
		}
	}
	name := describe.Name(n.root(v.Root))
	if _, ok := n.roots[name]; !ok {
		// These ranks are free, and below every counter.
		n.roots[name] = cr.Var(name, engine.InputRank-int64(len(n.roots)), anyInteger)
	}
	return n.roots[name].Add(n.expr(v.E).Over(size))
}

func (n *names) counters(l *engine.Loop) []*cr.Sym {
	list := l.Counters()
	for i, k := range list {
		list[i] = n.values[k.Rank()].Sym()
	}
	return list
}

// chain returns x, which is in the user's names, as a chain over l and the loops around it.
func (n *names) chain(x cr.Expr, l *engine.Loop) string {
	c := cr.ChainOf(x, n.counters(l)...)
	if l.Parent != nil {
		return c.Labelled()
	}
	return c.String()
}

func (n *names) region(r *engine.Root, lo, hi cr.Expr) string {
	return describe.Region(n.root(r), n.expr(lo), n.expr(hi))
}

// root returns r with a heap block named after the variable that first holds it.
func (n *names) root(r *engine.Root) *engine.Root {
	if r.Kind != engine.Object || r.Object.Storage != ir.Heap {
		return r
	}
	if name := n.holder(func(p engine.Val) bool {
		return p.Root != nil && p.E.Is(0) && slices.ContainsFunc(p.Root.Leaves(), r.Same)
	}); name != "" {
		return &engine.Root{Kind: engine.Given, Name: name, Type: r.Type}
	}
	return r
}
