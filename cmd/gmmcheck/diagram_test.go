package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestDiagramFormats(t *testing.T) {
	for name, start := range map[string]string{"gmm.dot": "digraph", "gmm.svg": "<svg", "gmm.mmd": "flowchart"} {
		got := document(t, name, "diagram", "gmm")
		assert.Regexp(t, "^"+start, got)
		assert.Contains(t, got, "GMM-ROUTING-AREA-UPDATING-INITIATED")
	}
}

func TestDiagramOfACounterexample(t *testing.T) {
	args := []string{"diagram", "sgsn-context", "--format", "mermaid", "--scenario", "rau-back-to-old-sgsn", "--property", "serving-has-context"}
	got := gmmcheck(t, args...)
	assert.Regexp(t, `==>\|"\d+\. step-2 timer expires`, got.out)
	assert.Equal(t, "gmmcheck: drawing the path at SGSN-A; --node gives that at SGSN-B\n", got.err)
	other := gmmcheck(t, append(args, "--node", "SGSN-B")...)
	assert.Contains(t, other.out, "ARRIVING")
	assert.NotEqual(t, got.out, other.out)

	short := gmmcheck(t, append(args, "--max-states", "3")...)
	assert.Equal(t, int(exitCutShort), short.code)
	assert.Empty(t, short.out)
}
