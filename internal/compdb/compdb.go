// Package compdb reads compile_commands.json and compile_flags.txt.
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
	"strings"

	"dspcheck/internal/config"
	"dspcheck/internal/frontend"
	"dspcheck/internal/source"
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
	// Notices are faults that leave the database usable.
	Notices []string
}

// An Entry is one way to compile a file.
type Entry struct {
	File   string
	Config frontend.Config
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
	windows := looksWindows(c.Directory) || looksWindows(c.Command)
	argv := c.Arguments
	if len(argv) == 0 {
		argv = split(c.Command, windows)
	}
	entry, language := interpret(r.expand(stripLaunchers(argv), dir, windows), dir)
	entry.File = resolve(dir, c.File)
	if language == "c" || language == "" && filepath.Ext(entry.File) == ".c" {
		r.db.Entries = append(r.db.Entries, entry)
	}
}

// expand replaces each @file by the arguments in it. A file is expanded once in
// a command, which bounds the work even if files name each other.
func (r *reader) expand(argv []string, dir string, windows bool) []string {
	var out []string
	used := map[string]bool{}
	var add func([]string)
	add = func(args []string) {
		for _, arg := range args {
			name, isFile := strings.CutPrefix(arg, "@")
			if !isFile {
				out = append(out, arg)
			} else if path := resolve(dir, strings.Trim(name, `"`)); !used[path] {
				used[path] = true
				add(split(r.response(path), windows))
			}
		}
	}
	add(argv)
	return out
}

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
