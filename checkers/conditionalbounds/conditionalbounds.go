// Package conditionalbounds defines the rule conditional-bounds.
package conditionalbounds

import (
	"fmt"
	"slices"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions"
	"dspcheck/regions/finding"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "conditional-bounds",
	Doc: analysis.Doc{
		Summary: "an index or pointer that moves only sometimes can leave its object",
		Text: `The variable is updated under a condition, so it lies between the values that it would have if
every iteration took the least step, and the greatest. The finding is a warning if only particular
data drives it outside, and gives that data.

A note marks such a variable whose worst case needs more room than its buffer is known to have.`,
		Faulty: `extern volatile unsigned char uart;
static unsigned char frame[32 + 8];

void stuff(void)
{
    int at = 0;
    for (int i = 0; i < 32; i++) {
        unsigned char byte = uart;
        if (byte == 0x7e)
            frame[at++] = 0x7d;
        frame[at++] = byte;
    }
}`,
		Fixed: `extern volatile unsigned char uart;
static unsigned char frame[2 * 32];

void stuff(void)
{
    int at = 0;
    for (int i = 0; i < 32; i++) {
        unsigned char byte = uart;
        if (byte == 0x7e)
            frame[at++] = 0x7d;
        frame[at++] = byte;
    }
}`,
		CWE: []int{787, 125, 131},
	},
	Requires: []*analysis.Analyzer{regions.Analyzer, alias.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := analysis.ResultOf[*regions.Info](pass, regions.Analyzer)
	info.Each(pass, regions.Conditional, func(o *regions.Obligation) {
		if e := info.Evidence(o); e != nil {
			pass.Report(finding.Defect(pass, o, e, movement(o)))
		} else if o.Open && pass.Strict {
			pass.Report(finding.Doubt(o, movement(o)))
		}
	})
	calls := analysis.ResultOf[*alias.Info](pass, alias.Analyzer)
	finding.Advise(pass, info, regions.Conditional, func(o *regions.Obligation) (risk, change string) {
		return advice(o, len(calls.Callers(o.Func)) > 0)
	})
	return nil, nil
}

// An envelope is the two chains of recurrences that a variable stays between.
type envelope struct {
	*regions.Variable
	least, most cr.Chain
	unit        int64 // the bytes that count as one step
}

// envelopeOf joins the chains of all the ways through the loop that moves the address.
func envelopeOf(o *regions.Obligation) (e envelope, ok bool) {
	v := o.Driver()
	if v == nil || len(v.Updates) < 2 {
		return e, false
	}
	e = envelope{v, v.Updates[0], v.Updates[0], max(v.Buffer.Element, 1)}
	for _, update := range v.Updates[1:] {
		var lower, upper bool
		e.least, lower = cr.MinChain(e.least, update)
		if e.most, upper = cr.MaxChain(e.most, update); !lower || !upper {
			return e, false
		}
	}
	return e, true
}

// step returns what a chain gains in each iteration, if that is a constant.
func (e envelope) step(c cr.Chain) (int64, bool) {
	x, closed := c.Step(e.Counter).Closed()
	n, fixed := x.Const()
	return n / e.unit, closed && fixed && n%e.unit == 0
}

// gain returns how far a chain has moved when the loop ends.
func (e envelope) gain(c cr.Chain) (cr.Expr, bool) {
	x, closed := c.Sub(c.Start(e.Counter)).Closed()
	x = x.Subst(e.Counter, e.Trips).Over(e.unit)
	return x, closed && e.Counted && x.Rank() <= e.Trips.Rank() && finding.Readable(x)
}

// movement says how far the variable moves in one iteration, and in all.
func movement(o *regions.Obligation) string {
	e, ok := envelopeOf(o)
	if !ok {
		return ""
	}
	least, leastFixed := e.step(e.least)
	most, mostFixed := e.step(e.most)
	if !leastFixed || !mostFixed || least == most {
		return ""
	}
	text := fmt.Sprintf("%s moves by %d to %d in each iteration", e.Name, least, most)
	worst := e.most
	if most <= 0 {
		worst = e.least
	}
	if gain, known := e.gain(worst); known {
		text += fmt.Sprintf(", so by as much as %s in %s iterations", finding.Expr(gain), finding.Expr(e.Trips))
	}
	return text
}

// advice gives the room that the worst case needs, where the buffer may lack it:
// the buffer is known to be smaller, or unseen callers give it and the loop may
// write more than once in each iteration, which they would not expect.
func advice(o *regions.Obligation, called bool) (risk, change string) {
	e, ok := envelopeOf(o)
	if !ok || !e.OnData {
		return "", ""
	}
	span, ok := o.Span()
	if !ok || !finding.Readable(span.Lo, span.Hi) {
		return "", ""
	}
	most, fixed := e.step(e.most)
	tooSmall := o.Buffer.Sized && span.Hi.IsConst() && span.Hi.Sub(o.Buffer.Size).Interval().Lo > 0
	expands := o.Buffer.Kind == regions.GivenBuffer && o.Verdict == regions.Bounded && o.Write && !called && fixed && most > 1
	gain, known := e.gain(e.most)
	// An input that limits the region and not the gain is a size, which the loop tests already.
	tested := slices.ContainsFunc(span.Hi.Vars(), func(x *cr.Sym) bool { return !gain.Mentions(x) })
	if !tooSmall && (!expands || tested || keepsPace(gain)) || !known {
		return "", ""
	}
	risk = fmt.Sprintf("%s may move by as much as %s, and at worst this %s %s", e.Name, finding.Expr(gain), finding.Verb(o.Write), span)
	if tooSmall {
		return risk, fmt.Sprintf("test %s against the %s elements of %s before the %s", e.Name, o.Buffer.Size.Over(o.Buffer.Element), o.Buffer.Name, finding.Noun(o.Write))
	}
	return risk, fmt.Sprintf("pass the size of %s and test %s against it, or hold the callers to the worst case with a design", o.Buffer.Name, e.Name)
}

// keepsPace reports whether a gain is no more than the one input that it depends on, if that is round.
// A loop that takes a block at a time then writes no more than it reads.
func keepsPace(gain cr.Expr) bool {
	const round = 960
	vars := gain.Vars()
	return len(vars) == 1 && gain.Subst(vars[0], cr.Int(round)).Interval().Hi <= round
}
