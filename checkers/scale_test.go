package checkers_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// scaled gives, for a case, the edits that make its buffers about 1,000 times as large.
var scaled = map[string][]string{
	"pointer/advancing_helper":      {"126", "126000"},
	"pointer/fir_window":            {"= 29", "= 29000", "= 160", "= 160000"},
	"pointer/matrix_walk":           {"X = 12", "X = 12000", "Y = 10", "Y = 10000", "Z = 14", "Z = 14000"},
	"pointer/missed_end":            {"COUNT 200", "COUNT 200000", "COUNT 201", "COUNT 201000"},
	"pointer/second_pass":           {"129", "128001", "256", "256000"},
	"pointer/sizeof_step":           {"512", "512000"},
	"pointer/unrolled_tail":         {"250", "250002"},
	"nonaffine/coupled_counters":    {"20 * 19 * 18", "200 * 199 * 198", "cube, 20", "cube, 200"},
	"nonaffine/fft_stages":          {"LOG_N = 10", "LOG_N = 20"},
	"nonaffine/growing_step":        {"64 * 63", "2000 * 1999", "table, 64", "table, 2000"},
	"nonaffine/masked_lookup":       {"64", "64000"},
	"nonaffine/octave_bins":         {"513", "524289", "spectrum, 10", "spectrum, 20"},
	"nonaffine/packed_triangle":     {"N = 48", "N = 20000"},
	"nonaffine/parabola":            {"1600", "1600000000", "1601", "1600000001", "arc, 80", "arc, 80000"},
	"nonaffine/twiddle_product":     {"N = 32", "N = 16000"},
	"nonaffine/wavelet_levels":      {"2046", "2097150", "2047", "2097151", "bands, 11", "bands, 21"},
	"nonaffine/wrap_around":         {"128", "128000"},
	"conditional/coupled_steps":     {"N = 30", "N = 30000"},
	"conditional/escape_frame":      {"128", "128000"},
	"conditional/every_other":       {"301", "300001", "150]", "150000]", "151]", "150001]"},
	"conditional/guarded_list":      {"= 64", "= 64000", "4000)", "4000000)"},
	"conditional/peak_list":         {"256", "256000"},
	"conditional/ring_index":        {"441", "441000", "48000", "48000000"},
	"conditional/triangular_select": {"N = 40", "N = 20000"},
	"conditional/two_cursors":       {"96", "96000", "160", "160000", "255", "255999", "256", "256000"},
	"conditional/variable_width":    {"100 + 99", "100000 + 99999", "100", "100000"},
	"conditional/walk_down":         {"200", "200000", "199, 100", "199999, 100000", "199, 99", "199999, 99999"},
	"overlap/ping_pong":             {"512", "512000", "511", "511999"},
	"overlap/restrict_halves":       {"256", "256000", "100", "100000", "128", "128000", "127", "127999"},
	"overlap/shift_history":         {"= 64", "= 64000", "= 32", "= 32000", "= 63", "= 63999"},
}

// No run is long enough to reach most of these faults, so closed forms must confirm them.
func TestScaledTwins(t *testing.T) {
	for name, edits := range scaled {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			original := "../testdata/cases/" + name + ".c"
			text, err := os.ReadFile(original)
			if err != nil {
				t.Fatal(err)
			}
			path := filepath.Join(t.TempDir(), "scaled.c")
			if err := os.WriteFile(path, []byte(strings.NewReplacer(edits...).Replace(string(text))), 0o600); err != nil {
				t.Fatal(err)
			}
			for _, f := range failing(t, path, "--strict") {
				t.Errorf("line %d of the correct twin: %s", f.Pos.Line, f.Message)
			}
			want, got := failing(t, original, "-DDEFECT"), failing(t, path, "-DDEFECT")
			if len(got) == 0 || got[0].Rule != want[0].Rule || got[0].Level != want[0].Level {
				t.Errorf("the faulty twin gives %v, but at its own size %v", got, want)
			}
		})
	}
}
