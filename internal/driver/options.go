package driver

import (
	"context"
	"slices"
	"strings"

	"dspcheck/internal/frontend"
	"dspcheck/internal/report"
)

// Code that #if switches off is still shipped. With no build to say that it is
// meant to be off, it is checked with its options on.
//
// A file that would otherwise be empty takes its place in the program that way.
// Single functions of a file that has others are checked in trials.

// maxRounds bounds how often a unit is read in the search for its options: each
// round gets past one nested #if, or the #error directives of the round before.
const maxRounds = 5

// switchable returns the user's units that have functions which options would switch on.
func (w *Workspace) switchable() []*unit {
	return slices.DeleteFunc(w.loaded(), func(u *unit) bool {
		return !u.Selected || u.refused || u.Config.Exact || w.project.AsConfigured() || firstSwitchable(u) == nil
	})
}

// firstSwitchable returns the options for the longest branch that has some.
func firstSwitchable(u *unit) (options []frontend.Option) {
	longest := -1
	for _, b := range u.index.Off {
		if len(b.Options) > 0 && b.Last-b.First > longest {
			options, longest = b.Options, b.Last-b.First
		}
	}
	return options
}

// switchOnFiles turns on the options of the files that are empty without.
func (w *Workspace) switchOnFiles(ctx context.Context) {
	empty := slices.DeleteFunc(w.switchable(), func(u *unit) bool { return !u.index.Empty })
	w.each(ctx, "reading", empty, func(ctx context.Context, u *unit) {
		if on := w.withOptions(ctx, u, firstSwitchable(u)); on != nil {
			*u = *on
		} else {
			u.refused = true
		}
	})
}

// withOptions returns a unit as it is under some options, and any others that
// those call for. It returns nil if the sources refuse them with an #error.
func (w *Workspace) withOptions(ctx context.Context, base *unit, options []frontend.Option) *unit {
	u := base.copy()
	for round := 0; round < maxRounds && len(options) > 0; round++ {
		u.Config.Options = slices.Clone(u.Config.Options)
		for _, o := range options {
			u.Config.Options = append(slices.DeleteFunc(u.Config.Options, func(old frontend.Option) bool { return old.Name == o.Name }), o)
		}
		if w.survey(ctx, u); u.Err != nil {
			return nil
		}
		refusals := slices.DeleteFunc(slices.Clone(u.index.Refusals), func(r frontend.Refusal) bool {
			return slices.ContainsFunc(base.index.Refusals, func(old frontend.Refusal) bool { return old.Pos == r.Pos })
		})
		switch {
		case len(refusals) > 0:
			options = nil
			for _, r := range refusals {
				options = append(options, r.Cure...)
			}
		case u.index.Empty:
			options = firstSwitchable(u)
		default:
			return u
		}
	}
	return nil
}

// underOptions words the options of a unit for a finding.
func underOptions(u *unit) string {
	var flags []string
	for _, o := range u.Config.Options {
		flags = append(flags, o.String())
	}
	return "this code is switched off, and was checked with " + strings.Join(flags, " ")
}

// nameOptions tells, in each finding that leads through a file which was switched on, by what.
func (w *Workspace) nameOptions(findings []report.Finding) {
	on := map[string]*unit{}
	for _, u := range w.linked {
		if len(u.Config.Options) > 0 {
			on[u.File] = u
		}
	}
	for i, f := range findings {
		for _, pos := range placesOf(f.Diagnostic) {
			if u := on[pos.File]; u != nil {
				findings[i].Details = append(slices.Clip(f.Details), underOptions(u))
				break
			}
		}
	}
}

// planOptionTrials plans a trial for the options of each branch that is still off, as
// far as the budget goes. Each reads its file again, so short files come first.
func (w *Workspace) planOptionTrials(ctx context.Context) {
	units := w.switchable()
	slices.SortStableFunc(units, func(a, b *unit) int { return a.index.Size - b.index.Size })
	room := w.newAllowance()
	plans := map[*unit][]frontend.Branch{}
	var readers []*unit
	for _, u := range units {
		for _, branches := range byOptions(u.index.Off) {
			if room.take(readingCost(u)) {
				reader := u.copy()
				reader.Config.Only = branches
				plans[reader], readers = branches, append(readers, reader)
			} else {
				w.stillOff += len(branches)
			}
		}
	}
	w.each(ctx, "reading", readers, func(ctx context.Context, u *unit) {
		if on := w.withOptions(ctx, u, plans[u][0].Options); on != nil {
			*u = *on
		} else {
			u.index = nil
		}
	})
	for _, u := range readers {
		if u.index == nil {
			w.stillOff += len(plans[u])
		} else {
			w.trials = append(w.trials, optionTrial(u, plans[u]))
		}
	}
}

// byOptions groups the branches that the same options switch on.
func byOptions(branches []frontend.Branch) (groups [][]frontend.Branch) {
	for _, b := range branches {
		if i := slices.IndexFunc(groups, func(g []frontend.Branch) bool { return slices.Equal(g[0].Options, b.Options) }); i >= 0 {
			groups[i] = append(groups[i], b)
		} else if len(b.Options) > 0 {
			groups = append(groups, []frontend.Branch{b})
		}
	}
	return groups
}
