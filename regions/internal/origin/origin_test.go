package origin_test

import (
	"fmt"
	"strings"
	"testing"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/origin"
)

const prelude = `
typedef unsigned char u8; typedef unsigned short u16; typedef unsigned u32;
void *memcpy(void *, const void *, __SIZE_TYPE__);
void use(long long);
void fetch(u8 *, unsigned);
`

// used returns the origin of the argument of the program's one call of use.
func used(t *testing.T, source string) origin.Origin {
	t.Helper()
	prog := irtest.Program(t, prelude+source)
	out, err := analysis.Run(t.Context(), prog, []*analysis.Analyzer{alias.Analyzer}, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	aliases, ok := out.Results[alias.Analyzer].(*alias.Info)
	if !ok {
		t.Fatal(out.Failures)
	}
	info := origin.New(prog, aliases, entry.Find(prog, aliases), nil).For(nil)
	for _, f := range prog.Funcs {
		for _, b := range f.Blocks {
			for _, v := range b.Values {
				if v.Op == ir.Call && v.Callee() != nil && v.Callee().Name == "use" {
					return info.In(f).At(v.Args[1], b)
				}
			}
		}
	}
	t.Fatal("use is not called")
	return origin.Origin{}
}

type example struct{ name, source, want string }

// check compares the range of each received value, or "" for any other.
func check(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			got := ""
			if o := used(t, e.source); o.Kind == origin.Received {
				got = fmt.Sprintf("%d..%d", o.Range.Lo, o.Range.Hi)
			}
			if got != e.want {
				t.Errorf("got %q, want %q", got, e.want)
			}
		})
	}
}

func TestSources(t *testing.T) {
	check(t, []example{
		{"data register", `struct uart { volatile u32 SR, DR; }; void f(void) { use(((struct uart *)0x4000)->DR); }`, "0..255"},
		{"field of a register", `struct uart { volatile u32 SR, DR; }; void f(void) { use(((struct uart *)0x4000)->DR & 7); }`, ""},
		{"counter register", `struct tim { volatile u32 CNT; }; void f(void) { use(((struct tim *)0x4000)->CNT); }`, ""},
		{"filled buffer", `void f(void) { u8 b[8]; fetch(b, 8); use(b[1]); }`, "0..255"},
		{"overwritten byte", `void f(void) { u8 b[8]; fetch(b, 8); b[1] = 3; use(b[1]); }`, ""},
		{"queued message", `struct m { u8 n, data[7]; }; void queue_receive(void *, unsigned); void f(void) { struct m m; queue_receive(&m, 8); use(m.n); }`, "0..255"},
		{"queued event", `struct e { u32 id, port; }; void queue_receive(void *, unsigned); void f(void) { struct e e; queue_receive(&e, 8); use(e.port); }`, ""},
		{"own descriptor", `struct d { u8 size, address; }; void port_open(const struct d *desc) { use(desc->address); }`, ""},
		{"peer's descriptor", `struct d { u8 size, address; }; void port_open(const struct d *desc, u16 len) { use(desc->address); }`, "0..255"},
		{"sent buffer", `void bus_send(u8 *, unsigned); u8 b[8]; void f(void) { bus_send(b, 8); use(b[1]); }`, ""},
		{"transfer", `volatile u32 MAR; u8 b[8]; void start(void) { MAR = (u32)b; } void f(void) { use(b[1]); }`, "0..255"},
		{"record", `void f(const u8 *p) { if (p[0] == 1) use(p[1]); }`, "0..255"},
		{"array of like elements", `void f(const u8 *p, int n) { for (int i = 0; i < n; i++) use(p[i]); }`, ""},
		{"bytes to send", `void link_send(const u8 *p) { if (p[0] == 1) use(p[1]); }`, ""},
		{"callback's length", `static void got(const u8 *p, u16 len) { use(len); } void hook(void (*)(const u8 *, u16)); void f(void) { hook(got); }`, "0..65535"},
		{"parser's length", `void parse(const u8 *p, u16 len) { use(len); }`, ""},
		{"argument", `void f(int n) { use(n); }`, ""},
		{"unknown result", `int level(void); void f(void) { use(level()); }`, ""},
		{"visible caller", `static const u8 mine[2] = {1, 2}; void parse(const u8 *p) { for (;;) use(p[1]); } void f(void) { parse(mine); }`, ""},
		{"payload", `struct pbuf { void *payload; u16 len; }; void udp_input(struct pbuf *p) { use(((u8 *)p->payload)[2]); }`, "0..255"},
		{"buffer of a context", `struct tls { u8 *in_msg; }; void step(struct tls *t) { use(t->in_msg[4]); }`, "0..255"},
		{"buffer for sending", `struct tls { u8 *out_msg; }; void step(struct tls *t) { use(t->out_msg[4]); }`, ""},
		{"parser of queued bytes", `u8 *next(void); static void parse(const u8 *packet) { for (;;) use(packet[1]); } void f(void) { parse(next()); }`, "0..255"},
		{"own state", `struct link { u8 *next; u8 mode; }; void link_input(struct link *l) { use(l->mode); }`, ""},
	})
}

