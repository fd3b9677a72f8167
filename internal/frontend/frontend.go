// Package frontend turns a C file into IR.
package frontend

import (
	"context"
	"errors"
)

// A Loader loads translation units. It is safe for concurrent use, and reads each header once.
type Loader struct{ opts Options }

// New returns a Loader.
func New(opts Options) *Loader { return &Loader{opts} }

// Load loads the file at path. An error means that it could not be analysed at all.
func (l *Loader) Load(ctx context.Context, path string, cfg Config) (*Result, error) {
	return nil, errors.New("the front end is not ready")
}

// Fresh reports whether loading path with cfg would use the same inputs again.
func (l *Loader) Fresh(path string, cfg Config, in Inputs) bool { return false }
