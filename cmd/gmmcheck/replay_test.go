package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/model/conformance"
)

func traceFile(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "trace.txt")
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestReplayReportsADeviation(t *testing.T) {
	path := traceFile(t, `MS -> SGSN: Detach Request type=gprs switch-off=no subscriber=<b>
SGSN -> MS: Detach Accept subscriber=<b>
MS -> VLR: CM Service Request subscriber=<b>
MS -> SGSN: RAU Request type=periodic subscriber=<b>
`)
	page := filepath.Join(t.TempDir(), "chart.html")
	got := gmmcheck(t, "replay", path, "--role", "ms", "-o", page)
	assert.Equal(t, 1, got.code)
	for _, want := range []string{"MS      deviates", "line 4: deviation", "GMM-DEREGISTERED", "24.008 4.7.4.1.2", "4 read, 3 judged, 1 skipped"} {
		assert.Contains(t, got.out, want)
	}
	html, err := os.ReadFile(page)
	require.NoError(t, err)
	assert.Contains(t, string(html), "(!) RAU Request")
	assert.Contains(t, string(html), "<h2>&lt;b&gt;</h2>")
}

func TestACounterexampleReplays(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.txt")
	require.Equal(t, 1, gmmcheck(t, "check", "rau-back-to-old-sgsn", "--save-trace", path).code)
	got := gmmcheck(t, "replay", path, "--set", "edition=gsm", "--json")
	var result struct {
		Format int
		conformance.Result
	}
	require.NoError(t, json.Unmarshal([]byte(got.out), &result), got.err)
	assert.Zero(t, got.code)
	assert.Equal(t, 1, result.Format)
	assert.Equal(t, conformance.Conforms, result.Verdict)
	assert.Greater(t, result.Judged, 10)
}

func TestARunOfAmendedTablesReplays(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.txt")
	gmmcheck(t, "check", "rau-back-to-old-sgsn", "--amend", "ordered-updates", "--property", "ms-returns", "--save-trace", path)
	got := gmmcheck(t, "replay", path, "--set", "edition=gsm", "--amend", "ordered-updates")
	assert.Zero(t, got.code, got.out+got.err)
}

func TestReplayNeverPassesOnNothing(t *testing.T) {
	got := gmmcheck(t, "replay", traceFile(t, "SGSN -> HLR: Update Location\n"), "--role", "ms")
	assert.Equal(t, 2, got.code)
	assert.NotContains(t, got.out, "conforms")
	assert.Contains(t, got.err, "nothing was judged")
}

func TestReplayRefusesBadUsage(t *testing.T) {
	path := traceFile(t, "MS -> SGSN: RAU Requets\n")
	for want, args := range map[string][]string{
		"trace.txt:1":       {"--role", "ms"},
		`role "hlr"`:        {"--role", "hlr"},
		"must end in .html": {"-o", "chart.svg"},
		"bounds a search":   {"--set", "moves=2"},
		"deferred-cancel":   {"--reading", "deferred-cancl=stands"},
		"leave out the @":   {"--reading", "deferred-cancel@SGSN-A=stands"},
	} {
		got := gmmcheck(t, append([]string{"replay", path}, args...)...)
		assert.Equal(t, 2, got.code, want)
		assert.Contains(t, got.err, want)
	}
}
