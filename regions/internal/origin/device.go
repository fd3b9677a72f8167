package origin

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// register returns the origin of a load from a device's data register. Its other
// registers hold counts and states, which the hardware keeps in range.
func (w *walk) register(load *ir.Value, fn *function) (Origin, bool) {
	if !load.Volatile {
		return Origin{}, false
	}
	at := fn.placeOf(load.Args[0])
	root := bare(at.root)
	record, register, _ := strings.Cut(load.Field, ".")
	if register == "" && root.Op == ir.Addr && root.Object.Type.Kind == ir.Int {
		register = root.Object.Name
	}
	// In a variable of the program's own, the stores say what there is.
	own := len(at.homes) > 0 && (root.Op == ir.Addr || !allCapitals(register)) && slices.ContainsFunc(w.writes(at.homes[0].key), isVariableStore)
	nameless := register == "" && root.Op == ir.Const && at.path == 0 && load.Type.Bits == 8
	if own || !nameless && !split(register).isDataRegister() || split(record+" "+register+" "+fn.Name).has(converterWords) {
		return Origin{}, false
	}
	// A serial port's register is wider than the byte that it holds.
	o := received(rangeOf(load.Type).Meet(cr.Interval{Lo: -1 << 7, Hi: 1<<8 - 1}), load.Pos, "it is read from a device")
	o.field = true
	return o, true
}

func isVariableStore(e event) bool { return e.v.Op == ir.Store && e.v.Args[1].Op != ir.Const }
