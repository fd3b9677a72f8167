// Package analysis is the interface between a checker and the driver that runs
// it, in the style of go/analysis.
//
// An [Analyzer] names its prerequisites and has one Run function. A rule is an
// analyzer that reports diagnostics and documents them with examples; a helper
// reports nothing and offers a [Result] to the analyzers that require it.
//
// C units have no import order and may call each other in cycles, so a [Pass]
// covers the whole linked program, not one unit. The parallelism is inside the
// pass: [Pass.EachFunc] visits callees before callers, and a [Fact] carries what
// was learnt about a callee up to them. Analyzers themselves run one after
// another, which keeps a single limit on the number of busy workers.
//
// Package analysistest tests an analyzer against comments in C files, and
// package multichecker turns a list of analyzers into a command.
package analysis

// An Analyzer is a rule or a helper.
type Analyzer struct {
	// Name is the rule's id: lower-case words joined by hyphens.
	Name string
	Doc  Doc
	// Requires lists the analyzers that must run first. Their results are
	// available through ResultOf, and their facts through ImportFact.
	Requires []*Analyzer
	// Run may return a nil Result. An error fails the analyzers that require
	// this one, and no others.
	Run func(*Pass) (Result, error)
}

// IsRule reports whether users can list and select the analyzer. The diagnostics
// of one that is no rule are shown whenever it runs.
func (a *Analyzer) IsRule() bool { return a.Doc.Faulty != "" }

// Doc is an analyzer's help, shown by the rules command and in SARIF.
type Doc struct {
	Summary string // one line
	Text    string // paragraphs of Markdown, separated by blank lines
	Faulty  string // C code that the rule reports; empty for a helper
	Fixed   string // the same code, mended
	CWE     []int
}

// A Result is what an analyzer hands to those that require it.
type Result interface{ AResult() }

// A Fact is something known about a function. A function has at most one fact
// of each concrete type, and a fact must not change once others can see it.
type Fact interface{ AFact() }
