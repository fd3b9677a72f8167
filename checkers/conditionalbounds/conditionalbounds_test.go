package conditionalbounds_test

import (
	"testing"

	"dspcheck/analysis/analysistest"
	"dspcheck/checkers/conditionalbounds"
)

func TestRule(t *testing.T) { analysistest.Run(t, "testdata", conditionalbounds.Analyzer) }
