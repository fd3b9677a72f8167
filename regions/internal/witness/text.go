package witness

import (
	"regexp"
	"strconv"
	"strings"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

// digits returns the number of characters in which x is printed.
func digits(v *ir.Value, x cell.Value) cell.Value {
	if x.T.Has(cell.Poison | cell.ViewBits) {
		return cell.Poisoned
	}
	text := strconv.FormatUint(uint64(x.N), int(v.Args[1].Int))
	if v.Args[0].Type.Signed {
		text = strconv.FormatInt(x.N, int(v.Args[1].Int))
	}
	return cell.Value{N: max(int64(len(text)), v.Args[2].Int), T: x.T.Unrelated()}
}

// maxScanned limits the strings that are matched against a format.
const maxScanned = 512

// spelling returns the string at p, if the program itself fixes all of it. One with no terminator ends with its object.
func (w *world) spelling(p cell.Value) (string, bool) {
	view := w.mem.ViewOf(p)
	if view.Obj == nil || p.T.Has(cell.Poison) {
		return "", false
	}
	var text []byte
	for at := p.N; at >= view.Lo && at < min(view.Hi, p.N+maxScanned); at++ {
		w.meter.Steps--
		b, t := w.mem.Read(view.Obj, at, 1)
		if t.Has(cell.Poison | cell.Unset | cell.ViewBits | cell.Data | cell.Input) {
			break
		}
		if b == 0 {
			return string(text), true
		}
		if text = append(text, byte(b)); at == view.Hi-1 {
			return string(text), true
		}
	}
	return "", false
}

// word returns the length of what sscanf matches with the conversion that ends so far into the format.
func (w *world) word(input, format cell.Value, end int64) cell.Value {
	text, known := w.spelling(input)
	directives, fixed := w.spelling(format)
	if !known || !fixed {
		return cell.Poisoned
	}
	var match string
	for _, d := range directive.FindAllStringSubmatch(directives[:end], -1) {
		width, verb := d[1], d[2]
		if strings.TrimSpace(d[0]) == "" || verb != "" && verb != "c" && verb != "n" && verb[0] != '[' {
			text = strings.TrimLeft(text, spaces)
		}
		room := text
		if n, err := strconv.Atoi(width); err == nil && n < len(text) {
			room = text[:n]
		}
		switch {
		case strings.TrimSpace(d[0]) == "" || verb == "n":
			continue
		case verb == "" && strings.HasPrefix(text, d[0]):
			match = d[0]
		case verb == "c" && width == "":
			match = room[:min(1, len(room))]
		default:
			match = matchOf(verb, room)
		}
		if match == "" {
			return cell.Poisoned // the scan ends here, or is one that is not followed
		}
		text = text[len(match):]
	}
	return cell.Value{N: int64(len(match)), T: input.T.Selecting()}
}

const spaces = " \t\n\v\f\r"

// directive matches a conversion with its width and verb, or else one character.
var directive = regexp.MustCompile(`(?s)%\*?(\d*)[hljztL]*(\[\^?\]?[^\]]*\]|.)|.`)

// matchOf returns the start of text that a conversion takes.
func matchOf(verb, text string) string {
	pattern := map[string]string{"s": `\S+`, "c": `.+`, "d": `[-+]?\d+`, "u": `\d+`, "x": `(0[xX])?[[:xdigit:]]+`, "f": `[-+]?\d+\.?\d*`}[verb]
	if strings.HasPrefix(verb, "[") {
		pattern = strings.ReplaceAll(verb, `\`, `\\`) + "+"
	}
	re, err := regexp.Compile("^(?s:" + pattern + ")")
	if err != nil {
		return ""
	}
	return re.FindString(text)
}

// continuesNumber reports whether every parser of numbers reads on after the byte b, which has n before it.
func continuesNumber(b byte, n int64) bool {
	return '0' <= b && b <= '9' || n == 0 && (b == '-' || b == '+' || b == ' ')
}
