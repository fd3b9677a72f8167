// Package cmdline splits command lines, under the rules of POSIX or of Windows.
package cmdline

import (
	"regexp"
	"strings"
)

var windowsPath = regexp.MustCompile(`(?i)^"?([a-z]:[\\/]|\\\\\w|[^\s"]+\.exe\b)`)

// LooksWindows reports whether a folder or command starts as one on Windows does.
func LooksWindows(s string) bool { return windowsPath.MatchString(s) }

// Split breaks a command into arguments, with no expansion. Under the rules of
// Windows a backslash is special only before a quote, and an apostrophe never.
func Split(command string, windows bool) []string {
	var args []string
	var arg []byte // nil between arguments
	var quote byte
	for i := 0; i < len(command); i++ {
		c := command[i]
		if quote == 0 && strings.IndexByte(" \t\r\n", c) >= 0 {
			if arg != nil {
				args, arg = append(args, string(arg)), nil
			}
			continue
		}
		if arg == nil {
			arg = []byte{}
		}
		switch {
		case c == '\\' && quote != '\'':
			text, size := unescape(command[i:], windows, quote != 0)
			arg, i = append(arg, text...), i+size-1
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\'' && !windows):
			quote = c
		default:
			arg = append(arg, c)
		}
	}
	if arg != nil {
		args = append(args, string(arg))
	}
	return args
}

// unescape reads the backslashes at the start of s, and returns what they stand
// for and how many bytes that took.
func unescape(s string, windows, quoted bool) (text string, size int) {
	if !windows {
		if len(s) == 1 || quoted && !strings.ContainsAny(s[1:2], "\"\\$`") {
			return `\`, 1
		}
		return s[1:2], 2
	}
	n := len(s) - len(strings.TrimLeft(s, `\`))
	switch {
	case n == len(s) || s[n] != '"':
		return s[:n], n
	case n%2 == 0:
		return s[:n/2], n
	}
	return s[:n/2] + `"`, n + 1
}
