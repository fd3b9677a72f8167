package recover

import (
	"slices"

	"dspcheck/internal/frontend/syntax"
)

func isGoto(n *syntax.Node) bool { return n.Op == "goto" }

// live reports whether the value that v has after a loop may be read. It errs towards yes.
func (p *planner) live(v *syntax.Var, loop *syntax.Node) bool {
	mentions := func(n *syntax.Node) bool {
		return n != nil && (n.Has(func(m *syntax.Node) bool { return m.Kind == syntax.Name && m.Var == v }) ||
			anyIn(p.text.hidden[v.Name], n.Start, n.End))
	}
	if p.fn.Body.Has(isGoto) {
		return true
	}
	// A search along statements ends at a read, or at an assignment that every path meets.
	jumps := false
	search := func(list []*syntax.Node, from int) (read, set bool) {
		for _, n := range list {
			jumps = jumps || anyIn(p.text.directives, from, n.End)
			if sets(n, v, mentions) && !jumps {
				return false, true
			}
			if mentions(n) || anyIn(p.text.hidden[v.Name], from, n.Start) {
				return true, false
			}
			jumps = jumps || n.Has(func(m *syntax.Node) bool { return m.Kind == syntax.Jump && m.Op != "return" })
		}
		return false, false
	}
	for n := loop; n.Parent != nil; n = n.Parent {
		switch up := n.Parent; up.Kind {
		case syntax.Block:
			read, set := search(up.Kids[slices.Index(up.Kids, n)+1:], n.End)
			if read || set {
				return read
			}
			if anyIn(p.text.hidden[v.Name], n.End, up.End) {
				return true
			}
			if slices.ContainsFunc(up.Kids, func(m *syntax.Node) bool { return declares(m, v) }) {
				return false
			}
		case syntax.Loop:
			body := []*syntax.Node{n}
			if n.Kind == syntax.Block {
				body = n.Kids
			}
			if read, _ := search(body, n.Start); read || mentions(up.Kids[1]) || mentions(up.Kids[2]) {
				return true
			}
		default:
		}
	}
	return false
}

func declares(n *syntax.Node, v *syntax.Var) bool {
	return n.Kind == syntax.Declaration && slices.ContainsFunc(n.Kids, func(d *syntax.Node) bool { return d.Var == v })
}

// sets reports whether a statement starts by giving v a value that owes nothing to its old one.
func sets(n *syntax.Node, v *syntax.Var, mentions func(*syntax.Node) bool) bool {
	if n.Kind != syntax.Expression && n.Kind != syntax.Loop || len(n.Kids) == 0 || n.Kids[0] == nil {
		return false
	}
	first := n.Kids[0]
	return first.Kind == syntax.Assign && first.Op == "=" && first.Target() == v && !mentions(first.Kids[1])
}
