package convention

import "testing"

func TestOf(t *testing.T) {
	for path, want := range map[string]Role{
		"/test/repo/src/attestation.c":     0,
		"/test/repo/Unit-Tests/a.c":        Test,
		"/test/repo/tests/stubs/config.h":  Testing,
		"/test/repo/src/mock_uart.c":       Stub,
		"/test/repo/Examples/blink/main.c": Example,
	} {
		if got := Of("/test/repo", path); got != want {
			t.Errorf("%s: got %b, want %b", path, got, want)
		}
	}
}
