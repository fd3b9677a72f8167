package ide

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"dspcheck/internal/cmdline"
	"dspcheck/internal/target"
)

type keilProject struct {
	Targets    []keilTarget `xml:"Targets>Target"`
	Components []struct{}   `xml:"RTE>components>component"`
	// Instances are the files that packs have copied into the project.
	Instances []keilInstance `xml:"RTE>files>file"`
}

type keilInstance struct {
	Path    string `xml:"instance"`
	Targets []struct {
		Name string `xml:"name,attr"`
	} `xml:"targetInfos>targetInfo"`
}

type keilTarget struct {
	Name    string       `xml:"TargetName"`
	Toolset string       `xml:"ToolsetName"`
	AC6     string       `xml:"uAC6"`
	Device  string       `xml:"TargetOption>TargetCommonOption>Device"`
	CPU     string       `xml:"TargetOption>TargetCommonOption>Cpu"`
	Arm     keilCompiler `xml:"TargetOption>TargetArmAds>Cads"`
	GNU     keilControls `xml:"TargetOption>TargetArm>Carm>VariousControls"`
	C51     keilControls `xml:"TargetOption>Target51>C51>VariousControls"`
	Groups  []keilGroup  `xml:"Groups>Group"`
}

type keilCompiler struct {
	Controls   keilControls `xml:"VariousControls"`
	IntEnums   string       `xml:"EnumInt"`
	SignedChar string       `xml:"PlainCh"`
	GNU        string       `xml:"uGnu"`
	ShortEnums string       `xml:"vShortEn"`
	ShortWchar string       `xml:"vShortWch"`
}

type keilControls struct{ MiscControls, Define, Undefine, IncludePath string }

type keilGroup struct {
	Built string       `xml:"GroupOption>CommonProperty>IncludeInBuild"`
	Arm   keilControls `xml:"GroupOption>GroupArmAds>Cads>VariousControls"`
	C51   keilControls `xml:"GroupOption>Group51>C51>VariousControls"`
	Files []keilFile   `xml:"Files>File"`
}

type keilFile struct {
	Path  string       `xml:"FilePath"`
	Type  string       `xml:"FileType"`
	Built string       `xml:"FileOption>CommonProperty>IncludeInBuild"`
	Arm   keilControls `xml:"FileOption>FileArmAds>Cads>VariousControls"`
	C51   keilControls `xml:"FileOption>File51>C51>VariousControls"`
}

// keilCSource is the FileType of C.
const keilCSource = "1"

// A switch is 0 for off, 1 for on, and 2 for as the level above has it.
func on(value string) bool  { return strings.TrimSpace(value) == "1" }
func off(value string) bool { return strings.TrimSpace(value) == "0" }

func readKeil(path, text string, disk *disk) (configurations []Configuration, err error) {
	project, err := decode[keilProject](text, "Project", "a Keil µVision project")
	if err != nil {
		return nil, err
	}
	dir := filepath.Dir(path)
	for _, t := range project.Targets {
		c := Configuration{Name: strings.TrimSpace(t.Name)}
		common := slices.Concat(t.compiler(), keilFlags(disk, dir, t.Arm.Controls, t.GNU, t.C51))
		if len(project.Components) > 0 {
			rte := []string{"RTE/_" + strings.ReplaceAll(c.Name, " ", "_"), "RTE/Device/" + t.Device}
			common = slices.Concat(common, []string{"-D_RTE_"}, disk.folders(dir, rte))
		}
		add := func(name string, own ...keilControls) {
			file, _ := disk.locate(dir, name)
			c.Commands = append(c.Commands, Command{dir, file, slices.Concat(common, keilFlags(disk, dir, own...))})
		}
		for _, g := range t.Groups {
			for _, f := range g.Files {
				if strings.TrimSpace(f.Type) == keilCSource && !off(g.Built) && !off(f.Built) {
					add(f.Path, g.Arm, g.C51, f.Arm, f.C51)
				}
			}
		}
		for _, f := range project.Instances {
			for _, user := range f.Targets {
				if user.Name == t.Name && isC(f.Path) {
					add(f.Path)
				}
			}
		}
		configurations = append(configurations, c)
	}
	return configurations, nil
}

var keilCore = regexp.MustCompile(`CPUTYPE\("?([^")]+)`)

// compiler returns the compiler of a target, with the flags that its check boxes stand for.
func (t keilTarget) compiler() []string {
	core := target.CoreOf(strings.TrimSpace(t.Device))
	if m := keilCore.FindStringSubmatch(t.CPU); m != nil {
		core = m[1]
	}
	args := []string{"armcc", "--cpu=" + core, "-D__UVISION_VERSION=538"}
	flag := func(set bool, flag string) {
		if set {
			args = append(args, flag)
		}
	}
	switch {
	case strings.Contains(t.Toolset, "51"):
		return []string{"c51"}
	case strings.Contains(t.Toolset, "166"):
		return []string{"c166"}
	case strings.Contains(t.Toolset, "GNU"):
		args[0] = "arm-none-eabi-gcc"
	case on(t.AC6):
		args[0] = "armclang"
		flag(!off(t.Arm.ShortEnums), "-fshort-enums")
		flag(!off(t.Arm.ShortWchar), "-fshort-wchar")
	default:
		flag(true, "-fshort-wchar")
		flag(on(t.Arm.IntEnums), "--enum_is_int")
		flag(on(t.Arm.GNU), "--gnu")
	}
	flag(on(t.Arm.SignedChar), "-fsigned-char")
	flag(strings.Contains(t.CPU, "FPU"), "-mfloat-abi=hard")
	return args
}

// keilMacro matches one entry in a list of macros. Commas or spaces part them.
var keilMacro = regexp.MustCompile(`(?:[^\s,"(=]|\s*=\s*|"[^"]*"|\([^)]*\))+`)

func keilFlags(disk *disk, dir string, levels ...keilControls) (args []string) {
	for _, c := range levels {
		for _, macro := range keilMacro.FindAllString(c.Define, -1) {
			name, value, valued := strings.Cut(macro, "=")
			if valued { // µVision pastes the value into a command line
				macro = strings.TrimSpace(name) + "=" + strings.Join(cmdline.Split(value, true), " ")
			}
			args = append(args, "-D", macro)
		}
		args = slices.Concat(args, each("-U", keilMacro.FindAllString(c.Undefine, -1)),
			disk.folders(dir, strings.Split(c.IncludePath, ";")), cmdline.Split(c.MiscControls, true))
	}
	return args
}
