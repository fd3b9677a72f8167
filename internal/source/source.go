// Package source reads text files as their authors saved them.
//
// Every file that a user wrote (C, designs, configuration, databases) is decoded
// here, once, to UTF-8 with LF line ends. The rest of dspcheck sees only that
// text and counts columns in its bytes. A File keeps the bytes it came from, so
// that an edit of the text leaves everything else in the file untouched.
package source

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sort"
	"strings"
	"sync"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// MaxSize is the size in bytes of the largest file that Read accepts.
const MaxSize = 64 << 20

// ErrTooLarge is the cause of Read's refusal of a file over MaxSize.
var ErrTooLarge = fmt.Errorf("file size limit of %d MiB exceeded", MaxSize>>20)

// A Hash identifies the bytes of a file.
type Hash [sha256.Size]byte

// A File is a decoded text file. It is safe for concurrent use.
type File struct {
	Path     string // as given to Read; empty after Decode
	Text     string // UTF-8 with LF line ends, without a byte-order mark or closing Ctrl-Z
	Encoding string // such as "UTF-8" or "Shift-JIS"

	raw   string
	start int // of the text in raw
	codec *codec

	index sync.Once
	lines []int32 // the offset of each line
}

// Read reads and decodes a file. Its errors are of type *fs.PathError.
func Read(path string) (*File, error) {
	data, err := readBytes(path)
	if err != nil {
		return nil, err
	}
	f := Decode(data)
	f.Path = path
	return f, nil
}

// HashFile returns what Hash would for the file at path, without decoding it.
func HashFile(path string) (Hash, error) {
	f, size, err := open(path)
	if err != nil {
		return Hash{}, err
	}
	defer func() { _ = f.Close() }()
	buf := hashBuffers.Get().(*[64 << 10]byte)
	defer hashBuffers.Put(buf)
	h := sha256.New()
	_, err = io.CopyBuffer(h, io.LimitReader(f, size), buf[:])
	return Hash(h.Sum(nil)), err
}

var hashBuffers = sync.Pool{New: func() any { return new([64 << 10]byte) }}

// open refuses devices and pipes before it opens them, since opening or
// reading one may never end.
func open(path string) (f *os.File, size int64, err error) {
	refuse := func(err error) (*os.File, int64, error) {
		return nil, 0, &fs.PathError{Op: "read", Path: path, Err: err}
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return refuse(errors.Unwrap(err))
	case !info.Mode().IsRegular():
		return refuse(errors.New("not a regular file"))
	case info.Size() > MaxSize:
		return refuse(ErrTooLarge)
	}
	f, err = os.Open(path)
	return f, info.Size(), err
}

func readBytes(path string) ([]byte, error) {
	f, size, err := open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	data := make([]byte, size)
	n, err := io.ReadFull(f, data)
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return data[:n], nil
}

// Decode detects the encoding of data and decodes it. Any bytes are accepted.
func Decode(data []byte) *File {
	f := &File{raw: string(data)}
	f.codec, f.start = detect(f.raw)
	f.Encoding = f.codec.name
	f.Text = f.raw[f.start:]
	if f.codec != utf8Codec || strings.Contains(f.Text, "\r") || !utf8.ValidString(f.Text) {
		var text strings.Builder
		text.Grow(len(f.Text))
		for at := f.start; at < len(f.raw); {
			r, n := f.next(at)
			text.WriteRune(r)
			at += n
		}
		f.Text = text.String()
	}
	// DOS editors end a file with Ctrl-Z, and some pad it after that.
	body := len(strings.TrimRight(f.Text, "\x1a\x00\n "))
	if i := strings.IndexByte(f.Text[body:], '\x1a'); i >= 0 {
		f.Text = f.Text[:body+i]
	}
	return f
}

// next decodes the character at an offset of the raw bytes. Any line end is one LF.
func (f *File) next(at int) (r rune, size int) {
	r, size = f.codec.decode(f.raw[at:])
	if r != '\r' {
		return r, size
	}
	if rest := f.raw[at+size:]; rest != "" {
		if r, n := f.codec.decode(rest); r == '\n' {
			size += n
		}
	}
	return '\n', size
}

// Hash returns the hash of the file's bytes as saved.
func (f *File) Hash() Hash { return sha256.Sum256([]byte(f.raw)) }

// IsSpace reports whether r is white space, or one of the invisible characters
// that come with text pasted from a document.
func IsSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u2060' || '\u200b' <= r && r <= '\u200f'
}

// PlainSpaces returns text with each non-ASCII space replaced by as many ASCII
// spaces as it had bytes, so that offsets and columns stay as they are.
func PlainSpaces(text string) string {
	var plain []byte
	for i, r := range text {
		if r >= utf8.RuneSelf && IsSpace(r) {
			if plain == nil {
				plain = []byte(text)
			}
			copy(plain[i:], "   "[:utf8.RuneLen(r)])
		}
	}
	if plain == nil {
		return text
	}
	return string(plain)
}

func (f *File) lineStarts() []int32 {
	f.index.Do(func() {
		f.lines = make([]int32, 1, strings.Count(f.Text, "\n")+1)
		for at := 0; ; {
			i := strings.IndexByte(f.Text[at:], '\n')
			if i < 0 {
				return
			}
			at += i + 1
			f.lines = append(f.lines, int32(at))
		}
	})
	return f.lines
}

// NumLines returns the number of lines. A final line end starts no new line.
func (f *File) NumLines() int {
	starts := f.lineStarts()
	if int(starts[len(starts)-1]) == len(f.Text) {
		return len(starts) - 1
	}
	return len(starts)
}

// Line returns line n, counted from 1, without its line end. It is empty if
// there is no such line.
func (f *File) Line(n int) string {
	starts := f.lineStarts()
	if n < 1 || n > len(starts) {
		return ""
	}
	if n == len(starts) {
		return f.Text[starts[n-1]:]
	}
	return f.Text[starts[n-1] : starts[n]-1]
}

// Position returns the line and byte column, both from 1, of an offset in Text.
func (f *File) Position(offset int) (line, col int) {
	starts := f.lineStarts()
	line = max(1, sort.Search(len(starts), func(i int) bool { return int(starts[i]) > offset }))
	return line, offset - int(starts[line-1]) + 1
}

// Offset is the inverse of Position. It keeps the result inside the line and the text.
func (f *File) Offset(line, col int) int {
	starts := f.lineStarts()
	if line > len(starts) {
		return len(f.Text)
	}
	line = max(line, 1)
	return int(starts[line-1]) + min(max(col-1, 0), len(f.Line(line)))
}

// RuneColumn converts a byte column to a column in code points, both from 1.
func (f *File) RuneColumn(line, col int) int {
	return f.column(line, col, func(rune) int { return 1 })
}

// UTF16Column converts a byte column to a column in UTF-16 units, both from 1.
func (f *File) UTF16Column(line, col int) int { return f.column(line, col, utf16.RuneLen) }

func (f *File) column(line, col int, width func(rune) int) int {
	text := f.Line(line)
	n := 1 + max(0, col-1-len(text))
	for _, r := range text[:min(max(col-1, 0), len(text))] {
		n += width(r)
	}
	return n
}
