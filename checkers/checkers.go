// Package checkers lists the built-in rules, each of which is a package below it.
package checkers

import (
	"dspcheck/analysis"
	"dspcheck/checkers/conditionalbounds"
	"dspcheck/checkers/indexbounds"
	"dspcheck/checkers/loopdependence"
	"dspcheck/checkers/nonaffine"
	"dspcheck/checkers/overlap"
	"dspcheck/checkers/pointerupdate"
	"dspcheck/checkers/regiondesign"
	"dspcheck/checkers/uncheckedinput"
)

// All returns the built-in rules.
func All() []*analysis.Analyzer {
	return []*analysis.Analyzer{
		regiondesign.Analyzer,
		conditionalbounds.Analyzer,
		nonaffine.Analyzer,
		pointerupdate.Analyzer,
		indexbounds.Analyzer,
		overlap.Analyzer,
		loopdependence.Analyzer,
		uncheckedinput.Analyzer,
	}
}