func TestFlow(t *testing.T) {
	check(t, []example{
		{"assembly", `void parse(const u8 *p) { use(p[0] << 8 | p[1]); }`, "0..65535"},
		{"copy to a scalar", `void parse(const u8 *p) { u16 n; memcpy(&n, p + 2, 2); use(n); }`, "0..65535"},
		{"copy to a header", `struct h { u8 kind; u16 n; }; void parse(const u8 *p) { struct h h; memcpy(&h, p, sizeof h); use(h.n); }`, "0..65535"},
		{"bit-field", `void parse(const u8 *p) { use((p[0] >> 4) * 4); }`, "0..60"},
		{"stream", `struct s { const u8 *at; }; u8 next(struct s *s) { return *s->at++; }
			void parse(const u8 *p) { struct s s = {p}; if (next(&s) == 3) use(next(&s)); }`, "0..255"},
		{"result by pointer", `void len(const u8 *p, int *n) { *n = p[1] + 1; } void parse(const u8 *p) { int n; len(p, &n); use(n); }`, "1..256"},
		{"field", `struct l { u8 *q; u16 n; } l; void parse(const u8 *p) { l.n = p[0]; } void f(void) { use(l.n); }`, "0..255"},
		{"bytes of a union", `union u { u8 raw[4]; struct { u8 kind, n; } head; }; void parse(const u8 *p) { union u u; memcpy(u.raw, p, 4); use(u.head.n); }`, "0..255"},
		{"other variant", `struct e { u8 tag; union { struct { u8 code; } request; struct { u8 port; } done; }; };
			void post(struct e *e) { for (;;) if (e->tag == 2) use(e->done.port); }
			void parse(const u8 *p) { struct e e = {1}; memcpy(&e.request, p, 1); post(&e); }`, ""},
		{"kept pointer", `struct r { const u8 *at; }; void start(struct r *r, const u8 *p) { r->at = p; }
			void parse(struct r *r, const u8 *p) { start(r, p); } void f(struct r *r) { use(r->at[1]); }`, "0..255"},
		{"general queue", `struct r { const u8 *at; }; void start(struct r *r, const u8 *p) { r->at = p; } u8 events[8];
			void parse(struct r *r, const u8 *p) { start(r, p); } void g(struct r *r) { start(r, events); } void f(struct r *r) { use(r->at[1]); }`, ""},
		{"own framing", `u8 kept[64], end; void keep(const u8 *p, u8 len) { kept[end] = len; memcpy(kept + end + 1, p, len); }
			void parse(const u8 *p) { keep(p, 4); } void f(int at) { use(kept[at]); }`, ""},
		{"ring", `volatile u8 DR; u8 ring[16], at; void isr(void) { ring[at++ & 15] = DR; } void f(int i) { use(ring[i]); }`, "0..255"},
		{"kept across a loop", `void parse(const u8 *p, int n) { int kept = 0; for (int i = 0; i < n; i += 2) if (p[i] == 7) kept = p[i + 1]; use(kept); }`, "0..255"},
		{"count of a loop", `void parse(const u8 *p) { int k = 0; for (int i = 0; i < p[0]; i++) if (p[1 + i]) k++; use(k); }`, "0..255"},
		{"count of a fixed loop", `void parse(const u8 *p) { int k = 0; for (int i = 0; i < 8; i++) if (p[1 + i]) k++; use(k); }`, ""},
	})
}

