package project

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/config"
	"dspcheck/internal/testenv"
)

// TestWalkIgnoresWhatGitDoes uses git as the oracle for random .gitignore files.
func TestWalkIgnoresWhatGitDoes(t *testing.T) {
	git := testenv.Tool(t, "git")
	files := map[string]string{}
	for _, dir := range []string{"", "a/", "a/b/", "a/b/a/", "b/", "my dir/"} {
		for _, name := range []string{"x.c", "y.h", "{z}.c"} {
			files[dir+name] = ""
		}
	}
	dir := testenv.Tree(t, files)
	run := func(args ...string) string {
		cmd := exec.CommandContext(t.Context(), git, args...)
		cmd.Dir, cmd.Env = dir, []string{"GIT_CONFIG_NOSYSTEM=1"}
		out, err := cmd.Output()
		if err != nil {
			t.Fatal(err)
		}
		return string(out)
	}
	run("init", "-q")
	patterns := []string{"a", "/a", "a/", "b/", "a/b", "*.h", "x.c", "/x.c", "a/*.c", "**/b", "a/**", "a/**/x.c", "*", "*/", "[xy].?", "{z}.c", `my\ dir `, "# x.c"}
	random := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		shown := ""
		for _, name := range []string{".gitignore", "a/.gitignore"} {
			text := ""
			for range random.IntN(4) {
				text += []string{"", "", "!"}[random.IntN(3)] + patterns[random.IntN(len(patterns))] + "\n"
			}
			testenv.Write(t, filepath.Join(dir, name), text)
			shown += name + ":\n" + text
		}
		want := strings.FieldsFunc(run("ls-files", "-z", "--others", "--exclude-standard", "*.[ch]"), func(r rune) bool { return r == 0 })
		if got := relative(dir, walk(t.Context(), dir, unlimited).files); !slices.Equal(got, want) {
			t.Fatalf("%s got %q\nwant %q", shown, got, want)
		}
	}
}

func relative(dir string, paths []string) (names []string) {
	for _, path := range paths {
		names = append(names, filepath.ToSlash(path[len(dir)+1:]))
	}
	return names
}

func TestWalkFollowsNoLinkToAFolder(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{"src/a.c": "", "src/MAIN.C": "", "build/CMakeFiles/probe.c": ""})
	for name, to := range map[string]string{"src/loop": dir, "src/b.c": "a.c", "src/dangling.c": "gone.c"} {
		if err := os.Symlink(to, filepath.Join(dir, name)); err != nil {
			t.Skip(err)
		}
	}
	if got := relative(dir, walk(t.Context(), dir, unlimited).files); !slices.Equal(got, []string{"src/MAIN.C", "src/a.c", "src/b.c"}) {
		t.Errorf("got %q", got)
	}
}

func TestUnits(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{
		"a.c": `#include "a.h"`, "a.h": "", "b.c": "", "all.c": "// all\n#include \"a.c\"\n#include \"b.c\"\n", "mixed.c": "#define N 1\n#include \"b.c\"\n",
	})
	for _, c := range []struct {
		path    string
		project []string
		want    string
	}{
		{".", nil, "a.c:true b.c:true mixed.c:true"},
		{"all.c", nil, "all.c:true"},
		{"a.h", nil, "a.c:false all.c:false"},
		{"b.c", []string{dir}, "a.c:false b.c:true mixed.c:false"},
	} {
		p, faults, err := Open(t.Context(), dir, []string{filepath.Join(dir, c.path)}, config.Settings{Paths: c.project})
		if err != nil || len(faults) > 0 {
			t.Fatal(err, faults)
		}
		var got []string
		for _, u := range p.Units {
			got = append(got, fmt.Sprintf("%s:%v", filepath.Base(u.File), u.Selected))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %s, want %s", c.path, got, c.want)
		}
	}
}

func TestComments(t *testing.T) {
	const text = "a /* 1 */ \"/* no \\\" */\" '\"' // 2\nint n = 1'000; /* 3\n*/ /* 4"
	var got []string
	for start, end := range Comments(text) {
		got = append(got, text[start:end])
	}
	if want := []string{"/* 1 */", "// 2", "/* 3\n*/", "/* 4"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzWithoutComments(f *testing.F) {
	f.Add("a /* b\n */ 'c' \"d\\\n\" // e\u00a0\n/*/")
	f.Fuzz(func(t *testing.T, text string) {
		if got := WithoutComments(text); len(got) != len(text) || strings.Count(got, "\n") != strings.Count(text, "\n") {
			t.Errorf("places moved: %q", got)
		}
	})
}
