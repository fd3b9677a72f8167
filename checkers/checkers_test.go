package checkers_test

import (
	"testing"

	"dspcheck/analysis/analysistest"
	"dspcheck/checkers"
)

func TestExamples(t *testing.T) { analysistest.Examples(t, checkers.All()...) }

// Each program here really leaves its object, and must not pass for proved.
func TestSound(t *testing.T) { analysistest.Run(t, "testdata/sound", checkers.All()...) }

// These programs need what is known across functions and files.
func TestPrograms(t *testing.T) { analysistest.Run(t, "testdata/programs", checkers.All()...) }

// Findings speak in the user's terms, say what would mend them, and stand once for each defect.
func TestMessages(t *testing.T) { analysistest.Run(t, "testdata/messages", checkers.All()...) }
