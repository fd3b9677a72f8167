package report

import (
	"strings"
	"testing"

	"dspcheck/analysis"
)

func TestDiagram(t *testing.T) {
	for _, c := range []struct {
		overrun analysis.Overrun
		pen     pen
		want    string
	}{
		{analysis.Overrun{Buffer: "samples", Unit: "element", Length: 70, Last: 70}, asciiPen, `
|---------- read: 71 elements ----------|
+----------------------+----------------+
|        0..69         |###### 70 ######|
+----------------------+----------------+
  samples: 70 elements   1 past the end`},
		{analysis.Overrun{Buffer: "rx", Unit: "byte", Length: 8, First: 200, Last: 203, Write: true}, boxPen, `
                         ├─ write: 4 bytes ─┤
┌─────────────┐          ┌──────────────────┐
│    0..7     │   ...    │░░░░ 200..203 ░░░░│
└─────────────┘          └──────────────────┘
  rx: 8 bytes              196 past the end`},
		{analysis.Overrun{Buffer: "x", Unit: "element", Length: 16, First: -2, Last: 3}, asciiPen, `
|----- read: 6 elements ------|
+--------------------+--------+---------+
|###### -2..-1 ######|  0..3  |  4..15  |
+--------------------+--------+---------+
  2 before the start   x: 16 elements`},
	} {
		got := "\n" + strings.Join(NewDiagram(&c.overrun).draw(c.pen, func(s string) string { return s }), "\n")
		if got != c.want {
			t.Errorf("got%s\nwant%s", got, c.want)
		}
	}
}

func TestNoDiagramWithoutAnOverhang(t *testing.T) {
	for _, o := range []*analysis.Overrun{nil, {Length: 4, Last: 3}, {Length: 4, First: 9, Last: 8}, {Length: 4, Last: 1<<63 - 1}} {
		if d := NewDiagram(o); d != nil {
			t.Errorf("%+v is drawn as %+v", o, d)
		}
	}
}
