package vectors_test

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/login"
	"github.com/gmmcheck/gmmcheck/fsm/vectors"
)

func derive(t *testing.T, machine string, o fsm.Options) *vectors.Set {
	t.Helper()
	set, err := vectors.Derive(t.Context(), login.System(2, 3), machine, o)
	require.NoError(t, err)
	return set
}

func TestVectorsTakeEveryRowThatTheSearchTakes(t *testing.T) {
	set := derive(t, "Client", fsm.Options{})
	result, err := fsm.Check(t.Context(), login.System(2, 3), fsm.Options{})
	require.NoError(t, err)
	var taken []string
	for _, v := range set.Vectors {
		for _, s := range v.Steps {
			taken = append(taken, s.Rows...)
		}
	}
	assert.ElementsMatch(t, set.Covered, slices.Compact(slices.Sorted(slices.Values(taken))))
	assert.ElementsMatch(t, result.Taken, append(set.Covered, "grant", "nod", "close", "press", "switch"))
	assert.Equal(t, []string{"never"}, set.Unreached)
	assert.Less(t, len(set.Vectors), len(set.Covered))
	assert.True(t, set.Complete)
}

func TestFormat(t *testing.T) {
	set := derive(t, "client", fsm.Options{})
	i := slices.IndexFunc(set.Vectors, func(v vectors.Vector) bool { return v.Name == "enter-politely" })
	require.GreaterOrEqual(t, i, 0)
	got, err := json.Marshal(set.Vectors[i])
	require.NoError(t, err)
	assert.JSONEq(t, `{"name": "enter-politely", "node": "Client",
		"start": {"client": "OUT", "chosen": "guest", "retries": "0", "retry": "stopped"},
		"steps": [
			{"inputs": [{"kind": "signal", "name": "press"}],
			 "expect": [{"name": "Request", "to": "Server", "fields": {"account": "guest"}}],
			 "changes": {"client": "ASKING", "retry": "running"}, "rows": ["ask"], "clauses": ["LOGIN 1"]},
			{"inputs": [{"kind": "deliver", "name": "Grant", "from": "Server"}],
			 "expect": [{"name": "Thanks", "to": "Server"}], "alternatives": [[], []],
			 "changes": {"client": "IN", "retry": "stopped"}, "rows": ["enter-politely"], "clauses": ["LOGIN 4"]}]}`, string(got))
}

func TestALimitIsNeverComplete(t *testing.T) {
	set := derive(t, "client", fsm.Options{MaxStates: 5})
	assert.False(t, set.Complete)
	assert.NotEmpty(t, set.Reason)
	assert.Contains(t, set.Unreached, "give-up")
}

func TestUnknownMachine(t *testing.T) {
	_, err := vectors.Derive(t.Context(), login.System(1, 0), "sever", fsm.Options{})
	assert.ErrorContains(t, err, `did you mean "server"`)
}
