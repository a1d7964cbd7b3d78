package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/vectors"
	"github.com/gmmcheck/gmmcheck/model/gmm"
)

func decodeVectors(t *testing.T, text string) (set vectors.Set) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(text), &set))
	return set
}

func TestExportVectorsTakesEveryRowThatTheSearchDoes(t *testing.T) {
	got := gmmcheck(t, "export", "vectors", "attach", "--machine", "gmm", "--set", "losses=1")
	require.Zero(t, got.code, got.err)
	set := decodeVectors(t, got.out)
	var taken []string
	for _, v := range set.Vectors {
		for _, step := range v.Steps {
			taken = append(taken, step.Rows...)
		}
	}

	system, err := (&scenarioFlags{Set: []string{"losses=1"}}).system("attach")
	require.NoError(t, err)
	result, err := fsm.Check(t.Context(), system, fsm.Options{})
	require.NoError(t, err)
	for _, row := range gmm.Table.Rows {
		reachable := slices.Contains(result.Taken, row.ID)
		assert.Equal(t, reachable, slices.Contains(taken, row.ID), row.ID)
		assert.Equal(t, reachable, slices.Contains(set.Covered, row.ID), row.ID)
	}
	assert.Contains(t, set.Covered, "attach-retransmit")
	assert.Less(t, len(set.Vectors), len(set.Covered)/2)
}

func TestExportVectorsGivesEachSGSNItsPart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sgsn.json")
	require.Equal(t, outcome{}, gmmcheck(t, "export", "vectors", "inter-sgsn-rau", "--machine", "SGSN", "-o", path))
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	first := map[string]string{}
	for _, v := range decodeVectors(t, string(data)).Vectors {
		first[v.Node] = v.Steps[0].Inputs[0].Name + " / " + v.Steps[0].Expect[0].Name
	}
	assert.Equal(t, map[string]string{
		"SGSN-A": "SGSN Context Request / SGSN Context Response",
		"SGSN-B": "RAU Request / SGSN Context Request",
	}, first)
}

func TestExportVectorsSaysWhatFallsShort(t *testing.T) {
	got := gmmcheck(t, "export", "vectors", "lifecycle", "--max-states", "20")
	assert.Equal(t, int(exitCutShort), got.code)
	assert.Contains(t, got.err, "may miss rows")
	assert.False(t, decodeVectors(t, got.out).Complete)

	got = gmmcheck(t, "export", "vectors", "inter-sgsn-rau", "--machine", "vlr")
	assert.Contains(t, got.err, "no vectors")

	got = gmmcheck(t, "export", "vectors", "attach", "--machine", "gmmm")
	assert.Equal(t, outcome{err: "gmmcheck: unknown machine \"gmmm\"; did you mean \"gmm\"?\n", code: int(exitUsage)}, got)
}
