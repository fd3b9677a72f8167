//go:build !linux

package multichecker

func useLargePages() {}
