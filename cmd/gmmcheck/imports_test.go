package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
)

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/gmmcheck/gmmcheck/"
	layers := []string{"fsm", "model", "properties", "gen", "cmd"}
	layer := func(path string) int {
		top, _, _ := strings.Cut(strings.TrimPrefix(path, module), "/")
		return slices.Index(layers, top)
	}
	list := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...")
	list.Dir = need.Root(t)
	out, err := list.Output()
	require.NoError(t, err)
	seen := map[int]bool{}
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		own := layer(paths[0])
		require.GreaterOrEqual(t, own, 0, "%s is outside the layout", paths[0])
		seen[own] = true
		for _, dep := range paths[1:] {
			if strings.HasPrefix(dep, module) {
				assert.LessOrEqual(t, layer(dep), own, "%s depends on %s", paths[0], dep)
			}
			// go-graphviz costs 0.1 s at each start.
			if own < slices.Index(layers, "gen") {
				assert.NotContains(t, dep, "go-graphviz", paths[0])
			}
		}
	}
	assert.Len(t, seen, len(layers))
}
