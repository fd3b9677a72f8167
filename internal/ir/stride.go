package ir

// GCD returns the greatest common divisor of two strides, whatever their signs.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
