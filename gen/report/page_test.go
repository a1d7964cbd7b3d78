package report_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
	"github.com/gmmcheck/gmmcheck/gen/internal/sample"
)

// startBrowser starts headless Chromium at the size of a small laptop's window.
func startBrowser(t *testing.T) context.Context {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(need.Tool(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-sync", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(time.Minute))
	ctx, stopClock := context.WithTimeout(context.WithoutCancel(t.Context()), 3*time.Minute)
	t.Cleanup(stopClock)
	ctx, stopProcess := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopProcess)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	require.NoError(t, chromedp.Do(ctx, chromedp.EmulateViewport(1366, 700)))
	return ctx
}

type tab struct {
	*testing.T
	ctx context.Context
}

// open shows a report. Whatever the page then writes to the console fails the test:
// an exception, or a script or request that its content security policy refused.
func open(ctx context.Context, t *testing.T, r *findings.Report, fragment string) tab {
	t.Helper()
	listening, stop := context.WithCancel(ctx)
	console := chromedp.Console(listening)
	p := tab{t, ctx}
	t.Cleanup(func() {
		defer stop()
		eval[bool](p, `console.log("end"), true`)
		for m, err := range console {
			if err != nil || m.Text == "end" {
				return
			}
			t.Error("console:", m)
		}
	})
	p.do(chromedp.Navigate("file://" + filepath.ToSlash(written(t, r)) + "/index.html" + fragment))
	return p
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	require.NoError(p, chromedp.Do(p.ctx, actions...))
}

func (p tab) click(selector string) { p.Helper(); p.do(chromedp.Click(chromedp.CSS(selector))) }

func eval[T any](p tab, expression string) T {
	p.Helper()
	v, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	require.NoError(p, err)
	return v
}

// texts returns the text of each visible element that the selector finds.
func (p tab) texts(selector string) []string {
	p.Helper()
	return eval[[]string](p, fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent.trim())`, selector))
}

func TestPage(t *testing.T) {
	browser := startBrowser(t)

	t.Run("the first screen", func(t *testing.T) {
		p := open(browser, t, example(t, ""), "")
		assert.Contains(t, p.texts("#scope")[0], "Checked 3 properties in 1 scenario and 1 edition (old): 2 searches, 1,200 states. Some searches were cut short")
		assert.Equal(t, []string{"One search stopped."}, p.texts("#caveats li"))
		assert.True(t, eval[bool](p, `document.querySelector("#finding-typo").getBoundingClientRect().bottom < innerHeight`))
		assert.Zero(t, eval[int](p, `performance.getEntriesByType("resource").length`))
		p.click("#scope a")
		p.do(chromedp.WaitVisible(chromedp.CSS("#checked[open]")))
	})

	t.Run("filters", func(t *testing.T) {
		p := open(browser, t, example(t, ""), "")
		for _, c := range []struct {
			clause, edition, kind string
			ranks                 []string
		}{
			{"", "", "", []string{"1", "2", "3"}},
			{"1.1", "", "", []string{"3"}},
			{"ts1 1.", "", "", []string{"1", "3"}},
			{"", "old", "", []string{"1", "2"}},
			{"", "old", "dead-row", []string{"2"}},
			{"9", "", "", []string{}},
		} {
			for name, value := range map[string]string{"clause": c.clause, "edition": c.edition, "kind": c.kind} {
				eval[bool](p, fmt.Sprintf(`{ const e = document.querySelector("[name=%s]"); e.value = %q; e.dispatchEvent(new Event("input", {bubbles: true})) }`, name, value))
			}
			assert.Equal(t, c.ranks, p.texts(".rank"), "%+v", c)
		}
		assert.Equal(t, []string{"0 of 3 shown"}, p.texts("#shown"))
	})

	t.Run("stepping", func(t *testing.T) {
		p := open(browser, t, example(t, ""), "")
		p.click("#finding-counted-twice > summary")
		assert.Equal(t, []string{"4"}, p.texts(".event.remark .n"), "the last event that takes the finding's row")
		assert.Equal(t, []string{"(!) The count is wrong"}, p.texts(".event.deviation .b"))
		p.click("[data-move=next]")
		assert.Equal(t, []string{"1. PHONE asks"}, p.texts(".stepper h3"))
		assert.Equal(t, []string{"NULL → ASKING", "T1 running"}, p.texts(".slot.changed"))
		p.do(chromedp.KeyEvent(kb.ArrowRight))
		assert.Equal(t, []string{"requests=0 → 1", "faded=no → yes"}, p.texts(".slot.changed"))
		p.do(chromedp.KeyEvent(kb.ArrowRight))
		assert.Equal(t, []string{"4. PHONE → NET: Request (kind=again)"}, p.texts(".stepper h3"), "event 3 plays no part")
		assert.Equal(t, []string{"SERVING", "requests=1 → 2", "ASKING", "T1 running", "faded=no"}, p.texts(".slot"), "but what it changed counts")
		assert.Equal(t, "4", eval[string](p, `document.querySelector(".event.current").dataset.label`))
		assert.Empty(t, p.texts(".decisive"))
		p.click("[data-move=last]")
		assert.Equal(t, []string{"requests=2"}, p.texts(".decisive"))
		assert.Equal(t, []string{"ASKING → ON.NORMAL", "T1 ended"}, p.texts(".slot.changed"))
		p.click(`.event[data-label="2"] .band`)
		assert.Equal(t, []string{"2. PHONE → NET: Request"}, p.texts(".stepper h3"))
	})

	t.Run("from a step to its row and diagram", func(t *testing.T) {
		p := open(browser, t, example(t, ""), "#finding-counted-twice")
		p.click("[data-move=last]")
		p.click(".steps .row")
		assert.Equal(t, []string{"done"}, p.texts("dialog h2"))
		assert.Equal(t, []string{"ASKING", "Accept", "stop T1", "ON.NORMAL", "TS1 1.2"}, p.texts("dialog dd"))
		assert.Contains(t, p.texts(".diagram .current text"), "Accept")
		assert.Equal(t, []string{"asks", "sends Request", "TS1 1.1"}, p.texts(".diagram .taken:not(.current) text"))
		assert.Equal(t, []string{"Accept", "is registered", "TS1 1.2"}, eval[[]string](p, `{
			const lit = document.querySelector(".current-row").getBoundingClientRect();
			[...document.querySelectorAll(".diagram .current text")].filter(e => {
				const { top, height } = e.getBoundingClientRect();
				return lit.top < top + height/2 && top + height/2 < lit.bottom;
			}).map(e => e.textContent) }`), "of the two rows on the arrow")
		assert.Empty(t, eval[[]string](p, `[...document.querySelectorAll(".diagram .node text")]
			.filter(e => e.getBoundingClientRect().right > e.parentNode.firstElementChild.getBoundingClientRect().right)
			.map(e => e.textContent)`), "text that overflows its box")
		p.click("dialog form button")
		p.click("#finding-dead > summary")
		p.click("#finding-dead .row")
		assert.Equal(t, []string{"Barred", "reset", "TS1 2"}, p.texts(".diagram .current text"))
	})

	t.Run("names stay text", func(t *testing.T) {
		p := open(browser, t, example(t, sample.Awkward+"\n"), "#finding-counted-twice")
		p.click("[data-move=last]")
		p.click(".steps .row")
		assert.Equal(t, 2, eval[int](p, `document.querySelectorAll("script").length`))
		for _, selector := range []string{".title", ".story", "dd", ".chart", ".stepper h3", ".slot", "dialog h2", ".diagram"} {
			assert.Contains(t, p.texts(selector)[0], sample.Awkward, selector)
		}
	})
}
