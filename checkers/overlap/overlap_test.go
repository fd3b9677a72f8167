package overlap_test

import (
	"testing"

	"dspcheck/analysis/analysistest"
	"dspcheck/checkers/overlap"
)

func TestRule(t *testing.T) { analysistest.Run(t, "testdata", overlap.Analyzer) }

func TestExamples(t *testing.T) { analysistest.Examples(t, overlap.Analyzer) }
