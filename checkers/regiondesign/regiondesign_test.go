package regiondesign_test

import (
	"testing"

	"dspcheck/analysis/analysistest"
	"dspcheck/checkers/regiondesign"
)

func TestRule(t *testing.T) { analysistest.Run(t, "testdata", regiondesign.Analyzer) }
