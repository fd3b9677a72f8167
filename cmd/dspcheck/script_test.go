package main

import (
	"errors"
	"flag"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"dspcheck/analysis/multichecker"
	"dspcheck/internal/testenv"
	"dspcheck/internal/testenv/schema"
	"dspcheck/internal/testenv/toy"
)

var update = flag.Bool("update", false, "rewrite the expected output in scripts and docs")

// TestMain puts two programs on PATH: dspcheck, and toycheck, which is the same
// command with the toy rules in place of the real ones.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"dspcheck": main,
		"toycheck": func() { multichecker.Main(toy.All()...) },
	})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join(testenv.Root(), "testdata", "script"),
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("DSPCHECK_CACHE", filepath.Join(env.WorkDir, ".cache"))
			env.Setenv("FIRMWARE", firmware)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": cmdStatus, "sarif": cmdSARIF},
	})
}

// cmdStatus is "status N PROGRAM ARG...": it runs a program that must exit with N.
func cmdStatus(ts *testscript.TestScript, neg bool, args []string) {
	if neg || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARG...")
	}
	got, err := exitStatus(ts.Exec(args[1], args[2:]...))
	ts.Check(err)
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

func exitStatus(err error) (int, error) {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode(), nil
	}
	return 0, err
}

// cmdSARIF is "sarif FILE": the file, or stdout, must be a valid report.
func cmdSARIF(ts *testscript.TestScript, neg bool, args []string) {
	if neg || len(args) != 1 {
		ts.Fatalf("usage: sarif FILE")
	}
	ts.Check(schema.Validate(ts.ReadFile(args[0])))
}
