package main

import (
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"dspcheck/internal/testenv"
)

func mustMatch(t *testing.T, pattern, text string) {
	t.Helper()
	if !regexp.MustCompile(pattern).MatchString(text) {
		t.Errorf("no match for %q in:\n%s", pattern, text)
	}
}

func TestInstalledBinaryNeedsNothingElse(t *testing.T) {
	slow(t)
	s, bin := newShell(t, map[string]string{"a.c": "#include <stdint.h>\n#include <string.h>\n", "b.c": faultySource}), t.TempDir()
	s.in(testenv.Root()).with("GOBIN="+bin).run("go", "install", "./cmd/dspcheck")
	s.env = []string{"PATH=" + bin}
	mustMatch(t, `(?s)`+faultyPlace+`.* in 2 files`, s.expect(1, filepath.Join(bin, "dspcheck")))
}

var cross = flag.Bool("cross", false, "also build for other systems, which compiles their standard libraries")

func TestCrossCompiles(t *testing.T) {
	if !*cross {
		t.Skip("needs -cross")
	}
	for system, arch := range map[string]string{"windows": "amd64", "darwin": "arm64"} {
		s := newShell(t, nil).in(testenv.Root()).with("GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0")
		s.run("go", "build", "./...")
	}
}

// TestCheckerInAnotherModule follows docs/writing-a-checker.md.
func TestCheckerInAnotherModule(t *testing.T) {
	slow(t)
	s := newShell(t, nil)
	page := testenv.Read(t, filepath.Join(testenv.Root(), "docs", "writing-a-checker.md"))
	for _, m := range fence.FindAllStringSubmatch(page, -1) {
		if m[2] != "" {
			testenv.Write(t, s.path(m[2]), strings.ReplaceAll(m[3], "=> ../dspcheck", "=> "+testenv.Root()))
		}
	}
	// These stand in for go mod tidy, which would need the network.
	testenv.Write(t, s.path("go.sum"), testenv.Read(t, filepath.Join(testenv.Root(), "go.sum")))
	s = s.with("GOFLAGS=-mod=mod -buildvcs=false "+os.Getenv("GOFLAGS"), "GOPROXY=off")

	s.run("go", "test", "./...")
	s.run("go", "build", "-o", "mycheck", ".")
	mustMatch(t, `(?s)index-bounds.*handler-write`, s.run(s.path("mycheck"), "rules"))
	mustMatch(t, `warning: .* \[handler-write\]`, s.expect(1, s.path("mycheck"), "testdata"))
}

// TestPreCommit installs the hook as a user does, from a repository that holds
// the module as it is in the work tree.
func TestPreCommit(t *testing.T) {
	slow(t)
	preCommit := testenv.Tool(t, "pre-commit")
	origin := newShell(t, moduleFiles(t))
	origin.commitAll()
	s := newShell(t, map[string]string{
		"size.h": "#define SIZE 8\n",
		".pre-commit-config.yaml": "repos:\n- repo: file://" + origin.dir + "\n  rev: " + origin.run("git", "rev-parse", "HEAD") +
			"  hooks:\n  - id: dspcheck\n",
	})
	s.commitAll()
	// The hook gets a GOPATH of its own, and would download every module again.
	s = s.with("PRE_COMMIT_HOME="+t.TempDir(), "GOPROXY=off", "GOMODCACHE="+strings.TrimSpace(s.run("go", "env", "GOMODCACHE")))
	s.run(preCommit, "install")
	commit := func(want int, file, text string) string {
		t.Helper()
		testenv.Write(t, s.path(file), text)
		s.run("git", "add", file)
		return s.expect(want, "git", "commit", "-m", "Change "+file)
	}

	mustMatch(t, faultyPlace, commit(1, "table.c", faultySource))
	mustMatch(t, `dspcheck\.+Passed`, commit(0, "table.c", `#include "size.h"`+"\n"+strings.Replace(fixedSource, "[8]", "[SIZE]", 1)))
	mustMatch(t, `table\.c:6:\d+: error: `, commit(1, "size.h", "#define SIZE 7\n"))
}

// moduleFiles returns the files of the work tree, other than tests.
func moduleFiles(t *testing.T) map[string]string {
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(testenv.Root()), ".", func(name string, e fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case e.IsDir() && e.Name() == ".git":
			return fs.SkipDir
		case e.Name() == ".git":
			// That of a linked work tree would lead the copy's commits into this repository.
		case e.Type().IsRegular() && !strings.HasSuffix(name, "_test.go"):
			files[name] = testenv.Read(t, filepath.Join(testenv.Root(), name))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
