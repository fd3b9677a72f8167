package source

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A codec decodes one character at a time, which is what lets an offset in the
// text be traced back to the saved bytes.
type codec struct {
	name     string
	bom      string
	encoding encoding.Encoding
	decode   func(s string) (r rune, size int) // s is not empty, and size is at least 1
}

var (
	utf8Codec = &codec{"UTF-8", "\xef\xbb\xbf", unicode.UTF8, decodeUTF8}
	utf16LE   = &codec{"UTF-16LE", "\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), wide(2, false)}
	utf16BE   = &codec{"UTF-16BE", "\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), wide(2, true)}
	utf32LE   = &codec{"UTF-32LE", "\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), wide(4, false)}
	utf32BE   = &codec{"UTF-32BE", "\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), wide(4, true)}
	latin1    = &codec{"Latin-1", "", charmap.Windows1252, decodeLatin1}
	shiftJIS  = &codec{"Shift-JIS", "", japanese.ShiftJIS, doubleByte(japanese.ShiftJIS)}
	gbk       = &codec{"GBK", "", simplifiedchinese.GBK, doubleByte(simplifiedchinese.GBK)}
)

// decodeUTF8 reads a stray byte as Latin-1: such files have met two editors.
func decodeUTF8(s string) (rune, int) {
	if r, n := utf8.DecodeRuneInString(s); r != utf8.RuneError || n > 1 {
		return r, n
	}
	return decodeLatin1(s)
}

func decodeLatin1(s string) (rune, int) { return charmap.Windows1252.DecodeByte(s[0]), 1 }

// wide returns the decoder for UTF-16 or UTF-32.
func wide(size int, bigEndian bool) func(string) (rune, int) {
	unit := func(s string) (r rune) {
		for i := range size {
			if !bigEndian {
				i = size - 1 - i
			}
			r = r<<8 | rune(s[i])
		}
		return r
	}
	return func(s string) (rune, int) {
		if len(s) < size {
			return utf8.RuneError, len(s)
		}
		r := unit(s)
		if utf16.IsSurrogate(r) && len(s) >= 2*size {
			if pair := utf16.DecodeRune(r, unit(s[size:])); pair != utf8.RuneError {
				return pair, 2 * size
			}
		}
		if !utf8.ValidRune(r) {
			r = utf8.RuneError
		}
		return r, size
	}
}

// doubleByte returns the decoder for an encoding whose characters have one or two bytes.
func doubleByte(e encoding.Encoding) func(string) (rune, int) {
	return func(s string) (rune, int) {
		if s[0] < utf8.RuneSelf {
			return rune(s[0]), 1
		}
		var buf [2 * utf8.UTFMax]byte
		for size := 1; size <= min(2, len(s)); size++ {
			n, _, err := e.NewDecoder().Transform(buf[:], []byte(s[:size]), true)
			if r, width := utf8.DecodeRune(buf[:n]); err == nil && r != utf8.RuneError && width == n {
				return r, size
			}
		}
		return utf8.RuneError, 1
	}
}

// detect returns the encoding of raw and the length of its byte-order mark.
func detect(raw string) (*codec, int) {
	for _, c := range []*codec{utf8Codec, utf32LE, utf32BE, utf16LE, utf16BE} {
		if strings.HasPrefix(raw, c.bom) {
			return c, len(c.bom)
		}
	}
	if c := unmarkedUTF16(raw); c != nil {
		return c, 0
	}
	if mostlyUTF8(raw) {
		return utf8Codec, 0
	}
	best, bestScore := latin1, 0
	if score := plausibility(raw, shiftJIS, commonInShiftJIS); score > bestScore {
		best, bestScore = shiftJIS, score
	}
	if plausibility(raw, gbk, commonInGBK) > bestScore {
		best = gbk
	}
	return best, 0
}

// unmarkedUTF16 recognises UTF-16 by the zero byte in each ASCII character.
func unmarkedUTF16(raw string) *codec {
	head := raw[:min(len(raw), 1024)]
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/8+4*zeros[0]:
		return utf16LE
	case zeros[0] > len(head)/8+4*zeros[1]:
		return utf16BE
	}
	return nil
}

func mostlyUTF8(raw string) bool {
	if utf8.ValidString(raw) {
		return true
	}
	balance := 0
	for _, r := range raw {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0
}

// plausibility scores raw as text in a double-byte encoding; above zero it is
// likelier than Latin-1. The choice matters to C because the second byte of a
// character may be a backslash. Accented Latin letters often pair up with their
// neighbour by chance, but then they sit inside a word of ASCII letters.
func plausibility(raw string, c *codec, common func(lead, trail byte) bool) (score int) {
	const sample = 1 << 14 // non-ASCII characters
	afterLetter := false
	for at, seen := 0, 0; at < len(raw) && seen < sample; {
		lead := raw[at]
		if lead < utf8.RuneSelf {
			afterLetter = 'a' <= lead|0x20 && lead|0x20 <= 'z'
			at++
			continue
		}
		r, n := c.decode(raw[at:])
		switch {
		case r == utf8.RuneError:
			score -= 8
		case n == 2 && !afterLetter && common(lead, raw[at+1]):
			score += 2
		default:
			score--
		}
		at, seen, afterLetter = at+n, seen+1, false
	}
	return score
}

// commonInShiftJIS covers kana, punctuation and the first level of kanji.
func commonInShiftJIS(lead, _ byte) bool { return lead <= 0x98 }

// commonInGBK covers the characters that GBK took over from GB 2312.
func commonInGBK(lead, trail byte) bool { return 0xa1 <= lead && lead <= 0xf7 && trail >= 0xa1 }
