package cache

import (
	"bytes"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"dspcheck/internal/testenv"
)

func open(t *testing.T) *Cache {
	t.Setenv("DSPCHECK_CACHE", t.TempDir())
	return Open()
}

func (c *Cache) has(name string) bool {
	_, ok := c.Get(NewKey(name))
	return ok
}

func TestGetReturnsWhatWasPut(t *testing.T) {
	c := open(t)
	c.Put(NewKey("a", "b"), []byte("value"))
	if data, ok := c.Get(NewKey("a", "b")); !ok || string(data) != "value" {
		t.Errorf("got %q, %v", data, ok)
	}
	if c.has("ab") {
		t.Error("the parts of a key run together")
	}
	if _, ok := (&Cache{c.dir, []byte("another build")}).Get(NewKey("a", "b")); ok {
		t.Error("another build sees the entry")
	}
}

func TestDamagedEntryIsAMiss(t *testing.T) {
	c := open(t)
	c.Put(NewKey("a"), []byte("value"))
	c.Put(NewKey("b"), []byte("other"))
	path := c.path(NewKey("a"))
	entry := testenv.Read(t, path)
	for name, damaged := range map[string]string{
		"empty": "", "cut": entry[:len(entry)-1], "changed": entry[:len(entry)-1] + "?", "misplaced": testenv.Read(t, c.path(NewKey("b"))),
	} {
		if testenv.Write(t, path, damaged); c.has("a") {
			t.Errorf("an entry that is %s was accepted", name)
		}
	}
}

func TestReadersSeeWholeEntries(t *testing.T) {
	c, key := open(t), NewKey("shared")
	var group sync.WaitGroup
	for worker := range byte(4) {
		group.Go(func() {
			for range 30 {
				c.Put(key, bytes.Repeat([]byte{worker}, 50_000))
				if data, ok := c.Get(key); !ok || bytes.Count(data, data[:1]) != 50_000 {
					t.Error("an entry was missing or mixed")
				}
			}
		})
	}
	group.Wait()
}

func TestTrim(t *testing.T) {
	c := open(t)
	age := func(path string, d time.Duration) {
		if err := os.Chtimes(path, time.Now(), time.Now().Add(-d)); err != nil {
			t.Fatal(err)
		}
	}
	for name, d := range map[string]time.Duration{"stale": 2 * maxAge, "revived": 2 * maxAge, "older": time.Hour / 2} {
		c.Put(NewKey(name), make([]byte, 1000))
		age(c.path(NewKey(name)), d)
	}
	foreign, leftover := filepath.Join(c.dir, "a", "notes.txt"), filepath.Join(c.dir, "a", ".dspcheck-0123.tmp")
	for _, path := range []string{foreign, leftover} {
		testenv.Write(t, path, "x")
		age(path, 2*maxAge)
	}
	c.has("revived")
	c.Trim()
	if c.has("stale") || !c.has("revived") || !c.has("older") {
		t.Error("trimming by age kept the wrong entries")
	}
	if left, _ := filepath.Glob(filepath.Join(c.dir, "a", "*.t*")); len(left) != 1 || left[0] != foreign {
		t.Errorf("the files left are %q, want only the user's", left)
	}
	if c.trim(time.Time{}, 1500); c.has("older") || !c.has("revived") {
		t.Error("trimming by size kept the wrong entries")
	}
}
