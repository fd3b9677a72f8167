// Package compdb reads compile_commands.json and compile_flags.txt, and the
// commands of an IDE's project.
//
// A database is only ever read: no program that it names is run. Of a command
// it keeps what changes the meaning of C source (include folders, macros, forced
// includes, the standard and the target) and ignores every other flag, since
// each vendor adds its own.
package compdb

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"dspcheck/internal/cmdline"
	"dspcheck/internal/config"
	"dspcheck/internal/frontend"
	"dspcheck/internal/source"
	"dspcheck/internal/target"
)

const (
	commandsFile = "compile_commands.json"
	flagsFile    = "compile_flags.txt"
)

// A Database says how a project's C files are compiled.
type Database struct {
	Path    string
	Entries []Entry // of compile_commands.json, for C files only
	// Shared is the one entry of compile_flags.txt, which serves every file.
	Shared *Entry
	// Configurations lists those of an IDE's project that the entries come from.
	Configurations string
	// Notices are faults that leave the database usable.
	Notices []string
}

// An Entry is one way to compile a file.
type Entry struct {
	File   string
	Config frontend.Config
	// Builds names the programs that it is part of, if that is known.
	Builds []string
	// Compiler is the name of the program that the command runs, if it names one.
	Compiler string
	// TargetErr is set if the command is for a processor that is not supported.
	TargetErr error
}

// Find returns the first database in one of dirs or in its build folder, or "".
func Find(dirs ...string) string {
	for _, dir := range dirs {
		for _, name := range []string{commandsFile, "build/" + commandsFile, flagsFile, "build/" + flagsFile} {
			path := filepath.Join(dir, name)
			if info, err := os.Stat(path); err == nil && !info.IsDir() {
				return path
			}
		}
	}
	return ""
}

// Read reads the database at an absolute path, which may be its folder.
func Read(path string) (*Database, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		dir := path
		if path = Find(dir); path == "" {
			return nil, &fs.PathError{Op: "read", Path: dir, Err: fmt.Errorf("no %s or %s here", commandsFile, flagsFile)}
		}
	}
	file, err := source.Read(path)
	if err != nil {
		return nil, err
	}
	r := reader{db: &Database{Path: path}, responses: map[string]*source.File{}}
	if strings.HasSuffix(path, ".txt") {
		r.flags(file.Text)
	} else if err := r.commands(file); err != nil {
		return nil, &fs.PathError{Op: "parse", Path: path, Err: err}
	}
	return r.db, nil
}

type reader struct {
	db        *Database
	responses map[string]*source.File // nil for one that could not be read
}

func (r *reader) flags(text string) {
	// The file names no compiler, so only its flags can select a target.
	argv := []string{""}
	for line := range strings.Lines(source.PlainSpaces(text)) {
		if line = strings.TrimSpace(line); line != "" {
			argv = append(argv, line)
		}
	}
	dir := filepath.Dir(r.db.Path)
	entry, _ := interpret(r.expand(argv, dir, false), dir)
	entry.Config.Exact = false
	r.db.Shared = &entry
}

type command struct {
	Directory, File, Command string
	Arguments                []string
}

func (r *reader) commands(file *source.File) error {
	var commands []command
	if err := json.Unmarshal([]byte(file.Text), &commands); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line, _ := file.Position(int(syntax.Offset))
			return fmt.Errorf("line %d: %w", line, err)
		}
		return errors.New("not a compilation database: expected a list of entries with directory, file and command")
	}
	for i, c := range commands {
		if c.File == "" || c.Command == "" && len(c.Arguments) == 0 {
			return fmt.Errorf("entry %d lacks its file or its command", i+1)
		}
		r.command(c)
	}
	return nil
}

func (r *reader) command(c command) {
	dir := resolve(filepath.Dir(r.db.Path), c.Directory)
	windows := cmdline.LooksWindows(c.Directory) || cmdline.LooksWindows(c.Command)
	argv := c.Arguments
	if len(argv) == 0 {
		argv = cmdline.Split(c.Command, windows)
	}
	argv = r.expand(stripLaunchers(argv), dir, windows)
	entry, language := interpret(argv, dir)
	entry.File = resolve(dir, c.File)
	if language == "c" || language == "" && compiledAsC(argv, entry.File) {
		r.db.Entries = append(r.db.Entries, entry)
	}
}

// compiledAsC reports whether a command that names no language takes a file for C.
// MAIN.C is C++ to GCC and Clang, unless a flag asks for a C standard.
func compiledAsC(argv []string, file string) bool {
	if ext := filepath.Ext(file); ext != ".C" || len(argv) == 0 {
		return ext == ".c"
	}
	return !gnuDriver.MatchString(target.ToolName(argv[0])) || slices.ContainsFunc(argv, cStandard.MatchString)
}

var (
	gnuDriver = regexp.MustCompile(`gcc|clang|\+\+|^cc$`)
	cStandard = regexp.MustCompile(`^--?std=(c|gnu)\d`)
)

// expand replaces each response file by the arguments in it. A file is expanded
// once in a command, which bounds the work even if files name each other.
func (r *reader) expand(argv []string, dir string, windows bool) []string {
	if len(argv) == 0 {
		return nil
	}
	out, used, tool := []string{argv[0]}, map[string]bool{}, target.ToolName(argv[0])
	var add func([]string)
	add = func(args []string) {
		for len(args) > 0 {
			name, rest := responseFile(tool, args)
			if name == "" {
				out = append(out, args[0])
			} else if path := resolve(dir, strings.Trim(name, `"`)); !used[path] {
				used[path] = true
				// Vendors' tools follow the rules of Windows on every system.
				add(cmdline.Split(r.response(path), windows || args[0][0] != '@'))
			}
			args = rest
		}
	}
	add(argv[1:])
	return out
}

// responseFile returns the file of flags that the front of args names, if any, and what follows.
func responseFile(tool string, args []string) (name string, rest []string) {
	if name, ok := strings.CutPrefix(args[0], "@"); ok {
		return name, args[1:]
	}
	flag, name, glued := strings.Cut(args[0], "=")
	switch {
	case !slices.Contains(responseFlags, flag) && (flag != "-f" || gnuDriver.MatchString(tool)):
	case glued:
		return name, args[1:]
	case len(args) > 1:
		return args[1], args[2:]
	}
	return "", args[1:]
}

// responseFlags are those of Keil, TI, Tasking and Renesas. IAR's is a bare -f.
var responseFlags = []string{"--via", "--cmd_file", "-@", "--option-file", "-subcommand"}

func (r *reader) response(path string) string {
	file, seen := r.responses[path]
	if !seen {
		var err error
		if file, err = source.Read(path); err != nil {
			r.db.Notices = append(r.db.Notices, fmt.Sprintf("the flags in %s are missing, as it cannot be read: run the build's configure step", path))
		}
		r.responses[path] = file
	}
	if file == nil {
		return ""
	}
	return file.Text
}

// resolve accepts either kind of slash, as databases travel between systems.
func resolve(dir, path string) string {
	return config.Abs(dir, slashes(path))
}

func slashes(path string) string { return filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")) }
