package lower

import (
	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
	"dspcheck/regions/design"
)

// Input is a checked translation unit and what the preprocessor knows about
// it. Every function except Pos may be nil.
type Input struct {
	File        string
	AST         *cc.AST
	PointerBits int

	// Pos gives the real span of one token, which for a token that comes from
	// a macro is the span of the macro's use. It is called for most tokens.
	Pos func(tok cc.Token) ir.Pos

	// Comments are the unit's comments for which design.IsComment holds, in
	// source order.
	Comments []Comment
	// DesignFiles are shared between units and never changed.
	DesignFiles []*design.File
	// Expand expands the macros in the text of a design. The comment is nil
	// for text from a design file, which sees the macros at the unit's end.
	Expand func(text string, in *Comment) string
	// Missing names a header that was not found, as in "x.h not found", or is
	// empty. A design with an unknown name is then a gap rather than an error.
	Missing string

	// Pragmas gives the pragmas that stand directly before a token, with the
	// macros in their arguments expanded.
	Pragmas func(tok cc.Token) []ir.Pragma

	// Guessed reports whether the front end made up the declaration of a
	// file-scope name: a typedef, variable, function or enumerator, or
	// "struct tag" or "union tag". The cause is empty if it did not.
	Guessed func(name string) (cause string)

	// Wanted reports whether to lower a definition even if no other lowered
	// code refers to it. If Wanted is nil, all definitions are lowered.
	Wanted func(def *cc.FunctionDefinition) bool
}

// A Comment is a comment that holds a design.
type Comment struct {
	Pos  ir.Pos
	Text string // as in the source, with its delimiters; a run of // lines is one comment
	// Next is the real position of the first token after the comment that
	// reaches the parser, as Input.Pos gives it, or zero if there is none. The
	// design belongs to the declaration that starts there.
	Next ir.Pos
}
