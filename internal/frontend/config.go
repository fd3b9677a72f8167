package frontend

import (
	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/ir"
	"dspcheck/internal/source"
	"dspcheck/internal/target"
)

// Options are what all the units of a run share.
type Options struct {
	Root string // of the project
	// Headers are the absolute paths of the project's files that an #include may
	// name, .c files too. One that is not on a unit's include path is looked for
	// among them, nearest first, whatever its slashes and letter case.
	Headers []string
}

// A Config says how one file is compiled. All paths are absolute.
type Config struct {
	Target        *target.Target // nil for the default
	Std           string         // as after -std=; empty for GNU C that also accepts C23
	Includes      []Include
	Macros        []Macro  // in command-line order
	MacroFiles    []string // -imacros; a relative name is looked for as by #include
	ForceIncludes []string // -include; likewise
	DesignFiles   []string
	Options       []Option // that switch on code which is otherwise off

	// Exact says that the flags are those of a real build, so that a file which
	// they switch off is meant to be empty and is no gap.
	Exact bool
	// CheckHeaders names the headers whose functions are all lowered, whether or
	// not the unit reaches them.
	CheckHeaders []string
	// Only, unless it is empty, keeps the unit to the functions of its file that start
	// in these branches, and to what those use.
	Only []Branch
	// Overlay holds texts that this unit reads in place of files that exist, by path.
	Overlay map[string]string
}

// An Include is a folder on the include path.
type Include struct {
	Dir  string
	Kind IncludeKind
}

// An IncludeKind is the flag that named an include folder.
type IncludeKind uint8

// The kinds of include folder.
const (
	Plain  IncludeKind = iota // -I
	Quote                     // -iquote
	System                    // -isystem, -idirafter
)

// A Macro is a -D or -U flag.
type Macro struct {
	Text  string // what follows the flag: "N", "N=4" or "F(x)=x"
	Undef bool
}

// A Result is a loaded unit with what it was made from. It is still valid while
// [Loader.Fresh] holds for its Inputs.
type Result struct {
	Unit   *ir.Unit
	Inputs Inputs
	// FuncHeaders are the project headers in which the unit saw a function
	// definition, lowered or not, sorted.
	FuncHeaders []string
	Switches
}

// Switches say what the conditionals of a unit left out.
type Switches struct {
	Off      []Branch
	Empty    bool // that is all of its functions, and the flags are no build's
	Refusals []Refusal
}

type (
	// An Option sets a macro, whatever the sources say.
	Option = pp.Option
	// A Branch is one that #if skipped in a unit's own file.
	Branch = pp.Branch
)

// A Refusal is an #error directive that was read.
type Refusal struct {
	Pos  ir.Pos
	Cure []Option // that would keep it from being read, if the unit has Options
}

// Inputs are all that a Result depends on, other than its Config. They are plain data.
type Inputs struct {
	Files   []FileHash // every file that was read, the main file first
	Lookups []Lookup
}

// A FileHash is a file with the hash of its content.
type FileHash struct {
	Path string
	Hash source.Hash
}

// A Lookup is one search for an included file.
type Lookup struct {
	Name  string
	From  string // the including file
	Angle bool   // <name> rather than "name"
	Next  bool   // #include_next
	Probe bool   // __has_include
	Found string // empty if nothing was found
}
