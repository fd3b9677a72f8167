package ide

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"dspcheck/internal/cmdline"
	"dspcheck/internal/source"
	"dspcheck/internal/target"
)

// An iarNode is the project, a group or a file. Each may have options of its own,
// which replace those of the node above it.
type iarNode struct {
	Name           string             `xml:"name"`
	Configurations []iarConfiguration `xml:"configuration"`
	Excluded       []string           `xml:"excluded>configuration"`
	Groups         []iarNode          `xml:"group"`
	Files          []iarNode          `xml:"file"`
}

type iarConfiguration struct {
	Name      string `xml:"name"`
	Toolchain string `xml:"toolchain>name"`
	Settings  []struct {
		Tool    string `xml:"name"`
		Options []struct {
			Name   string   `xml:"name"`
			States []string `xml:"state"`
		} `xml:"data>option"`
	} `xml:"settings"`
}

// iarOptions holds the general options and the C compiler's, by their names in
// lower case with no spaces.
type iarOptions map[string][]string

// An iarReader reads one configuration.
type iarReader struct {
	*disk
	Configuration
	dir, compiler string
	expand        func(string) string
}

func readIAR(path, text string, disk *disk) (configurations []Configuration, err error) {
	project, err := decode[iarNode](text, "project", "an IAR Embedded Workbench project")
	if err != nil {
		return nil, err
	}
	dir := filepath.Dir(path)
	for _, c := range project.Configurations {
		toolchain := strings.TrimPrefix(strings.ToLower(strings.TrimSpace(c.Toolchain)), "msp")
		r := iarReader{disk, Configuration{Name: strings.TrimSpace(c.Name)}, dir, "icc" + toolchain, iarVariables(disk, path, c.Name)}
		r.add(*project, iarOptions{})
		configurations = append(configurations, r.Configuration)
	}
	return configurations, nil
}

// iarVariables returns a function that replaces each $NAME$ that is known. The
// user's own are in a file beside the workspace, which mostly lies with the project.
func iarVariables(disk *disk, path, configuration string) func(string) string {
	type argVars struct {
		Variables []struct {
			Name  string `xml:"name"`
			Value string `xml:"value"`
		} `xml:"group>variable"`
	}
	dir := filepath.Dir(path)
	standard := []string{"$PROJ_DIR$", dir, "$WS_DIR$", dir, "$CONFIG_NAME$", configuration}
	pairs := slices.Clone(standard)
	for _, e := range disk.list(dir) {
		if filepath.Ext(e.Name()) != ".custom_argvars" {
			continue
		}
		file, err := source.Read(filepath.Join(dir, e.Name()))
		if err != nil {
			continue // the paths that need it are then reported as missing
		}
		if doc, err := decode[argVars](file.Text, "iarUserArgVars", "a list of variables"); err == nil {
			for _, v := range doc.Variables {
				pairs = append(pairs, "$"+v.Name+"$", strings.NewReplacer(standard...).Replace(v.Value))
			}
		}
	}
	return strings.NewReplacer(pairs...).Replace
}

func (r *iarReader) isCurrent(name string) bool { return strings.TrimSpace(name) == r.Name }

// add adds the commands for the files in and below a node.
func (r *iarReader) add(n iarNode, inherited iarOptions) {
	if slices.ContainsFunc(n.Excluded, r.isCurrent) {
		return
	}
	options := r.optionsOf(n, inherited)
	shared := r.args(options)
	for _, f := range n.Files {
		file, _ := r.locate(r.dir, r.expand(f.Name))
		if !isC(file) || slices.ContainsFunc(f.Excluded, r.isCurrent) {
			continue
		}
		args := shared
		if len(f.Configurations) > 0 {
			args = r.args(r.optionsOf(f, options))
		}
		r.Commands = append(r.Commands, Command{r.dir, file, args})
	}
	for _, g := range n.Groups {
		r.add(g, options)
	}
}

func (r *iarReader) optionsOf(n iarNode, inherited iarOptions) iarOptions {
	options := maps.Clone(inherited)
	for _, c := range n.Configurations {
		for _, s := range c.Settings {
			if tool := strings.TrimSpace(s.Tool); !r.isCurrent(c.Name) || tool != "General" && !strings.HasPrefix(tool, "ICC") {
				continue
			}
			for _, o := range s.Options {
				var states []string
				for _, state := range o.States {
					states = append(states, r.expand(strings.TrimSpace(state)))
				}
				options[strings.ToLower(strings.Join(strings.Fields(o.Name), ""))] = states
			}
		}
	}
	return options
}

// get returns the states of the options with the given names. Each processor's
// edition of the IDE has names of its own.
func (o iarOptions) get(names ...string) (states []string) {
	for _, name := range names {
		states = append(states, o[name]...)
	}
	return states
}

var iarDevice = regexp.MustCompile(`^\S+`)

func (r *iarReader) args(o iarOptions) []string {
	args := []string{r.compiler}
	if core := target.CoreOf(iarDevice.FindString(strings.Join(o.get("ogchipselecteditmenu"), " "))); core != "" {
		args = append(args, "--cpu="+core)
	}
	if slices.Contains(o.get("ccsignedplainchar"), "0") && r.compiler == "iccarm" {
		args = append(args, "--char_is_signed")
	}
	args = slices.Concat(args,
		each("-D", o.get("ccdefines", "iccdefines", "defines")),
		r.folders(r.dir, o.get("ccincludepath2", "newccincludepaths", "ccincludepaths", "iccincludepaths", "includepaths")),
		r.forced(r.dir, o.get("preinclude", "ccpreinclude", "iccpreinclude")))
	if slices.Contains(o.get("iextraoptionscheck", "iccuseextraoptions", "compilerextraoptionscheck"), "1") {
		for _, line := range o.get("iextraoptions", "iccextraoptions", "compilerextraoptionsedit") {
			args = append(args, cmdline.Split(line, true)...)
		}
	}
	return args
}
