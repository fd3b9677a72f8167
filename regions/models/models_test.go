package models_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/models"
)

func TestEveryModelParses(t *testing.T) {
	for _, p := range models.Packs() {
		if len(p.Names) == 0 || !strings.ContainsAny(p.Title, "0123456789") {
			t.Errorf("%s has %d names, and the title %q, which should give a version", p.Name, len(p.Names), p.Title)
		}
		for _, name := range p.Names {
			for _, m := range models.Lookup(name) {
				if e := m.Entry(); e.Name != name || len(e.Spec.Errors) > 0 || strings.Contains(m.Text(), "$") {
					t.Errorf("%s of %s: %v\n%s", name, p.Name, e.Spec.Errors, m.Text())
				}
			}
		}
	}
}

func TestAlternatives(t *testing.T) {
	const want = "int arm_cfft_init_64_q15(arm_cfft_instance_q15 *S) { writes *S; ensures S->fftLen == 64 }\n"
	if got := models.Lookup("arm_cfft_init_64_q15")[0].Text(); got != want {
		t.Errorf("got  %swant %s", got, want)
	}
	for name, n := range map[string]int{"truncf": 1, "arm_hft248d_f64": 1, "nrfx_i2s_start": 2, "arm_add": 0} {
		if got := len(models.Lookup(name)); got != n {
			t.Errorf("%s has %d models, want %d", name, got, n)
		}
	}
}

// headerTypes stands for the types that only a library's real headers give.
const headerTypes = `#include <stddef.h>
typedef struct { unsigned flags; size_t length, rxlength; const void *tx_buffer; union { void *rx_buffer; char rx_data[4]; }; } spi_transaction_t;
struct spi_buf { void *buf; size_t len; };
struct spi_buf_set { const struct spi_buf *buffers; size_t count; };
typedef struct { const char *p_tx_buffer; size_t tx_length; char *p_rx_buffer; size_t rx_length; } nrfx_spi_xfer_desc_t, nrfx_spim_xfer_desc_t;
typedef struct { int type; size_t primary_length, secondary_length; char *p_primary_buf, *p_secondary_buf; } nrfx_twi_xfer_desc_t, nrfx_twim_xfer_desc_t;
typedef struct { unsigned *p_rx_buffer, *p_tx_buffer; short buffer_size; } nrfx_i2s_buffers_t;
typedef struct { short fftLen; } arm_cfft_instance_f64;
typedef struct { short fftLenRFFT; } arm_rfft_fast_instance_f64;
typedef struct { char M, numStages; short numTaps; double *pCoeffs, *pState; } arm_fir_decimate_instance_f64, arm_biquad_cascade_df2T_instance_f64;
`

// TestEveryModelApplies calls each function with no prototype in sight, which
// shows that all the names in its model can be resolved.
func TestEveryModelApplies(t *testing.T) {
	var src strings.Builder
	var names []string
	src.WriteString(headerTypes)
	for _, p := range models.Packs() {
		for _, name := range p.Names {
			e := models.Lookup(name)[0].Entry()
			if e.Params == nil || p.Standard() && strings.HasPrefix(name, "__") {
				continue
			}
			args := make([]string, len(e.Types))
			for i, words := range e.Types {
				if args[i] = "n"; e.Params[i] == "format" {
					args[i] = `"text"`
				} else if slices.Contains(words, "*") {
					args[i] = "p"
				}
			}
			fmt.Fprintf(&src, "void call_%s(void *p, int n) { %[1]s(%s); }\n", name, strings.Join(args, ", "))
			names = append(names, name)
		}
	}
	prog := irtest.Files(t, frontend.Config{}, map[string]string{"calls.c": src.String()})
	for _, name := range names {
		calls := irtest.Values(irtest.Func(t, prog, "call_"+name), ir.Call)
		if models.Lookup(name)[0].Pack.Standard() {
			if len(calls) > 0 {
				t.Errorf("%s is left as a call", name)
			}
		} else if len(calls) != 1 || calls[0].Args[0].Object.Design == nil {
			t.Errorf("the model of %s does not apply", name)
		}
	}
}

func TestOverruled(t *testing.T) {
	const call = "char rx[8]; void f(void *h) { HAL_UART_Receive(h, rx, 16, 1); }\n"
	const prototype = "int HAL_UART_Receive(void *, char *, int, int);\n"
	for name, c := range map[string]struct {
		files   map[string]string
		applies bool
	}{
		"no header":            {map[string]string{"a.c": call}, true},
		"prototype":            {map[string]string{"a.c": prototype + call}, true},
		"unknown types":        {map[string]string{"a.c": "#include \"hal.h\"\nStatus HAL_UART_Receive(Handle *, void *, Count, Ticks);\n" + call}, true},
		"other parameters":     {map[string]string{"a.c": "int HAL_UART_Receive(int, char *, int, int);\n" + strings.Replace(call, "(h,", "(1,", 1)}, false},
		"other arguments":      {map[string]string{"a.c": strings.Replace(call, ", 1)", ")", 1)}, false},
		"body elsewhere":       {map[string]string{"a.c": prototype + call, "b.c": "int HAL_UART_Receive(void *h, char *p, int n, int t) { return 0; }"}, false},
		"design file":          {map[string]string{"a.c": prototype + call, "a.design": "HAL_UART_Receive(h, p, n, t) { writes p[0..n/2-1] }"}, false},
		"design in other unit": {map[string]string{"a.c": call, "b.c": "// dspcheck: requires 1\n" + prototype + "void g(void) { HAL_UART_Receive(0, 0, 0, 0); }"}, false},
	} {
		t.Run(name, func(t *testing.T) {
			f := irtest.Func(t, irtest.Files(t, frontend.Config{}, c.files), "f")
			if d := irtest.Values(f, ir.Call)[0].Args[0].Object.Design; (d != nil && d.Model) != c.applies {
				t.Errorf("the design is %v", d)
			}
		})
	}
}
