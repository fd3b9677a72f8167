package config

import (
	"path/filepath"
	"reflect"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/testenv"
)

func TestReadAndMerge(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{FileName: "\ufeffinclude-dirs =\u00a0['inc']\r\ndefine = ['A=1']\r\nundefine = ['B']\r\n" +
		"strict = true\r\nlevel = 'error'\r\nexclude = ['vendor/', './gen/*.c']\r\n"})
	file, err := Read(filepath.Join(dir, FileName))
	if err != nil {
		t.Fatal(err)
	}
	flags := Settings{IncludeDirs: []string{"/first"}, Macros: []frontend.Macro{{Text: "B"}}, Level: "note", Format: "text"}
	got := file.Merge(flags, func(flag string) bool { return flag == "strict" })
	want := Settings{
		IncludeDirs: []string{"/first", filepath.Join(dir, "inc")},
		Macros:      []frontend.Macro{{Text: "A=1"}, {Text: "B", Undef: true}, {Text: "B"}},
		Exclude:     []string{"vendor", dir + "/gen/*.c"},
		Level:       "error", Format: "text", Paths: []string{dir}, Dir: dir,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("\n got %+v\nwant %+v", got, want)
	}
}

func TestUnknownKeysAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"stric = true": `unknown key "stric"`, "[rules]\na = 1": `unknown key "rules"`, "Dir = 'x'": `unknown key "Dir"`,
	} {
		if _, err := parse(text); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestFindStopsAtTheRepository(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{FileName: "", "plain/src/a.c": "", "repo/.git/HEAD": "", "repo/src/a.c": ""})
	for from, want := range map[string]string{"plain/src": filepath.Join(dir, FileName), "repo/src": ""} {
		if got := Find(filepath.Join(dir, from)); got != want {
			t.Errorf("from %s: got %q, want %q", from, got, want)
		}
	}
}
