package properties_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

var pin = flag.Bool("pin", false, "write the verdicts that the search gives into testdata/verdicts.txt")

// surveyed is the search of one built-in scenario in one edition, under the default readings.
type surveyed struct {
	name   string
	system fsm.System
	result *fsm.Result
}

var survey = sync.OnceValues(func() ([]surveyed, error) {
	var all []surveyed
	for _, s := range properties.Survey() {
		system, err := properties.System(s)
		if err != nil {
			return nil, err
		}
		result, err := fsm.Check(context.Background(), system, fsm.Options{})
		if err != nil {
			return nil, err
		}
		all = append(all, surveyed{s.Name + " (" + s.Get("edition") + ")", system, result})
	}
	return all, nil
})

// A violated property is a fault of the texts, not a failing test. A verdict that changes, either way, is one.
func TestVerdictsArePinned(t *testing.T) {
	all, err := survey()
	require.NoError(t, err)
	var got strings.Builder
	for _, s := range all {
		assert.True(t, s.result.Complete, "%s: %s", s.name, s.result.Reason)
		names := map[fsm.Verdict][]string{}
		for _, o := range s.result.Properties {
			if o.Property.Kind == fsm.Sometimes {
				assert.Equal(t, fsm.Holds, o.Verdict, "%s never reaches its witness %s", s.name, o.Property.Name)
			} else {
				names[o.Verdict] = append(names[o.Verdict], o.Property.Name)
			}
		}
		assert.Empty(t, names[fsm.Undecided], "%s passes emptily", s.name)
		fmt.Fprintf(&got, "%s: %d states\n", s.name, s.result.States)
		for _, v := range []fsm.Verdict{fsm.Violated, fsm.Holds} {
			if len(names[v]) > 0 {
				fmt.Fprintf(&got, "  %s: %s\n", v, strings.Join(names[v], " "))
			}
		}
	}
	const path = "testdata/verdicts.txt"
	if *pin {
		require.NoError(t, os.WriteFile(path, []byte(got.String()), 0o644))
	}
	want, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, string(want), got.String(), "read each new counterexample, then run: go test ./properties -run Pinned -pin")
}

var agreement = []string{"serving-has-context", "hlr-points-at-serving", "ggsn-points-at-serving", "single-context"}

func TestEachAmendmentRemovesItsFault(t *testing.T) {
	cases := []struct {
		amendment, scenario, settings string
		properties                    []string
	}{
		{"cr1253", "gprs-only-accept", "", []string{"cs-fallback", "no-hung-procedure"}},
		{"cr2254", "gprs-only-accept", "", []string{"accepted-for-gprs"}},
		{"cr2254", "gprs-only-attach", "", []string{"accepted-for-gprs"}},
		{"cr2277", "gprs-only-accept", "", []string{"retry-from-mm-idle"}},
		{"ordered-updates", "inter-sgsn-rau", "sgsns=3 moves=2 move-when=any-time", append(agreement, "stays-attached")},
		{"withdraw-cancel", "rau-back-to-old-sgsn", "", []string{"serving-has-context"}},
		{"heed-retained", "super-charger", "", []string{"has-subscription-data"}},
		{"delete-tunnel", "rau-refused", "", []string{"no-dangling-tunnel"}},
		{"delete-tunnel", "ms-restart", "", []string{"no-dangling-tunnel"}},
		{"cs-detach-keeps-gprs", "detach", "", []string{"serving-has-context", "stays-attached"}},
		{"always-associate", "combined-rau", "edition=umts", []string{"vlr-points-at-serving"}},
		{"release-stopped-srns", "umts-rau", "", []string{"no-hung-procedure"}},
	}
	var tried []string
	for _, c := range cases {
		tried = append(tried, c.amendment)
		t.Run(c.amendment+"/"+c.scenario, func(t *testing.T) {
			words := c.scenario + " " + c.settings
			for _, p := range c.properties {
				fsmtest.RequireViolated(t, mustOpen(t, words), p)
			}
			fsmtest.RequireHolds(t, mustOpen(t, words+" "+c.amendment), c.properties...)
		})
	}
	for _, a := range model.Amendments() {
		assert.Contains(t, tried, a.Name)
	}
}

func TestOrderedUpdatesHoldForFourMovesAtAnyTime(t *testing.T) {
	if testing.Short() {
		t.Skip("searches more than a million states")
	}
	fsmtest.RequireHolds(t, mustOpen(t, "inter-sgsn-rau sgsns=3 moves=4 move-when=any-time ordered-updates"))
}

// The only rows that no scenario takes are those that V5.7.0 itself makes unreachable; the report lists them as dead.
func TestEveryRowIsTaken(t *testing.T) {
	all, err := survey()
	require.NoError(t, err)
	taken := map[string]bool{}
	for _, s := range all {
		for _, id := range s.result.Taken {
			taken[id] = true
		}
	}
	var dead []string
	for _, s := range all {
		tables, err := s.system.Tables()
		require.NoError(t, err)
		for _, table := range tables {
			for _, r := range table.Rows {
				if !table.Environment && !taken[r.ID] && !slices.Contains(dead, r.ID) {
					dead = append(dead, r.ID)
				}
			}
		}
	}
	assert.Equal(t, []string{"gprs-only-limit", "gprs-only-t3302"}, dead)

	corrected, err := fsm.Check(t.Context(), mustOpen(t, "gprs-only-accept cr1253"), fsm.Options{})
	require.NoError(t, err)
	assert.Subset(t, corrected.Taken, []string{"gprs-only-limit", "gprs-only-t3302"})
}

func TestEachPropertyIsExplained(t *testing.T) {
	for _, p := range properties.All() {
		assert.NotContains(t, []string{p.Text, p.Failure, p.Harm}, "", p.Name)
		assert.NotEmpty(t, p.Spec.Citations, p.Name)
	}
}
