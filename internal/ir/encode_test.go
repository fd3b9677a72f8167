package ir_test

import (
	"bytes"
	"reflect"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
)

// everything uses every field that the front end sets.
const everything = `
struct node { struct node *next; union { int n; float x; } u; char name[4]; };
const struct node ring[2] = {{&ring[1], {1}, "a"}, {&ring[0], {2}, "b"}};
long double inexact[2] = {0, 1.5L};
__attribute__((weak)) int total;
int g(const char *, int);
static int inner(volatile int *p) { return *p; }
static int outer(int *p) { return inner(p); }
int skipped(void) { void nothing; return 0; }
/* dspcheck: reads p[0..nothing] */
void wrong(int *p) {}
/* dspcheck: reads s->name[0..total]; writes p[1..n]; requires n > 0; ensures result == 0;
   separate p, s; context { input, output: p -> main:x } */
__attribute__((interrupt)) int f(int *restrict p, struct node *s, int n) {
	int local[4];
	for (int i = 0; i < n; i++)
#pragma GCC ivdep
		for (int j = 0; j < i; j++)
			local[j] = s->name[i] + outer(p) + s->u.n * -0.5;
	return g("text",
		local[0]);
}`

// alike reports the first difference between two graphs of values. An empty
// slice is like nil, and what linking sets is left out.
func alike(t *testing.T, path string, a, b reflect.Value, seen map[[2]uintptr]bool) {
	switch a.Kind() {
	case reflect.Pointer:
		if pair := [2]uintptr{a.Pointer(), b.Pointer()}; a.IsNil() != b.IsNil() {
			t.Fatalf("%s is nil on one side", path)
		} else if !a.IsNil() && !seen[pair] {
			seen[pair] = true
			alike(t, a.Type().String(), a.Elem(), b.Elem(), seen)
		}
	case reflect.Struct:
		for i := range a.NumField() {
			if name := a.Type().Field(i).Name; name != "Def" {
				alike(t, path+"."+name, a.Field(i), b.Field(i), seen)
			}
		}
	case reflect.Slice:
		if a.Len() != b.Len() {
			t.Fatalf("%s has the lengths %d and %d", path, a.Len(), b.Len())
		}
		for i := range a.Len() {
			alike(t, path, a.Index(i), b.Index(i), seen)
		}
	default:
		if !a.Equal(b) {
			t.Fatalf("%s is %v and %v", path, a, b)
		}
	}
}

func encoded(t *testing.T) (*ir.Unit, []byte) {
	u := irtest.Files(t, frontend.Config{}, map[string]string{"a.c": everything}).Units[0]
	return u, ir.Encode(u)
}

func TestRoundTrip(t *testing.T) {
	u, data := encoded(t)
	v, err := ir.Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	alike(t, "", reflect.ValueOf(u), reflect.ValueOf(v), map[[2]uintptr]bool{})
	if !bytes.Equal(ir.Encode(v), data) {
		t.Error("the decoded unit encodes differently")
	}
}

func TestDecodeRefusesWrongLength(t *testing.T) {
	_, data := encoded(t)
	for n := range data {
		if _, err := ir.Decode(data[:n:n]); err == nil {
			t.Fatalf("the first %d of %d bytes decode", n, len(data))
		}
	}
	if _, err := ir.Decode(append(data, 0)); err == nil {
		t.Error("a further byte goes unnoticed")
	}
}

func TestHashFollowsMeaning(t *testing.T) {
	const use = "\n#include \"f.h\"\nint (*keep)(T *) = f;"
	prog := irtest.Files(t, frontend.Config{}, map[string]string{
		"f.h": "extern int t[];\n/* dspcheck: reads p[0..M] */\nstatic int f(T *p) { return p[N] + t[0]; }",
		"a.c": "#define N 1\n#define M 4\ntypedef int T;" + use,
		"b.c": "#define N 1\n#define M 4\ntypedef int T; int t[3];" + use,
		"c.c": "#define N 2\n#define M 4\ntypedef int T;" + use,
		"d.c": "#define N 1\n#define M 5\ntypedef int T;" + use,
		"e.c": "#define N 1\n#define M 4\ntypedef short T;" + use,
	})
	for i, u := range prog.Units {
		if same := u.Funcs[0].Hash() == prog.Units[0].Funcs[0].Hash(); same != (i < 2) {
			t.Errorf("%s has the same hash: %t", u.File, same)
		}
	}
}
