package compdb

import (
	"regexp"
	"slices"
	"strings"

	"dspcheck/internal/config"
	"dspcheck/internal/frontend"
	"dspcheck/internal/target"
)

var launchers = []string{"ccache", "sccache", "distcc", "icecc", "buildcache"}

func stripLaunchers(argv []string) []string {
	for len(argv) > 1 && !strings.HasPrefix(argv[1], "-") {
		if !slices.Contains(launchers, target.ToolName(argv[0])) {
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
	sysroot
	prefix
	prefixedDir
	prefixedLastDir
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
	{"--sys_include", systemDir}, {"--system_include_dir", systemDir}, {"-J", systemDir},
	{"--sysroot", sysroot}, {"-isysroot", sysroot},
	{"-iprefix", prefix}, {"-iwithprefixbefore", prefixedDir}, {"-iwithprefix", prefixedLastDir},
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
	if len(argv) > 0 && argv[0] != "" {
		entry.Compiler = target.ToolName(argv[0])
	}
	path := includePath{dir: dir}
	for args := unwrap(entry.Compiler, argv[min(1, len(argv)):]); len(args) > 0; {
		does, value, rest := nextFlag(args)
		args = rest
		switch does {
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
		default:
			path.add(does, value)
		}
	}
	cfg.Includes = path.folders()
	return entry, lang
}

// An includePath gathers the flags that name include folders.
type includePath struct {
	dir, sysroot, prefix string
	first, last          []frontend.Include // as written
}

func (p *includePath) add(does meaning, value string) {
	switch does {
	case sysroot:
		p.sysroot = value
	case prefix:
		p.prefix = value
	case prefixedDir:
		p.add(includeDir, p.prefix+value)
	case prefixedLastDir:
		p.add(lastDir, p.prefix+value)
	case lastDir:
		p.last = append(p.last, frontend.Include{Dir: value, Kind: frontend.System})
	default:
		p.first = append(p.first, frontend.Include{Dir: value, Kind: includeKinds[does]})
	}
}

// folders resolves the folders. That comes last, as the sysroot may follow its uses.
func (p *includePath) folders() []frontend.Include {
	list := slices.Concat(p.first, p.last)
	for i, inc := range list {
		for _, mark := range []string{"=", "$SYSROOT"} {
			if rest, ok := strings.CutPrefix(inc.Dir, mark); ok {
				inc.Dir = p.sysroot + rest
			}
		}
		list[i].Dir = resolve(p.dir, inc.Dir)
	}
	return list
}

var includeKinds = map[meaning]frontend.IncludeKind{includeDir: frontend.Plain, quoteDir: frontend.Quote, systemDir: frontend.System}

// listFlags are the flags of Renesas's compilers, which take lists.
var listFlags = map[string]string{"-define": "-D", "-undefine": "-U", "-include": "-I", "-preinclude": "-include"}

// bareStandard matches the flags with which Keil, IAR and TI choose a standard.
var bareStandard = regexp.MustCompile(`^--c(89|90|99|11|17)$`)

// unwrap brings out the flags that a command passes on to the preprocessor, and
// respells those of vendors that differ from GCC's in more than their names.
func unwrap(tool string, args []string) []string {
	var out []string
	for _, arg := range args {
		flag, values, hasValues := strings.Cut(arg, "=")
		switch list, passed := strings.CutPrefix(arg, "-Wp,"); {
		case passed:
			out = append(out, strings.Split(list, ",")...)
		case hasValues && listFlags[flag] != "" && strings.HasPrefix(tool, "ccr"):
			for value := range strings.SplitSeq(values, ",") {
				out = append(out, listFlags[flag], value)
			}
		case bareStandard.MatchString(arg):
			out = append(out, "-std=gnu"+arg[len("--c"):])
		case arg != "-Xclang" && arg != "-Xpreprocessor":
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
