package properties_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

func TestSymmetryOfSGSNsChangesOnlyTheCounts(t *testing.T) {
	for _, c := range []struct {
		name      string
		settings  map[string]string
		symmetric bool
	}{
		{"free moves", map[string]string{"moves": "2", "move-when": "any-time"}, true},
		{"restarts and purges", map[string]string{"events": "sgsn-restart,purge", "disturbances": "1"}, true},
		{"a loss in umts", map[string]string{"edition": "umts", "losses": "1"}, true},
		{"a route", map[string]string{"route": "A,B"}, false},
		{"a refusal at SGSN-B", map[string]string{"events": "regional-refusal", "disturbances": "1"}, false},
		{"an SGSN that differs", map[string]string{"edition": "super-charger", "super-charged": "HLR,A,B"}, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			s, err := model.Lookup("inter-sgsn-rau")
			require.NoError(t, err)
			c.settings["sgsns"] = "3"
			for name, value := range c.settings {
				require.NoError(t, s.Set(name, value))
			}
			system, err := properties.System(s)
			require.NoError(t, err)
			want, err := fsm.Check(t.Context(), system, fsm.Options{NoReduce: true})
			require.NoError(t, err)
			got, err := fsm.Check(t.Context(), system, fsm.Options{})
			require.NoError(t, err)

			require.Equal(t, c.symmetric, got.Reduced)
			if c.symmetric {
				assert.Less(t, got.States, want.States*6/10)
				got.States, got.Transitions, got.Reduced = want.States, want.Transitions, false
			}
			assert.Equal(t, want, got)
		})
	}
}
