package finding

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/regions"
)

// historyLine tells a history as "init(); 65 × uart_isr(); poll()". The flow has more of the data.
func historyLine(history []regions.Step) string {
	const most = 8 // of the steps that are told
	var told []string
	var times int64
	tell := func(s regions.Step) string {
		if data := telling(history, s); data != "" {
			return called(s) + " with " + data
		}
		return called(s)
	}
	for i, s := range history {
		if times += s.Times; i+1 < len(history) && tell(history[i+1]) == tell(s) {
			continue
		}
		if text := tell(s); times > 1 {
			told = append(told, fmt.Sprintf("%d × %s", times, text))
		} else {
			told = append(told, text)
		}
		times = 0
	}
	if len(told) > most {
		told = slices.Replace(told, most/2, len(told)-most/2, "…")
	}
	return "it happens in the last of these calls: " + strings.Join(told, "; ")
}

// telling returns the first datum of s that another step of its entry gives another value.
func telling(history []regions.Step, s regions.Step) string {
	for _, o := range s.Origins {
		differs := func(p regions.Origin) bool { return p.Name == o.Name && p.Value != o.Value }
		if o.Kind == regions.FromData && slices.ContainsFunc(history, func(t regions.Step) bool {
			return t.Func == s.Func && slices.ContainsFunc(t.Origins, differs)
		}) {
			return o.Name + " = " + o.Value
		}
	}
	return ""
}

func called(s regions.Step) string {
	if s.Resumed {
		return s.Func.Name + " goes on"
	}
	return s.Func.Name + "(" + chosen(s, regions.FromCaller, " = ") + ")"
}

func chosen(s regions.Step, kind regions.OriginKind, verb string) string {
	const most = 3 // of the values that are told
	var values []string
	for _, o := range s.Origins {
		if o.Kind == kind && len(values) < most {
			values = append(values, o.Name+verb+o.Value)
		}
	}
	return strings.Join(values, ", ")
}

// historyFlow returns a place for each of the last steps of a history.
func historyFlow(history []regions.Step) []analysis.Related {
	const most = 12 // the last steps, which lead up to the failure
	var flow []analysis.Related
	for _, s := range history[max(len(history)-most, 0):] {
		text := called(s)
		switch {
		case !s.Resumed && s.Times > 1:
			text += fmt.Sprintf(" runs %d times", s.Times)
		case !s.Resumed:
			text += " runs"
		case s.Times > 1:
			text += fmt.Sprintf(" %d times", s.Times)
		}
		if data := chosen(s, regions.FromData, " is "); data != "" {
			text += " while " + data
		}
		flow = append(flow, analysis.Related{Pos: s.Func.Pos, Message: text})
	}
	return flow
}
