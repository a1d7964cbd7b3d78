package findings_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/fsm/internal/random"
)

var three = []findings.Subject{lease("plain"), lease("lossy", lossy), lease("open", reading(graceReading))}

// shard makes one shard and passes it through JSON, with some text replaced.
func shard(t *testing.T, subjects []findings.Subject, o findings.Options, index, count int, replace ...string) (s findings.Shard) {
	t.Helper()
	made, err := findings.SurveyShard(t.Context(), subjects, o, index, count)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal([]byte(strings.NewReplacer(replace...).Replace(encode(t, made))), &s))
	return s
}

func TestShardsAndWorkersChangeNoByte(t *testing.T) {
	o := findings.Options{Whole: true, Search: fsm.Options{Workers: 1}}
	want := encode(t, survey(t, o, three...))
	o.Search.Workers = 8
	assert.Equal(t, want, encode(t, survey(t, o, three...)))
	for _, count := range []int{1, 2, 5} {
		var shards []findings.Shard
		for i := count; i > 0; i-- {
			shards = append(shards, shard(t, three, o, i, count))
		}
		merged, err := findings.Merge(t.Context(), three, o, shards)
		require.NoError(t, err)
		assert.Equal(t, want, encode(t, merged), "%d shards", count)
	}
}

func TestMergeRefusesWhatDoesNotBelong(t *testing.T) {
	var o findings.Options
	first := shard(t, three, o, 1, 2)
	for want, shards := range map[string][]findings.Shard{
		"no shards":                {},
		"shard 2/2 is missing":     {first},
		"shard 1/2 is given twice": {first, first},
		"does not belong":          {first, shard(t, three, o, 2, 3)},
		"other scenarios":          {first, shard(t, three[:2], o, 2, 2)},
		"shard 2/2 is damaged":     {first, shard(t, three, o, 2, 2, `"verdicts":[`, `"verdicts":[{},`)},
		"not one of this system":   {first, shard(t, three, o, 2, 2, "Request", "Bequest")},
	} {
		_, err := findings.Merge(t.Context(), three, o, shards)
		assert.ErrorContains(t, err, want)
	}
}

// Whatever the system, each finding's own System must show it to a fresh search.
func TestFindingsOfRandomSystemsAreReal(t *testing.T) {
	o := findings.Options{Whole: true, Search: fsm.Options{MaxStates: 2000, Workers: 1}}
	kinds := map[findings.Kind]int{}
	for seed := range 40 {
		system := random.System().Example(seed)
		system.Choices = nil
		if _, err := system.Build(); err != nil {
			continue
		}
		for _, f := range survey(t, o, findings.Subject{System: system}).Findings {
			r, err := fsm.Check(t.Context(), f.System, o.Search)
			require.NoError(t, err)
			kinds[f.Kind]++
			switch f.Kind {
			case findings.Defect, findings.Ambiguity:
				for _, p := range r.Properties {
					if p.Property.Name == f.Property {
						assert.Equal(t, p.Trace, f.Trace, "seed %d: %s", seed, f.ID)
					}
				}
			case findings.DeadRow:
				assert.NotContains(t, r.Taken, f.Rows[0], "seed %d", seed)
			case findings.Gap:
				assert.NotEmpty(t, r.Gaps, "seed %d", seed)
			default:
				assert.NotEmpty(t, r.Overlaps, "seed %d", seed)
			}
		}
	}
	assert.GreaterOrEqual(t, len(kinds), 4, "%v", kinds)
}
