package decode

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

// A Fate says what becomes of a value, in its function or in those that it is passed to.
type Fate uint8

// The fates that tell what an outside value is.
const (
	// Collected values are stored whole at a moving place in an array, as a parser
	// does with the bytes from a wire.
	Collected Fate = 1 << iota
	// Sizing values go into the size of a heap block.
	Sizing
	// Retained values are stored whole in a field or a global.
	Retained
	// Sought values are pointers that are compared with one from memory.
	Sought
)

func (c *Cache) fatesOf(fn *ir.Func) []Fate {
	const depth = 3 // of the calls that are followed
	return c.fates.get(fn, func() []Fate { return fates(fn, depth, map[summaryKey][]Fate{}) })
}

// fates passes the fates of uses back to their operands.
func fates(fn *ir.Func, depth int, known map[summaryKey][]Fate) []Fate {
	if all, ok := known[summaryKey{fn, depth}]; ok {
		return all
	}
	all := make([]Fate, fn.NumValues)
	known[summaryKey{fn, depth}] = all
	var registers []*ir.Value
	for _, b := range slices.Backward(fn.Blocks) {
		for _, v := range slices.Backward(b.Values) {
			passed := all[v.ID]
			switch v.Op {
			case ir.Store:
				if v.Field == "" && Moves(v.Args[0]) {
					all[v.Args[1].ID] |= Collected
				} else {
					all[v.Args[1].ID] |= Retained
				}
				continue
			case ir.Load:
				if v.Volatile && passed&Collected != 0 {
					registers = append(registers, v)
				}
				continue
			case ir.Call:
				if callee := v.Callee(); callee != nil && callee.Func != nil && depth > 0 {
					inner := fates(callee.Func, depth-1, known)
					for i, p := range callee.Func.Params[:min(len(callee.Func.Params), len(v.Args)-1)] {
						all[v.Args[i+1].ID] |= inner[p.ID]
					}
				}
				continue
			case ir.Eq, ir.Ne:
				passed = Sought * Fate(cell.Truth(slices.ContainsFunc(v.Args, loadsPointer)))
			case ir.Alloc:
				passed = Sizing * Fate(cell.Truth(v.Object.Storage == ir.Heap))
			case ir.And:
				if mask := v.Args[1]; mask.Op != ir.Const || mask.Int&0xff != 0xff {
					continue
				}
			case ir.Add, ir.Sub, ir.Mul:
				passed &= Sizing
			case ir.Convert, ir.Phi:
			default:
				continue
			}
			for _, arg := range v.Args {
				all[arg.ID] |= passed
			}
		}
	}
	shareByAddress(fn, registers, all)
	return all
}

func loadsPointer(v *ir.Value) bool { return v.Op == ir.Load && v.Type.Kind == ir.Pointer }

func shareByAddress(fn *ir.Func, reads []*ir.Value, all []Fate) {
	for _, read := range reads {
		for _, b := range fn.Blocks {
			for _, v := range b.Values {
				if v.Op == ir.Load && v.Volatile && SameAddress(v.Args[0], read.Args[0], 6) {
					all[v.ID] |= all[read.ID]
				}
			}
		}
	}
}

// Moves reports whether an address has a variable index, or is a pointer that is kept in memory or stepped.
func Moves(p *ir.Value) bool {
	for p.Op == ir.Convert || p.Op == ir.PtrAdd && p.Args[1].Op == ir.Const {
		p = p.Args[0]
	}
	return p.Op == ir.PtrAdd || p.Op == ir.Phi || p.Op == ir.Load
}
