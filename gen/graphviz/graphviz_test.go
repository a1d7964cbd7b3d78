package graphviz_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/gen/graphviz"
	"github.com/gmmcheck/gmmcheck/gen/internal/sample"
)

func draw(t *testing.T, d *gen.Diagram) string {
	t.Helper()
	svg, err := graphviz.SVG(t.Context(), d.DOT())
	require.NoError(t, err)
	return string(svg)
}

func TestNamesStayText(t *testing.T) {
	const prefix = sample.Awkward + "\n\x1b"
	s := sample.System(prefix)
	table := s.Nodes[0].Tables[0]
	procedure, err := gen.Procedure(table, prefix+"Registration")
	require.NoError(t, err)
	for _, d := range []*gen.Diagram{gen.Overview(table), procedure, gen.Path(table, prefix+"PHONE", sample.Run(t, s))} {
		seen, elements := sample.ReadXML(t, draw(t, d))
		assert.Contains(t, seen, sample.Awkward+" The phone", "the title")
		assert.Contains(t, seen, "\n"+sample.Awkward+"\n", "a label")
		assert.NotContains(t, elements, "script")
		assert.NotContains(t, elements, "a")
	}
}

func TestBlankNamesAndEmptyTablesAreDrawn(t *testing.T) {
	for _, table := range []*fsm.Table{{}, {States: fsm.States{" ", "A.", ".B"}, Rows: []fsm.Row{{To: " "}, {From: fsm.State("A"), To: ".B"}}}} {
		assert.Contains(t, draw(t, gen.Overview(table)), "</svg>")
	}
}

func TestEveryRandomTableIsDrawn(t *testing.T) {
	states := fsm.States{"A", "B.X", "B.Y", "B.Z.P", "B.Z.Q", "C.X", "C.Y", "D"}
	origins := rapid.SliceOfN(rapid.SampledFrom(append(fsm.States{"B", "B.Z", "C"}, states...)), 0, 3)
	signals := rapid.SampledFrom([]fsm.Signal{fsm.NewSignal("one"), fsm.NewSignal("two"), fsm.NewSignal("three")})
	rows := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) fsm.Row {
		return fsm.Row{ID: "row", From: fsm.States(origins.Draw(t, "from")), On: signals.Draw(t, "on"), Do: signals.Draw(t, "do").Raise(),
			To: rapid.SampledFrom(append(fsm.States{"", ""}, states...)).Draw(t, "to")}
	}), 3, 25)
	for seed := range 40 {
		table := &fsm.Table{Name: "t", States: states, Rows: rows.Example(seed)}
		d, err := gen.Procedure(table, "General")
		require.NoError(t, err)
		assert.Contains(t, draw(t, d), "</svg>")
		assert.Contains(t, draw(t, gen.Overview(table)), "</svg>")
	}
}

func TestADrawingDoesNotDependOnEarlierOnes(t *testing.T) {
	table := sample.System("").Nodes[0].Tables[0]
	d, err := gen.Procedure(table, "Registration")
	require.NoError(t, err)
	first := draw(t, d)
	draw(t, gen.Overview(table))
	assert.Equal(t, first, draw(t, d))
}

func TestErrors(t *testing.T) {
	_, err := graphviz.SVG(t.Context(), "digraph {")
	require.ErrorContains(t, err, "graphviz: ")
	_, err = graphviz.SVG(t.Context(), "digraph {a}")
	require.NoError(t, err, "an error must not linger")

	_, err = graphviz.SVG(t.Context(), `digraph {a [label="≥ 5"]}`)
	require.NoError(t, err, "a warning is no error")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = graphviz.SVG(ctx, "digraph {a}")
	require.ErrorIs(t, err, context.Canceled)
}
