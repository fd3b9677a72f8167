// Package lower turns a checked C syntax tree into the IR.
package lower

import "dspcheck/internal/ir"

// Unit lowers a translation unit.
func Unit(in *Input) *ir.Unit { return &ir.Unit{File: in.File, PointerBits: in.PointerBits} }
