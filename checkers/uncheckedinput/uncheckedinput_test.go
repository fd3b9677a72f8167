package uncheckedinput_test

import (
	"testing"

	"dspcheck/analysis/analysistest"
	"dspcheck/checkers/uncheckedinput"
)

func TestRule(t *testing.T) { analysistest.Run(t, "testdata", uncheckedinput.Analyzer) }
