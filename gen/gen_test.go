package gen_test

import (
	"cmp"
	"encoding/csv"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/gen/internal/sample"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

func phoneTable(s fsm.System) *fsm.Table { return s.Nodes[0].Tables[0] }

func procedure(t *testing.T, table *fsm.Table, name string) *gen.Diagram {
	t.Helper()
	d, err := gen.Procedure(table, name)
	require.NoError(t, err)
	return d
}

func TestGolden(t *testing.T) {
	s := sample.System("")
	table, run := phoneTable(s), sample.Run(t, s)
	for name, got := range map[string]string{
		"overview.mmd":     gen.Overview(table).Mermaid(),
		"registration.mmd": procedure(t, table, "Registration").Mermaid(),
		"registration.dot": procedure(t, table, "Registration").DOT(),
		"general.mmd":      procedure(t, table, "General").Mermaid(),
		"path.mmd":         gen.Path(table, "PHONE", run).Mermaid(),
		"table.txt":        gen.TableText(table, 60),
		"table.md":         gen.TableMarkdown(table),
		"table.csv":        gen.TableCSV(table),
		"chart.mmd":        gen.ChartOf(run).Mermaid(),
		"chart.svg":        gen.ChartOf(run).SVG(),
	} {
		t.Run(name, func(t *testing.T) { sample.Golden(t, name, got) })
	}
}

func TestEachRowIsInOneProcedureDiagram(t *testing.T) {
	table := phoneTable(sample.System(""))
	for _, r := range table.Rows {
		var in []string
		for _, name := range gen.Procedures(table) {
			if strings.Contains(procedure(t, table, name).DOT(), text.Class(r.ID)) {
				in = append(in, name)
			}
		}
		assert.Equal(t, []string{cmp.Or(r.Procedure, "General")}, in, r.ID)
	}
}

func TestTheOrderOfRowsDoesNotMoveBoxesOrArrows(t *testing.T) {
	table := phoneTable(sample.System(""))
	shape := func() []string {
		return regexp.MustCompile(`n\d+(->n\d+)?\[|<tr><td><b>.*?</b>`).FindAllString(procedure(t, table, "Registration").DOT(), -1)
	}
	before := shape()
	slices.Reverse(table.Rows)
	assert.Equal(t, before, shape())
	assert.Greater(t, len(before), 10)
}

func TestAMistypedProcedure(t *testing.T) {
	_, err := gen.Procedure(phoneTable(sample.System("")), "Regstration")
	assert.EqualError(t, err, `table phone: unknown procedure "Regstration"; did you mean "Registration"?`)
}

func TestClustersNest(t *testing.T) {
	table := &fsm.Table{Name: "t", States: fsm.States{"A.B.C", "A.B.D", "A.E", "F"},
		Rows: []fsm.Row{{ID: "in", From: fsm.State("A.B"), To: "A.B.C"}, {ID: "out", From: fsm.State("A.E"), To: "F"}}}
	assert.Equal(t, `flowchart TB
  subgraph s0_1["A"]
    subgraph s0_2["B"]
      s0("<b>any substate</b>")
      s1("<b>C</b>")
    end
    s2("<b>E</b>")
  end
  s3("<b>F</b>")
  s0 -->|"in, assumed"| s1
  s2 -->|"out, assumed"| s3
`, procedure(t, table, "General").Mermaid())
}

func TestASharedStepJoinsTheRowsThatRaiseIt(t *testing.T) {
	gently := fsm.Bool.Field("gently")
	fail, stop, crash := fsm.NewSignal("fail", gently), fsm.NewMessage("Stop"), fsm.NewMessage("Crash")
	table := &fsm.Table{Name: "t", States: fsm.States{"A", "B", "OFF", "BROKEN"}, Rows: append([]fsm.Row{
		{ID: "stop", From: fsm.State("A"), On: stop, Do: fail.Raise(gently.With(true))},
		{ID: "crash", From: fsm.State("B"), On: crash, Do: fail.Raise()},
	}, fsm.Procedure("failure",
		fsm.Row{ID: "off", On: fail, If: gently, To: "OFF"},
		fsm.Row{ID: "broken", On: fail, If: fsm.Not(gently), To: "BROKEN"})...)}
	assert.Equal(t, `flowchart TB
  s0["<b>fail</b><br>see “failure”"]
  s1("<b>A</b>")
  s2("<b>B</b>")
  s1 -->|"Stop / stop, assumed"| s0
  s2 -->|"Crash / crash, assumed"| s0
`, procedure(t, table, "General").Mermaid())
	assert.Equal(t, []string{`s0 -->|"Stop"| s2`, `s1 -->|"Crash"| s3`},
		regexp.MustCompile(`s\d -->.*`).FindAllString(gen.Overview(table).Mermaid(), -1), "A cannot break, and B cannot go off")
}

func TestTheOverviewFollowsSignalsInTheStateThatTheyFind(t *testing.T) {
	end, ask, answer := fsm.NewSignal("end"), fsm.NewMessage("Ask"), fsm.NewMessage("Answer")
	table := &fsm.Table{Name: "t", States: fsm.States{"A", "B", "C", "D"}, Rows: []fsm.Row{
		{ID: "asked", From: fsm.State("A"), On: ask, Do: end.Raise()},
		{ID: "a-ends", From: fsm.State("A"), On: end, Do: answer.Send(fsm.Sender), To: "B"},
		{ID: "c-ends", From: fsm.State("C"), On: end, To: "D"},
	}}
	assert.Equal(t, []string{`s0 -->|"Ask<br>sends Answer"| s1`, `s2 -->|"end"| s3`},
		regexp.MustCompile(`s\d -->.*`).FindAllString(gen.Overview(table).Mermaid(), -1), "only another table can end C")
	other := &fsm.Table{Name: "other", Rows: []fsm.Row{{ID: "ends", Do: end.Raise()}}}
	assert.Contains(t, gen.Overview(table, table, other).Mermaid(), `s0 -->|"Ask, end<br>sends Answer"| s1`)
}

func TestALabelTellsCertainMessagesFromConditionalOnes(t *testing.T) {
	sure, maybe := fsm.NewMessage("Sure"), fsm.NewMessage("Maybe")
	do := fsm.Do(fsm.When(fsm.Bool.Var("t", "v"), maybe.Send(fsm.Sender)), sure.Send(fsm.Sender)).Named("answer")
	table := &fsm.Table{Name: "t", States: fsm.States{"A", "B"}, Rows: []fsm.Row{{ID: "go", From: fsm.State("A"), Do: do, To: "B"}}}
	assert.Contains(t, procedure(t, table, "General").Mermaid(), "sends Sure#59; may send Maybe")
	assert.Contains(t, gen.Overview(table).Mermaid(), `|"go<br>sends Sure"|`)
}

func TestAChartShowsLoopsLossesGapsAndLateMessages(t *testing.T) {
	late, other := trace.Message{Name: "Late", From: "A", To: "B"}, trace.Message{Name: "Other", From: "B", To: "A"}
	chart := gen.ChartOf(&trace.Trace{Loop: 3, Steps: []trace.Step{
		{Number: 1, Kind: trace.Spontaneous, Node: "A", Table: "a", Text: "starts", Sent: []trace.Message{late}},
		{Number: 2, Kind: trace.Receive, Node: "A", Table: "a", Received: &other},
		{Number: 3, Kind: trace.Receive, Node: "B", Table: "b", Received: &late, Gap: true},
		{Number: 4, Kind: trace.Loss, Node: "A", Received: &other},
	}})
	assert.Equal(t, `sequenceDiagram
  participant n0 as A
  participant n1 as B
  Note over n0: 1. starts
  n1->>n0: 2. Other
  Note over n0,n1: From here the run repeats for ever
  n0->>n1: 3. (#33;) Late<br>sent at 1
  n1--xn0: 4. Other (lost)
  Note over n0,n1: Back to 3
`, chart.Mermaid())
}

func TestAnEmptyChartIsWellFormed(t *testing.T) {
	_, elements := sample.ReadXML(t, gen.Chart{}.SVG())
	assert.Equal(t, 1, elements["svg"])
}

func TestNamesStayText(t *testing.T) {
	// A line break or a control character is shown as a space.
	const prefix, shown = sample.Awkward + "\n\x1b", sample.Awkward
	plain, awkward := sample.System(""), sample.System(prefix)
	table, run := phoneTable(awkward), sample.Run(t, awkward)

	t.Run("SVG", func(t *testing.T) {
		chart := gen.ChartOf(run)
		chart.Title, chart.Events[0].Label = prefix, prefix
		seen, elements := sample.ReadXML(t, chart.SVG())
		assert.Contains(t, seen, shown)
		assert.NotContains(t, elements, "script")
	})
	t.Run("Markdown", func(t *testing.T) {
		_, want := sample.ReadMarkdown(t, gen.TableMarkdown(phoneTable(plain)))
		seen, elements := sample.ReadMarkdown(t, gen.TableMarkdown(table))
		assert.Equal(t, want, elements)
		assert.Contains(t, seen, shown+"  asks again")
	})
	t.Run("CSV", func(t *testing.T) {
		records, err := csv.NewReader(strings.NewReader(gen.TableCSV(table))).ReadAll()
		require.NoError(t, err)
		require.Len(t, records, 1+len(table.Rows))
		assert.Equal(t, "'"+shown+"  ask", records[1][0])
		for _, cell := range slices.Concat(records...) {
			assert.NotRegexp(t, `^\s*[-=+@]`, cell)
		}
	})
	t.Run("text", func(t *testing.T) {
		assert.Contains(t, gen.TableText(table, 200), shown+" ask: ")
		assert.NotContains(t, gen.TableText(table, 200), "\x1b")
	})
	t.Run("Mermaid", func(t *testing.T) {
		entity := regexp.MustCompile(`#(\d+);`)
		syntax := func(chart string) string {
			return regexp.MustCompile("[^\n\"'|<>\\[\\]#;:`&*\\\\]").ReplaceAllString(strings.ReplaceAll(entity.ReplaceAllString(chart, ""), "<br>", ""), "")
		}
		for want, got := range map[string]string{
			procedure(t, phoneTable(plain), "Registration").Mermaid(): procedure(t, table, prefix+"Registration").Mermaid(),
			gen.Overview(phoneTable(plain)).Mermaid():                 gen.Overview(table).Mermaid(),
			gen.ChartOf(sample.Run(t, plain)).Mermaid():               gen.ChartOf(run).Mermaid(),
		} {
			assert.Equal(t, syntax(want), syntax(got))
			assert.Contains(t, entity.ReplaceAllStringFunc(got, func(e string) string {
				n, _ := strconv.Atoi(e[1 : len(e)-1])
				return string(rune(n))
			}), shown)
		}
	})
}
