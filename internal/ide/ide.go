// Package ide reads the project files of Keil µVision, IAR Embedded Workbench and
// the IDEs that are built on Eclipse, such as STM32CubeIDE, Code Composer Studio
// and MCUXpresso.
//
// Each reader works out the commands that the IDE would run, as far as they bear
// on the meaning of C. What the flags mean is left to package compdb, so a project
// and a database that say the same are read the same.
package ide

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"dspcheck/internal/source"
)

// A Project is a project file. All paths are absolute.
type Project struct {
	Path           string
	Configurations []Configuration
}

// A Configuration is one way to build a project. Keil calls it a target.
type Configuration struct {
	Name     string
	Commands []Command
	// External says that a makefile does the building, so the commands are only
	// what the IDE's editor has been told.
	External bool
}

// A Command compiles one C file, which may not exist.
type Command struct {
	Dir, File string
	Args      []string // the compiler first
}

// A reader reads one format from the text of the file at path.
type reader func(path, text string, disk *disk) ([]Configuration, error)

func readerFor(path string) reader {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".uvprojx", ".uvproj":
		return readKeil
	case ".ewp":
		return readIAR
	case ".cproject":
		return readEclipse
	}
	return nil
}

// IsProject reports whether a file has the name of a project that Read can read.
func IsProject(path string) bool { return readerFor(path) != nil }

// Read reads the project at an absolute path. Its errors are of type *fs.PathError.
func Read(path string) (*Project, error) {
	file, err := source.Read(path)
	if err != nil {
		return nil, err
	}
	configurations, err := readerFor(path)(path, file.Text, &disk{})
	if _, named := errors.AsType[*fs.PathError](err); named {
		return nil, err
	}
	if err == nil && len(configurations) == 0 {
		err = errors.New("the project has no configuration")
	}
	if err != nil {
		return nil, &fs.PathError{Op: "parse", Path: path, Err: err}
	}
	return &Project{path, configurations}, nil
}

// decode reads an XML document whose root must have the given name.
func decode[T any](text, root, format string) (*T, error) {
	d := xml.NewDecoder(strings.NewReader(source.PlainSpaces(text)))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // package source has decoded it
	doc := new(T)
	for found := false; ; {
		token, err := d.Token()
		if start, ok := token.(xml.StartElement); ok {
			if found || start.Name.Local != root {
				line, _ := d.InputPos()
				return nil, fmt.Errorf("line %d: not %s: unexpected <%s>", line, format, start.Name.Local)
			}
			found, err = true, d.DecodeElement(doc, &start)
		}
		switch syntax, malformed := errors.AsType[*xml.SyntaxError](err); {
		case malformed:
			return nil, fmt.Errorf("line %d: malformed XML: %s", syntax.Line, syntax.Msg)
		case errors.Is(err, io.EOF) && found:
			return doc, nil
		case errors.Is(err, io.EOF):
			return nil, fmt.Errorf("not %s: it has no <%s>", format, root)
		case err != nil:
			return nil, err
		}
	}
}

// each returns a flag with each of the values that is not blank.
func each(flag string, values []string) (args []string) {
	for _, value := range values {
		if value = strings.TrimSpace(value); value != "" {
			args = append(args, flag, value)
		}
	}
	return args
}

func isC(path string) bool { return strings.EqualFold(filepath.Ext(path), ".c") }