func TestTestsTravel(t *testing.T) {
	check(t, []example{
		{"guard", `void parse(const u8 *p) { if (p[1] > 16) return; use(p[1]); }`, "0..16"},
		{"one side", `void parse(const u8 *p) { signed char c = p[0]; if (c < 10) use(c); }`, "-128..9"},
		{"mask", `void parse(const u8 *p) { if (!(p[0] & ~7)) use(p[0]); }`, "0..7"},
		{"range by wrapping", `void parse(const u8 *p) { if (p[0] - 10u < 4) use(p[0]); }`, "10..13"},
		{"after truncation", `void parse(const u8 *p) { u16 n; memcpy(&n, p, 2); if ((u8)n < 4) use(n); }`, "0..65283"},
		{"clamp", `void parse(const u8 *p) { int n = p[0]; if (n > 8) n = 8; use(n); }`, "0..8"},
		{"flag", `void parse(const u8 *p, int x) { int bad = 0; if (p[0] > 8) bad = 1; if (x) bad = 2; if (!bad) use(p[0]); }`, "0..8"},
		{"before a store", `struct l { u8 *q; u16 n; } l; void parse(const u8 *p) { if (p[0] < 9) l.n = p[0]; } void f(void) { use(l.n); }`, "0..8"},
		{"after a store", `u8 n, ok; void parse(const u8 *p) { n = p[0]; ok = n < 9; } void f(void) { if (ok) use(n); }`, "0..8"},
		{"by the count of bytes", `u8 frame[16], at, done; static void on_byte(u8 c) { if (at < 16) frame[at++] = c; if (at >= frame[1]) done = 1; }
			void (*hook)(u8) = on_byte; void f(void) { if (done) use(frame[1]); }`, "0..1"},
		{"in the caller", `void g(const u8 *q) { for (;;) use(q[0]); } void parse(const u8 *p) { if (p[2] < 9) g(p + 2); }`, "0..8"},
		{"behind a descriptor", `struct pbuf { u8 *payload; }; void g(struct pbuf *p) { for (;;) use(p->payload[1]); }
			void ip_input(struct pbuf *p) { if (p->payload[1] < 9) g(p); }`, "0..8"},
		{"in a descriptor's validator", `struct pbuf { u8 *payload; }; int sound(struct pbuf *p) { return p->payload[1] < 9; }
			void ip_input(struct pbuf *p) { if (sound(p)) use(p->payload[1]); }`, "0..8"},
		{"before a presumption", `u8 *next(void); static void parse(const u8 *packet) { for (;;) use(packet[1]); }
			void f(void) { u8 *p = next(); if (p[1] < 9) parse(p); }`, "0..8"},
		{"of another byte", `void g(const u8 *q) { for (;;) use(q[0]); } void parse(const u8 *p) { if (p[1] < 9) g(p + 2); }`, "0..255"},
		{"in a validator", `int sound(const u8 *q) { return q[1] < 9; } void parse(const u8 *p) { if (sound(p)) use(p[1]); }`, "0..8"},
		{"in a predicate", `int fits(int n) { return n < 9; } void parse(const u8 *p) { if (fits(p[1])) use(p[1]); }`, "0..8"},
		{"in unseen code", `int fits(int); void parse(const u8 *p) { if (fits(p[1])) use(p[1]); }`, ""},
		{"in a table", `const u8 known[256] = {1}; void parse(const u8 *p) { if (known[p[1]]) use(p[1]); }`, ""},
		{"in an earlier loop", `void parse(const u8 *p, int n) { for (int i = 0; i < n; i++) if (p[i] > 8) return; for (int j = 0; j < n; j++) use(p[j]); }`, "0..8"},
		{"checksum", `int crc8(const u8 *, int); void parse(const u8 *p) { if (crc8(p, p[1]) == 0) use(p[1]); }`, "0..255"},
		{"packet's length", `void parse(const u8 *p, unsigned len) { if (p[1] + 2u <= len) use(p[1]); }`, "0..255"},
		{"packet of tested length", `void parse(const u8 *p, unsigned len) { if (len <= 32 && p[1] <= len) use(p[1]); }`, "0..32"},
		{"short packet", `int uart_read(u8 *, int); void f(void) { u8 b[32]; int n = uart_read(b, 32); if (b[0] < n) use(b[0]); }`, "0..31"},
		{"unknown limit", `extern int room; void parse(const u8 *p) { if (p[1] <= room) use(p[1]); }`, "0..1"},
		{"room that is left", `extern int room; void parse(const u8 *p) { for (int left = room; p[0] <= left; left -= p[0]) use(p[0]); }`, "0..1"},
		{"earlier loop's count", `void tick(void); void parse(const u8 *p) { for (int i = 0; i < p[1]; i++) tick(); use(p[1]); }`, "0..255"},
	})
}

func TestPath(t *testing.T) {
	o := used(t, `
		u8 frame[8], kept;
		void keep(u8 n) {
			if (n < 100)
				kept = n;
		}
		void poll(void) {
			fetch(frame, 8);
			keep(frame[1]);
		}
		void f(void) { use(kept); }`)
	var steps []string
	for _, s := range o.Path() {
		steps = append(steps, s.Text)
	}
	if got, want := strings.Join(steps, "; "), "fetch fills it in; it is passed to keep; this test lets it be up to 99; it is stored"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
