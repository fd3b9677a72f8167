package ir

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

var opNames = strings.Fields(`Const Param Phi Undef Unknown Add Sub Mul Div Rem Shl Shr And Or Xor
	Eq Ne Lt Le Convert Addr Alloc PtrAdd PtrDiff Member Load Store Copy Fill Touch StrLen
	Call Data Havoc Min Max Not Both Either Select Result ItemSize ElemSize Configured`)

func (op Op) String() string { return opNames[op] }

// String gives an integer or float as its sign and width, and any other type by name.
func (t *Type) String() string {
	switch {
	case t.Kind == Float:
		return "f" + strconv.Itoa(t.Bits)
	case t.Kind == Int && t.Signed:
		return "i" + strconv.Itoa(t.Bits)
	case t.Kind == Int:
		return "u" + strconv.Itoa(t.Bits)
	}
	return t.Name
}

// String prints the function for tests and debugging, with constants in line.
func (f *Func) String() string {
	var s strings.Builder
	fmt.Fprintf(&s, "func %s\n", f.Name)
	for _, p := range f.Params {
		fmt.Fprintf(&s, "\t%v\n", p)
	}
	for _, b := range f.Blocks {
		fmt.Fprintf(&s, "b%d:", b.Index)
		if len(b.Preds) > 1 {
			s.WriteString(" from" + blockList(b.Preds))
		}
		if b.isHeader() {
			fmt.Fprintf(&s, ", loop to b%d at line %d", b.Loop.End-1, b.Loop.Pos.Line)
		}
		s.WriteByte('\n')
		for _, v := range b.Values {
			if v.Op != Const {
				fmt.Fprintf(&s, "\t%v\n", v)
			}
		}
		s.WriteString("\t" + [...]string{"jump", "if", "return", "stop"}[b.Kind])
		if b.Control != nil {
			s.WriteString(" " + b.Control.operand())
		}
		s.WriteString(blockList(b.Succs) + "\n")
	}
	return s.String()
}

func blockList(blocks []*Block) string {
	var s strings.Builder
	for _, b := range blocks {
		fmt.Fprintf(&s, " b%d", b.Index)
	}
	return s.String()
}

func (v *Value) operand() string {
	switch {
	case v.Op != Const:
		return "v" + strconv.Itoa(int(v.ID))
	case v.Type.Kind == Float:
		return strconv.FormatFloat(math.Float64frombits(uint64(v.Int)), 'g', -1, 64)
	case v.Type.Signed:
		return strconv.FormatInt(v.Int, 10)
	}
	return strconv.FormatUint(uint64(v.Int), 10)
}

// String prints the value's operation and operands.
func (v *Value) String() string {
	var s strings.Builder
	if v.Type != nil {
		fmt.Fprintf(&s, "v%d = %v <%v>", v.ID, v.Op, v.Type)
	} else {
		s.WriteString(v.Op.String())
	}
	for _, a := range v.Args {
		s.WriteString(" " + a.operand())
	}
	if v.Int != 0 || v.Op == Const || v.Op == Param {
		fmt.Fprintf(&s, " [%d]", v.Int)
	}
	if v.Object != nil {
		s.WriteString(" &" + v.Object.Name)
	}
	if v.Field != "" {
		s.WriteString(" ." + v.Field)
	}
	if v.Volatile {
		s.WriteString(" volatile")
	}
	if v.Name != "" {
		s.WriteString(" (" + v.Name + ")")
	}
	for site := v.Via; site != nil; site = site.Outer {
		s.WriteString(" via " + site.Callee)
	}
	return s.String()
}

// String prints the term in prefix form.
func (t *Term) String() string {
	switch t.Op {
	case Const:
		return strconv.FormatInt(t.Int, 10)
	case Param:
		return "$" + strconv.FormatInt(t.Int, 10)
	case Addr:
		return "&" + t.Object.Name
	}
	parts := []string{t.Op.String()}
	if t.Op == Load {
		parts = append(parts, t.Type.String())
	}
	for _, a := range t.Args {
		parts = append(parts, a.String())
	}
	if t.Int != 0 {
		parts = append(parts, fmt.Sprintf("[%d]", t.Int))
	}
	if t.Field != "" {
		parts = append(parts, "."+t.Field)
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// String prints the design for tests and debugging, a clause to a line.
func (d *Design) String() string {
	var lines []string
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	for _, r := range d.Regions {
		add("%s %v[%v..%v]*%d", r.verb(), r.Base, r.First, r.Last, r.ElemSize)
	}
	for _, c := range d.Requires {
		add("requires %v", c.Term)
	}
	for _, c := range d.Ensures {
		add("ensures %v", c.Term)
	}
	for _, list := range d.Separate {
		line := "separate"
		for _, c := range list {
			line += " " + c.Term.String()
		}
		add("%s", line)
	}
	for _, c := range d.Contexts {
		add("context%s;%s", edgeList(c.Input), edgeList(c.Output))
	}
	for _, c := range d.Untrusted {
		add("untrusted %v", c.Term)
	}
	if d.ReceivesResult {
		add("receives result")
	}
	if d.Entry != NoEntry {
		add("entry %s", EntryNames[d.Entry])
	}
	for _, e := range d.Errors {
		add("%d:%d: %s", e.Pos.Line, e.Pos.Col, e.Message)
	}
	return strings.Join(lines, "\n")
}

func (r *Region) verb() string {
	verb := "reads"
	if r.Received {
		verb = "receives"
	} else if r.Write {
		verb = "writes"
	}
	if r.Late {
		verb = "later " + verb
	}
	if r.Partial {
		verb += " at most"
	}
	if r.Terminated {
		verb += " string"
	}
	return verb
}

func edgeList(edges []Edge) string {
	var s strings.Builder
	for _, e := range edges {
		fmt.Fprintf(&s, " %v->%s:%s", e.Pointer.Term, e.Func, e.Name)
	}
	return s.String()
}
