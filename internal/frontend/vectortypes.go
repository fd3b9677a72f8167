package frontend

import (
	"fmt"
	"strings"
)

// vectorTypes returns the declarations of the types of Helium and Neon. They are
// fallbacks, so that a kernel is understood even where its headers leave the
// compiler's own out for want of a macro.
func vectorTypes() string {
	var b strings.Builder
	b.WriteString("typedef __fp16 float16_t;\ntypedef float float32_t;\ntypedef double float64_t;\ntypedef __UINT16_TYPE__ mve_pred16_t;\n")
	for _, bits := range []int{8, 16, 32, 64} {
		unsigned := fmt.Sprintf("__UINT%d_TYPE__", bits)
		for _, lane := range [][2]string{
			{"int", unsigned[:2] + unsigned[3:]}, {"uint", unsigned}, {"poly", unsigned},
			{"float", map[int]string{16: "__fp16", 32: "float", 64: "double"}[bits]},
		} {
			if lane[1] == "" || lane[0] == "poly" && bits == 32 {
				continue
			}
			for _, bytes := range []int{8, 16} {
				name := fmt.Sprintf("%s%dx%d", lane[0], bits, 8*bytes/bits)
				fmt.Fprintf(&b, "typedef %s %s_t __attribute__((vector_size(%d)));\n", lane[1], name, bytes)
				for n := 2; n <= 4 && lane[0] != "poly"; n++ {
					fmt.Fprintf(&b, "typedef struct { %[1]s_t val[%[2]d]; } %[1]sx%[2]d_t;\n", name, n)
				}
			}
		}
	}
	return b.String()
}
