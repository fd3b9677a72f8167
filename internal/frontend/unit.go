package frontend

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/frontend/lower"
	"dspcheck/internal/frontend/mend"
	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/ir"
	"dspcheck/internal/source"
	"dspcheck/internal/target"
	"dspcheck/regions/design"
)

// A workspace is memory that one unit after another uses.
type workspace struct {
	pp   pp.Preprocessor
	mend mend.Unit
}

// A unit is a translation unit being loaded.
type unit struct {
	*workspace
	*search
	cfg      *Config
	platform platform
	inputs   Inputs
	found    map[Lookup]string
	read     map[string]bool
	overlaid map[string]*file
	designs  []*design.File
}

// parse leaves the checked tree in u.mend.
func (u *unit) parse(ctx context.Context) error {
	if err := u.preprocess(ctx); err != nil {
		return err
	}
	in := &mend.Input{
		Output: &u.pp.Output, Target: &u.platform.target, Fallback: fallback(), Mentions: u.pp.Mentions,
		Own:     u.owns,
		Checked: func(f *pp.File) bool { return slices.Contains(u.cfg.CheckHeaders, f.Path) },
	}
	if len(u.cfg.Only) > 0 {
		in.Only = func(p ir.Pos) bool {
			return p.File == u.main && slices.ContainsFunc(u.cfg.Only, func(b Branch) bool { return b.Holds(int(p.Line)) })
		}
	}
	for _, path := range u.cfg.DesignFiles {
		f, err := u.use(path)
		if err != nil {
			return err
		}
		u.designs, in.DesignNames = append(u.designs, f.designs()), append(in.DesignNames, f.names()...)
	}
	return u.mend.Translate(ctx, in)
}

func (u *unit) load(ctx context.Context) (*Result, error) {
	if err := u.parse(ctx); err != nil {
		return nil, err
	}
	res := &Result{Unit: lower.Unit(u.loweringInput()), Inputs: u.inputs}
	u.mend.FillTables(res.Unit.Objects)
	u.mend.AST, res.Unit.Namesakes = nil, u.namesakes()
	res.Unit.Gaps = append(u.mend.Gaps, res.Unit.Gaps...)
	empty := len(u.pp.Off) > 0 && !u.cfg.Exact
	for _, f := range u.mend.FunctionFiles() {
		if u.owns(f) {
			empty = false
		} else if !isBuiltin(f.Path) {
			res.FuncHeaders = append(res.FuncHeaders, f.Path)
		}
	}
	res.Off, res.Empty = u.pp.Off, empty
	for _, p := range u.pp.Problems {
		if p.Header == "" {
			res.Refusals = append(res.Refusals, Refusal{u.pp.Pos(p.Place), p.Cure})
		}
	}
	if empty {
		res.Unit.Gaps = append(res.Unit.Gaps, u.switchedOff())
	}
	slices.Sort(res.FuncHeaders)
	res.FuncHeaders = slices.Compact(res.FuncHeaders)
	return res, nil
}

// namesakes returns the included headers that could have been others of the same name.
func (u *unit) namesakes() (paths []string) {
	for _, l := range u.inputs.Lookups {
		if !u.cfg.Exact && len(u.byName[strings.ToLower(filepath.Base(l.Found))]) > 1 && !slices.Contains(paths, l.Found) {
			paths = append(paths, l.Found)
		}
	}
	return paths
}

// switchedOff returns the gap for a file whose functions the configuration all leaves out.
func (u *unit) switchedOff() ir.Gap {
	gap := ir.Gap{Pos: ir.Pos{File: u.main}, Cause: "switched off by " + u.pp.Off[0].Directive, Cure: "add -D"}
	if missing := u.mend.Missing(); missing != "" {
		gap.Cure = "add -D, or -I: " + missing
	}
	return gap
}

// owns reports whether a file is the unit's own code rather than a header.
func (u *unit) owns(f *pp.File) bool {
	return f.Path == u.main || strings.EqualFold(filepath.Ext(f.Path), ".c")
}

