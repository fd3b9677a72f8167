package verdict

import (
	"dspcheck/cr"
	"dspcheck/regions/internal/engine"
)

// Certain keeps the values of a model that a witness may choose, and reports
// whether they alone make the access a happen.
func Certain(r *engine.Result, a *engine.Access, m cr.Model) (cr.Model, bool) {
	own := ownValues(r, a, m)
	return own, len(r.Summary.Requires) == 0 && r.Reaches(a, own)
}
