package report_test

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen/internal/sample"
	"github.com/gmmcheck/gmmcheck/gen/report"
)

// example fills every part of a report, with the prefix before each name and sentence.
func example(t *testing.T, prefix string) *findings.Report {
	t.Helper()
	n := func(s string) string { return prefix + s }
	list := func(s string) []string { return []string{n(s)} }
	s := sample.System(prefix)
	run := sample.Run(t, s)
	run.End[1].Vars[0].Decisive = true
	s.Properties = []fsm.Property{{Name: n("once"), Kind: fsm.Sometimes, Takes: list("answer"), Failure: n("The count is wrong")}}
	conditions := findings.Conditions{Bounds: list("fades=1"), Timing: list("T1 is slow."), Readings: list("count=each")}
	return &findings.Report{Format: findings.Format, Caveats: list("One search stopped."),
		Findings: []findings.Finding{{
			ID: "counted-twice", Kind: findings.Ambiguity, Severity: "high", Title: n("A request is counted twice"),
			Text: n("The answer is lost."), Harm: n("The user pays twice."), Clauses: list("TS1 1.10"), Rows: list("answer"),
			Edition: n("old"), Editions: []string{n("old"), n("new")}, Scenario: n("fade"), Property: n("once"),
			Trigger: findings.Race, Recovery: findings.Stays, Aftermath: n("It stays."), Conditions: conditions, Assumptions: list("It retries."),
			Deciding: []findings.Decision{{Reading: n("count"), Question: n("Does a repeat count?"), Mixed: n("A takes each and B takes first"),
				Options: []findings.Option{{Name: n("each"), Text: n("It does.")}, {Name: n("first"), Text: n("It does not."), Safe: true, Breaks: list("ends")}}}},
			Fixes: []findings.Fix{{Amendment: n("numbers"), Text: n("Requests are numbered."), Remains: list("restart")}},
			Also:  []findings.Effect{{Property: n("billed"), Text: n("The bill is wrong."), Reproduce: n("check fade billed")}}, Reproduce: n("check fade"),
			System: s, Trace: run, Aside: []int{3},
		}, {
			ID: "dead", Kind: findings.DeadRow, Severity: "low", Title: n("Nothing is barred"), Clauses: list("TS1 2"), Rows: list("reset"),
			Editions: list("old"), System: s,
		}, {
			ID: "typo", Kind: findings.Editorial, Severity: "low", Title: n("A wrong step"), Clauses: list("TS1 1.1.3"), Editions: list("new"),
		}},
		Harmless: []findings.Finding{{ID: "late", Kind: findings.Gap, Title: n("A late Accept"), Scenario: n("fade"), Edition: n("old"), Reproduce: n("check fade")}},
		Checked: []findings.Checked{{Scenario: n("fade"), Edition: n("old"), Conditions: conditions, Searches: 2, States: 1200, Reason: n("the state limit"),
			Swept: list("count"), Partial: true, Holds: list("ends"), Violated: list("once"), Unknown: list("fair"), Reproduce: n("check fade")}},
	}
}

func written(t *testing.T, r *findings.Report) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "report")
	require.NoError(t, report.Write(t.Context(), dir, r))
	return dir
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	require.NoError(t, err)
	return string(data)
}

func TestMarkdownAndSummary(t *testing.T) {
	r := example(t, "")
	sample.Golden(t, "findings.md", read(t, written(t, r), "findings.md"))
	sample.Golden(t, "digest.md", report.Digest(r))
	sample.Golden(t, "summary.txt", report.Summary(r, 2, false))
	assert.Contains(t, report.Summary(r, 9, true), "\x1b[1m 3. A wrong step [typo]\x1b[0m\n")
}