func (u *unit) loweringInput() *lower.Input {
	m := &u.mend
	in := &lower.Input{
		File: u.main, AST: m.AST, PointerBits: 8 * u.platform.target.Pointer, DesignFiles: u.designs,
		Pos: m.Pos, Guessed: m.Guessed, Wanted: m.Wanted, Missing: m.Missing(),
	}
	pragmas, epochs := map[int][]ir.Pragma{}, map[ir.Pos]pp.Epoch{}
	for _, n := range m.KeptNotes() {
		if n.Pragma {
			pragmas[n.Index] = append(pragmas[n.Index], ir.Pragma{Pos: n.Pos, Text: n.Text})
		} else {
			in.Comments, epochs[n.Pos] = append(in.Comments, lower.Comment{Pos: n.Pos, Text: source.PlainSpaces(n.Text), Next: n.Next}), n.Epoch
		}
	}
	in.Pragmas = func(t cc.Token) []ir.Pragma { return pragmas[m.Index(t)] }
	in.Expand = func(text string, c *lower.Comment) string {
		epoch := pp.Last
		if c != nil {
			epoch = epochs[c.Pos]
		}
		toks, err := u.pp.Expand(text, epoch)
		if err != nil {
			return text // the macro that ran away is then reported as an unknown name
		}
		return pp.Spell(toks)
	}
	return in
}

func (u *unit) preprocess(ctx context.Context) (err error) {
	u.platform.target = *target.Default()
	if u.cfg.Target != nil {
		u.platform.target = *u.cfg.Target
	}
	if u.platform.standard, err = ParseStandard(u.cfg.Std); err != nil {
		return err
	}
	src, err := u.readMain()
	if err != nil {
		return err
	}
	u.inputs.Files = []FileHash{{u.main, src.Hash()}}
	u.overlaid = map[string]*file{}
	for path, text := range u.cfg.Overlay {
		u.overlaid[path] = newFile(textFile(path, text))
	}
	u.pp.Start(ctx, u.include)
	u.pp.Pin(u.cfg.Options, func(f *pp.File) bool { return isBuiltin(f.Path) })
	for _, f := range []*pp.File{
		u.predefined.get(u.platform, func(p platform) *pp.File { return scanText("predefined", p.predefined()) }),
		fallback(),
		u.commandLines.get(commandLine(u.cfg), func(text string) *pp.File { return scanText("command line", text) }),
	} {
		if err := u.pp.Run(f, false); err != nil {
			return err
		}
	}
	return u.pp.Run(pp.Scan(src, isDesign), true)
}

func (u *unit) readMain() (*source.File, error) {
	if text, ok := u.cfg.Overlay[u.main]; ok {
		return textFile(u.main, text), nil
	}
	return source.Read(u.main)
}

func (u *unit) include(r pp.Request) (pp.Included, error) {
	lookup := Lookup{Name: r.Name, From: r.From.Path, Angle: r.Angle, Next: r.Next, Probe: r.Probe}
	path, ok := u.found[lookup]
	if !ok {
		path = u.find(lookup)
		u.found[lookup] = path
		lookup.Name, lookup.Found = strings.Clone(r.Name), path // the name must not keep the file's text alive
		u.inputs.Lookups = append(u.inputs.Lookups, lookup)
	}
	if path == "" {
		return pp.Included{}, nil
	}
	f, err := u.use(path)
	if err != nil {
		return pp.Included{}, err
	}
	return pp.Included{File: f.scanned(), StandIn: u.isStub(path, lookup)}, nil
}

// use reads a shared file and records it as an input.
func (u *unit) use(path string) (*file, error) {
	f := u.overlaid[path]
	if f == nil {
		f = u.files.read(path)
	}
	if f.err == nil && !u.read[path] && !isBuiltin(path) {
		u.read[path] = true
		u.inputs.Files = append(u.inputs.Files, FileHash{path, f.hash})
	}
	return f, f.err
}
