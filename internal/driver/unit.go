package driver

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"slices"

	"dspcheck/internal/cache"
	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/project"
	"dspcheck/internal/report"
	"dspcheck/internal/source"
)

// A unit is a file under one configuration. After the survey it has an index or
// an error.
type unit struct {
	project.Unit
	index *index
	// code is the encoded IR, or nil while that is only in the cache. It is a tenth of
	// the size and has no pointers, so the collector does not pay for it while others are read.
	code []byte
	ir   *ir.Unit // nil but while it is needed
	gaps []ir.Gap // those of the IR

	refused  bool // no options could be found that switch it on
	inferred bool // its target has been worked out
	// clue is its own, and reason the one that gave it its target. Both may be empty.
	clue, reason clue
}

// copy returns the same unit, to be given an IR of its own.
func (u *unit) copy() *unit {
	c := *u
	c.ir = nil
	return &c
}

// An index is what the driver needs to know of a unit without decoding its IR.
type index struct {
	ID          cache.Key // of the unit's flags and of all that it read; the key of its IR
	Inputs      frontend.Inputs
	FuncHeaders []string
	HasGaps     bool
	frontend.Switches
	Size   int         // in IR values
	Digest source.Hash // of the IR, if an IDE's project builds the unit

	// The unit's external names.
	Defines []string
	Uses    []string // that another unit may define
	Shares  []string // writable globals, defined or used
}

// key names the unit's index, which is the latest one for its file and flags.
func (u *unit) key() cache.Key {
	flags, err := json.Marshal(u.Config)
	if err != nil {
		panic(err) // a Config is plain data
	}
	return cache.NewKey("index", u.File, string(flags), fmt.Sprint(len(u.Builds) > 0))
}

// survey gives a unit its index.
func (w *Workspace) survey(ctx context.Context, u *unit) {
	if u.Err != nil {
		return
	}
	if idx := get[index](w.opts.Cache, u.key()); idx != nil && w.loader.Fresh(u.File, u.Config, idx.Inputs) {
		u.index, u.code = idx, nil
		return
	}
	w.translate(ctx, u)
}

// fetch gives a surveyed unit its encoded IR.
func (w *Workspace) fetch(ctx context.Context, u *unit) {
	if u.code == nil {
		u.code, _ = w.opts.Cache.Get(u.index.ID)
	}
	if u.code == nil {
		w.translate(ctx, u)
	}
}

// decode gives a fetched unit its IR.
func (u *unit) decode() {
	if u.Err != nil {
		return
	}
	if u.ir, u.Err = ir.Decode(u.code); u.Err == nil {
		u.gaps = u.ir.Gaps
	}
}

// translate runs the front end, and stores what it made.
func (w *Workspace) translate(ctx context.Context, u *unit) {
	defer func() {
		if v := recover(); v != nil {
			u.Err = fmt.Errorf("internal error: %v", v)
		}
	}()
	res, err := w.loader.Load(ctx, u.File, u.Config)
	if u.Err = err; err != nil {
		return
	}
	u.code, u.index = slices.Clone(ir.Encode(res.Unit)), newIndex(res)
	if len(u.Builds) > 0 {
		u.index.Digest = sha256.Sum256(u.code)
	}
	if c := w.opts.Cache; c != nil && ctx.Err() == nil {
		key := u.key()
		u.index.ID = contentID(key, res.Inputs)
		c.Put(u.index.ID, u.code)
		put(c, key, u.index)
	}
}

func contentID(key cache.Key, in frontend.Inputs) cache.Key {
	parts := []string{"unit", string(key[:])}
	for _, f := range in.Files {
		parts = append(parts, f.Path, string(f.Hash[:]))
	}
	for _, l := range in.Lookups {
		parts = append(parts, l.Found)
	}
	return cache.NewKey(parts...)
}

func newIndex(res *frontend.Result) *index {
	idx := &index{
		Inputs: res.Inputs, FuncHeaders: res.FuncHeaders, HasGaps: len(res.Unit.Gaps) > 0,
		Switches: res.Switches, Size: sizeOf(res.Unit),
	}
	for _, o := range res.Unit.Objects {
		if o.Static || o.Storage == ir.Literal {
			continue
		}
		if o.Defined {
			idx.Defines = append(idx.Defines, o.Name)
		}
		if !o.Defined || o.Weak {
			idx.Uses = append(idx.Uses, o.Name)
		}
		if !o.ReadOnly() {
			idx.Shares = append(idx.Shares, o.Name)
		}
	}
	return idx
}

// reads reports whether a unit read a file.
func (idx *index) reads(file string) bool {
	return slices.ContainsFunc(idx.Inputs.Files, func(f frontend.FileHash) bool { return f.Path == file })
}

// A stored value is one that the cache holds in gob form.
type stored interface{ index | report.Report }

// get returns nil if the cache has no usable entry.
func get[T stored](c *cache.Cache, key cache.Key) *T {
	value := new(T)
	if data, ok := c.Get(key); !ok || gob.NewDecoder(bytes.NewReader(data)).Decode(value) != nil {
		return nil
	}
	return value
}

func put[T stored](c *cache.Cache, key cache.Key, value *T) {
	var data bytes.Buffer
	if c != nil && gob.NewEncoder(&data).Encode(value) == nil {
		c.Put(key, data.Bytes())
	}
}
