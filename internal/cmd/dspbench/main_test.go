package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"dspcheck/internal/testenv"
)

// The stand-in for dspcheck logs its arguments and the lines of the edited file.
func TestRun(t *testing.T) {
	testenv.Tool(t, "sh")
	testenv.Tool(t, gcc)
	const good = "#include <n.h>\nint a[N];\n"
	dir := testenv.Tree(t, map[string]string{
		"tree/good.c": good, "tree/bad.c": "int int;\n", "tree/skipped.c": "", "tree/inc/n.h": "#define N 2\n",
		"fake": "#!/bin/sh\necho \"$@\" $(wc -l <good.c) >>\"$0.log\"\nexit 1\n",
	})
	fake := filepath.Join(dir, "fake")
	if err := os.Chmod(fake, 0o700); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	args := append(strings.Fields("-j 2 -rounds 1 -copies 2 -tools gcc -skip skipped -dspcheck"), fake, filepath.Join(dir, "tree"), "-Iinc")
	if err := run(t.Context(), args, &out); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`(?s)^4 files, 2 workers.*cold .* 0\n.*unchanged.*edited.*gcc -fsyntax-only .* 1\.000 +2\n$`).MatchString(out.String()) {
		t.Errorf("got:\n%s", out.String())
	}
	const flags = "-j 2 --target cortex-m4 -Iinc "
	if got, want := testenv.Read(t, fake+".log"), flags+"2\n"+flags+"2\n"+flags+"good.c 4\n"; got != want {
		t.Errorf("dspcheck ran as\n%swant\n%s", got, want)
	}
	if testenv.Read(t, filepath.Join(dir, "tree", "good.c")) != good {
		t.Error("the user's tree was edited")
	}
}
