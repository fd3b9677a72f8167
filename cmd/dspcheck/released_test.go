package main

import (
	"path/filepath"
	"testing"

	"dspcheck/internal/testenv"
)

// TestReleasedFiles checks a project whose settings, designs, ignore comments and
// baseline are as the first release read or wrote them. They must never be
// brought up to date: a finding that moves has lost its fingerprint for every user.
func TestReleasedFiles(t *testing.T) {
	s := newShell(t, map[string]string{"project/.git/HEAD": ""})
	s.copy(filepath.Join(testenv.Root(), "testdata", "released"), "project")
	s = s.in(s.path("project"))
	out := s.run("dspcheck", "--baseline", "baseline.sarif", "--fail-on", "note")
	mustMatch(t, `no findings in 2 files; 13 functions, 0 skipped`, out)
	mustMatch(t, `2 findings ignored by a comment, 10 findings in the baseline`, out)
}
