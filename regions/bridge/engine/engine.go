// Package engine forwards to the package of that name for callers that do not yet use package regions.
package engine

import inner "dspcheck/regions/internal/engine"

// Access is forwarded.
type Access = inner.Access

// Analyze is forwarded.
var Analyze = inner.Analyze

// Bounded is forwarded.
const Bounded = inner.Bounded

// Call is forwarded.
type Call = inner.Call

// CellName is forwarded.
var CellName = inner.CellName

// Check is forwarded.
type Check = inner.Check

// Datum is forwarded.
const Datum = inner.Datum

// DesignOf is forwarded.
var DesignOf = inner.DesignOf

// Entry is forwarded.
const Entry = inner.Entry

// Fixed is forwarded.
const Fixed = inner.Fixed

// Given is forwarded.
const Given = inner.Given

// Huge is forwarded.
const Huge = inner.Huge

// Input is forwarded.
type Input = inner.Input

// InputRank is forwarded.
const InputRank = inner.InputRank

// IsChoice is forwarded.
var IsChoice = inner.IsChoice

// IsMain is forwarded.
var IsMain = inner.IsMain

// Loop is forwarded.
type Loop = inner.Loop

// Member is forwarded.
const Member = inner.Member

// Need is forwarded.
type Need = inner.Need

// NewProgram is forwarded.
var NewProgram = inner.NewProgram

// NoOverflow is forwarded.
const NoOverflow = inner.NoOverflow

// Null is forwarded.
const Null = inner.Null

// Object is forwarded.
const Object = inner.Object

// Options is forwarded.
type Options = inner.Options

// Program is forwarded.
type Program = inner.Program

// Requirement is forwarded.
type Requirement = inner.Requirement

// Result is forwarded.
type Result = inner.Result

// Root is forwarded.
type Root = inner.Root

// Stored is forwarded.
type Stored = inner.Stored

// Summary is forwarded.
type Summary = inner.Summary

// Unknown is forwarded.
const Unknown = inner.Unknown

// Unproved is forwarded.
const Unproved = inner.Unproved

// Val is forwarded.
type Val = inner.Val

// Var is forwarded.
type Var = inner.Var

// Variable is forwarded.
type Variable = inner.Variable

// Violated is forwarded.
const Violated = inner.Violated
