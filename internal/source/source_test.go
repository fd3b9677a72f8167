package source

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

var samples = []struct{ raw, encoding, text string }{
	{"a\r\nb\rc\n\x1a", "UTF-8", "a\nb\nc\n"},
	{"\xef\xbb\xbfa µ\r\n", "UTF-8", "a µ\n"},
	{"\xff\xfea\x00\r\x00\n\x00\x3d\xd8\x00\xde", "UTF-16LE", "a\n😀"},
	{"\x00a\x00b\x00\n", "UTF-16BE", "ab\n"},
	{"a dur\xe9e \xb5s\n", latin1.name, "a durée µs\n"},
	{"a \x95\xcf\x8a\xb7\x95\\\n", "Shift-JIS", "a 変換表\n"},
	{"a \xc2\xcb\xb2\xa8\xc6\xf7\n", "GBK", "a 滤波器\n"},
}

func TestDecode(t *testing.T) {
	for _, s := range samples {
		if f := Decode([]byte(s.raw)); f.Encoding != s.encoding || f.Text != s.text {
			t.Errorf("%q is %q in %s, want %q in %s", s.raw, f.Text, f.Encoding, s.text, s.encoding)
		}
	}
}

func TestApplyKeepsOtherBytes(t *testing.T) {
	for _, s := range samples {
		got, err := Decode([]byte(s.raw)).Apply([]Edit{{Start: 0, End: 1, New: "z"}})
		if want := strings.Replace(s.raw, "a", "z", 1); err != nil || string(got) != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
	if got, err := Decode([]byte("a\r\nb\r\n")).Apply([]Edit{{Start: 2, End: 2, New: "x\n"}}); err != nil || string(got) != "a\r\nx\r\nb\r\n" {
		t.Errorf("a new line gives %q, %v", got, err)
	}
}

func TestColumns(t *testing.T) {
	f := Decode([]byte("x\nµ😀y\n"))
	line, col := f.Position(strings.Index(f.Text, "y"))
	if line != 2 || col != 7 || f.RuneColumn(line, col) != 3 || f.UTF16Column(line, col) != 4 {
		t.Errorf("y is at %d:%d, rune %d, unit %d", line, col, f.RuneColumn(line, col), f.UTF16Column(line, col))
	}
}

func TestHashFile(t *testing.T) {
	path, data := filepath.Join(t.TempDir(), "a.c"), bytes.Repeat([]byte("int x;\r\n"), 20_000)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	if got, err := HashFile(path); err != nil || got != Decode(data).Hash() {
		t.Errorf("got %x, %v", got, err)
	}
}

func TestSizeLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "big.c")
	if err := errors.Join(os.WriteFile(path, nil, 0o666), os.Truncate(path, MaxSize+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, s := range samples {
		f.Add([]byte(s.raw))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		file := Decode(raw)
		if !utf8.ValidString(file.Text) || strings.Contains(file.Text, "\r") {
			t.Fatalf("the text is %q", file.Text)
		}
		if same, err := file.Apply(nil); err != nil || !bytes.Equal(same, raw) {
			t.Fatalf("no edit gives %q, %v", same, err)
		}
	})
}
