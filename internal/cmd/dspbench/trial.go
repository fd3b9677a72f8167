package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	gcc      = "arm-none-eabi-gcc"
	gccTrial = "gcc -fsyntax-only"
)

// A trial is one row of the table.
type trial struct {
	name     string
	before   func() error // is not timed; may be nil
	commands [][]string   // are spread over the workers
	worstOK  int          // the highest exit status that is no failure
}

// trials returns what to measure, in the order that it must run.
func (b *bench) trials() (trials []trial, absent []string, err error) {
	path, err := exec.LookPath(b.dspcheck)
	if err != nil {
		return nil, nil, err
	}
	if path, err = filepath.Abs(path); err != nil {
		return nil, nil, err
	}
	check := slices.Concat([]string{path, "-j", strconv.Itoa(b.jobs), "--target", b.cpu}, b.flags)
	trials = []trial{
		{"dspcheck, cold", func() error { return os.RemoveAll(b.cache) }, [][]string{check}, 1},
		{"dspcheck, unchanged", nil, [][]string{check}, 1},
		{"dspcheck, one edited file", b.change, [][]string{append(slices.Clone(check), b.edit)}, 1},
	}
	for _, tool := range b.tools {
		t, err := b.rival(tool)
		if err != nil {
			return nil, nil, err
		}
		if _, err := exec.LookPath(t.commands[0][0]); err != nil {
			absent = append(absent, t.commands[0][0])
		} else {
			trials = append(trials, t)
		}
	}
	return trials, absent, nil
}

func (b *bench) rival(tool string) (trial, error) {
	switch tool {
	case "gcc":
		return trial{name: gccTrial, commands: b.perFile(gcc, "-fsyntax-only", "-mthumb", "-mcpu="+b.cpu)}, nil
	case "cppcheck":
		list := filepath.Join(b.dir, "files.txt")
		command := []string{"cppcheck", "-q", "-j", strconv.Itoa(b.jobs), "--platform=unix32", "--max-configs=1", "--file-list=" + list}
		return trial{name: "cppcheck", commands: [][]string{append(command, b.flags...)}},
			os.WriteFile(list, []byte(strings.Join(b.files, "\n")), 0o600)
	case "clang":
		command := []string{findClang(), "--analyze", "--analyzer-output", "text", "--target=arm-none-eabi", "-mcpu=" + b.cpu}
		return trial{name: "clang --analyze", commands: b.perFile(append(command, libraryIncludes()...)...)}, nil
	}
	return trial{}, fmt.Errorf("unknown tool %q: use gcc, cppcheck or clang", tool)
}

func (b *bench) perFile(command ...string) [][]string {
	commands := make([][]string, len(b.files))
	for i, file := range b.files {
		commands[i] = slices.Concat(command, b.flags, []string{file})
	}
	return commands
}

// findClang allows for Debian, whose packages add the version to the name.
func findClang() string {
	if _, err := exec.LookPath("clang"); err != nil {
		for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
			if found, _ := filepath.Glob(filepath.Join(dir, "clang-[0-9][0-9]")); len(found) > 0 {
				return found[len(found)-1]
			}
		}
	}
	return "clang"
}

// libraryIncludes returns flags that give clang the C library of gcc, which is
// the last folder on gcc's search path.
func libraryIncludes() []string {
	out, _ := exec.Command(gcc, "-E", "-v", "-xc", os.DevNull).CombinedOutput()
	search, _, found := strings.Cut(string(out), "\nEnd of search list")
	if !found {
		return nil
	}
	return []string{"-idirafter", strings.TrimSpace(search[strings.LastIndexByte(search, '\n')+1:])}
}

// A cost is what one round of a trial took.
type cost struct {
	wall, cpu time.Duration
	peak      int64 // bytes resident in the largest process
	failed    int
}

func (b *bench) measure(ctx context.Context, t trial) (c cost, err error) {
	if t.before != nil {
		if err := t.before(); err != nil {
			return c, err
		}
	}
	var mu sync.Mutex
	var workers errgroup.Group
	workers.SetLimit(b.jobs)
	start := time.Now()
	for _, argv := range t.commands {
		workers.Go(func() error {
			cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
			cmd.Dir, cmd.Env = b.dir, append(os.Environ(), "DSPCHECK_CACHE="+b.cache)
			err := cmd.Run()
			if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
				return err
			}
			mu.Lock()
			defer mu.Unlock()
			c.add(cmd.ProcessState, t.worstOK)
			return nil
		})
	}
	err = workers.Wait()
	c.wall = time.Since(start)
	return c, cmp.Or(ctx.Err(), err)
}

func (c *cost) add(p *os.ProcessState, worstOK int) {
	c.cpu += p.UserTime() + p.SystemTime()
	c.peak = max(c.peak, peakMemory(p))
	if !p.Exited() || p.ExitCode() > worstOK {
		c.failed++
	}
}
