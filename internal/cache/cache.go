// Package cache keeps values on disk between runs.
//
// The cache can make a run faster but never different. An entry is replaced
// atomically and carries a checksum of its key and content, so one that is
// damaged, half written or misplaced reads as absent, and every failure to read
// or write is a miss. No locks are needed. Keys are salted with the executable,
// so entries of another build are never seen; they age out like any other.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"dspcheck/internal/source"
)

// A Key names an entry.
type Key [sha256.Size]byte

// A Cache is a folder of entries. A nil Cache holds nothing. It is safe for
// concurrent use, by several processes too.
type Cache struct {
	dir  string
	salt []byte
}

// Open returns the user's cache, or nil if there can be none. The environment
// variable DSPCHECK_CACHE names another folder.
func Open() *Cache {
	dir := os.Getenv("DSPCHECK_CACHE")
	if dir == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return nil
		}
		dir = filepath.Join(base, "dspcheck")
	}
	salt, err := hashExecutable()
	if err != nil {
		return nil
	}
	return &Cache{dir, salt}
}

func hashExecutable() ([]byte, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	h := sha256.New()
	_, err = io.Copy(h, f)
	return h.Sum(nil), err
}

// NewKey hashes a list of parts.
func NewKey(parts ...string) Key {
	h := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(h, "%d:%s", len(part), part)
	}
	return Key(h.Sum(nil))
}

func (k Key) String() string { return hex.EncodeToString(k[:]) }

func (c *Cache) path(key Key) string {
	name := NewKey(string(c.salt), string(key[:])).String()
	return filepath.Join(c.dir, name[:1], name+entrySuffix)
}

func checksum(path string, data []byte) []byte {
	h := sha256.New()
	h.Write([]byte(filepath.Base(path)))
	h.Write(data)
	return h.Sum(nil)
}

// Get returns the data stored under key.
func (c *Cache) Get(key Key) ([]byte, bool) {
	if c == nil {
		return nil, false
	}
	path := c.path(key)
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, false
	}
	entry, err := os.ReadFile(path)
	if err != nil || len(entry) < sha256.Size {
		return nil, false
	}
	sum, data := entry[:sha256.Size], entry[sha256.Size:]
	if !bytes.Equal(sum, checksum(path, data)) {
		return nil, false
	}
	if now := time.Now(); now.Sub(info.ModTime()) > touchInterval {
		_ = os.Chtimes(path, now, now) // at worst, it is trimmed early
	}
	return data, true
}

// Put stores data under key, if it can.
func (c *Cache) Put(key Key, data []byte) {
	if c == nil {
		return
	}
	path := c.path(key)
	if os.MkdirAll(filepath.Dir(path), 0o700) == nil {
		_ = source.Replace(path, append(checksum(path, data), data...))
	}
}
