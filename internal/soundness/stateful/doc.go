// Package stateful tests the analysis against random programs that keep state between calls.
//
// A seed gives a module: a few counts and flags, in statics or in a structure, and the
// main, public functions, handlers and callbacks that step, test and index by them. It
// is compiled, in a batch with others, in a form that records each index, and run under
// random schedules. Only then are its arrays sized: just enough, or one element short.
//
// The tests fail if an access that left its array is proved, or if an error names one
// that did not. For a long campaign, or one seed:
//
//	go test ./internal/soundness/stateful -timeout 0 -programs 20000
//	go test ./internal/soundness/stateful -seed 1234 -programs 1 -v
package stateful
