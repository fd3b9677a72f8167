package pointerupdate_test

import (
	"testing"

	"dspcheck/analysis/analysistest"
	"dspcheck/checkers/pointerupdate"
)

func TestRule(t *testing.T) { analysistest.Run(t, "testdata", pointerupdate.Analyzer) }
