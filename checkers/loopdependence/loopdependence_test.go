package loopdependence_test

import (
	"testing"

	"dspcheck/analysis/analysistest"
	"dspcheck/checkers/loopdependence"
)

func TestRule(t *testing.T) { analysistest.Run(t, "testdata", loopdependence.Analyzer) }

func TestExamples(t *testing.T) { analysistest.Examples(t, loopdependence.Analyzer) }
