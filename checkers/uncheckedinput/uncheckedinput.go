// Package uncheckedinput defines the rule unchecked-input.
package uncheckedinput

import (
	"fmt"
	"strings"

	"dspcheck/analysis"
	"dspcheck/regions"
	"dspcheck/regions/finding"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "unchecked-input",
	Doc: analysis.Doc{
		Summary: "received data is used as an index or a length, and no test keeps it inside",
		Text: `The outside world writes the value: it comes from a device's data register, a DMA buffer, a driver,
a file or a socket, or is part of the bytes that a callback or a parser is given. It is followed through
copies, fields, byte assembly and calls, and every test on the way counts, in whichever function it stands.

A checksum does not limit a length, and the packet's own length does not limit a copy into a smaller buffer.

The finding shows where the value comes in and the test that is missing. It is a warning.`,
		Faulty: `#include <stdint.h>
#include <string.h>
static uint8_t name[32];

void parse_name(const uint8_t *frame)
{
    memcpy(name, frame + 1, frame[0]);
}`,
		Fixed: `#include <stdint.h>
#include <string.h>
static uint8_t name[32];

void parse_name(const uint8_t *frame)
{
    if (frame[0] <= sizeof name)
        memcpy(name, frame + 1, frame[0]);
}`,
		CWE: []int{1284, 129, 787, 125},
	},
	Requires: []*analysis.Analyzer{regions.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := analysis.ResultOf[*regions.Info](pass, regions.Analyzer)
	info.Each(pass, regions.Received, func(o *regions.Obligation) {
		if e := info.Evidence(o); e != nil {
			pass.Report(diagnostic(pass, o, e))
		}
	})
	return nil, nil
}

func diagnostic(pass *analysis.Pass, o *regions.Obligation, e *regions.Evidence) analysis.Diagnostic {
	// The received value stands for the bytes that it is made of.
	in, plain := e.Input, *e
	if plain.Origins, plain.Passing = nil, nil; in.Name != "" {
		plain.Origins = []regions.Origin{{Kind: regions.FromData, Name: in.Name, Value: fmt.Sprint(in.Value)}}
	}
	d := finding.Defect(pass, o, &plain)
	d.Details, d.Flow = append(d.Details, missing(in, e.Limit)), in.Path
	// Where no constant will do, the missing test is still to be spelt out.
	switch access := finding.Noun(o.Write); {
	case in.Wraps || in.Most != nil || in.Least != nil || e.Offset < 0:
	case e.Pair != nil && !strings.Contains(e.Pair.Length, " "):
		d.Details = append(d.Details, fmt.Sprintf("to mend it, test that %s leaves room for the %s, and reject the data if not", e.Pair.Length, access))
	case in.Name == "":
		d.Details = append(d.Details, fmt.Sprintf("to mend it, test for the end of %s before the %s", e.Limit, access))
	}
	return d
}

// missing names the test that would keep the access inside.
func missing(in *regions.Input, buffer string) string {
	if in.Name == "" {
		return fmt.Sprintf("received data drives the loop, and no test keeps it inside %s", buffer)
	}
	what, test := in.Name+" is received data", "it against the size of "+buffer
	switch {
	case in.Wraps:
		return in.Name + " is worked out from received data, and nothing tests that it does not wrap"
	case in.Most != nil:
		test = fmt.Sprintf("that it is at most %d", *in.Most)
	case in.Least != nil:
		test = fmt.Sprintf("that it is at least %d", *in.Least)
	}
	if in.Worst > in.Value {
		what += fmt.Sprintf(" that may reach %d", in.Worst)
	} else if in.Worst < in.Value {
		what += fmt.Sprintf(" that may be as low as %d", in.Worst)
	}
	return what + ", and nothing tests " + test
}
