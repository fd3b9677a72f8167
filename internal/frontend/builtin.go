package frontend

import (
	"embed"
	"fmt"
	"strings"
	"sync"

	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/target"
	"dspcheck/regions/models"
)

// builtinDir stands before the name of a file that is part of dspcheck.
const builtinDir = "/<built-in>/"

var (
	//go:embed include
	standardHeaders embed.FS
	//go:embed prelude.h
	prelude string
	//go:embed fallback.h
	fallbackText string

	fallback = sync.OnceValue(func() *pp.File { return scanText("fallback.h", fallbackText+models.Declarations+vectorTypes()) })
)

func isBuiltin(path string) bool { return strings.HasPrefix(path, builtinDir) }

func readBuiltin(path string) ([]byte, error) {
	return standardHeaders.ReadFile("include/" + strings.TrimPrefix(path, builtinDir))
}

// A Standard is a version of C.
type Standard struct {
	Version int  // the value of __STDC_VERSION__, or 0 for C90
	Strict  bool // without GNU extensions
}

var versions = map[string]int{
	"89": 0, "90": 0, "1990": 0, "199409": 199409, "99": 199901, "9x": 199901, "1999": 199901,
	"11": 201112, "1x": 201112, "2011": 201112, "17": 201710, "18": 201710, "2017": 201710, "2018": 201710,
	"23": 202311, "2x": 202311, "2024": 202311, "2y": 202400,
}

// ParseStandard parses what follows -std=.
func ParseStandard(name string) (Standard, error) {
	if name == "" {
		name = "gnu17"
	}
	for _, prefix := range []string{"gnu", "c", "iso9899:"} {
		if rest, ok := strings.CutPrefix(strings.ToLower(name), prefix); ok {
			if version, ok := versions[rest]; ok {
				return Standard{version, prefix != "gnu"}, nil
			}
		}
	}
	return Standard{}, fmt.Errorf("unknown C standard %q (known: c89, c99, c11, c17, c23 and their gnu forms)", name)
}

// A platform is what decides the predefined macros.
type platform struct {
	target   target.Target
	standard Standard
}

func (p platform) predefined() string {
	text := p.target.Macros() + prelude
	if p.standard.Version != 0 {
		text += fmt.Sprintf("#define __STDC_VERSION__ %dL\n", p.standard.Version)
	}
	if p.standard.Strict {
		text += "#define __STRICT_ANSI__ 1\n"
	}
	return text
}

// commandLine returns the directives that stand for a configuration's flags.
func commandLine(cfg *Config) string {
	var b strings.Builder
	for _, m := range cfg.Macros {
		text, _, _ := strings.Cut(m.Text, "\n")
		name, value, ok := strings.Cut(text, "=")
		if !ok {
			value = "1"
		}
		if m.Undef {
			fmt.Fprintf(&b, "#undef %s\n", name)
		} else {
			// The blank line keeps a closing backslash from joining the next flag.
			fmt.Fprintf(&b, "#define %s %s\n\n", name, value)
		}
	}
	for _, names := range [][]string{cfg.MacroFiles, cfg.ForceIncludes} {
		for _, name := range names {
			fmt.Fprintf(&b, "#include \"%s\"\n", name)
		}
	}
	return b.String()
}
