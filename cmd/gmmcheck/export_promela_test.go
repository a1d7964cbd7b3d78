package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestExportPromelaWritesWhatTheFlagsAsk(t *testing.T) {
	path := filepath.Join(t.TempDir(), "model.pml")
	got := gmmcheck(t, "export", "promela", "rau-back-to-old-sgsn", "-o", path,
		"--set", "sgsns=3", "--reading", "deferred-cancel=withdrawn", "--amend", "ordered-updates")
	require.Equal(t, outcome{}, got)
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	for _, want := range []string{`Bounds: .*sgsns=3`, `Readings: .*deferred-cancel=withdrawn`, `Amendments: ordered-updates`,
		`/\* context-handed-over \[03\.60 6\.9\.1\.2\.2 `, `violated__\d+__serving_has_context`, `NEVER_TAKEN`} {
		assert.Regexp(t, want, string(text))
	}
}

func TestExportPromelaIsWholeIfTheSearchIsCutShort(t *testing.T) {
	whole := gmmcheck(t, "export", "promela", "inter-sgsn-rau", "--whole")
	assert.Contains(t, whole.out, "active proctype")
	assert.NotContains(t, whole.out, "NEVER_TAKEN")

	whole.err = "gmmcheck: the search is incomplete, so the model cannot be fitted to it; writing the whole model\n"
	assert.Equal(t, whole, gmmcheck(t, "export", "promela", "inter-sgsn-rau", "--max-states", "5"))
}

func TestExportPromelaRefusesAnUnknownScenario(t *testing.T) {
	got := gmmcheck(t, "export", "promela", "lifecycel")
	assert.Equal(t, int(exitUsage), got.code)
	assert.Contains(t, got.err, "lifecycle")
	assert.Empty(t, got.out)
}
