// Package schema checks SARIF reports against the schema of OASIS. That is not
// ours to distribute, so tests look for it in a folder beside the module.
package schema

import (
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"dspcheck/internal/testenv"
)

var path = filepath.Join(testenv.Root(), "..", "shared", "sarif-schema-2.1.0.json")

var compile = sync.OnceValues(func() (*jsonschema.Schema, error) {
	c := jsonschema.NewCompiler()
	c.AssertFormat()
	return c.Compile(path)
})

// Available reports whether the schema is there.
func Available() bool {
	_, err := os.Stat(path)
	return err == nil
}

// Validate checks a report. Without the schema, it checks only that it is JSON.
func Validate(report string) error {
	value, err := jsonschema.UnmarshalJSON(strings.NewReader(report))
	if err != nil || !Available() {
		return err
	}
	s, err := compile()
	if err != nil {
		return err
	}
	return s.Validate(value)
}