func TestDiffText(t *testing.T) {
	fs := example(t, "").Findings
	before := findings.RowText{On: "Request", Do: "increment requests", Text: "accepts", Spec: "TS1 1.10"}
	after := before
	after.If = "received kind is first"
	sample.Golden(t, "diff.txt", report.DiffText(&findings.Diff{Amendments: []string{"numbers"}, Caveats: []string{"One search stopped."},
		Rows: []findings.RowChange{{Table: "network", ID: "answer", Before: &before, After: &after},
			{Table: "network", ID: "new", After: &after}, {Table: "network", ID: "old", Before: &before}},
		Fixed: fs[:1], Undecided: fs[1:2], Left: fs[2:]}, false))
}

func TestANewFindingWithNoCommandComesWithItsRun(t *testing.T) {
	f := example(t, "").Findings[0]
	first := "  1. " + f.Trace.Events()[0].Headline()
	require.NotEmpty(t, f.Reproduce)
	assert.NotContains(t, report.DiffText(&findings.Diff{Introduced: []findings.Finding{f}}, false), first)
	f.Reproduce = ""
	fs := []findings.Finding{f}
	assert.Contains(t, report.DiffText(&findings.Diff{Introduced: fs}, false), first)
	assert.Contains(t, report.DiffText(&findings.Diff{Uncovered: fs}, false), first)
	assert.NotContains(t, report.DiffText(&findings.Diff{Fixed: fs, Left: fs}, false), first)
}

func TestTheSameReportGivesTheSameBytes(t *testing.T) {
	first, second := written(t, example(t, "")), written(t, example(t, ""))
	for _, name := range []string{"index.html", "findings.md", "findings.json"} {
		assert.Equal(t, read(t, first, name), read(t, second, name), name)
	}
}

func TestWhatWasFoundBeforeCtrlCIsStillWritten(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	require.NoError(t, report.Write(ctx, dir, example(t, "")))
	assert.Contains(t, read(t, dir, "index.html"), "cut short")
}

func TestAStepLeadsToTheRowAsItsNodeReadsIt(t *testing.T) {
	r := example(t, "")
	f := &r.Findings[0]
	generous := f.System.Nodes[1].Tables[0].Rows[0]
	generous.Spec = fsm.Assume("Only NET reads it so.")
	f.System.Readings = []fsm.Reading{{Name: "count", Options: []fsm.Amendment{{Name: "each"}, {Name: "first", Changes: []fsm.Change{fsm.Replace(generous)}}}}}
	assert.NotContains(t, read(t, written(t, r), "index.html"), "Only NET reads it so.")
	f.System.Choices = map[string]string{"count@NET": "first"}
	assert.Contains(t, read(t, written(t, r), "index.html"), "Only NET reads it so.")
}

func TestAnEmptyReport(t *testing.T) {
	dir := written(t, &findings.Report{Complete: true})
	assert.Contains(t, read(t, dir, "index.html"), "No findings.")
	assert.Contains(t, read(t, dir, "findings.md"), "No findings.")
}

func TestNamesStayText(t *testing.T) {
	const prefix = sample.Awkward + "\n\x1b"
	r := example(t, prefix)
	dir := written(t, r)

	var decoded findings.Report
	require.NoError(t, json.Unmarshal([]byte(read(t, dir, "findings.json")), &decoded))
	assert.Equal(t, r.Findings[0].Title, decoded.Findings[0].Title)
	assert.Equal(t, r.Findings[0].Trace.Start, decoded.Findings[0].Trace.Start)

	_, want := sample.ReadMarkdown(t, report.Markdown(example(t, "")))
	seen, elements := sample.ReadMarkdown(t, read(t, dir, "findings.md"))
	assert.Equal(t, want, elements)
	assert.Contains(t, seen, sample.Awkward+"  A request is counted twice")

	_, want = sample.ReadMarkdown(t, report.Digest(example(t, "")))
	_, elements = sample.ReadMarkdown(t, report.Digest(r))
	assert.Equal(t, want, elements)

	assert.NotContains(t, report.Summary(r, 3, false), "\x1b")
	private := []findings.Finding{r.Findings[0]}
	private[0].Reproduce = ""
	assert.NotContains(t, report.DiffText(&findings.Diff{Amendments: []string{prefix}, Fixed: r.Findings, Introduced: private, Left: r.Findings}, false), "\x1b")
}
