// Package checkers lists the built-in rules, each of which is a package below it.
package checkers

import "dspcheck/analysis"

// All returns the built-in rules.
func All() []*analysis.Analyzer { return nil }
