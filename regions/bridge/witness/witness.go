// Package witness forwards to the package of that name for callers that do not yet use package regions.
package witness

import inner "dspcheck/regions/internal/witness"

// Fault is forwarded.
type Fault = inner.Fault

// Inputs is forwarded.
type Inputs = inner.Inputs

// Query is forwarded.
type Query = inner.Query

// ReadOnlyRegion is forwarded.
const ReadOnlyRegion = inner.ReadOnlyRegion

// Search is forwarded.
var Search = inner.Search
