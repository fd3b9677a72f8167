package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"dspcheck/internal/testenv"
)

var (
	fence  = regexp.MustCompile("(?ms)^```(\\w*) ?(\\S*)\n(.*?)^```$")
	prompt = regexp.MustCompile(`(?m)^\$ (.*)\n`)
	link   = regexp.MustCompile(`\]\(([\w./-]+)(?:#[\w-]*)?\)`)
	inline = regexp.MustCompile("`[^`\n]*`")
)

// TestDocs runs the examples of each page, in a folder that holds a copy of
// testdata/firmware. A fenced block that has a file name after its language is
// written to that file. In a console block, each line that starts with "$ " is
// run, and must print the lines after it, where "..." stands for any lines.
func TestDocs(t *testing.T) {
	testenv.Tool(t, "bash")
	pages, _ := filepath.Glob(filepath.Join(testenv.Root(), "*.md"))
	manual, _ := filepath.Glob(filepath.Join(testenv.Root(), "docs", "*.md"))
	for _, page := range append(pages, manual...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text := testenv.Read(t, page)
			checkLinks(t, page, text)
			s := newShell(t, nil)
			s.copy(firmware, "testdata/firmware")
			if actual := fence.ReplaceAllStringFunc(text, s.block); *update && actual != text {
				testenv.Write(t, page, actual)
			}
		})
	}
}

func checkLinks(t *testing.T, page, text string) {
	prose := inline.ReplaceAllString(fence.ReplaceAllString(text, ""), "")
	for _, m := range link.FindAllStringSubmatch(prose, -1) {
		if _, err := os.Stat(filepath.Join(filepath.Dir(page), m[1])); err != nil {
			t.Errorf("broken link: %v", err)
		}
	}
}

// block acts on a fenced block, and returns it as it ought to read.
func (s shell) block(block string) string {
	m := fence.FindStringSubmatch(block)
	language, file, body := m[1], m[2], m[3]
	if file != "" {
		testenv.Write(s, s.path(file), body)
	}
	if language != "console" {
		return block
	}
	outputs := prompt.Split(body, -1)
	if outputs[0] != "" {
		s.Errorf("a console block must start with a command:\n%s", body)
		return block
	}
	actual := "```console\n"
	for i, command := range prompt.FindAllStringSubmatch(body, -1) {
		want := outputs[i+1]
		got, _ := s.try("bash", "-c", strings.ReplaceAll(command[1], "go run ./cmd/dspcheck", "dspcheck"))
		if matchesOutput(want, got) {
			got = want
		} else if !*update {
			s.Errorf("%sprinted:\n%s\nbut the page shows:\n%s", command[0], got, want)
		}
		actual += command[0] + got
	}
	return actual + "```"
}

func matchesOutput(want, got string) bool {
	pattern := ""
	for line := range strings.Lines(want) {
		if line == "...\n" {
			pattern += `(?:.*\n)*`
		} else {
			pattern += regexp.QuoteMeta(line)
		}
	}
	return regexp.MustCompile(`\A` + pattern + `\z`).MatchString(got)
}
