package random_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/naive"
	"github.com/gmmcheck/gmmcheck/fsm/internal/random"
)

// A comparison on random systems proves little unless they are varied, so each
// outcome that the comparisons rely on must turn up in a fixed sample.
func TestSystemsAreNotTrivial(t *testing.T) {
	const sample, limit = 200, 1500
	seen := map[string]int{}
	for seed := range sample {
		s := random.System().Example(seed)
		m, err := s.Build()
		require.NoError(t, err, "seed %d", seed)
		p := ir.Handle(m).Program()
		r, ok := naive.Search(p, limit)
		if !ok {
			continue
		}
		checked, err := fsm.Check(t.Context(), s, fsm.Options{Workers: 1})
		require.NoError(t, err)
		features := map[string]bool{
			"searched": true, "50 states": r.States >= 50, "500 states": r.States >= 500, "overflow": r.Overflows,
			"gap": len(r.Gaps) > 0, "overlap": len(r.Overlaps) > 0, "consulted": len(r.Consulted) > 0,
		}
		for _, row := range p.Rows {
			features["not consulted"] = features["not consulted"] || row.Probe != "" && len(r.Consulted) == 0
		}
		for i, o := range r.Properties {
			features[fmt.Sprintf("kind %d, found %t", p.Properties[i].Kind, o.Found)] = true
			features["never applied"] = features["never applied"] || !o.Applied
			features["loop"] = features["loop"] || checked.Properties[i].Trace != nil && checked.Properties[i].Trace.Loop > 0
			features["long trace"] = features["long trace"] || o.Length >= 5
		}
		for name, present := range features {
			if seen[name] += 0; present {
				seen[name]++
			}
		}
	}
	t.Log(seen)
	assert.Len(t, seen, 19)
	assert.Greater(t, seen["searched"], sample/2)
	assert.Greater(t, seen["50 states"], sample/3)
	assert.Less(t, seen["overflow"], sample/4)
	for name, n := range seen {
		assert.GreaterOrEqual(t, n, 5, name)
	}
}
