package main

import (
	"regexp"
	"testing"

	"dspcheck/internal/testenv"
)

// probe is reported only under the build's own macros and target, and compiles
// only with its include path: a decoy header stands nearer.
const probe = `
#include "probe.h"
void use(int);
void probe(void) { use(sizeof PRODUCT + __ARM_FEATURE_DSP + OFFSET); }
`

// targetReason matches the summary's line on where the target came from.
var targetReason = regexp.MustCompile(`(?m)^target: cortex-m4.*\n`)

// TestRealDatabases checks the example firmware with what real tools write.
func TestRealDatabases(t *testing.T) {
	testenv.Tool(t, "arm-none-eabi-gcc")
	testenv.Tool(t, "make")
	for tool, args := range map[string][]string{
		"cmake": {"-S", ".", "-B", "build", "-G", "Unix Makefiles"},
		"bear":  {"--", "make"},
	} {
		t.Run(tool, func(t *testing.T) {
			t.Parallel()
			s := newShell(t, nil)
			s.copy(firmware, "my firmware")
			s = s.in(s.path("my firmware"))
			withoutBuild := s.expect(1, "dspcheck", "--target", "cortex-m4")
			s.run(testenv.Tool(t, tool), args...)
			if withBuild := s.expect(1, "dspcheck"); targetReason.ReplaceAllString(withBuild, "") != targetReason.ReplaceAllString(withoutBuild, "") {
				t.Errorf("with the database:\n%s\nwithout it:\n%s", withBuild, withoutBuild)
			}

			testenv.Write(t, s.path("include/probe.h"), "#define OFFSET 100\n")
			testenv.Write(t, s.path("src/old/probe.h"), "#define OFFSET 0\n")
			testenv.Write(t, s.path("src/old/unbuilt.c"), "void use(int);\nvoid old(void) { use(50); }\n")
			testenv.Write(t, s.path("src/board.c"), testenv.Read(t, s.path("src/board.c"))+probe)
			out := s.expect(1, "toycheck")
			mustMatch(t, `use gets 118 `, out)
			mustMatch(t, `1 error in 5 files; 11 functions, 0 skipped`, out)
			mustMatch(t, `1 file not in the compilation database`, out)
		})
	}
}
