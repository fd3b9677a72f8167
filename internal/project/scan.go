package project

import (
	"bytes"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"dspcheck/internal/source"
)

// The scans in this file read source as text, without preprocessing it. They
// only choose which files are worth loading, and err towards loading.

// code returns the lines of a file with its comments blanked.
func code(path string) []string {
	file, err := source.Read(path)
	if err != nil {
		return nil
	}
	return strings.Split(WithoutComments(file.Text), "\n")
}

// WithoutComments returns C source with spaces in place of its comments.
func WithoutComments(text string) string {
	blanked := []byte(source.PlainSpaces(text))
	for start, end := range Comments(text) {
		for i := start; i < end; i++ {
			if blanked[i] != '\n' {
				blanked[i] = ' '
			}
		}
	}
	return string(blanked)
}

// Comments yields the start and end of each comment in C source.
func Comments(text string) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for i := 0; i < len(text); i++ {
			var closer string
			switch {
			case text[i] == '"' || text[i] == '\'':
				i = closingQuote(text, i)
				continue
			case strings.HasPrefix(text[i:], "//"):
				closer = "\n"
			case strings.HasPrefix(text[i:], "/*"):
				closer = "*/"
			default:
				continue
			}
			end := len(text)
			if n := strings.Index(text[i+2:], closer); n >= 0 {
				end = i + 2 + n + len(strings.TrimSpace(closer))
			}
			if !yield(i, end) {
				return
			}
			i = end - 1
		}
	}
}

// closingQuote returns the end of the literal that opens at start. A lone
// apostrophe, as in a digit separator or in prose, opens none.
func closingQuote(text string, start int) int {
	limit := len(text)
	if text[start] == '\'' {
		limit = min(limit, start+len(`'\U00000000'`))
	}
	for i := start + 1; i < limit && text[i] != '\n'; i++ {
		switch text[i] {
		case '\\':
			i++
		case text[start]:
			return i
		}
	}
	return start
}

var includeLine = regexp.MustCompile(`^\s*#\s*include(?:_next)?\s*["<]([^">]+)`)

// includeName returns the file name that a line includes, folded by baseName.
func includeName(line string) string {
	if !strings.Contains(line, "include") {
		return ""
	}
	if m := includeLine.FindStringSubmatch(line); m != nil {
		return baseName(m[1])
	}
	return ""
}

func baseName(path string) string {
	return strings.ToLower(path[strings.LastIndexAny(path, `/\`)+1:])
}

// includers returns those of files that may include one of the targets,
// directly or through each other. It compares names without their folders.
func includers(files, targets []string) map[string]bool {
	byInclude := map[string][]string{}
	for _, file := range files {
		for _, line := range code(file) {
			if name := includeName(line); name != "" {
				byInclude[name] = append(byInclude[name], file)
			}
		}
	}
	found := map[string]bool{}
	for queue := slices.Clone(targets); len(queue) > 0; queue = queue[1:] {
		for _, file := range byInclude[baseName(queue[0])] {
			if !found[file] {
				found[file] = true
				queue = append(queue, file)
			}
		}
	}
	return found
}

var conditional = regexp.MustCompile(`^#\s*(if|el|endif)`)

// namesCFile reports whether the start of a file mentions a C file. Every run
// asks this of every file, so it reads little and allocates nothing.
func namesCFile(path string) bool {
	if !isRegular(path) {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	var start [8 << 10]byte
	n, _ := f.Read(start[:])
	return bytes.Contains(start[:n], []byte(`.c"`))
}

// isUnity reports whether a file does nothing but include C files that are
// checked anyway. Loading it would only repeat their work.
func isUnity(path string, checked func(string) bool) bool {
	if !namesCFile(path) {
		return false
	}
	found := false
	for _, line := range code(path) {
		line = strings.TrimSpace(line)
		if m := includeLine.FindStringSubmatch(line); m != nil && checked(filepath.Join(filepath.Dir(path), m[1])) {
			found = found || filepath.Base(m[1]) != filepath.Base(path)
		} else if line != "" && !conditional.MatchString(line) {
			return false
		}
	}
	return found
}

var (
	functionBody = regexp.MustCompile(`\)\s*\{`)
	cPlusPlus    = regexp.MustCompile(`^\s*(template\s*<|namespace\s+[\w:]*\s*(\{|$)|class\s+\w+\s*([:{]|$))`)
)

// IsCPlusPlus reports whether a header looks as if it is written in C++.
func IsCPlusPlus(path string) bool { return slices.ContainsFunc(code(path), cPlusPlus.MatchString) }

// MayDefineFunctions reports whether a header looks as if it holds a function.
func MayDefineFunctions(path string) bool {
	continued := false
	lines := slices.DeleteFunc(code(path), func(line string) bool {
		directive := continued || strings.HasPrefix(strings.TrimSpace(line), "#")
		continued = directive && strings.HasSuffix(strings.TrimSpace(line), `\`)
		return directive
	})
	return functionBody.MatchString(strings.Join(lines, "\n"))
}
