// Package testenv holds what tests need from the machine that they run on.
package testenv

import (
	"os"
	"os/exec"
	"testing"
)

// Tool returns the path of an outside program. Without it the test is skipped,
// unless DSPCHECK_REQUIRE_TOOLS is set: CI must not pass by skipping.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("DSPCHECK_REQUIRE_TOOLS") != "" {
		t.Fatal(err)
	}
	if err != nil {
		t.Skipf("%s is not installed", name)
	}
	return path
}
