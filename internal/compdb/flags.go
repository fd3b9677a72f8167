package compdb

import (
	"path/filepath"
	"slices"
	"strings"

	"dspcheck/internal/config"
	"dspcheck/internal/frontend"
	"dspcheck/internal/target"
)

var launchers = []string{"ccache", "sccache", "distcc", "icecc", "buildcache"}

func stripLaunchers(argv []string) []string {
	for len(argv) > 1 && !strings.HasPrefix(argv[1], "-") {
		name := strings.TrimSuffix(strings.ToLower(filepath.Base(slashes(argv[0]))), ".exe")
		if !slices.Contains(launchers, name) {
			break
		}
		argv = argv[1:]
	}
	return argv
}

// A meaning is what a flag does with its value.
type meaning uint8

const (
	ignored meaning = iota
	includeDir
	quoteDir
	systemDir
	lastDir
	define
	undefine
	forceInclude
	macroFile
	standard
	language
)

// valueFlags lists the flags that take a value, in the spellings of GCC, Clang,
// IAR, Keil and TI. The first that fits wins. Ignored ones are here so that
// their values are not mistaken for flags.
var valueFlags = []struct {
	name string
	does meaning
}{
	{"-I", includeDir}, {"--include-directory", includeDir}, {"--include_path", includeDir},
	{"-iquote", quoteDir}, {"-isystem", systemDir}, {"-idirafter", lastDir},
	{"-D", define}, {"--define-macro", define}, {"--define", define},
	{"-U", undefine}, {"--undefine-macro", undefine}, {"--undefine", undefine},
	{"-include-pch", ignored}, {"-include", forceInclude}, {"--include", forceInclude}, {"--preinclude", forceInclude},
	{"-imacros", macroFile}, {"--imacros", macroFile},
	{"-std=", standard}, {"--std", standard}, {"-x", language},
	{"-o", ignored}, {"-MF", ignored}, {"-MT", ignored}, {"-MQ", ignored}, {"-Xlinker", ignored}, {"-Xassembler", ignored},
}

// interpret reads a command. The language is that of a -x flag, if any.
func interpret(argv []string, dir string) (entry Entry, lang string) {
	cfg := &entry.Config
	cfg.Exact = true
	cfg.Target, entry.TargetErr = target.FromCommand(argv)
	var last []frontend.Include
	for args := unwrap(argv[min(1, len(argv)):]); len(args) > 0; {
		does, value, rest := nextFlag(args)
		args = rest
		switch does {
		case includeDir, quoteDir, systemDir:
			cfg.Includes = append(cfg.Includes, frontend.Include{Dir: resolve(dir, value), Kind: includeKinds[does]})
		case lastDir:
			last = append(last, frontend.Include{Dir: resolve(dir, value), Kind: frontend.System})
		case define, undefine:
			cfg.Macros = append(cfg.Macros, frontend.Macro{Text: value, Undef: does == undefine})
		case forceInclude:
			cfg.ForceIncludes = append(cfg.ForceIncludes, config.Forced(dir, slashes(value)))
		case macroFile:
			cfg.MacroFiles = append(cfg.MacroFiles, config.Forced(dir, slashes(value)))
		case standard:
			cfg.Std = value
		case language:
			lang = strings.TrimPrefix(value, "none")
		case ignored:
		}
	}
	cfg.Includes = append(cfg.Includes, last...)
	return entry, lang
}

var includeKinds = map[meaning]frontend.IncludeKind{includeDir: frontend.Plain, quoteDir: frontend.Quote, systemDir: frontend.System}

// unwrap brings out the flags that a command passes on to the preprocessor.
func unwrap(args []string) []string {
	var out []string
	for _, arg := range args {
		if list, ok := strings.CutPrefix(arg, "-Wp,"); ok {
			out = append(out, strings.Split(list, ",")...)
		} else if arg != "-Xclang" && arg != "-Xpreprocessor" {
			out = append(out, arg)
		}
	}
	return out
}

// nextFlag takes one flag, with its value glued or apart, from the front of args.
func nextFlag(args []string) (does meaning, value string, rest []string) {
	for _, f := range valueFlags {
		value, ok := strings.CutPrefix(args[0], f.name)
		if ok && value == "" && len(args) > 1 {
			return f.does, args[1], args[2:]
		}
		if ok && strings.HasPrefix(f.name, "--") {
			value, ok = strings.CutPrefix(value, "=")
		}
		if ok && value != "" {
			return f.does, value, args[1:]
		}
	}
	return ignored, "", args[1:]
}
