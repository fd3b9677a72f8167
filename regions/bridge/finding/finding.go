// Package finding forwards to the package of that name for callers that do not yet use package regions.
package finding

import inner "dspcheck/regions/internal/finding"

// Advise is forwarded.
var Advise = inner.Advise

// Analyzer is forwarded.
var Analyzer = inner.Analyzer

// Conditional is forwarded.
const Conditional = inner.Conditional

// Design is forwarded.
const Design = inner.Design

// Index is forwarded.
const Index = inner.Index

// NonAffine is forwarded.
const NonAffine = inner.NonAffine

// Pointer is forwarded.
const Pointer = inner.Pointer

// Readable is forwarded.
var Readable = inner.Readable

// Report is forwarded.
var Report = inner.Report

// Room is forwarded.
var Room = inner.Room

// Subject is forwarded.
type Subject = inner.Subject
