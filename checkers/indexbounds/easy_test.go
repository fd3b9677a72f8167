package indexbounds_test

import (
	"testing"

	"dspcheck/analysis/analysistest"
	"dspcheck/checkers"
)

// TestCases runs every rule, since the shape of an access decides which one reports it.
func TestCases(t *testing.T) { analysistest.Run(t, "testdata", checkers.All()...) }
