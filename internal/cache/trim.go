package cache

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

const (
	entrySuffix = ".dspcheck"
	stampName   = "trimmed" + entrySuffix

	// An entry's time is that of its last use, give or take touchInterval.
	touchInterval = time.Hour
	trimInterval  = time.Hour
	maxAge        = 7 * 24 * time.Hour
	maxBytes      = 1 << 30
)

// ours matches entries and what a killed run leaves of them. The user may point
// the cache at a folder that holds other files too.
var ours = regexp.MustCompile(`^([0-9a-f]{64}\.dspcheck|\.dspcheck-\w+\.tmp)$`)

// Trim removes the entries that have not been used for a week, and then the
// oldest until the rest fit in 1 GiB. It does nothing if it ran in the last hour.
func (c *Cache) Trim() {
	if c == nil {
		return
	}
	stamp := filepath.Join(c.dir, stampName)
	if info, err := os.Stat(stamp); err == nil && time.Since(info.ModTime()).Abs() < trimInterval {
		return
	}
	if os.WriteFile(stamp, []byte("\n"), 0o600) == nil {
		c.trim(time.Now().Add(-maxAge), maxBytes)
	}
}

func (c *Cache) trim(cutoff time.Time, room int64) {
	type entry struct {
		path string
		fs.FileInfo
	}
	var entries []entry
	for _, digit := range "0123456789abcdef" {
		dir := filepath.Join(c.dir, string(digit))
		list, _ := os.ReadDir(dir)
		for _, e := range list {
			if info, err := e.Info(); err == nil && ours.MatchString(e.Name()) {
				entries = append(entries, entry{filepath.Join(dir, e.Name()), info})
			}
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return b.ModTime().Compare(a.ModTime()) })
	for _, e := range entries {
		if room -= e.Size(); room < 0 || e.ModTime().Before(cutoff) {
			_ = os.Remove(e.path) // another run may have been first
		}
	}
}
