package report

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
	"sync"

	"dspcheck/internal/ir"
)

// Files gives reports the text and the names of source files. It is safe for
// concurrent use.
type Files struct {
	Dir  string // the working folder
	Root string // the repository's root, where a code host's paths start
	// Bases are the folders that identities start from, if Root is not the only one.
	// A file of a submodule has an identity there too.
	Bases []string
	// Read returns a file as UTF-8 with LF line ends.
	Read func(path string) (string, error)

	lines sync.Map // path to func() []string
}

// Lines returns the lines of a file, or none if it cannot be read.
func (fs *Files) Lines(path string) []string {
	load, ok := fs.lines.Load(path)
	if !ok {
		load, _ = fs.lines.LoadOrStore(path, sync.OnceValue(func() []string {
			text, err := fs.Read(path)
			if err != nil {
				return nil
			}
			return strings.Split(text, "\n")
		}))
	}
	return load.(func() []string)()
}

// Line returns line n of a file, counting from 1, or "" if there is none.
func (fs *Files) Line(path string, n int32) string {
	if lines := fs.Lines(path); n >= 1 && int(n) <= len(lines) {
		return lines[n-1]
	}
	return ""
}

// Text returns the source text of a span.
func (fs *Files) Text(pos ir.Pos) string {
	var parts []string
	for n := pos.Line; n <= pos.EndLine; n++ {
		line := fs.Line(pos.File, n)
		if n == pos.EndLine {
			line = before(line, pos.EndCol)
		}
		if n == pos.Line {
			line = line[len(before(line, pos.Col)):]
		}
		parts = append(parts, line)
	}
	return strings.Join(parts, "\n")
}

// before returns the part of a line that precedes a byte column.
func before(line string, col int32) string { return line[:min(max(int(col)-1, 0), len(line))] }

// Chars returns pos with columns that count characters and not bytes, and with
// every field at least 1.
func (fs *Files) Chars(pos ir.Pos) ir.Pos {
	column := func(line, col int32) int32 {
		prefix := before(fs.Line(pos.File, line), col)
		return max(col-int32(len(prefix)-len([]rune(prefix))), 1)
	}
	pos.Line = max(pos.Line, 1)
	pos.Col, pos.EndCol = column(pos.Line, pos.Col), column(pos.EndLine, pos.EndCol)
	if pos.EndLine < pos.Line || pos.EndLine == pos.Line && pos.EndCol <= pos.Col {
		pos.EndLine, pos.EndCol = pos.Line, pos.Col+1
	}
	return pos
}

// Local names a file for someone in the working folder: by a relative path if
// it is below that folder or in the same repository, else in full.
func (fs *Files) Local(path string) string {
	if Within(fs.Dir, path) || Within(fs.Root, path) && Within(fs.Root, fs.Dir) {
		if rel, err := filepath.Rel(fs.Dir, path); err == nil {
			return rel
		}
	}
	return path
}

// InRepo names a file for a code host: from the repository's root, with forward
// slashes and links resolved. A file outside the repository is named in full.
func (fs *Files) InRepo(path string) (name string, inside bool) { return below(fs.Root, path) }

func below(root, path string) (name string, inside bool) {
	for _, pair := range [][2]string{{resolve(root), resolve(path)}, {root, path}} {
		if rel, err := filepath.Rel(pair[0], pair[1]); err == nil && filepath.IsLocal(rel) {
			return filepath.ToSlash(rel), true
		}
	}
	return filepath.ToSlash(path), false
}

func resolve(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// Within reports whether path is dir or lies below it. Both are absolute and clean.
func Within(dir, path string) bool {
	rest, ok := strings.CutPrefix(path, strings.TrimSuffix(dir, string(filepath.Separator)))
	return ok && (rest == "" || rest[0] == filepath.Separator)
}

// Place returns file:line:column for someone in the working folder.
func (fs *Files) Place(pos ir.Pos) string {
	name := Printable(fs.Local(pos.File))
	if pos.Line == 0 {
		return name
	}
	return fmt.Sprintf("%s:%d:%d", name, pos.Line, fs.Chars(pos).Col)
}

// Identify sets the IDs of each finding from its rule, file, function and source
// text, and its rank among those that share all four. Line numbers, spacing and
// the message are left out, so an ID survives moved code and reworded messages.
func (fs *Files) Identify(findings []Finding) {
	bases := fs.Bases
	if len(bases) == 0 {
		bases = []string{fs.Root}
	}
	for n, base := range bases {
		rank := map[string]int{}
		for i, f := range findings {
			name, _ := below(base, f.Pos.File)
			text := strings.Join(strings.Fields(fs.Text(f.Pos)), "")
			sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q", f.Rule, name, f.Func, text))
			id := fmt.Sprintf("%x", sum[:12])
			rank[id]++
			findings[i].IDs = append(findings[i].IDs[:n], fmt.Sprintf("%s:%d", id, rank[id]))
		}
	}
}
