// Package verdict forwards to the package of that name for callers that do not yet use package regions.
package verdict

import inner "dspcheck/regions/internal/verdict"

// Access is forwarded.
type Access = inner.Access

// Analyzer is forwarded.
var Analyzer = inner.Analyzer

// Doubt is forwarded.
type Doubt = inner.Doubt

// Func is forwarded.
type Func = inner.Func

// Info is forwarded.
type Info = inner.Info

// Path is forwarded.
var Path = inner.Path
