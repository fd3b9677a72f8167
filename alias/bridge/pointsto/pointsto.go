// Package pointsto forwards to the package of that name for callers that do not yet use package alias.
package pointsto

import inner "dspcheck/alias/internal/pointsto"

// Analyzer is forwarded.
var Analyzer = inner.Analyzer

// Result is forwarded.
type Result = inner.Result
