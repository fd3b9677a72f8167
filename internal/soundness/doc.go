// Package soundness tests the analysis against the execution of random programs.
//
// A seed gives a program of loops, induction variables, calls and aliased
// pointers, whose arrays have no sizes yet. It is compiled, in a batch with
// others, in a form where every array is endless and every access is recorded,
// and run for each allowed parameter value and for several patterns of data.
// Only then are the sizes chosen: just enough, or one element short. Random
// sizes would seldom lie at the edge, where a wrong proof shows.
//
// The same text is then rendered as ordinary C and analysed. The tests fail if an
// access that left its array is proved, or if an error names an access that did
// not. A run that overflows a signed integer counts for nothing.
//
// The package has no use outside its tests. For a long campaign, or one seed:
//
//	go test ./internal/soundness -timeout 0 -programs 20000
//	go test ./internal/soundness -seed 1234 -programs 1 -v
package soundness
