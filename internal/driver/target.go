package driver

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"dspcheck/internal/link"
	"dspcheck/internal/report"
	"dspcheck/internal/target"
)

// A clue is a header that tells which processor a file is written for.
type clue struct{ target, file, header string }

// clueIn returns the first clue among the headers that a unit asked for. One that
// #if passed over says nothing, since portable code names many processors.
func (w *Workspace) clueIn(u *unit, targets map[string]string) (found clue) {
	for _, l := range u.index.Inputs.Lookups {
		if l.Probe {
			continue
		}
		name, known := targets[l.Name]
		if !known {
			readText := false
			name = target.FromHeader(l.Name, func() string {
				text, _ := w.opts.Files.Read(l.From) // a file that has gone gives no clue
				readText = true
				return text
			})
			if !readText {
				targets[l.Name] = name
			}
		}
		if name != "" && (found.target == "" || found.target == target.Hosted) {
			found = clue{name, l.From, l.Name}
		}
	}
	return found
}

// A poll gathers the clues below a folder.
type poll struct {
	first        clue
	clues, units int
	split        bool // they name several targets
}

// minShare says that a folder's clues decide for it if one unit in so many has one.
// A single example for some board does not decide for a large library.
const minShare = 20

// inferTargets gives a target to each unit that has none from the user or from a
// known compiler, and returns those that need a new survey. A unit with no clue
// of its own follows the innermost folder that has clues, if they all agree.
func (w *Workspace) inferTargets() (changed []*unit) {
	units := slices.DeleteFunc(w.loaded(), func(u *unit) bool { return !u.AssumesTarget })
	targets, polls := map[string]string{}, map[string]poll{}
	for _, u := range units {
		if !u.inferred {
			u.clue = w.clueIn(u, targets)
		}
		for _, dir := range link.Folders(u.File) {
			p := polls[dir]
			if p.units++; u.clue.target != "" {
				p.first = cmp.Or(p.first, u.clue)
				p.clues, p.split = p.clues+1, p.split || p.first.target != u.clue.target
			}
			polls[dir] = p
		}
	}
	for _, u := range slices.DeleteFunc(units, func(u *unit) bool { return u.inferred }) {
		c, folders := u.clue, link.Folders(u.File)
		if i := slices.IndexFunc(folders, func(dir string) bool { return polls[dir].clues > 0 }); c.target == "" && i >= 0 {
			if p := polls[folders[i]]; !p.split && p.clues*minShare >= p.units {
				c = p.first
			}
		}
		u.inferred = true
		if t, err := target.Lookup(c.target); err == nil {
			if u.reason = c; t.Name != targetName(u) {
				u.Config.Target, changed = t, append(changed, u)
			}
		}
	}
	return changed
}

func targetName(u *unit) string { return cmp.Or(u.Config.Target, target.Default()).Name }

// maxTargetsNamed bounds the targets that the summary explains.
const maxTargetsNamed = 3

// describeTargets says which targets the user's files were read for, and why. It
// is empty if the user named the target.
func (w *Workspace) describeTargets() string {
	files, reasons := map[string]map[string]bool{}, map[string]string{}
	for _, u := range w.loaded() {
		name, reason := targetName(u), w.targetReason(u)
		if !u.Selected || reason == "" {
			continue
		}
		if files[name] == nil {
			files[name], reasons[name] = map[string]bool{}, reason
		}
		files[name][u.File] = true
	}
	names := slices.Sorted(maps.Keys(files))
	slices.SortStableFunc(names, func(a, b string) int { return len(files[b]) - len(files[a]) })
	var parts []string
	for _, name := range names[:min(len(names), maxTargetsNamed)] {
		share := ""
		if len(names) > 1 {
			share = " for " + report.Count(len(files[name]), "file")
		}
		parts = append(parts, name+share+", "+reasons[name])
	}
	if len(names) > maxTargetsNamed {
		parts = append(parts, "also "+strings.Join(names[maxTargetsNamed:], ", "))
	}
	return strings.Join(parts, "; ")
}

func (w *Workspace) targetReason(u *unit) string {
	switch {
	case w.project.NamesTarget():
		return ""
	case u.reason.header != "":
		return fmt.Sprintf("assumed as %s includes %s", w.project.Local(u.reason.file), u.reason.header)
	case u.AssumesTarget && u.Compiler != "":
		return fmt.Sprintf("assumed as the compiler %s is not known (--target names another)", u.Compiler)
	case u.AssumesTarget:
		return "assumed by default (--target names another)"
	case u.Compiler != "":
		return "as the build runs " + u.Compiler
	}
	return "from the build's flags"
}
