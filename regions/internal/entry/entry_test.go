package entry_test

import (
	"strings"
	"testing"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/entry"
)

func find(t *testing.T, sources ...string) (*ir.Program, *entry.Set) {
	t.Helper()
	prog := irtest.Program(t, sources...)
	out, err := analysis.Run(t.Context(), prog, []*analysis.Analyzer{alias.Analyzer}, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	info, ok := out.Results[alias.Analyzer].(*alias.Info)
	if !ok {
		t.Fatal(out.Failures)
	}
	return prog, entry.Find(prog, info)
}

func names(entries entry.Subset) string {
	var list []string
	for e := range entries.All() {
		list = append(list, e.Name)
	}
	return strings.Join(list, " ")
}

func TestKinds(t *testing.T) {
	for _, c := range []struct {
		name, source string
		want         entry.Kind
	}{
		{"main", "int main(void) { return 0; }", entry.Main},
		{"Reset_Handler", "void Reset_Handler(void) {}", entry.Startup},
		{"early", "__attribute__((constructor)) static void early(void) {}", entry.Startup},
		{"start", "int main(void) { for (;;); } void start(void) { main(); }", entry.Startup},
		{"tick", "__attribute__((interrupt)) void tick(void) {}", entry.Handler},
		{"SysTick_Handler", "void SysTick_Handler(void) {}", entry.Handler},
		{"TIM2_IRQHandler", "void TIM2_IRQHandler(void) {} int main(void) { TIM2_IRQHandler(); }", entry.Handler},
		{"usart1_isr", "void usart1_isr(void) {}", entry.Handler},
		{"rx", "static void rx(void) {} void (*const g_pfnVectors[])(void) = {0, rx};", entry.Handler},
		{"rx", "void irq_attach(int, void (*)(void *)); static void rx(void *p) {} void f(void) { irq_attach(3, rx); }", entry.Handler},
		{"work", "void xTaskCreate(void (*)(void *)); static void work(void *p) {} void f(void) { xTaskCreate(work); }", entry.Task},
		{"fire", "void timer_start(void (*)(void)); static void fire(void) {} void f(void) { timer_start(fire); }", entry.Callback},
		{"HAL_ADC_ConvCpltCallback", "void HAL_ADC_ConvCpltCallback(void *h) {}", entry.Callback},
		{"uart_set_callback", "void uart_set_callback(void *f) {}", entry.Public},
		{"uart_enable_irq", "void uart_enable_irq(void) {}", entry.Public},
		{"poll", "/* dspcheck: entry task */ void poll(void) {} int main(void) { poll(); }", entry.Task},
		{"fir_init", "void fir_init(void) {}", entry.Init},
		{"HAL_DeInit", "void HAL_DeInit(void) {}", entry.Public},
	} {
		prog, set := find(t, c.source)
		if e := set.Of(irtest.Func(t, prog, c.name)); e == nil || e.Kind != c.want {
			t.Errorf("%s: got %+v, want a %v", c.source, e, c.want)
		}
	}
}

func TestReachAndInterference(t *testing.T) {
	prog, set := find(t, `
		static int count, idle;
		void spawn_thread(void (*)(void *), const char *, void *);
		void bump(void) { for (int i = 0; i < 3; i++) count++; }
		void UART_IRQHandler(void) { bump(); }
		static void work(void *p) { count = 0; }
		int main(void) { count = 1; spawn_thread(work, "work", &idle); }`)
	isr, work := set.Of(irtest.Func(t, prog, "UART_IRQHandler")), set.Of(irtest.Func(t, prog, "work"))
	var count *ir.Object
	for _, o := range prog.Units[0].Objects {
		if o.Name == "count" {
			count = o
		}
	}
	for _, c := range []struct{ what, got, want string }{
		{"reaching bump", names(set.Reaching(irtest.Func(t, prog, "bump"))), "UART_IRQHandler"},
		{"writing count", names(set.Writing(count)), "UART_IRQHandler work main"},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %q, want %q", c.what, c.got, c.want)
		}
	}
	if h, w := set.Running(isr.Func), set.Running(work.Func); !h.Interrupts(w, entry.Volatile) || w.Interrupts(h, entry.Unseen) || h.Interrupts(h, entry.Unseen) {
		t.Error("only the handler is to interrupt, and only the task")
	}
	if len(work.Registrations) != 1 || work.Registrations[0].Context == nil {
		t.Errorf("the task's context was not found: %+v", work.Registrations)
	}
}
