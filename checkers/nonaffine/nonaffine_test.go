package nonaffine_test

import (
	"testing"

	"dspcheck/analysis/analysistest"
	"dspcheck/checkers/nonaffine"
)

func TestRule(t *testing.T) { analysistest.Run(t, "testdata", nonaffine.Analyzer) }
