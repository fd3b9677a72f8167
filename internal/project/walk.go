package project

import (
	"context"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"dspcheck/internal/config"
	"dspcheck/internal/ide"
	"dspcheck/internal/source"
)

// IsC reports whether a file is C source that can be compiled by itself. In
// firmware, MAIN.C is a name from DOS far more often than it is C++.
func IsC(path string) bool { return strings.EqualFold(filepath.Ext(path), ".c") }

// IsHeader reports whether a file is one that C source includes.
func IsHeader(path string) bool {
	return slices.Contains([]string{".h", ".inc", ".inl", ".def", ".tab", ".tbl"}, strings.ToLower(filepath.Ext(path)))
}

// A walker lists the C files and headers below a folder that git tracks or does not ignore.
// It goes breadth first, so that a budget cuts off the farthest folders.
type walker struct {
	budget     int // folder entries that may still be looked at
	files      []string
	projects   []string // of IDEs
	unreadable []error
}

const unlimited = math.MaxInt

type folder struct {
	path  string
	rules []ignoreRule // of the folders above it
	// ignored says that git ignores the folder, so only its tracked files count.
	ignored bool
	tracked func() map[string]bool // in its repository
}

func walk(ctx context.Context, dir string, budget int) *walker {
	w := &walker{budget: budget}
	queue := []folder{{path: dir, rules: inheritedRules(dir), tracked: lazyTracked(config.Above(dir, ".git"))}}
	for len(queue) > 0 && w.budget > 0 && ctx.Err() == nil {
		queue = append(queue[1:], w.list(queue[0])...)
	}
	slices.Sort(w.files)
	return w
}

// list collects the files of one folder and returns its subfolders.
func (w *walker) list(dir folder) (subs []folder) {
	entries, err := os.ReadDir(dir.path)
	if err != nil {
		w.unreadable = append(w.unreadable, err)
	}
	w.budget -= len(entries)
	rules := dir.rules
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == ".gitignore" }) {
		rules = slices.Concat(rules, readIgnore(dir.path))
	}
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == ".git" }) {
		dir.tracked, dir.ignored = lazyTracked(dir.path), false
	}
	for _, e := range entries {
		path := filepath.Join(dir.path, e.Name())
		if e.IsDir() && isToolFolder(e.Name()) || !e.IsDir() && (!IsC(path) && !IsHeader(path) && !ide.IsProject(path) || !isFile(e, path)) {
			continue
		}
		switch hidden := dir.ignored || ignored(rules, path, e.IsDir()); {
		case hidden && !dir.tracked()[path]:
		case e.IsDir():
			subs = append(subs, folder{path, rules, hidden, dir.tracked})
		case ide.IsProject(path):
			w.projects = append(w.projects, path)
		default:
			w.files = append(w.files, path)
		}
	}
	return subs
}

// lazyTracked puts off reading a repository's index until something is ignored.
// The root is empty outside a repository.
func lazyTracked(root string) func() map[string]bool {
	return sync.OnceValue(func() map[string]bool {
		if root == "" {
			return nil
		}
		return trackedIn(root)
	})
}

// isToolFolder reports whether a folder is a tool's own. CMake keeps the C files
// with which it probes the compiler in CMakeFiles.
func isToolFolder(name string) bool {
	return slices.Contains([]string{".git", ".hg", ".svn", "CMakeFiles"}, name)
}

// isFile follows a link to a file. Links to folders are never followed, as they
// may form cycles.
func isFile(e fs.DirEntry, path string) bool {
	if e.Type()&fs.ModeSymlink == 0 {
		return e.Type().IsRegular()
	}
	return isRegular(path)
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// An ignoreRule is one line of a .gitignore file.
type ignoreRule struct {
	dir, glob string
	anchored  bool // the glob is for the path from dir, not for the last name
	dirsOnly  bool
	negated   bool
}

// inheritedRules returns the rules of the folders above dir in its repository.
func inheritedRules(dir string) []ignoreRule {
	root := config.Above(dir, ".git")
	var rules []ignoreRule
	for root != "" && dir != root {
		dir = filepath.Dir(dir)
		rules = append(readIgnore(dir), rules...)
	}
	return rules
}

func readIgnore(dir string) []ignoreRule {
	file, err := source.Read(filepath.Join(dir, ".gitignore"))
	if err != nil {
		return nil
	}
	return parseIgnore(dir, file.Text)
}

// Braces are plain characters to git.
var quoteBraces = strings.NewReplacer("{", `\{`, "}", `\}`).Replace

func parseIgnore(dir, text string) []ignoreRule {
	var rules []ignoreRule
	for line := range strings.SplitSeq(text, "\n") {
		if line = strings.TrimRight(line, " "); line == "" || line[0] == '#' {
			continue
		}
		if strings.HasSuffix(line, `\`) {
			line += " "
		}
		r := ignoreRule{dir: dir}
		line, r.negated = strings.CutPrefix(line, "!")
		line, r.dirsOnly = strings.CutSuffix(line, "/")
		r.anchored = strings.Contains(line, "/")
		r.glob = quoteBraces(strings.TrimPrefix(line, "/"))
		if strings.HasSuffix(r.glob, "/**") {
			r.glob += "/*" // the folder's content, but not the folder
		}
		rules = append(rules, r)
	}
	return rules
}

// ignored applies the last rule that matches a path.
func ignored(rules []ignoreRule, path string, isDir bool) bool {
	for _, r := range slices.Backward(rules) {
		name := filepath.Base(path)
		if r.anchored {
			name = strings.TrimPrefix(filepath.ToSlash(path[len(r.dir):]), "/")
		}
		if (isDir || !r.dirsOnly) && doublestar.MatchUnvalidated(r.glob, name) {
			return !r.negated
		}
	}
	return false
}
