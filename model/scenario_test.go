package model

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func plainMove(t *testing.T) Scenario {
	t.Helper()
	s, err := Lookup("inter-sgsn-rau")
	require.NoError(t, err)
	return s
}

func TestBuiltInScenariosHaveValidSettingsAndWitnesses(t *testing.T) {
	for _, s := range Scenarios() {
		assert.NotEmpty(t, s.witnesses, s.Name)
		for name, value := range s.fixed {
			changed := s
			require.NoError(t, changed.Set(name, value), s.Name)
			assert.Equal(t, value, changed.Get(name), s.Name)
		}
	}
}

func TestEachOptionOfEachReadingBuilds(t *testing.T) {
	for _, edition := range everyEdition {
		for _, r := range Readings() {
			for _, option := range r.Options[1:] {
				s := plainMove(t)
				require.NoError(t, s.Set("edition", edition))
				require.NoError(t, s.Read(r.Name, option.Name))
				require.NoError(t, s.Amend("ordered-updates"))
				system, err := s.System()
				require.NoError(t, err)
				_, err = system.Build()
				assert.NoError(t, err, "%s %s=%s", edition, r.Name, option.Name)
			}
		}
	}
}

func TestChangingACopyLeavesTheOriginal(t *testing.T) {
	original := plainMove(t)
	require.NoError(t, original.Set("losses", "1"))
	changed := original
	require.NoError(t, changed.Set("Losses", " 2 "))
	require.NoError(t, changed.Read("deferred-cancel@sgsn-a", "WITHDRAWN"))
	require.NoError(t, changed.Amend("cr1253"))
	require.NoError(t, changed.Amend("cr1253"))
	assert.Equal(t, []string{"--set", "losses=1"}, original.Args())
	assert.Equal(t, []string{"--set", "losses=2", "--reading", "deferred-cancel@SGSN-A=withdrawn", "--amend", "cr1253"}, changed.Args())
}

func TestARouteBringsItsMovesAndSGSNs(t *testing.T) {
	s := plainMove(t)
	require.NoError(t, s.Set("route", "a, b, c, a"))
	assert.Equal(t, []string{"A,B,C,A", "3", "3"}, []string{s.Get("route"), s.Get("moves"), s.Get("sgsns")})
	require.NoError(t, s.Set("sgsns", "2"))
	_, err := s.System()
	assert.EqualError(t, err, "inter-sgsn-rau: route A,B,C,A needs 3 SGSNs, but sgsns is 2")
}

func TestBadSettingsAreExplained(t *testing.T) {
	for _, c := range []struct{ name, value, want string }{
		{"move", "1", `did you mean "moves"`},
		{"moves", "many", `moves must be a number from 0 to 60, not "many"`},
		{"sgsns", "0", "from 1 to 3"},
		{"move-when", "anytime", `did you mean "any-time"`},
		{"events", "detach,purges", `did you mean "purge"`},
		{"route", "B,A", "must start with A"},
		{"route", "A,B,B", "twice in a row"},
		{"route", "A,B,A,B,A,B,A,B", "at most 6 moves"},
	} {
		s := plainMove(t)
		assert.ErrorContains(t, s.Set(c.name, c.value), c.want)
		assert.Empty(t, s.Args())
	}
}
