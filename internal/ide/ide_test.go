package ide

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"dspcheck/internal/testenv"
)

func projects(t *testing.T) map[string]string {
	files := map[string]string{}
	for _, f := range txtar.Parse([]byte(testenv.Read(t, "testdata/projects.txtar"))).Files {
		files[f.Name] = string(f.Data)
	}
	return files
}

func TestCommands(t *testing.T) {
	const keil = `armclang --cpu=Cortex-M0+ -D__UVISION_VERSION=538 -fshort-enums -D A -D N=2 -D NAME="a" -U B -I Core/Inc`
	dir := testenv.Tree(t, projects(t))
	for name, want := range map[string]string{
		"MDK/app.uvprojx": `
Board A: Core/Src/main.c: ` + keil + `
Board A: Drivers/uart.c: ` + keil + ` -D FAST
Small: Core/Src/old.c: c51 -D TINY`,
		"IAR/app.ewp": `
Debug: Core/Src/main.c: iccarm --cpu=cortex-m7 -D N=2 -I Drivers/Inc -include Core/Inc/board.h
Debug: Drivers/uart.c: iccarm --cpu=cortex-m7 -D N=3 -I Drivers/Inc
Release: Core/Src/main.c: icc430
Release: Core/Src/old.c: icc430`,
		"Cube/.cproject": `
Debug: Core/Src/main.c: arm-none-eabi-gcc -mcpu=cortex-m4 -D NAME="a b" -I Core/Inc -I Drivers/Inc -fshort-wchar
Debug: Drivers/uart.c: arm-none-eabi-gcc -mcpu=cortex-m4 -I Core/Inc -I Drivers/Inc -fshort-wchar -D FAST
DSP: Core/Src/old.c: cl2000 --abi=eabi -I Core/Inc`,
	} {
		p, err := Read(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, c := range p.Configurations {
			for _, command := range c.Commands {
				got += fmt.Sprintf("\n%s: %s: %s", c.Name, command.File, strings.Join(command.Args, " "))
			}
		}
		if got = strings.ReplaceAll(got, dir+"/", ""); got != want {
			t.Errorf("%s gives%s\nwant%s", name, got, want)
		}
	}
}

func TestDamaged(t *testing.T) {
	whole := projects(t)
	for _, c := range []struct{ project, file, text, want string }{
		{"IAR/app.ewp", "IAR/app.ewp", whole["IAR/app.ewp"][:200], "app.ewp: line 5: malformed XML: unexpected EOF"},
		{"IAR/app.ewp", "IAR/app.ewp", "<project>\n<<<<<<< HEAD\n</project>", "app.ewp: line 2: malformed XML"},
		{"IAR/app.ewp", "IAR/app.ewp", "<project/>", "app.ewp: the project has no configuration"},
		{"MDK/app.uvprojx", "MDK/app.uvprojx", "", "app.uvprojx: not a Keil µVision project"},
		{"MDK/app.uvprojx", "MDK/app.uvprojx", "<html/>", "not a Keil µVision project: unexpected <html>"},
		{"Cube/.cproject", "Cube/.project", "<projectDescription>", "Cube/.project: line 1: malformed XML"},
	} {
		files := projects(t)
		files[c.file] = c.text
		if _, err := Read(filepath.Join(testenv.Tree(t, files), c.project)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
