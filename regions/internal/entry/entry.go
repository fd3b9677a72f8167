// Package entry finds where control enters a program, and in what order.
//
// Firmware is not one call of main. Start-up code runs first. Main sets things
// up, and from then on handlers, tasks and callbacks run between its statements.
// A library has no main: its init functions come first, and then its other
// public functions in any order.
//
// The points-to analysis says which functions unseen code may call. This package
// says why it would: from attributes, vector tables, the calls that are handed a
// function's address, and the naming conventions of firmware.
package entry

import (
	"math/big"
	"slices"
	"sync"

	"dspcheck/alias"
	"dspcheck/internal/ir"
)

// A Kind says who calls an entry, and when.
type Kind uint8

// The kinds of entry.
const (
	Public   Kind = iota // unseen code calls it by name, and answers for its arguments
	Init                 // a public function that sets a module or an object up
	Startup              // runs before main: a reset handler or a constructor
	Main                 // where a program starts
	Handler              // the hardware calls it, at any moment
	Task                 // a scheduler runs it, beside all else
	Callback             // unseen code calls it back, with arguments of its own choice
)

func (k Kind) String() string {
	return [...]string{"public function", "init function", "start-up code", "main", "interrupt handler", "task", "callback"}[k]
}

// Concurrent reports whether entries of this kind may run while another is under way.
func (k Kind) Concurrent() bool { return k >= Handler }

// An Entry is a function that unseen code or the hardware calls.
type Entry struct {
	*ir.Func
	Kind Kind
	// Registrations are the calls that are handed its address, in program order.
	Registrations []Registration
}

// A Registration is a call that is handed the address of an entry.
type Registration struct {
	In   *ir.Func
	Call *ir.Value
	// Context is the argument that the entry gets back as its void pointer, or nil.
	Context *ir.Value
}

// Answerable reports whether the entry's caller is somebody's C code, which can
// be expected to keep to what the entry needs of its arguments.
func (e *Entry) Answerable() bool { return e.Kind <= Init }

// A Set holds the entries of all the programs and libraries that are checked
// together. It is safe for concurrent use. The slices that its methods return
// are in program order, and must not be changed.
type Set struct {
	alias   *alias.Info
	all     []*Entry
	of      map[*ir.Object]*Entry
	index   map[*Entry]int
	running map[*ir.Object]Group // by function

	mu       sync.Mutex
	reaching map[*ir.Func]*big.Int
	blind    func() *big.Int // those that lead to a write through an unknown pointer
}

// Find returns the entries of a linked program.
func Find(prog *ir.Program, info *alias.Info) *Set {
	s := &Set{
		alias: info, of: map[*ir.Object]*Entry{}, index: map[*Entry]int{}, running: map[*ir.Object]Group{},
		reaching: map[*ir.Func]*big.Int{},
	}
	s.blind = sync.OnceValue(func() *big.Int { return s.above(info.BlindWriters()) })
	clues := gather(prog, info)
	for _, f := range prog.Funcs {
		if kind, ok := clues.classify(f); ok {
			e := &Entry{Func: f, Kind: kind, Registrations: clues.registrations[f]}
			s.of[f.Object], s.index[e], s.all = e, len(s.all), append(s.all, e)
		}
	}
	s.spread(prog)
	return s
}

// IsMain reports whether f is where a program starts.
func IsMain(f *ir.Func) bool { return f.Name == "main" && !f.Object.Static }

// All returns every entry.
func (s *Set) All() []*Entry { return s.all }

// Of returns f as an entry, or nil if only visible code calls it. It takes a
// copy that [ir.Expand] made too.
func (s *Set) Of(f *ir.Func) *Entry { return s.of[f.Object] }

// Mains returns the main of each program that f is linked into. A library that
// no visible program uses has none.
func (s *Set) Mains(f *ir.Func) []*Entry {
	var mains []*Entry
	for _, m := range s.alias.Mains(f) {
		if e := s.Of(m); e != nil {
			mains = append(mains, e)
		}
	}
	return mains
}

// Together reports whether some program may hold both functions.
func (s *Set) Together(f, g *ir.Func) bool {
	a, b := s.alias.Mains(f), s.alias.Mains(g)
	return len(a) == 0 || len(b) == 0 || slices.ContainsFunc(a, func(m *ir.Func) bool { return slices.Contains(b, m) })
}
