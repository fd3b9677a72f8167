package regions

import (
	"cmp"
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness"
)

// An Input is a value that the outside world writes, and that puts an access outside.
type Input struct {
	// Name is the variable or expression that holds it, and Value one that is harmful.
	// Name is empty if the data does its harm by keeping a loop going.
	Name  string
	Value int64
	// Path leads from where it comes in, through the tests that it passes.
	Path []analysis.Related
	// Worst is how far those let it go. Wraps says that it does its harm by wrapping around.
	Worst int64
	Wraps bool
	// Least or Most is the limit that would keep the access inside, if a constant would.
	Least, Most *int64
}

func (w function) input(f *witness.Fault) *Input {
	r := f.Receipt()
	if r == nil {
		return nil
	}
	in := &Input{Value: r.Value, Worst: r.Worst, Wraps: r.Wraps, Least: r.Least, Most: r.Most}
	if !r.Loop {
		in.Name = cmp.Or(r.Name, w.pass.Source(r.Pos), "the value")
	}
	for _, hop := range r.Path {
		in.Path = append(in.Path, analysis.Related{Pos: hop.Pos, Message: hop.Text})
	}
	return in
}

// descendToBuffer moves the blame for received data to the function that names
// the buffer. Only that one knows how much room there is to test for.
func (w function) descendToBuffer(f *witness.Fault) (function, *witness.Fault) {
	r := f.Receipt()
	if r == nil || r.Skip == 0 {
		return w, f
	}
	moved := *f
	moved.Calls, moved.Inputs = f.Calls[r.Skip:], nil
	first := append(slices.Clone(moved.Calls), f.Access)[0]
	targets, _ := w.info.Alias.Targets(f.Calls[r.Skip-1])
	i := slices.IndexFunc(targets, func(o *ir.Object) bool {
		return w.info.Of(o.Func) != nil && slices.Contains(o.Func.Blocks, first.Block)
	})
	if i < 0 {
		return w, f
	}
	w.fn = w.info.Of(targets[i].Func)
	return w, &moved
}
