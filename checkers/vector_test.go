package checkers_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"dspcheck/internal/testenv"
)

// vectorVerdicts checks statements that work on T p[n], with and without --strict.
func vectorVerdicts(t *testing.T, elem string, n int, code string) (alarms, doubts int) {
	t.Helper()
	text := fmt.Sprintf("void keep(void *);\nstatic %s p[%d];\nvoid kernel(void) { %s; }\n", elem, n, code)
	path := filepath.Join(testenv.Tree(t, map[string]string{"a.c": text}), "a.c")
	return len(failing(t, path)), len(failing(t, path, "--strict"))
}

// Each statement needs exactly n elements: it is proved with them, and reported with one less.
func TestVectorFootprints(t *testing.T) {
	for _, c := range []struct {
		elem string
		n    int
		code string
	}{
		{"float", 4, "float32x4_t v = vld1q(p)"},
		{"float", 2, "vst1_f32(p, vdup_n_f32(0))"},
		{"int16_t", 9, "__arm_vst1q(p + 1, vaddq(vld1q(p), 1))"},
		{"float", 8, "float32x4x2_t v = vld2q(p); v.val[1] = vnegq(v.val[0]); vst2q(p, v)"},
		{"uint8_t", 24, "uint8x8x3_t v = vld3_u8(p)"},
		{"int32_t", 12, "int32x4x3_t v = vld1q_s32_x3(p)"},
		{"float", 4, "vst1q_lane_f32(p + 3, vdupq_n_f32(0), 2)"},
		{"int16_t", 3, "int16x8x2_t v = vld2q_dup_s16(p + 1)"},
		{"int8_t", 4, "int32x4_t v = vldrbq_s32(p)"},
		{"int16_t", 4, "int32x4_t v = vdupq_n_s32(0); vstrhq(p, v)"},
		{"int8_t", 8, "vstrbq(p, vmullbq_int(vdupq_n_s8(1), vdupq_n_s8(2)))"},
		{"float", 3, "vstrwq_p(p, vdupq_n_f32(0), vctp32q(3))"},
		{"int8_t", 5, "mve_pred16_t on = vctp16q(5); int16x8_t v = vldrbq_z_s16(p, on)"},
		{"int16_t", 21, "for (int n = 21, i = 0; n > 0; n -= 8, i += 8) vst1q_p(p + i, vdupq_n_s16(0), vctp16q(n))"},
		{"int16_t", 24, "for (int n = 21, i = 0; n > 0; n -= 8, i += 8) vst1q(p + i, vld1q_z(p + i, vctp16q(n)))"},
		{"float", 7, "float32x4_t v = vldrwq_gather_shifted_offset(p, vidupq_u32(0, 2))"},
		{"float", 4, "float32x4_t v = vldrwq_gather_offset_f32(p, vidupq_u32(0, 4))"},
		{"int16_t", 10, "uint16x8_t down = vddupq_u16(7, 1); vstrhq_scatter_shifted_offset(p + 2, down, vdupq_n_s16(0))"},
		{"float", 10, "uint32x4_t at = {0, 9, 1, 8}; vldrwq_gather_shifted_offset(p, at)"},
		{"float", 8, "static const uint32_t order[] = {0, 7, 2, 3}; vldrwq_gather_shifted_offset(p, vld1q(order))"},
		{"float", 16, "uint32_t s = 5, at[4] = {0, s, 2 * s, 3 * s}; vldrwq_gather_shifted_offset(p, vld1q(at))"},
		{"float", 6, "vldrwq_gather_shifted_offset_z(p, vidupq_u32(0, 1) * 5, vctp32q(2))"},
		{"float", 12, "uint32x4_t at = vidupq_u32(0, 1); for (int i = 0; i < 3; i++, at = vaddq(at, 4)) vldrwq_gather_shifted_offset(p, at)"},
		{"float", 8, "uint32_t i = 0; vidupq_wb_u32(&i, 1); vldrwq_gather_shifted_offset(p, vidupq_wb_u32(&i, 1))"},
		{"float", 4, "float32x4_t v = vdupq_n_f32(1); for (int i = 0; i < 4; i++) p[i] = v[i] + vaddvq(v)"},
	} {
		if _, doubts := vectorVerdicts(t, c.elem, c.n, c.code); doubts > 0 {
			t.Errorf("%s: not proved for %d elements", c.code, c.n)
		}
		if alarms, _ := vectorVerdicts(t, c.elem, c.n-1, c.code); alarms == 0 {
			t.Errorf("%s: not reported for %d elements", c.code, c.n-1)
		}
	}
}

// Offsets and predicates that are not followed give neither a proof nor a finding.
func TestUnknownLanes(t *testing.T) {
	for _, code := range []string{
		"uint32x4_t at = vdupq_n_u32(0); at[3] = 9; vldrwq_gather_shifted_offset(p, at)",
		"uint32x4_t at = vdupq_n_u32(0); keep(&at); vldrwq_gather_shifted_offset(p, at)",
		"uint32x4_t at = vdupq_n_u32(0); vldrwq_gather_shifted_offset(p, vmvnq(at))",
		"vldrhq_gather_offset_s16((int16_t *)p + 4, vddupq_u16(4, 1))",
		"mve_pred16_t on = vctp32q(1); on = vpnot(on); vldrwq_z_f32(p, on)",
		"vldrwq_gather_base_f32(vdupq_n_u32((uint32_t)p), 64)",
	} {
		if alarms, doubts := vectorVerdicts(t, "float", 3, code); alarms > 0 || doubts == 0 {
			t.Errorf("%s: %d findings, and %d under --strict", code, alarms, doubts)
		}
	}
}
