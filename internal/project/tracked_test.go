package project

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/testenv"
)

func TestTrackedFilesAreNotIgnored(t *testing.T) {
	git := testenv.Tool(t, "git")
	for _, commands := range []string{
		"init; add -f main.c out/deep/kept.c kept.gen.c",
		"init; add -f main.c out/deep/kept.c; add -fN kept.gen.c; update-index --index-version 4",
		"init --object-format=sha256; add -f main.c out/deep/kept.c kept.gen.c",
	} {
		dir := testenv.Tree(t, map[string]string{
			".gitignore": "out/\n*.gen.c\n", "main.c": "", "kept.gen.c": "", "scratch.gen.c": "",
			"out/deep/kept.c": "", "out/deep/scratch.c": "", "out/other/scratch.c": "",
		})
		for command := range strings.SplitSeq(commands, ";") {
			cmd := exec.CommandContext(t.Context(), git, append([]string{"-C", dir}, strings.Fields(command)...)...)
			cmd.Env = []string{"GIT_CONFIG_NOSYSTEM=1"}
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("git %s: %v: %s", command, err, out)
			}
		}
		want := []string{filepath.Join(dir, "kept.gen.c"), filepath.Join(dir, "main.c"), filepath.Join(dir, "out/deep/kept.c")}
		if got := walk(t.Context(), dir, unlimited).files; !slices.Equal(got, want) {
			t.Errorf("after %s: got %v", commands, got)
		}
	}
}
