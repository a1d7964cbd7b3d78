package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var search = flag.Bool("findings", false, "compare docs/findings.md with a whole report")

const stale = "docs/%s is stale: run go generate ./..."

func read(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(docs, name))
	require.NoError(t, err, stale, name)
	return string(data)
}

func TestDiagramsAreCurrentAndFitALaptop(t *testing.T) {
	// In a window of 1366 px, type of 10 pt is then at least 11 px high.
	const widest = 1240
	current, err := diagrams(t.Context())
	require.NoError(t, err)
	assert.Empty(t, current.leftovers(docs))
	for name, content := range current {
		if read(t, name) != content {
			t.Errorf(stale, name)
		}
		if strings.HasSuffix(name, ".svg") {
			assert.Contains(t, current["diagrams.md"], "("+name+")")
			width, _ := strconv.Atoi(regexp.MustCompile(`width="(\d+)pt"`).FindStringSubmatch(content)[1])
			assert.LessOrEqual(t, width, widest, name)
		}
	}
}

func TestFindingsAreOfThisModel(t *testing.T) {
	stamp, err := modelStamp()
	require.NoError(t, err)
	assert.True(t, strings.HasPrefix(read(t, findingsFile), notice+stamp), stale, findingsFile)
}

func TestFindingsAreCurrent(t *testing.T) {
	if !*search {
		t.Skip("takes as long as a report; give -findings")
	}
	page, err := findingsPage(t.Context())
	require.NoError(t, err)
	assert.Equal(t, page, read(t, findingsFile), stale, findingsFile)
}

func TestOnlyGeneratedFilesAreRemoved(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, files{"diagrams/old.svg": notice, "diagrams/drawn.svg": "<svg/>"}.write(dir))
	require.NoError(t, files{"diagrams/new.svg": notice}.write(dir))
	assert.NoFileExists(t, filepath.Join(dir, "diagrams/old.svg"))
	assert.FileExists(t, filepath.Join(dir, "diagrams/drawn.svg"))
	assert.FileExists(t, filepath.Join(dir, "diagrams/new.svg"))
}
