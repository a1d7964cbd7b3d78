package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
)

func formatsPage(t *testing.T) string {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(need.Root(t), "docs", "formats.md"))
	require.NoError(t, err)
	return string(page)
}

func TestTheManualNamesEachKeyOfTheJSON(t *testing.T) {
	const scenario = "rau-back-to-old-sgsn"
	page, key := formatsPage(t), regexp.MustCompile(`(?m)^\s*"([^"]+)": `)
	for _, args := range [][]string{
		{"check", scenario, "--max-states", "20"},
		{"check", scenario},
		{"report", scenario, "-o", t.TempDir()},
		{"diff", scenario, "--amend", "withdraw-cancel"},
	} {
		got := gmmcheck(t, append(args, "--json")...)
		keys := key.FindAllStringSubmatch(got.out, -1)
		require.NotEmpty(t, keys, got.err)
		var missing []string
		for _, m := range keys {
			if !strings.Contains(page, "`"+m[1]+"`") && !slices.Contains(missing, m[1]) {
				missing = append(missing, m[1])
			}
		}
		assert.Empty(t, missing, "docs/formats.md lacks keys of %s", args[0])
	}
}

func TestTheManualsScenarioFileAndItsError(t *testing.T) {
	page := formatsPage(t)
	_, example, _ := strings.Cut(page, "```yaml")
	example, _, _ = strings.Cut(strings.TrimSpace(example), "```")
	t.Chdir(t.TempDir())

	require.NoError(t, os.WriteFile("mine.yaml", []byte(example), 0o600))
	got := gmmcheck(t, "check", "mine.yaml", "--set", "moves=1")
	assert.Zero(t, got.code, got.err)
	assert.Contains(t, got.out, "sgsns=3 moves=1")

	require.NoError(t, os.WriteFile("mine.yaml", []byte(strings.Replace(example, "any-time", "anytime", 1)), 0o600))
	got = gmmcheck(t, "check", "mine.yaml")
	assert.Equal(t, 2, got.code)
	assert.Contains(t, page, strings.TrimSpace(got.err))
}
