// Package overlap forwards to the package of that name for callers that do not yet use package regions.
package overlap

import inner "dspcheck/regions/internal/overlap"

// Check is forwarded.
var Check = inner.Check

// NewSchedule is forwarded.
var NewSchedule = inner.NewSchedule

// Order is forwarded.
type Order = inner.Order

// Schedule is forwarded.
type Schedule = inner.Schedule
