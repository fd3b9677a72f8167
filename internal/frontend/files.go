package frontend

import (
	"os"
	"path/filepath"
	"strings"
	"sync"

	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/source"
	"dspcheck/regions/design"
)

// A memo computes the value for each key once, however many goroutines ask.
type memo[K comparable, V any] struct {
	mu     sync.Mutex
	values map[K]func() V
}

func (m *memo[K, V]) get(key K, compute func(K) V) V {
	m.mu.Lock()
	value, ok := m.values[key]
	if !ok {
		if m.values == nil {
			m.values = map[K]func() V{}
		}
		value = sync.OnceValue(func() V { return compute(key) })
		m.values[key] = value
	}
	m.mu.Unlock()
	return value()
}

// A file is a shared input, parsed when that is first needed.
type file struct {
	err     error
	hash    source.Hash
	scanned func() *pp.File
	designs func() *design.File
	names   func() []pp.Sym
}

// files is a run's view of the file system. It asks each question once.
type files struct {
	content  memo[string, *file]
	regular  memo[string, bool]
	listings memo[string, map[string]string]
}

func (fs *files) read(path string) *file { return fs.content.get(path, readFile) }

func readFile(path string) *file {
	src, err := readSource(path)
	if err != nil {
		return &file{err: err}
	}
	return newFile(src)
}

func newFile(src *source.File) *file {
	return &file{
		hash:    src.Hash(),
		scanned: sync.OnceValue(func() *pp.File { return pp.Scan(src, isDesign) }),
		names:   sync.OnceValue(func() []pp.Sym { return pp.Names(src.Text) }),
		designs: sync.OnceValue(func() *design.File { return design.ParseFile(src.Path, source.PlainSpaces(src.Text)) }),
	}
}

func readSource(path string) (*source.File, error) {
	if !isBuiltin(path) {
		return source.Read(path)
	}
	data, err := readBuiltin(path)
	return textFile(path, string(data)), err
}

func textFile(path, text string) *source.File {
	src := source.Decode([]byte(text))
	src.Path = path
	return src
}

// isDesign spares most comments the cost of design.IsComment.
func isDesign(comment string) bool {
	return strings.Contains(comment, "dspcheck") && design.IsComment(source.PlainSpaces(comment))
}

func scanText(name, text string) *pp.File {
	return pp.Scan(textFile(builtinDir+name, text), nil)
}

func (fs *files) exists(path string) bool {
	return fs.regular.get(path, func(path string) bool {
		if isBuiltin(path) {
			_, err := readBuiltin(path)
			return err == nil
		}
		info, err := os.Stat(path)
		return err == nil && info.Mode().IsRegular()
	})
}

// anyCase returns the file that name leads to from dir when letter case is ignored, or "".
func (fs *files) anyCase(dir, name string) string {
	for part := range strings.SplitSeq(name, "/") {
		if part != "." && part != ".." {
			if part = fs.listings.get(dir, listFolded)[strings.ToLower(part)]; part == "" {
				return ""
			}
		}
		dir = filepath.Join(dir, part)
	}
	if !fs.exists(dir) {
		return ""
	}
	return dir
}

// listFolded maps the lower-case form of each name in a folder to the name.
func listFolded(dir string) map[string]string {
	entries, _ := os.ReadDir(dir) // a folder that cannot be read holds no header
	names := make(map[string]string, len(entries))
	for _, e := range entries {
		names[strings.ToLower(e.Name())] = e.Name()
	}
	return names
}
