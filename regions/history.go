package regions

import (
	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness"
)

// A Step is an entry of the program that runs so many times in a row, on the same data.
type Step struct {
	Func  *analysis.Func
	Times int64
	// Resumed says that it goes on from where it waited, as main does in its loop.
	Resumed bool
	// Origins are the arguments and the data that decide its course.
	Origins []Origin
}

func (w function) history(f *witness.Fault) []Step {
	var steps []Step
	for _, s := range f.History {
		step := Step{Func: s.Entry, Times: s.Times, Resumed: s.Resumed}
		for _, d := range s.Data {
			for _, o := range w.origins(&witness.Fault{Data: []witness.Datum{d}}) {
				if d.Source.Op == ir.Param {
					o.Kind, o.Name, o.Pos = FromCaller, d.Source.Name, analysis.Pos{}
				}
				step.Origins = append(step.Origins, o)
			}
		}
		steps = append(steps, step)
	}
	return steps
}
