package frontend

import (
	"context"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/design"
	"dspcheck/internal/frontend/lower"
	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/ir"
	"dspcheck/internal/source"
	"dspcheck/internal/target"
)

// A workspace is memory that one unit after another uses.
type workspace struct {
	pp pp.Preprocessor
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
	designs  []*design.File
}

func (u *unit) load(ctx context.Context) (*Result, error) {
	if err := u.preprocess(ctx); err != nil {
		return nil, err
	}
	for _, path := range u.cfg.DesignFiles {
		f, err := u.use(path)
		if err != nil {
			return nil, err
		}
		u.designs = append(u.designs, f.designs())
	}
	abi, err := newABI(&u.platform.target)
	if err != nil {
		return nil, err
	}
	var b strings.Builder
	for _, t := range u.pp.Tokens {
		b.WriteString(t.Sym.String())
		b.WriteByte(' ')
	}
	ast, err := cc.Translate(&cc.Config{ABI: abi, ABILayout: true, IgnoreStaticAssert: true, DefaultSizeT: cc.UInt, DefaultPtrdiffT: cc.Int, DefaultWcharT: cc.UInt}, []cc.Source{{Name: "u", Value: "int __predefined_declarator;\n" + b.String() + "\n"}})
	if err != nil {
		return nil, err
	}
	in := &lower.Input{File: u.main, AST: ast, PointerBits: 8 * u.platform.target.Pointer, DesignFiles: u.designs}
	in.Pos = func(t cc.Token) ir.Pos { return u.pp.Pos(u.pp.Tokens[min(max(t.Seq()-4, 0), len(u.pp.Tokens)-1)]) }
	in.Expand = func(text string, _ *lower.Comment) string {
		toks, _ := u.pp.Expand(text, pp.Last)
		return pp.Spell(toks)
	}
	pragmas := map[int][]ir.Pragma{}
	for _, n := range u.pp.Notes {
		if n.Pragma {
			pragmas[n.Before] = append(pragmas[n.Before], ir.Pragma{Pos: u.pp.Pos(n.Place), Text: n.Text})
		} else if n.Before < len(u.pp.Tokens) {
			in.Comments = append(in.Comments, lower.Comment{Pos: u.pp.Pos(n.Place), Text: n.Text, Next: u.pp.Pos(u.pp.Tokens[n.Before])})
		}
	}
	in.Pragmas = func(t cc.Token) []ir.Pragma { return pragmas[t.Seq()-4] }
	return &Result{Unit: lower.Unit(in), Inputs: u.inputs}, nil
}

func (u *unit) preprocess(ctx context.Context) (err error) {
	u.platform.target = *target.Default()
	if u.cfg.Target != nil {
		u.platform.target = *u.cfg.Target
	}
	if u.platform.standard, err = ParseStandard(u.cfg.Std); err != nil {
		return err
	}
	src, err := source.Read(u.main)
	if err != nil {
		return err
	}
	u.inputs.Files = []FileHash{{u.main, src.Hash()}}
	u.pp.Start(ctx, u.include)
	for _, f := range []*pp.File{
		u.predefined.get(u.platform, func(p platform) *pp.File { return scanText("predefined", p.predefined()) }),
		u.commandLines.get(commandLine(u.cfg), func(text string) *pp.File { return scanText("command line", text) }),
	} {
		if err := u.pp.Run(f, false); err != nil {
			return err
		}
	}
	return u.pp.Run(pp.Scan(src, isDesign), true)
}

func (u *unit) include(r pp.Request) (*pp.File, error) {
	lookup := Lookup{Name: r.Name, From: r.From.Path, Angle: r.Angle, Next: r.Next, Probe: r.Probe}
	path, ok := u.found[lookup]
	if !ok {
		path = u.find(lookup)
		u.found[lookup] = path
		lookup.Found = path
		u.inputs.Lookups = append(u.inputs.Lookups, lookup)
	}
	if path == "" {
		return nil, nil
	}
	f, err := u.use(path)
	if err != nil {
		return nil, err
	}
	return f.scanned(), nil
}

// use reads a shared file and records it as an input.
func (u *unit) use(path string) (*file, error) {
	f := u.files.read(path)
	if f.err == nil && !u.read[path] && !isBuiltin(path) {
		u.read[path] = true
		u.inputs.Files = append(u.inputs.Files, FileHash{path, f.hash})
	}
	return f, f.err
}
