package lower

import (
	"regexp"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

const assembly = "inline assembly"

// saturation matches the instructions in which CMSIS 5 writes __SSAT and __USAT.
var saturation = regexp.MustCompile(`^([su])sat\s+%0,\s*%1,\s*%2$`)

// The sections of an extended asm statement.
const (
	asmOutputs = iota
	asmInputs
	asmClobbers
	asmLabels
)

// asm takes a statement at its word: it changes its outputs, and other memory
// only if it says so. Without operands it can say nothing, and may change any.
func (f *function) asm(n *cc.Asm) {
	pos := span(f.in.Pos(n.Token), f.in.Pos(n.Token4))
	code := strings.Trim(strings.ToLower(n.Token3.SrcStr()), `"; `)
	clobbers := n.AsmArgList == nil && code != "" && strings.TrimRight(strings.ReplaceAll(code, `\`, " "), " nt") != "nop"
	var outputs, inputs []operand
	var labels []*label
	kept := map[int]operand{} // by output: the input that shares its register
	section := asmOutputs
	for list := n.AsmArgList; list != nil; list, section = list.AsmArgList, section+1 {
		for l := list.AsmExpressionList; l != nil; l = l.AsmExpressionList {
			e := l.AssignmentExpression
			switch section {
			case asmClobbers:
				clobbers = clobbers || stringValue(e) == "memory"
			case asmLabels:
				name := primary(e, cc.PrimaryExpressionIdent)
				labels = append(labels, f.label(name.Token, name.LexicalScope()))
			default:
				op := postfix(e, cc.PostfixExpressionCall)
				x := f.expr(op.ArgumentExpressionList.AssignmentExpression)
				if section == asmOutputs {
					outputs = append(outputs, x)
				}
				if constraint := stringValue(op.PostfixExpression); section == asmInputs || strings.Contains(constraint, "+") {
					inputs = append(inputs, f.read(x))
					if i, err := strconv.Atoi(constraint); err == nil {
						kept[i] = inputs[len(inputs)-1]
					} else if section == asmOutputs {
						kept[len(outputs)-1] = inputs[len(inputs)-1]
					}
				}
			}
		}
	}
	if m := saturation.FindStringSubmatch(code); m != nil && !clobbers && len(outputs) == 1 && len(inputs) == 2 && inputs[0].v != nil {
		if v := f.saturate(inputs[1], inputs[0].v, m[1] == "s"); v != nil {
			f.assign(outputs[0], operand{t: f.int, v: v, pos: pos})
			return
		}
	}
	if clobbers {
		f.havoc(assembly, pos, values(inputs))
	}
	for i, x := range outputs {
		if same, ok := kept[i]; ok && code == "" && x.t.Scalar() {
			f.assign(x, same) // a statement with no instruction only hides the value from the optimiser
		} else if x.t.aggregate() {
			f.emitInt(ir.Touch, nil, ir.TouchWrite|ir.TouchAll, x.pos, x.v, f.sizeOf(x.t, x.pos)).Name = assembly
		} else {
			f.assign(x, f.unknownOperand(x.t, assembly, pos, inputs...))
		}
	}
	for _, l := range labels {
		next := f.newBlock()
		f.branch(f.unknown(f.int, assembly, pos), l.block, next)
		f.start(next)
	}
}
