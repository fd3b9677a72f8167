package mend

import (
	"regexp"

	"dspcheck/internal/frontend/pp"
)

var (
	// loggerName matches such as LOG_INF, ESP_LOGW, BT_DBG and APP_TRACE_ERROR.
	loggerName = regexp.MustCompile(`(^|_)(LOG[EWIDV]?|TRACE|DEBUGF?|DBG|PRINT[FK]?|INFO|WARN|WARNING)(_|$)`)
	// checkerName matches those that may also judge an argument, or not come back.
	checkerName = regexp.MustCompile(`ASSERT|CHECK|REQUIRE|VERIFY|EXPECT|RETURN|GOTO|EXIT|ABORT|FATAL|PANIC|HALT|SCAN|(^|_)(IF|ON|AND)(_|$)`)
)

// onlyLogs reports whether the undefined macro at i prints a message: it is named
// for that, is given a text, and has no argument that assigns or tests.
func (p *parser) onlyLogs(i int) bool {
	if name := p.sym(i).String(); !loggerName.MatchString(name) || checkerName.MatchString(name) {
		return false
	}
	hasText := false
	for end := p.afterCall(i); i < end; i++ {
		if s := p.sym(i); s.Assigns() || s.Tests() || s == pp.Inc || s == pp.Dec {
			return false
		}
		hasText = hasText || p.kind(i) == pp.String
	}
	return hasText
}

// logMessage parses the use of such a macro, which evaluates its arguments and changes nothing.
func (p *parser) logMessage(cause string) operand {
	p.substitute("(")
	for more := true; more; more = p.peek() == ',' {
		p.at++
		p.put("(void)(")
		p.assignment()
		p.put("),")
	}
	p.require(')')
	p.at++
	p.put(p.unknownValue(cause) + ")")
	return operand{t: opaqueType(cause)}
}
