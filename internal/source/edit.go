package source

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"
)

// An Edit replaces the bytes Start up to but excluding End of a File's Text.
type Edit struct {
	Start, End int
	New        string // UTF-8 with LF line ends
}

// Apply returns the file's bytes as saved, with the edits made. New text takes
// the file's encoding and its commonest line end; all other bytes stay as they
// are. Edits may come in any order but must not overlap. Insertions at one
// place keep their order.
func (f *File) Apply(edits []Edit) ([]byte, error) {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	lineEnd, encoder := f.lineEnd(), f.codec.encoding.NewEncoder()
	text, raw := 0, f.start // the same place, in Text and in the saved bytes
	seek := func(offset int) bool {
		for text < min(offset, len(f.Text)) {
			r, n := f.next(raw)
			text, raw = text+utf8.RuneLen(r), raw+n
		}
		return text == offset
	}
	var out []byte
	copied := 0
	for _, e := range edits {
		ok := seek(e.Start)
		out = append(out, f.raw[copied:raw]...)
		if !ok || !seek(e.End) {
			return nil, fmt.Errorf("edit of bytes %d to %d overlaps another or does not fit the text", e.Start, e.End)
		}
		saved, err := encoder.String(strings.ReplaceAll(e.New, "\n", lineEnd))
		if err != nil {
			return nil, fmt.Errorf("cannot write %q in %s", e.New, f.Encoding)
		}
		out, copied = append(out, saved...), raw
	}
	return append(out, f.raw[copied:]...), nil
}

// lineEnd returns the commonest line end in the file.
func (f *File) lineEnd() string {
	counts := map[string]int{}
	for at := f.start; at < len(f.raw); {
		r, n := f.next(at)
		if r == '\n' {
			counts[strings.ReplaceAll(f.raw[at:at+n], "\x00", "")]++
		}
		at += n
	}
	return slices.MaxFunc([]string{"\n", "\r\n", "\r"}, func(a, b string) int { return counts[a] - counts[b] })
}

// Replace writes data to path so that a reader sees either the old content or
// the new. It keeps the file's permissions and follows a symbolic link. A device
// or pipe is written to, since it cannot be replaced.
func Replace(path string, data []byte) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666)
	}
	dest := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		dest = resolved
	}
	temp := filepath.Join(filepath.Dir(dest), fmt.Sprintf(".dspcheck-%016x.tmp", rand.Uint64()))
	if err = writeNew(temp, data, old); err == nil {
		err = os.Rename(temp, dest)
	}
	if err != nil {
		_ = os.Remove(temp)
		// The user knows nothing of the temporary file, so the error names theirs.
		return &fs.PathError{Op: "write", Path: path, Err: cmp.Or(errors.Unwrap(err), err)}
	}
	return nil
}

// writeNew creates a file with the permissions of like, which may be nil.
func writeNew(path string, data []byte, like fs.FileInfo) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if like != nil {
		err = f.Chmod(like.Mode().Perm())
	}
	if err == nil {
		_, err = f.Write(data)
	}
	return cmp.Or(err, f.Close())
}
