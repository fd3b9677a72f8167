package ide

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"dspcheck/internal/cmdline"
	"dspcheck/internal/target"
)

// Each vendor's plug-in has ids of its own for its tools and options. What they
// share is the type of a list, such as includePath, and the words that ids end in.

type cdtToolchain struct {
	cdtTool
	Builder struct {
		Managed string `xml:"managedBuildOn,attr"`
	} `xml:"builder"`
	Tools []cdtTool `xml:"tool"`
}

type cdtTool struct {
	Name    string      `xml:"name,attr"`
	Class   string      `xml:"superClass,attr"`
	Options []cdtOption `xml:"option"`
}

type cdtOption struct {
	Class string `xml:"superClass,attr"`
	Type  string `xml:"valueType,attr"`
	Value string `xml:"value,attr"`
	Items []struct {
		Value string `xml:"value,attr"`
	} `xml:"listOptionValue"`
}

var (
	cCompiler   = regexp.MustCompile(`(?i)compiler|\.gcc\.(exe|lib)`)
	otherTool   = regexp.MustCompile(`(?i)cpp|cxx|\+\+|assembler|linker|archiver`)
	instanceTag = regexp.MustCompile(`(\.\d+)+$`)
)

// compilerIn returns the C compiler among some tools, or nil.
func compilerIn(tools []cdtTool) *cdtTool {
	for i, t := range tools {
		if id := t.Class + " " + t.Name; cCompiler.MatchString(id) && !otherTool.MatchString(id) {
			return &tools[i]
		}
	}
	return nil
}

// cdtCompilers gives the compiler for the id of a toolchain. The first match wins.
var cdtCompilers = []struct {
	id       *regexp.Regexp
	compiler string
}{
	{regexp.MustCompile(`ccstudio.*ticlang`), "tiarmclang"},
	{regexp.MustCompile(`ccstudio.*msp430.*gnu`), "msp430-elf-gcc"},
	{regexp.MustCompile(`ccstudio.*gnu`), "arm-none-eabi-gcc"},
	{regexp.MustCompile(`ccstudio.*(tms470|msp432)`), "armcl"},
	{regexp.MustCompile(`ccstudio.*msp430`), "cl430"},
	{regexp.MustCompile(`ccstudio.*c2000`), "cl2000"},
	{regexp.MustCompile(`ccstudio.*c5[45]00`), "cl55"},
	{regexp.MustCompile(`ccstudio.*c6000`), "cl6x"},
	{regexp.MustCompile(`ccstudio.*c7000`), "cl7x"},
	{regexp.MustCompile(`ccstudio.*pru`), "clpru"},
	{regexp.MustCompile(`renesas.*ccrx`), "ccrx"},
	{regexp.MustCompile(`renesas.*ccrl`), "ccrl"},
	{regexp.MustCompile(`renesas.*\.rx`), "rx-elf-gcc"},
	{regexp.MustCompile(`renesas.*rl78`), "rl78-elf-gcc"},
	{regexp.MustCompile(`aurix|tasking.*\.tc`), "cctc"},
	{regexp.MustCompile(`risc-?v`), "riscv32-elf-gcc"},
	{regexp.MustCompile(`avr`), "avr-gcc"},
	{regexp.MustCompile(`si8051`), "c51"},
	{regexp.MustCompile(`arm|stm32|crt\.advproject|si32|atollic|ac6\.managedbuild`), "arm-none-eabi-gcc"},
	{regexp.MustCompile(`^cdt\.managedbuild\.toolchain\.gnu\.(exe|lib|so|base|mingw|cygwin|macosx)`), "gcc"},
}

// compiler names the compiler. A toolchain that is not known goes by its own name.
func (t cdtToolchain) compiler() string {
	for _, o := range t.Options {
		if strings.HasSuffix(o.Class, ".prefix") && strings.HasSuffix(o.Value, "-") && !strings.Contains(o.Value, "$") {
			return o.Value + "gcc"
		}
	}
	for _, c := range cdtCompilers {
		if c.id.MatchString(strings.ToLower(t.Class)) {
			return c.compiler
		}
	}
	return cmp.Or(strings.ReplaceAll(t.Name, "/", " "), "an unnamed toolchain")
}

// command returns the command for a file. The levels are the folders around it,
// outermost first, and then the file; an option of one replaces that of an earlier one.
func (t cdtToolchain) command(w *workspace, levels []cdtResource) []string {
	options := slices.Clone(t.Options)
	for _, level := range levels {
		tool := compilerIn(slices.Concat(level.Toolchain.Tools, level.Tools))
		if tool == nil {
			continue
		}
		for _, o := range tool.Options {
			o.Class = instanceTag.ReplaceAllString(o.Class, "")
			options = append(slices.DeleteFunc(options, func(old cdtOption) bool { return old.Class == o.Class }), o)
		}
	}
	args := []string{t.compiler()}
	for _, o := range options {
		args = append(args, o.flags(w)...)
	}
	return args
}

var (
	otherFlags = regexp.MustCompile(`(other|otherflags|other_flags|\.flags)$`)
	coreChoice = regexp.MustCompile(`\.(?:cortex-?|c)(m\d+)(plus)?[a-z]*$`)
	stdChoice  = regexp.MustCompile(`\.((?:c|gnu)(?:89|90|99|11|17|18|23))$`)
)

// switches maps the end of an option's id, with its value, to a flag.
var switches = map[string]string{
	"abi=eabi": "--abi=eabi", "float_support=fpu32": "--float_support=fpu32",
	"floatabi=hard": "-mfloat-abi=hard", "fpu.abi=hard": "-mfloat-abi=hard", ".fpu=hard": "-mfloat-abi=hard",
	".signedchar=true": "-fsigned-char", ".unsignedchar=true": "-funsigned-char", ".shortenums=true": "-fshort-enums",
	".packstruct=true": "-fpack-struct", "data_model=large": "--data_model=large", "data_model=restricted": "--data_model=restricted",
	"enum_type=int": "--enum_type=int", "enum_type=packed": "--enum_type=packed",
}

func (o cdtOption) flags(w *workspace) []string {
	var items []string
	for _, item := range o.Items {
		items = append(items, w.expand(item.Value))
	}
	class, value := strings.ToLower(o.Class), strings.ToLower(o.Value)
	switch {
	case o.Type == "definedSymbols":
		return each("-D", unquoted(items))
	case o.Type == "undefDefinedSymbols":
		return each("-U", items)
	case o.Type == "includePath":
		return w.folders(w.buildDir(), items)
	case o.Type == "includeFiles":
		return w.forced(w.buildDir(), items)
	case otherFlags.MatchString(class):
		return cmdline.Split(w.expand(o.Value)+" "+strings.Join(items, " "), true)
	case strings.HasSuffix(class, "mcu") && target.CoreOf(value) != "":
		return []string{"-mcpu=" + target.CoreOf(value)}
	case coreChoice.MatchString(value):
		m := coreChoice.FindStringSubmatch(value)
		return []string{"-mcpu=cortex-" + m[1] + m[2]}
	case stdChoice.MatchString(value):
		return []string{"-std=" + stdChoice.FindStringSubmatch(value)[1]}
	}
	setting := class + "=" + value[strings.LastIndexByte(value, '.')+1:]
	for end, flag := range switches {
		if strings.HasSuffix(setting, end) {
			return []string{flag}
		}
	}
	return nil
}

// unquoted takes off the quotes that are there for the shell which runs the command.
func unquoted(macros []string) []string {
	for i, macro := range macros {
		macros[i] = strings.Join(cmdline.Split(macro, false), " ")
	}
	return macros
}
