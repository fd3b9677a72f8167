package main

import (
	"cmp"
	"compress/gzip"
	"encoding/base64"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"dspcheck/internal/testenv"
	"dspcheck/internal/testenv/schema"
)

type step struct {
	ID, Run string
	Dir     string `yaml:"working-directory"`
	Env     map[string]string
}

func readYAML[T any](t *testing.T, name string) (value T) {
	t.Helper()
	if err := yaml.Unmarshal([]byte(testenv.Read(t, filepath.Join(testenv.Root(), name))), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// A runner runs the shell steps of a job as GitHub does. Its expressions are
// plain names, whose values it holds.
type runner struct {
	shell
	values map[string]string
}

var expression = regexp.MustCompile(`\$\{\{ (.*?) \}\}`)

func (r runner) expand(text string) string {
	return expression.ReplaceAllStringFunc(text, func(e string) string {
		value, ok := r.values[expression.FindStringSubmatch(e)[1]]
		if !ok {
			r.Fatalf("%s has no value", e)
		}
		return value
	})
}

// steps stops at the first step that fails, and returns its exit status.
func (r runner) steps(steps []step) (log string, status int) {
	for _, st := range steps {
		if st.Run == "" {
			continue
		}
		if expression.MatchString(st.Run) {
			r.Errorf("a value pasted into a script would run as code:\n%s", st.Run)
		}
		outputs := filepath.Join(testenv.Tree(r, map[string]string{"outputs": ""}), "outputs")
		s := r.in(r.path(r.expand(st.Dir))).with("GITHUB_OUTPUT=" + outputs)
		for name, value := range st.Env {
			s = s.with(name + "=" + r.expand(value))
		}
		out, status := s.try(testenv.Tool(r, "bash"), "--noprofile", "--norc", "-eo", "pipefail", "-c", st.Run)
		if log += out; status != 0 {
			return log, status
		}
		for line := range strings.Lines(testenv.Read(r, outputs)) {
			name, value, _ := strings.Cut(strings.TrimSpace(line), "=")
			r.values["steps."+st.ID+".outputs."+name] = value
		}
	}
	return log, 0
}

func TestActionSteps(t *testing.T) {
	slow(t)
	action := readYAML[struct {
		Inputs map[string]struct{ Default string }
		Runs   struct{ Steps []step }
	}](t, "action.yml")
	temp := t.TempDir()
	s := newShell(t, map[string]string{"fw/my src/bad.c": faultySource, "fw/good.c": fixedSource})
	s.commitAll()
	s = s.with("GITHUB_ACTION_PATH="+testenv.Root(), "RUNNER_TEMP="+temp)
	const uri = `"uri": "fw/my%20src/bad.c"`
	for _, c := range []struct {
		name, args, dir, failOn string
		status                  int
		report                  string // a pattern; empty if there must be no report
		page                    string // a pattern for the HTML report, if one is asked for
	}{
		{name: "defaults", report: uri},
		{name: "failing", args: "-DA=1\n'my src'", dir: "fw", failOn: "error", status: 1, report: uri},
		{name: "clean", args: "fw/good.c", failOn: "note", report: `"results": \[\]`},
		{name: "first page", report: uri, page: `1 error in 2 files`},
		{name: "next page", report: uri, page: `0 new</b>, 1 known`},
		{name: "bad usage", args: "--no-such-flag", status: 2},
		{name: "no expansion", args: "$(touch expanded) fw/*.c", status: 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := runner{shell{t, s.dir, s.env}, map[string]string{"runner.temp": temp}}
			given := map[string]string{"args": c.args, "working-directory": c.dir, "fail-on": c.failOn, "html": strconv.FormatBool(c.page != "")}
			for name, input := range action.Inputs {
				r.values["inputs."+name] = cmp.Or(given[name], input.Default)
			}
			if log, status := r.steps(action.Runs.Steps); status != c.status {
				t.Fatalf("exit status %d, want %d\n%s", status, c.status, log)
			}
			if _, err := os.Stat(s.path("expanded")); err == nil {
				t.Error("the arguments were run as code")
			}
			path := r.values["steps.check.outputs.sarif"]
			if (path == "") != (c.report == "") {
				t.Fatalf("the report is %q", path)
			}
			if path != "" {
				checkReport(t, c.report, testenv.Read(t, path))
			}
			if c.page != "" {
				mustMatch(t, c.page, testenv.Read(t, r.values["steps.check.outputs.html"]))
			}
		})
	}
}

func checkReport(t *testing.T, pattern, report string) {
	t.Helper()
	mustMatch(t, pattern, report)
	if err := schema.Validate(report); err != nil {
		t.Error(err)
	}
}

// TestNightlyUpload runs the upload step with a gh that only prints its arguments.
func TestNightlyUpload(t *testing.T) {
	testenv.Tool(t, "jq")
	job := readYAML[struct {
		Jobs map[string]struct{ Steps []step }
	}](t, "examples/workflows/nightly.yml").Jobs["dspcheck"]
	s := newShell(t, map[string]string{"bin/gh": "#!/bin/sh\necho \"$@\"\n", "a.c": fixedSource})
	if err := os.Chmod(s.path("bin/gh"), 0o700); err != nil {
		t.Fatal(err)
	}
	s.commitAll()
	s.run("dspcheck", "--format", "sarif", "-o", "r.sarif")
	r := runner{s.with("PATH="+s.path("bin")+":"+os.Getenv("PATH"), "CATEGORY=fw/m4"), map[string]string{
		"secrets.DSPCHECK_TOKEN": "none", "matrix.repository": "owner/fw", "steps.dspcheck.outputs.sarif": "r.sarif",
	}}
	log, _ := r.steps(job.Steps)
	mustMatch(t, `^api repos/owner/fw/code-scanning/sarifs -f commit_sha=\w{40} -f ref=refs/heads/main -F sarif=@r.sarif.base64\n$`, log)

	packed := strings.NewReader(testenv.Read(t, s.path("r.sarif.base64")))
	zip, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, packed))
	if err != nil {
		t.Fatal(err)
	}
	report, err := io.ReadAll(zip)
	if err != nil {
		t.Fatal(err)
	}
	checkReport(t, `"automationDetails": \{\s*"id": "fw/m4/"`, string(report))
}

// TestActionlint lints the workflows against a local copy of the action, so that
// their use of its inputs and outputs is checked too.
func TestActionlint(t *testing.T) {
	actionlint := testenv.Tool(t, "actionlint")
	workflows, _ := filepath.Glob(filepath.Join(testenv.Root(), "examples", "workflows", "*.yml"))
	if len(workflows) == 0 {
		t.Fatal("no workflows")
	}
	files := map[string]string{"action/action.yml": testenv.Read(t, filepath.Join(testenv.Root(), "action.yml"))}
	for _, path := range workflows {
		text := testenv.Read(t, path)
		files[".github/workflows/"+filepath.Base(path)] = text
		files[".github/workflows/local-"+filepath.Base(path)] = strings.ReplaceAll(text, "uses: OWNER/dspcheck@main", "uses: ./action")
	}
	s := newShell(t, files)
	s.commitAll()
	s.run(actionlint)
}
