package sarif

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"dspcheck/internal/ir"
)

// lineHashKey is the one fingerprint by which code scanning knows an alert. Its
// upload action fills it in but its API does not, so we write it, and it has to
// be exactly what the action would compute.
const lineHashKey = "primaryLocationLineHash"

// lineHash returns the hash of the line where pos starts. There is none for a
// file that is not UTF-8, as decoders differ in what they make of that.
func (e encoder) lineHash(pos ir.Pos) (string, bool) {
	hashes, seen := e.hashes[pos.File]
	if !seen {
		if data, err := os.ReadFile(pos.File); err == nil && utf8.Valid(data) {
			hashes = lineHashes(string(data))
		}
		e.hashes[pos.File] = hashes
	}
	if pos.Line < 1 || int(pos.Line) > len(hashes) {
		return "", false
	}
	return hashes[pos.Line-1], true
}

var squeeze = strings.NewReplacer("\r\n", "\n", "\r", "\n", " ", "", "\t", "").Replace

// lineHashes hashes, for each line, the UTF-16 units that start there, blanks
// aside, and numbers the lines that share a hash.
func lineHashes(text string) []string {
	const window, endMark, base = 100, 0xFFFF, 37
	units := append(utf16.Encode([]rune(squeeze(text))), endMark)
	padded := slices.Concat(units, make([]uint16, window))
	var hashes []string
	counts := map[uint64]int{}
	for start := range units {
		if start > 0 && units[start-1] != '\n' {
			continue
		}
		var h uint64
		for _, unit := range padded[start : start+window] {
			h = h*base + uint64(unit)
		}
		counts[h]++
		hashes = append(hashes, fmt.Sprintf("%x:%d", h, counts[h]))
	}
	return hashes
}
