package properties_test

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/spin"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

var spinAll = flag.Bool("spin", false, "compare every scenario, reading and amendment with SPIN (minutes)")

func TestSPINFindsTheSameHungProcedure(t *testing.T) {
	t.Parallel()
	s, err := model.Lookup("timer-expiry-no-cancel")
	require.NoError(t, err)
	require.NoError(t, s.Read("unanswered-request", "wait"))
	hangs := slices.ContainsFunc(spin.AgreeFitted(t, spinSystem(t, s)).Properties, func(o fsm.Outcome) bool {
		return o.Property.Kind == fsm.Eventually && o.Verdict == fsm.Violated
	})
	assert.True(t, hangs, "the comparison covers a violation of liveness")
}

func TestSPINAgreesOnEveryScenario(t *testing.T) {
	if !*spinAll {
		t.Skip("needs -spin")
	}
	for _, s := range properties.Survey() {
		t.Run(s.Name+"/"+s.Get("edition"), func(t *testing.T) {
			t.Parallel()
			spin.AgreeFitted(t, spinSystem(t, s))
		})
	}
}

// The whole models are slow to compile, so a few stand for all. They also try settings that no built-in scenario has.
func TestSPINAgreesOnWholeModels(t *testing.T) {
	if !*spinAll {
		t.Skip("needs -spin")
	}
	for _, line := range []string{"lifecycle", "inter-sgsn-rau edition=super-charger sgsns=3 duplicates=1", "umts-rau losses=1", "gprs-only-accept"} {
		t.Run(line, func(t *testing.T) {
			t.Parallel()
			words := strings.Fields(line)
			s, err := model.Lookup(words[0])
			require.NoError(t, err)
			for _, setting := range words[1:] {
				key, value, _ := strings.Cut(setting, "=")
				require.NoError(t, s.Set(key, value))
			}
			assert.True(t, spin.Agree(t, spinSystem(t, s)).Complete)
		})
	}
}

// Each reading and amendment is compared on the first scenario whose search it changes.
func TestSPINAgreesOnReadingsAndAmendments(t *testing.T) {
	if !*spinAll {
		t.Skip("needs -spin")
	}
	survey := properties.Survey()
	var plain []*fsm.Result
	for _, s := range survey {
		r, err := fsm.Check(t.Context(), spinSystem(t, s), fsm.Options{NoReduce: true})
		require.NoError(t, err)
		plain = append(plain, r)
	}
	compare := func(name string, vary func(*model.Scenario) error) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for i, s := range survey {
				require.NoError(t, vary(&s))
				system := spinSystem(t, s)
				// An error means that the amendment is for another edition.
				r, err := fsm.Check(t.Context(), system, fsm.Options{NoReduce: true})
				if err == nil && (r.States != plain[i].States || r.Transitions != plain[i].Transitions || !slices.Equal(r.Taken, plain[i].Taken)) {
					t.Log("on", s.Name, s.Get("edition"))
					spin.AgreeFitted(t, system)
					return
				}
			}
			t.Skip("it changes the counts and rows of no built-in scenario")
		})
	}
	for _, r := range model.Readings() {
		for _, option := range r.Options[1:] {
			compare(r.Name+"="+option.Name, func(s *model.Scenario) error { return s.Read(r.Name, option.Name) })
		}
	}
	for _, a := range model.Amendments() {
		compare(a.Name, func(s *model.Scenario) error { return s.Amend(a.Name) })
	}
}

func spinSystem(t *testing.T, s model.Scenario) fsm.System {
	t.Helper()
	system, err := properties.System(s)
	require.NoError(t, err)
	return system
}
