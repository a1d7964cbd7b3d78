package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// document runs a command with -o, and returns what it wrote to a file of that name.
func document(t *testing.T, name string, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	got := gmmcheck(t, append(args, "-o", path)...)
	require.Zero(t, got.code, got.err)
	assert.Empty(t, got.out)
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestTableFormats(t *testing.T) {
	assert.Contains(t, gmmcheck(t, "table", "gmm").out, "\nrau-accept: ")
	assert.Contains(t, document(t, "gmm.MD", "table", "gmm"), "| **rau-accept**")
	assert.Contains(t, document(t, "gmm.txt", "table", "gmm", "--format", "markdown"), "| **rau-accept**")

	records, err := csv.NewReader(strings.NewReader(document(t, "gmm.csv", "table", "gmm", "--procedure", "update"))).ReadAll()
	require.NoError(t, err)
	require.Greater(t, len(records), 2)
	for _, record := range records[1:] {
		assert.Equal(t, "update", record[1])
	}
}

func TestEveryListedTableIsPrintedAndDrawn(t *testing.T) {
	for _, e := range tableEntries() {
		assert.Contains(t, gmmcheck(t, "table", e.Name).out, e.Text)
		assert.Contains(t, gmmcheck(t, "diagram", e.Name).out, "digraph")
	}
}

func TestTablesAndDiagramsFollowTheFlags(t *testing.T) {
	file := filepath.Join(t.TempDir(), "umts.yaml")
	require.NoError(t, os.WriteFile(file, []byte("extends: inter-sgsn-rau\nedition: umts\n"), 0o666))
	for _, c := range []struct{ table, procedure, flag, value string }{
		{"sgsn", "routeing area update", "--set", "edition=umts"},
		{"sgsn", "routeing area update", "--scenario", file},
		{"sgsn-context", "removing the contexts", "--reading", "expiry-without-cancel=delete"},
		{"gmm", "accept for GPRS only", "--amend", "cr1253"},
	} {
		for _, command := range []string{"table", "diagram"} {
			plain := gmmcheck(t, command, c.table, "--procedure", c.procedure)
			varied := gmmcheck(t, command, c.table, "--procedure", c.procedure, c.flag, c.value)
			require.Zero(t, plain.code+varied.code, plain.err+varied.err)
			assert.NotEqual(t, plain.out, varied.out, "%s %v", command, c)
		}
	}
}

func TestTableAndDiagramRefuseBadInput(t *testing.T) {
	for line, want := range map[string]string{
		"table gmn":                                              `unknown table "gmn"; did you mean "gmm"?`,
		"table srns --set edition=gsm":                           "(gsm) has no table srns",
		"table gmm --procedure updat":                            `did you mean "update"?`,
		"table gmm --format cvs":                                 `did you mean "csv"?`,
		"table gmm --amend cr125":                                `did you mean "cr1253"?`,
		"table sgsn --reading deferred-cancel@SGSN-A=withdrawn":  "leave out @NODE",
		"diagram gmm -o gmm.png":                                 `cannot tell a format from "gmm.png"`,
		"diagram gmm --property stays-attached":                  "--property needs --scenario",
		"diagram gmm --node MS":                                  "--node needs --property",
		"diagram gmm --scenario inter-sgsn-rau --property stays": "--property: inter-sgsn-rau (gsm): unknown property",

		"diagram gmm --scenario inter-sgsn-rau --property stays-attached":           `no run to draw: the verdict on stays-attached in inter-sgsn-rau (gsm) is "holds"`,
		"diagram vlr --scenario inter-sgsn-rau --property contexts-move":            "takes no row of table vlr",
		"diagram gmm --scenario inter-sgsn-rau --property contexts-move --node HLR": `at MS, not at "HLR"`,
	} {
		got := gmmcheck(t, strings.Fields(line)...)
		assert.Equal(t, int(exitUsage), got.code, line)
		assert.Contains(t, got.err, want, line)
		assert.Empty(t, got.out, line)
	}
}
