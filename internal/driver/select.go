package driver

import (
	"maps"
	"slices"

	"dspcheck/internal/project"
)

// dropFragments forgets each C file that fails alone but that another unit
// includes: it was never meant to be compiled by itself.
func (w *Workspace) dropFragments() {
	hosts := map[string][]*unit{}
	for _, u := range w.loaded() {
		for _, f := range u.index.Inputs.Files {
			if f.Path != u.File && project.IsC(f.Path) {
				hosts[f.Path] = append(hosts[f.Path], u)
			}
		}
	}
	w.units = slices.DeleteFunc(w.units, func(u *unit) bool {
		whole := u.Config.Exact || u.Err == nil && u.index != nil && !u.index.HasGaps
		// Files that include each other must not all be dropped.
		i := slices.IndexFunc(hosts[u.File], func(host *unit) bool { return hosts[host.File] == nil })
		if whole || i < 0 {
			return false
		}
		host := hosts[u.File][i]
		host.Selected = host.Selected || u.Selected
		return true
	})
}

// coverHeaders selects the units that include a named file, and arranges for
// every function in the user's headers to be lowered once. A header is best read
// as its includers see it, so one of them is given that job; only a header that
// nothing includes becomes a unit. It returns the units that need a new survey.
func (w *Workspace) coverHeaders() []*unit {
	loaded := w.loaded()
	wanted, read := map[string]bool{}, map[string]bool{}
	for _, file := range slices.Concat(w.project.Headers, w.project.Named) {
		wanted[file] = true
	}
	var changed []*unit
	for _, u := range loaded {
		if u.Selected = u.Selected || slices.ContainsFunc(w.project.Named, u.index.reads); !u.Selected {
			continue
		}
		for _, f := range u.index.Inputs.Files {
			read[f.Path] = true
		}
		for _, header := range u.index.FuncHeaders {
			if wanted[header] {
				wanted[header] = false
				u.Config.CheckHeaders = append(u.Config.CheckHeaders, header)
			}
		}
		if len(u.Config.CheckHeaders) > 0 {
			changed = append(changed, u)
		}
	}
	return append(changed, w.addLoners(read)...)
}

// addLoners makes units of the user's files that no selected unit has read.
func (w *Workspace) addLoners(read map[string]bool) []*unit {
	first := len(w.units)
	add := func(file string) {
		if read[file] = true; project.IsHeader(file) && project.IsCPlusPlus(file) {
			w.foreign++
			return
		}
		u := &unit{Unit: w.project.Guess(file)}
		u.Selected = true
		w.units = append(w.units, u)
	}
	for _, file := range w.project.Named {
		if !read[file] && w.project.Covers(file) {
			add(file)
		}
	}
	for _, file := range w.project.Loose {
		if !read[file] && project.MayDefineFunctions(file) {
			add(file)
		}
	}
	return w.units[first:]
}

// overlay gives the overlay to the selected units that read a file of it, and
// returns them for a new survey. All other units keep their places in the cache.
func (w *Workspace) overlay() (changed []*unit) {
	paths := slices.Collect(maps.Keys(w.opts.Overlay))
	for _, u := range w.loaded() {
		if u.Selected && slices.ContainsFunc(paths, u.index.reads) {
			u.Config.Overlay = w.opts.Overlay
			changed = append(changed, u)
		}
	}
	return changed
}

func (w *Workspace) setScope() {
	w.own, w.read = map[string]bool{}, map[string]bool{}
	var mains []string
	for _, u := range w.loaded() {
		if u.Selected {
			mains = append(mains, u.File)
			for _, f := range u.index.Inputs.Files {
				w.read[f.Path] = true
			}
			for _, file := range u.Config.DesignFiles {
				w.read[file] = true
			}
		}
	}
	for file := range w.read {
		if w.project.Excluded(file) {
			delete(w.read, file)
		} else if project.IsC(file) {
			mains = append(mains, file)
		}
	}
	for _, file := range slices.Concat(mains, w.project.Headers, w.project.Named) {
		if w.read[file] {
			w.own[file] = true
		}
	}
}

// A need says how much of the program around a unit must be analysed with it.
type need uint8

const (
	unneeded need = iota
	// below is for a unit that serves only to summarise its functions.
	below
	// around is for a unit whose inputs matter too, so its callers are needed.
	around
)

// linkedUnits returns the units that can bear on a finding about the selected
// ones: their callers, all that any of those call, and every unit that shares a
// writable global with one that is kept.
func linkedUnits(units []*unit) []*unit {
	definers, users, sharers := map[string][]*unit{}, map[string][]*unit{}, map[string][]*unit{}
	for _, u := range units {
		enter(definers, u.index.Defines, u)
		enter(users, u.index.Uses, u)
		enter(sharers, u.index.Shares, u)
	}
	needs := map[*unit]need{}
	var require func(*unit, need)
	// Each name is followed once, which keeps the walk linear.
	follow := func(table map[string][]*unit, names []string, n need) {
		for _, name := range names {
			others := table[name]
			delete(table, name)
			for _, other := range others {
				require(other, n)
			}
		}
	}
	require = func(u *unit, n need) {
		if needs[u] >= n {
			return
		}
		needs[u] = n
		follow(definers, u.index.Uses, below)
		follow(sharers, u.index.Shares, around)
		if n == around {
			follow(users, u.index.Defines, around)
		}
	}
	for _, u := range units {
		if u.Selected {
			require(u, around)
		}
	}
	return slices.DeleteFunc(units, func(u *unit) bool { return needs[u] == unneeded })
}

func enter(table map[string][]*unit, names []string, u *unit) {
	for _, name := range names {
		table[name] = append(table[name], u)
	}
}
