package alias_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"dspcheck/alias"
	"dspcheck/internal/frontend"
	"dspcheck/internal/ir/irtest"
)

func ask(t *testing.T, source string, line int, pointers string) (alias.Answer, error) {
	t.Helper()
	q, err := alias.NewQuery(source, line, pointers)
	if err != nil {
		return alias.May, err
	}
	return analyse(t, irtest.Files(t, frontend.Config{}, map[string]string{"a.c": q.Source()})).Query(q)
}

var queryComment = regexp.MustCompile(`/\* (must|may|no): (.*) \*/`)

func TestQuery(t *testing.T) {
	for _, name := range []string{"papers.c", "queries.c"} {
		source, err := os.ReadFile(filepath.Join("testdata", name))
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range strings.Split(string(source), "\n") {
			m := queryComment.FindStringSubmatch(line)
			if m == nil {
				continue
			}
			t.Run(fmt.Sprintf("%s:%d", name, i+1), func(t *testing.T) {
				if got, err := ask(t, string(source), i+1, m[2]); err != nil || got.String() != m[1]+" alias" {
					t.Errorf("%s: got %v, %v; want %s", m[2], got, err, m[1])
				}
			})
		}
	}
}

func TestQueryErrors(t *testing.T) {
	const source = `int *g;
void f(int *p, int n) {
	{ int *inner = p; }
	if (n > 0 && n < 0)
		*p = 0;
	return;
	*p = 1;
}
struct s {
	int *member;
};
`
	for _, c := range []struct {
		line           int
		pointers, want string
	}{
		{4, "p", "not two pointers"},
		{4, "p,", "not two pointers"},
		{4, "p, g, g", "not two pointers"},
		{4, "(p, g", "not two pointers"},
		{4, "p), (g", "unexpected )"},
		{4, "p; g, g", "unexpected ;"},
		{4, "p++, g", "changes a variable"},
		{4, "p = g, g", "changes a variable"},
		{4, "p, n", "n is not a pointer"},
		{4, "p, inner", "inner is not declared"},
		{4, "p +, g", "does not compile"},
		{5, "p, g", "no path"},
		{7, "p, g", "dead"},
		{0, "p, g", "not in the body"},
		{1, "p, g", "not in the body"},
		{9, "p, g", "not in the body"},
		{10, "p, g", "not in the body"},
		{99, "p, g", "not in the body"},
	} {
		if got, err := ask(t, source, c.line, c.pointers); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("line %d, %q: got %v, %v; want an error with %q", c.line, c.pointers, got, err, c.want)
		}
	}
}
