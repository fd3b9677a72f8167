// Command dspcheck checks the loops and buffers of C firmware and DSP code.
package main

import (
	"dspcheck/analysis/multichecker"
	"dspcheck/checkers"
)

func main() { multichecker.Main(checkers.All()...) }
