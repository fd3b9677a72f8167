// Package config holds the settings of a run, and reads them from .dspcheck.toml.
//
// The command line and the file fill the same [Settings], each with paths that
// start from its own folder. They are made absolute before the two are merged,
// so nothing later needs to know where a setting came from.
package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"dspcheck/internal/frontend"
	"dspcheck/internal/source"
)

// FileName is the name of the settings file.
const FileName = ".dspcheck.toml"

// NoBuild is the value of CompileCommands under which no build is looked for.
const NoBuild = "none"

// Settings say what to check and how to report it. Keys are named as the flags.
type Settings struct {
	IncludeDirs     []string `toml:"include-dirs"`
	Include         []string `toml:"include"`
	Std             string   `toml:"std"`
	Target          string   `toml:"target"`
	CompileCommands string   `toml:"compile-commands"`
	Configuration   string   `toml:"configuration"`
	AsConfigured    bool     `toml:"as-configured"`
	Designs         []string `toml:"designs"`
	Checks          []string `toml:"checks"`
	Exclude         []string `toml:"exclude"`
	Strict          bool     `toml:"strict"`
	Format          string   `toml:"format"`
	Output          string   `toml:"output"`
	Level           string   `toml:"level"`
	FailOn          string   `toml:"fail-on"`
	Baseline        string   `toml:"baseline"`
	Jobs            int      `toml:"jobs"`
	NoCache         bool     `toml:"no-cache"`
	Stats           bool     `toml:"stats"`

	// Paths are the files and folders that make up the project. They are empty
	// if there is no settings file, and its folder if it does not list them.
	Paths []string `toml:"paths"`

	// Changed says that the paths to check are the files that a commit changes.
	Changed bool `toml:"-"`

	Macros []frontend.Macro `toml:"-"`
	// Dir is the folder of the settings file, or empty if there is none.
	Dir string `toml:"-"`
}

// Find returns the settings file in dir or the nearest folder above it, looking
// no further than the root of a repository. It returns "" if there is none.
func Find(dir string) string {
	if found := Above(dir, FileName, ".git"); found != "" && exists(filepath.Join(found, FileName)) {
		return filepath.Join(found, FileName)
	}
	return ""
}

// Above returns dir or the nearest folder above it that holds one of the names.
func Above(dir string, names ...string) string {
	for {
		if slices.ContainsFunc(names, func(name string) bool { return exists(filepath.Join(dir, name)) }) {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return ""
		}
		dir = parent
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// Read reads a settings file.
func Read(path string) (Settings, error) {
	file, err := source.Read(path)
	if err != nil {
		return Settings{}, err
	}
	s, err := parse(source.PlainSpaces(file.Text))
	if err != nil {
		return Settings{}, &os.PathError{Op: "parse", Path: path, Err: err}
	}
	s.Dir = filepath.Dir(path)
	if len(s.Paths) == 0 {
		s.Paths = []string{"."}
	}
	s.Resolve(s.Dir)
	return s, nil
}

func parse(text string) (Settings, error) {
	var file struct {
		Settings
		Define   []string `toml:"define"`
		Undefine []string `toml:"undefine"`
	}
	meta, err := toml.Decode(text, &file)
	if err != nil {
		return Settings{}, errors.New(strings.TrimPrefix(err.Error(), "toml: "))
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		return Settings{}, fmt.Errorf("unknown key %q", unknown[0].String())
	}
	for i, text := range slices.Concat(file.Define, file.Undefine) {
		file.Macros = append(file.Macros, frontend.Macro{Text: text, Undef: i >= len(file.Define)})
	}
	return file.Settings, nil
}

// Abs returns path in clean form, starting from dir unless it is absolute.
func Abs(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

// Forced resolves the name of a forced include as a compiler does: a file in dir
// comes first, and any other name is left to the include path.
func Forced(dir, name string) string {
	if path := Abs(dir, name); exists(path) {
		return path
	}
	return name
}

// Resolve makes the paths in s absolute, starting from dir.
func (s *Settings) Resolve(dir string) {
	for _, list := range [][]string{s.IncludeDirs, s.Designs, s.Paths} {
		for i, path := range list {
			list[i] = Abs(dir, path)
		}
	}
	for _, path := range []*string{&s.CompileCommands, &s.Output, &s.Baseline} {
		if *path != "" && *path != "-" && (path != &s.CompileCommands || *path != NoBuild) {
			*path = Abs(dir, *path)
		}
	}
	for i, name := range s.Include {
		s.Include[i] = Forced(dir, name)
	}
	for i, glob := range s.Exclude {
		s.Exclude[i] = anchor(dir, glob)
	}
}

var quoteGlob = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`).Replace

// anchor turns a glob into one for absolute paths with forward slashes. A bare
// name is left as it is, since it matches at any depth.
func anchor(dir, glob string) string {
	glob = strings.TrimSuffix(filepath.ToSlash(glob), "/")
	if filepath.IsAbs(glob) || !strings.Contains(glob, "/") {
		return glob
	}
	for glob = filepath.ToSlash(filepath.Clean(glob)); strings.HasPrefix(glob, "../"); glob = glob[len("../"):] {
		dir = filepath.Dir(dir)
	}
	return quoteGlob(strings.TrimSuffix(filepath.ToSlash(dir), "/")) + "/" + glob
}

// Merge returns the file's settings s with those of the command line laid over
// them. Lists add up; a single value counts if given holds for its flag.
func (s Settings) Merge(flags Settings, given func(flag string) bool) Settings {
	s.IncludeDirs = slices.Concat(flags.IncludeDirs, s.IncludeDirs)
	s.Macros = slices.Concat(s.Macros, flags.Macros)
	s.Include = slices.Concat(s.Include, flags.Include)
	s.Designs = slices.Concat(s.Designs, flags.Designs)
	s.Exclude = slices.Concat(s.Exclude, flags.Exclude)
	if given("checks") {
		s.Checks = flags.Checks
	}
	override(&s.Std, flags.Std, given("std"))
	override(&s.Target, flags.Target, given("target"))
	override(&s.CompileCommands, flags.CompileCommands, given("compile-commands"))
	override(&s.Configuration, flags.Configuration, given("configuration"))
	override(&s.AsConfigured, flags.AsConfigured, given("as-configured"))
	s.Changed = flags.Changed
	override(&s.Strict, flags.Strict, given("strict"))
	override(&s.Format, flags.Format, given("format"))
	override(&s.Output, flags.Output, given("output"))
	override(&s.Level, flags.Level, given("level"))
	override(&s.FailOn, flags.FailOn, given("fail-on"))
	override(&s.Baseline, flags.Baseline, given("baseline"))
	override(&s.Jobs, flags.Jobs, given("jobs"))
	override(&s.NoCache, flags.NoCache, given("no-cache"))
	override(&s.Stats, flags.Stats, given("stats"))
	return s
}

// override sets a value if its flag was given, or else to the flag's default if
// the file left it out.
func override[T comparable](value *T, flag T, given bool) {
	var zero T
	if given || *value == zero {
		*value = flag
	}
}
