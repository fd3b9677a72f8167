package driver

import (
	"errors"

	"dspcheck/internal/ir"
)

// Until the IR has a codec, a unit that is needed is translated again.

func encodeUnit(*ir.Unit) []byte { return nil }

func decodeUnit([]byte) (*ir.Unit, error) { return nil, errors.ErrUnsupported }
