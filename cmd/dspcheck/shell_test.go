package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/testenv"
)

var firmware = filepath.Join(testenv.Root(), "testdata", "firmware")

const (
	faultySource = "int table[8];\nvoid clear(void)\n{\n    for (int i = 0; i <= 8; i++)\n        table[i] = 0;\n}\n"
	faultyPlace  = `\.c:5:\d+: error: `
)

var fixedSource = strings.Replace(faultySource, "<=", "<", 1)

// A shell runs programs in one folder, with a cache of its own.
type shell struct {
	*testing.T
	dir string
	env []string
}

func newShell(t *testing.T, files map[string]string) shell {
	// A test that runs under a git hook must not touch the hook's repository.
	env := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "GIT_") })
	return shell{t, testenv.Tree(t, files), env}.with(
		"DSPCHECK_CACHE="+t.TempDir(), "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1",
		"GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.invalid",
		"GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.invalid")
}

func (s shell) with(env ...string) shell { return shell{s.T, s.dir, slices.Concat(s.env, env)} }

func (s shell) in(dir string) shell { return shell{s.T, dir, s.env} }

func (s shell) path(name string) string { return filepath.Join(s.dir, name) }

// try returns all that a program printed, and its exit status.
func (s shell) try(program string, args ...string) (string, int) {
	s.Helper()
	cmd := exec.CommandContext(s.Context(), program, args...)
	cmd.Dir, cmd.Env = s.dir, append(slices.Clone(s.env), "PWD="+s.dir)
	out, err := cmd.CombinedOutput()
	status, err := exitStatus(err)
	if err != nil {
		s.Fatal(err)
	}
	return string(out), status
}

// expect runs a program that must exit with the given status.
func (s shell) expect(want int, program string, args ...string) string {
	s.Helper()
	out, status := s.try(program, args...)
	if status != want {
		s.Fatalf("%s %q: exit status %d, want %d\n%s", program, args, status, want, out)
	}
	return out
}

func (s shell) run(program string, args ...string) string {
	s.Helper()
	return s.expect(0, program, args...)
}

// copy copies a folder to the given place in the shell's own.
func (s shell) copy(from, name string) {
	s.Helper()
	if err := os.CopyFS(s.path(name), os.DirFS(from)); err != nil {
		s.Fatal(err)
	}
}

// commitAll makes the folder a repository with one commit.
func (s shell) commitAll() {
	s.Helper()
	git := testenv.Tool(s, "git")
	s.run(git, "init", "-q", "-b", "main")
	s.run(git, "add", ".")
	s.run(git, "commit", "-q", "--allow-empty", "-m", "Start")
}

// slow marks a test that builds the module anew.
func slow(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("builds the module")
	}
}
