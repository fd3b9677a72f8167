package project

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"

	"dspcheck/internal/source"
)

// trackedIn returns the files that git tracks in the repository at root, and the
// folders above them. It reads the index itself: git may be absent, and would run
// whatever programs the repository's configuration names.
func trackedIn(root string) map[string]bool {
	dir := filepath.Join(root, ".git")
	if link, err := source.Read(dir); err == nil { // as in a submodule or a second work tree
		dir = strings.TrimSpace(strings.TrimPrefix(link.Text, "gitdir:"))
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(root, dir)
		}
	}
	index := filepath.Join(dir, "index")
	if !isRegular(index) {
		return nil
	}
	data, _ := os.ReadFile(index) // with no index, nothing is tracked
	names, ok := indexNames(data, sha1Size)
	if !ok {
		names, _ = indexNames(data, sha256Size)
	}
	tracked := map[string]bool{}
	for _, name := range names {
		for path := filepath.Join(root, name); len(path) > len(root) && !tracked[path]; path = filepath.Dir(path) {
			tracked[path] = true
		}
	}
	return tracked
}

const sha1Size, sha256Size = 20, 32

// indexNames returns the paths in an index of version 2, 3 or 4. The index does
// not say how long its hashes are; with the wrong size, the lengths that it
// gives for the paths do not fit.
func indexNames(data []byte, hashSize int) (names []string, ok bool) {
	const headerSize, statSize, extended, lengthMask = 12, 40, 0x4000, 0xfff
	if len(data) < headerSize || string(data[:4]) != "DIRC" {
		return nil, false
	}
	compressed, count := binary.BigEndian.Uint32(data[4:]) == 4, binary.BigEndian.Uint32(data[8:])
	data = data[headerSize:]
	name := ""
	for range count {
		at := statSize + hashSize + 2
		if len(data) < at+4 {
			return nil, false
		}
		flags := binary.BigEndian.Uint16(data[at-2:])
		if flags&extended != 0 {
			at += 2
		}
		drop := len(name)
		if compressed {
			drop, at = offsetNumber(data, at)
		}
		n := bytes.IndexByte(data[at:], 0)
		if n < 0 || drop < 0 || drop > len(name) {
			return nil, false
		}
		if name = name[:len(name)-drop] + string(data[at:at+n]); min(len(name), lengthMask) != int(flags&lengthMask) || name == "" {
			return nil, false
		}
		if at += n + 1; !compressed {
			at = (at + 7) &^ 7
		}
		names, data = append(names, name), data[min(at, len(data)):]
	}
	return names, true
}

// offsetNumber reads one of git's numbers of variable length, and returns where it ends.
func offsetNumber(data []byte, at int) (n, end int) {
	for n = -1; at < len(data); at++ {
		if n = (n+1)<<7 | int(data[at]&0x7f); data[at] < 0x80 {
			return n, at + 1
		}
	}
	return -1, at
}
