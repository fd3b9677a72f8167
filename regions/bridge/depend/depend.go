// Package depend forwards to the package of that name for callers that do not yet use package regions.
package depend

import inner "dspcheck/regions/internal/depend"

// Answer is forwarded.
type Answer = inner.Answer

// Anti is forwarded.
const Anti = inner.Anti

// Count is forwarded.
type Count = inner.Count

// Dependence is forwarded.
type Dependence = inner.Dependence

// Flow is forwarded.
const Flow = inner.Flow

// Func is forwarded.
type Func = inner.Func

// Limits is forwarded.
type Limits = inner.Limits

// New is forwarded.
var New = inner.New

// Output is forwarded.
const Output = inner.Output
