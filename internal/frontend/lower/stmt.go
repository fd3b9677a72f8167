package lower

import (
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// flow holds the targets of the jumps in a function.
type flow struct {
	breaks, continues target
	cases             *[]switchCase // of the innermost switch
	labels            map[labelKey]*label
	addressed         []*label // the address of a label is its index here, plus one
	computed          []computedGoto
	cleanups          []cleanup
	assigned          []*ir.Value // the variable of each assignment so far
}

// A target is where break or continue leads, and how many cleanups are pending there.
type target struct {
	block    *ir.Block
	cleanups int
}

type switchCase struct {
	n     *cc.LabeledStatement
	block *ir.Block
}

// A labelKey tells labels apart. The scope is nil except for one declared with __label__.
type labelKey struct {
	name  string
	scope *cc.Scope
}

type label struct{ block *ir.Block }

type computedGoto struct {
	from *ir.Block
	addr *ir.Value
}

// A cleanup is a variable with the attribute of that name, which is in scope.
type cleanup struct {
	call     cc.ExpressionNode
	variable operand
	from, to int // the sequence numbers of the tokens that bound its scope
}

func (f *function) statement(s *cc.Statement) {
	if s == nil {
		return
	}
	switch s.Case {
	case cc.StatementLabeled:
		f.mark(s.LabeledStatement)
		f.statement(s.LabeledStatement.Statement)
	case cc.StatementCompound:
		f.compound(s.CompoundStatement)
	case cc.StatementExpr:
		f.discard(s.ExpressionStatement.ExpressionList)
	case cc.StatementSelection:
		if n := s.SelectionStatement; n.Case == cc.SelectionStatementSwitch {
			f.switchStatement(n)
		} else {
			f.ifStatement(n)
		}
	case cc.StatementIteration:
		f.loop(s.IterationStatement, lastToken(s))
	case cc.StatementJump:
		f.jumpStatement(s.JumpStatement)
	case cc.StatementAsm:
		f.asm(s.AsmStatement.Asm)
	}
}

// compound returns the value of the last statement, if that is an expression.
func (f *function) compound(n *cc.CompoundStatement) operand {
	result := operand{t: f.void}
	pending := len(f.flow.cleanups)
	for l := n.BlockItemList; l != nil; l = l.BlockItemList {
		switch item := l.BlockItem; item.Case {
		case cc.BlockItemFuncDef:
			f.nested(item)
		case cc.BlockItemDecl:
			f.declaration(item.Declaration, n.Token2)
		case cc.BlockItemStmt:
			s := item.Statement
			for s != nil && s.Case == cc.StatementLabeled {
				f.mark(s.LabeledStatement)
				s = s.LabeledStatement.Statement
			}
			if l.BlockItemList == nil && s != nil && s.Case == cc.StatementExpr && s.ExpressionStatement.ExpressionList != nil {
				result = f.value(s.ExpressionStatement.ExpressionList)
			} else {
				f.statement(s)
			}
		}
	}
	f.closeScope(pending)
	return result
}

// closeScope runs and forgets all but the first n cleanups.
func (f *function) closeScope(n int) {
	f.cleanUp(f.flow.cleanups[n:])
	f.flow.cleanups = f.flow.cleanups[:n]
}

func (f *function) cleanUp(list []cleanup) {
	for _, c := range slices.Backward(list) {
		f.callFunction(f.value(c.call), []operand{f.address(c.variable)}, c.variable.pos)
	}
}

func (f *function) ifStatement(n *cc.SelectionStatement) {
	yes, no := f.newBlock(), f.newBlock()
	done := no
	f.condition(n.ExpressionList, yes, no)
	f.start(yes)
	f.statement(n.Statement)
	if n.Statement2 != nil {
		done = f.newBlock()
		f.jump(done)
		f.start(no)
		f.statement(n.Statement2)
	}
	f.start(done)
}

func (f *function) loop(n *cc.IterationStatement, end cc.Token) {
	cond, step := n.ExpressionList, n.ExpressionList2
	defer f.closeScope(len(f.flow.cleanups))
	shared := f.watchAssignments()
	switch n.Case {
	case cc.IterationStatementFor:
		f.discard(n.ExpressionList)
		cond, step = n.ExpressionList2, n.ExpressionList3
	case cc.IterationStatementForDecl:
		f.declaration(n.Declaration, end)
	}
	header, next, done := f.newBlock(), f.newBlock(), f.newBlock()
	f.enter(header)
	f.describeLoop(n.Token, end)
	defer shared.enter()()
	if n.Case != cc.IterationStatementDo && cond != nil {
		body := f.newBlock()
		f.condition(cond, body, done)
		f.start(body)
	}
	breaks, continues := f.flow.breaks, f.flow.continues
	f.flow.breaks, f.flow.continues = f.target(done), f.target(next)
	f.statement(n.Statement)
	f.flow.breaks, f.flow.continues = breaks, continues
	f.start(next)
	if n.Case == cc.IterationStatementDo {
		f.condition(cond, header, done)
	} else {
		f.discard(step)
		f.jump(header)
	}
	f.start(done)
}

func (f *function) target(b *ir.Block) target { return target{b, len(f.flow.cleanups)} }

// describeLoop records the source of the loop that the current block may turn out to head.
func (f *function) describeLoop(first, last cc.Token) {
	if f.fn == nil {
		return
	}
	l := &ir.Loop{Header: f.block, Pos: f.in.Pos(first)}
	l.Extent = span(l.Pos, f.in.Pos(last))
	if f.in.Pragmas != nil {
		l.Pragmas = f.in.Pragmas(first)
	}
	f.fn.Loops = append(f.fn.Loops, l)
}

func (f *function) switchStatement(n *cc.SelectionStatement) {
	x := f.promote(f.value(n.ExpressionList))
	head, done := f.block, f.newBlock()
	var cases []switchCase
	breaks, outer := f.flow.breaks, f.flow.cases
	f.flow.breaks, f.flow.cases, f.block = f.target(done), &cases, nil
	f.statement(n.Statement)
	f.flow.breaks, f.flow.cases = breaks, outer
	f.jump(done)

	f.block = head
	otherwise := done
	for _, c := range cases {
		if c.n.Case == cc.LabeledStatementDefault {
			otherwise = c.block
			continue
		}
		next := f.newBlock()
		first := f.cast(f.value(c.n.ConstantExpression), x.t)
		if c.n.Case == cc.LabeledStatementRange {
			above := f.newBlock()
			f.branch(f.compare(ir.Le, first, x, first.pos).v, above, next)
			f.start(above)
			last := f.cast(f.value(c.n.ConstantExpression2), x.t)
			f.branch(f.compare(ir.Le, x, last, last.pos).v, c.block, next)
		} else {
			f.branch(f.compare(ir.Eq, x, first, first.pos).v, c.block, next)
		}
		f.start(next)
	}
	f.jump(otherwise)
	f.start(done)
}

// mark starts the block of a label or case.
func (f *function) mark(n *cc.LabeledStatement) {
	if n.Case == cc.LabeledStatementLabel {
		f.enter(f.label(n.Token, n.LexicalScope()).block)
		f.describeLoop(n.Token, n.Token2)
		return
	}
	f.enter(f.newBlock())
	*f.flow.cases = append(*f.flow.cases, switchCase{n, f.block})
}

func (f *function) label(name cc.Token, scope *cc.Scope) *label {
	key := labelKey{name.SrcStr(), scope}
	for key.scope != nil && !slices.ContainsFunc(key.scope.Nodes[key.name], isLabelDeclaration) {
		key.scope = key.scope.Parent
	}
	if f.flow.labels == nil {
		f.flow.labels = map[labelKey]*label{}
	}
	if f.flow.labels[key] == nil {
		f.flow.labels[key] = &label{f.newBlock()}
	}
	return f.flow.labels[key]
}

func isLabelDeclaration(n cc.Node) bool {
	_, ok := n.(*cc.LabelDeclaration)
	return ok
}

func (f *function) jumpStatement(n *cc.JumpStatement) {
	switch n.Case {
	case cc.JumpStatementGoto:
		if l, ok := n.Label().(*cc.LabeledStatement); ok {
			at := l.Token.Seq()
			f.cleanUp(slices.DeleteFunc(slices.Clone(f.flow.cleanups), func(c cleanup) bool { return c.from < at && at < c.to }))
		}
		f.jump(f.label(n.Token2, n.LexicalScope()).block)
	case cc.JumpStatementGotoExpr:
		addr := f.convert(f.value(n.ExpressionList), f.pointerTo(f.void))
		f.flow.computed = append(f.flow.computed, computedGoto{f.block, addr})
		f.block = nil
	case cc.JumpStatementContinue:
		f.jumpOut(f.flow.continues)
	case cc.JumpStatementBreak:
		f.jumpOut(f.flow.breaks)
	case cc.JumpStatementReturn:
		var v *ir.Value
		if n.ExpressionList != nil {
			if x := f.value(n.ExpressionList); f.result.Kind != ir.Void {
				v = f.pass(x, f.result)
			}
		}
		f.cleanUp(f.flow.cleanups)
		f.leave(v)
	}
}

func (f *function) jumpOut(to target) {
	f.cleanUp(f.flow.cleanups[to.cleanups:])
	f.jump(to.block)
}

// labelAddress returns the number that stands for the address of a label.
func (f *function) labelAddress(name cc.Token) int64 {
	l := f.label(name, nil)
	if !slices.Contains(f.flow.addressed, l) {
		f.flow.addressed = append(f.flow.addressed, l)
	}
	return int64(slices.Index(f.flow.addressed, l) + 1)
}

// dispatchComputedGotos ends each computed goto with a choice among the labels
// whose address is taken.
func (f *function) dispatchComputedGotos() {
	for _, g := range f.flow.computed {
		f.block = g.from
		for i, l := range f.flow.addressed {
			next, pos := f.newBlock(), g.addr.Pos
			f.branch(f.emit(ir.Eq, f.int, pos, g.addr, f.constant(f.pointerTo(f.void), int64(i+1), pos)), l.block, next)
			f.start(next)
		}
	}
}

// declaration declares names whose scope ends at the given token.
func (f *function) declaration(n *cc.Declaration, end cc.Token) {
	for d := range decls(n) {
		name := d.d.NameTok()
		if d.d.IsStatic() && string(name.Src()) == "__func__" {
			f.locals[d.d] = &local{symbol: &symbol{name: "__func__", decls: []decl{d}, main: d}}
			continue
		}
		x := &local{t: f.typer().declared(d), owner: f}
		f.locals[d.d] = x
		switch {
		case d.d.IsTypename():
		case d.d.IsExtern() || x.t.Kind == ir.Code:
			x.symbol = f.declare(d)
		case d.d.IsStatic():
			x.symbol = &symbol{name: name.SrcStr(), decls: []decl{d}, main: d, t: x.t, state: finished}
			f.object(x.symbol)
			f.initialise(x.symbol) // here, where the labels are known
		default:
			f.automatic(x, d, end)
		}
	}
}

func (f *function) automatic(x *local, d decl, end cc.Token) {
	tok := d.d.NameTok()
	name, pos := tok.SrcStr(), f.in.Pos(tok)
	switch {
	case f.asConstantTable(x, d):
		return
	case x.t.Kind == ir.Array && x.t.Size < 0:
		x.addr, x.indirect = f.temporary(f.addressOf(x.t), pos), true
		f.store(x.addr, f.allocate(name, x.t, f.sizeOf(x.t, pos), pos), pos)
	default:
		x.addr = f.variable(name, x.t, pos)
	}
	if d.init != nil {
		f.initialiseLocal(f.localPlace(x, pos), d.init)
	}
	if a := d.attributes().find("cleanup"); a != nil {
		c := cleanup{a.ArgumentExpressionList.AssignmentExpression, f.localPlace(x, pos), tok.Seq(), end.Seq()}
		f.flow.cleanups = append(f.flow.cleanups, c)
	}
}
