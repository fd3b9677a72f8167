// Package meter counts the steps and the bytes of one run of the interpreter.
package meter

import "dspcheck/regions/internal/budget"

// A status says why a run is no longer going.
type status uint8

const (
	Running    status = iota
	Ended             // the program stopped, or did something undefined
	Lost              // what happens next depends on poison
	OverBudget        // steps, memory or depth
	Rejected          // the inputs break the root's requires clauses
	Idle              // it has parked in a loop that does nothing
	Waiting           // it gives way to the other entries of a history
	Jumping           // its frames are being left for a call of setjmp
)

// A Meter holds what a run has left, and why it stopped.
type Meter struct {
	Status  status
	Steps   int64 // left
	Reserve int64 // more of them, for a run that no other trial could improve on
	Bytes   int64 // used, in bytes
}

// Stop ends the run, unless it has ended.
func (m *Meter) Stop(s status) {
	if m.Status == Running {
		m.Status = s
	}
}

// Allocated charges for memory.
func (m *Meter) Allocated(bytes int64) {
	m.Steps -= bytes / 32
	if m.Bytes += bytes; m.Bytes > budget.RunBytes {
		m.Stop(OverBudget)
	}
}
