// Package describe forwards to the package of that name for callers that do not yet use package regions.
package describe

import inner "dspcheck/regions/internal/describe"

// Chain is forwarded.
var Chain = inner.Chain

// Count is forwarded.
var Count = inner.Count

// Element is forwarded.
var Element = inner.Element

// Expr is forwarded.
var Expr = inner.Expr

// Name is forwarded.
var Name = inner.Name

// Noun is forwarded.
var Noun = inner.Noun

// Object is forwarded.
var Object = inner.Object

// Region is forwarded.
var Region = inner.Region

// Split is forwarded.
var Split = inner.Split

// Verb is forwarded.
var Verb = inner.Verb
