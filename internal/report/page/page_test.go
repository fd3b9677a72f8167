package page

import (
	"bytes"
	"context"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/report"
	"dspcheck/internal/testenv"
	"dspcheck/internal/testenv/toy"
)

var screenshot = flag.String("screenshot", "", "write a picture of the page to this PNG file")

const markup = `</pre><img src=x onerror="document.title='run'"><script>document.title='run'</script>`

func sample() (*report.Report, *report.Files) {
	text := "void store(const char *frame)\n{\n\tint n = frame[0];\n\tmemcpy(rx, frame + 1, n); // " + markup + "\n}\n"
	files := &report.Files{Dir: "/fw", Root: "/fw", Read: func(string) (string, error) { return text, nil }}
	at := func(file string, line, col, end int32) ir.Pos {
		return ir.Pos{File: "/fw/" + file, Line: line, Col: col, EndLine: line, EndCol: end}
	}
	fresh := report.Finding{Rule: "limit", Diagnostic: analysis.Diagnostic{
		Pos: at("drivers/uart.c", 4, 2, 26), Level: analysis.Warning, Func: "store", Message: "memcpy writes 1 byte past the end of rx",
		Details: []string{markup}, Flow: []analysis.Related{{Pos: at("drivers/uart.c", 3, 10, 18), Message: "n comes in here"}},
		Overrun: &analysis.Overrun{Buffer: "rx", Unit: "byte", Length: 64, Last: 64, Write: true},
	}}
	known := report.Finding{Rule: "forbidden", Diagnostic: analysis.Diagnostic{Pos: at("app/<b>.c", 3, 2, 5), Level: analysis.Error, Message: markup}}
	return &report.Report{
		Findings: []report.Finding{fresh}, Files: 2, Functions: 7, Skipped: 1,
		Baseline: &report.Comparison{Known: []report.Finding{known}, Fixed: []report.Record{{Rule: "limit", File: "old.c", Line: 9, Message: markup}}},
		Gaps:     []ir.Gap{{Pos: at("drivers/uart.c", 20, 1, 2), Func: "isr", Cause: "hal.h not found"}},
		ByFile: []report.FileCoverage{
			{File: "/fw/app/<b>.c", Functions: 2, Coverage: analysis.Coverage{Proved: 9, Violated: 1}},
			{File: "/fw/drivers/uart.c", Functions: 5, Skipped: 1, Coverage: analysis.Coverage{Proved: 4, Bounded: 2, Unknown: 3}},
		},
	}, files
}

func open(t *testing.T, html string) context.Context {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]), chromedp.ExecPath(testenv.Tool(t, "chromium")),
		chromedp.WindowSize(1200, 900), chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	file := filepath.Join(testenv.Tree(t, map[string]string{"report.html": html}), "report.html")
	if err := chromedp.Do(ctx, chromedp.Navigate("file://"+filepath.ToSlash(file))); err != nil {
		t.Fatal(err)
	}
	return ctx
}

func TestInABrowser(t *testing.T) {
	r, files := sample()
	var html bytes.Buffer
	if err := Write(&html, r, files, toy.All()); err != nil {
		t.Fatal(err)
	}
	ctx := open(t, html.String())
	if *screenshot != "" {
		png, err := chromedp.Run(ctx, chromedp.FullScreenshot(100))
		if err != nil {
			t.Fatal(err)
		}
		testenv.Write(t, *screenshot, string(png))
	}
	const visible = `[...document.querySelectorAll("article")].filter(a => a.offsetHeight).map(a => a.dataset.rule).join()`
	text := func(selector string) string { return `document.querySelector("` + selector + `").textContent` }
	for _, c := range []struct{ click, query, want string }{
		{query: `[document.title, document.images.length, performance.getEntriesByType("resource").length].join()`, want: "dspcheck: fw,0,0"},
		{query: text("article li"), want: markup},
		{query: text("article li:last-child [data-line='4']"), want: "memcpy(rx, frame + 1, n); // " + markup},
		{query: text("#baseline"), want: "Against the baseline: 1 new, 1 known, 1 fixed"},
		{query: text(".overhang small"), want: "1 past the end"},
		{query: visible, want: "limit,forbidden"},
		{click: `#folders button[value=app]`, query: visible, want: "forbidden"},
		{click: `button[value=new]`, query: text("#shown"), want: "0 of 2 shown"},
		{click: `#folders button[value=app]`, query: visible, want: "limit"},
		{click: `#files th:nth-child(8) button`, query: text("#files tbody .place"), want: "drivers/uart.c"},
	} {
		if c.click != "" {
			if err := chromedp.Do(ctx, chromedp.Click(chromedp.CSS(c.click))); err != nil {
				t.Fatal(err)
			}
		}
		got, err := chromedp.Run(ctx, chromedp.Evaluate[string](c.query))
		if err != nil {
			t.Fatal(err)
		}
		if strings.TrimSpace(got) != c.want {
			t.Errorf("%s is %q, want %q", c.query, got, c.want)
		}
	}
}
