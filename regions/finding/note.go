package finding

import (
	"dspcheck/analysis"
	"dspcheck/regions"
)

// Advise reports the notes that advice returns for the accesses in loops that are
// of a class, and neither proved nor violated: at most one for each variable or
// buffer in a nest of loops. Advice says what may go wrong and what to change, or
// returns "" for no note.
func Advise(pass *analysis.Pass, info *regions.Info, class regions.Class, advice func(*regions.Obligation) (risk, change string)) {
	type topic struct {
		nest *analysis.Loop
		name string
	}
	noted := map[topic]bool{}
	info.Each(pass, class, func(o *regions.Obligation) {
		if len(o.Counters) == 0 || len(o.Calls) > 0 || o.Callee != "" || o.Value.Block.Loop == nil || info.HasDefect(o.Func) || o.Verdict == regions.Violated {
			return
		}
		nest := o.Value.Block.Loop
		for nest.Parent != nil {
			nest = nest.Parent
		}
		buffer, variable := topic{nest, o.Base}, topic{nest, o.Base}
		if noted[buffer] {
			return
		}
		risk, change := advice(o)
		if risk == "" {
			return
		}
		if v := o.Driver(); v != nil {
			variable.name = v.Name
		}
		if !noted[variable] {
			noted[buffer], noted[variable] = true, true
			pass.Report(analysis.Diagnostic{Pos: o.Pos, Level: analysis.Note, Message: risk, Details: []string{change}, Func: o.Func.Name})
		}
	})
}
