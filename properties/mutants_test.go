package properties_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/properties"
)

// requireBreaks requires that a property holds, and that it is violated once the mutant is put in.
func requireBreaks(t *testing.T, s fsm.System, mutant fsm.Amendment, property string) {
	t.Helper()
	fsmtest.RequireHolds(t, s, property)
	fsmtest.RequireViolated(t, amended(s, mutant), property)
}

func TestEveryPropertyHasAMutantThatBreaksIt(t *testing.T) {
	const gprsOnly = "gprs-only-accept causes=17 disturbances=1"
	// A mutant is given by the start of its name.
	breakers := map[string]struct{ scenario, mutant string }{
		"serving-has-context":        {"inter-sgsn-rau", "sgsn-allocate-ptmsi: drop signal serve the MS"},
		"hlr-points-at-serving":      {"attach disturbances=0", "sgsn-attach-same-sgsn: negate the guard"},
		"ggsn-points-at-serving":     {"inter-sgsn-rau", "ggsn-update: drop SGSN address"},
		"vlr-points-at-serving":      {"combined-rau moves=1", "vlr-gs-update: drop SGSN number"},
		"single-context":             {"inter-sgsn-rau", "cancel-deferred: drop removal deferred"},
		"has-subscription-data":      {"inter-sgsn-rau", "sgsn-data-inserted: drop subscription data"},
		"subscription-current":       {"super-charger moves=0", "data-changed: drop subscription data"},
		"ms-and-network-agree":       {"inter-sgsn-rau sgsns=1 areas=A2", `gmm, in "store RAI, P-TMSI and signature; GU1": drop P-TMSI`},
		"no-dangling-tunnel":         {"inter-sgsn-rau", "ggsn-update: drop SGSN address"},
		"restriction-enforced":       {"rau-refused moves=1 events=regional-refusal", "sgsn-data-inserted: negate the guard"},
		"stays-attached":             {"inter-sgsn-rau", "context-request-unknown: negate the guard"},
		"no-hung-procedure":          {"inter-sgsn-rau", "hlr-inserted: go to"},
		"cs-fallback":                {gprsOnly + " cr1253", "gprs-only-count: drop increment RAU attempts"},
		"accepted-for-gprs":          {gprsOnly, "rau-accept-other-cause: negate the guard"},
		"retry-from-mm-idle":         {gprsOnly + " cr2277", "gprs-only-retry: drop signal combined procedure ended"},
		"no-forwarding-after-expiry": {"inter-sgsn-rau step-2-timer=racing", "timer-without-cancel: drop stop forwarding"},
		"no-pdu-lost":                {"inter-sgsn-rau npdus=1", "context-marked-invalid: drop signal start forwarding"},
		"no-pdu-duplicated":          {"inter-sgsn-rau npdus=1 move-when=accepted", "sgsn-rau-complete: drop discard"},
	}
	for _, p := range properties.All() {
		t.Run(p.Name, func(t *testing.T) {
			b, ok := breakers[p.Name]
			require.True(t, ok, "name a mutant that breaks the property")
			s := mustOpen(t, b.scenario)
			mutants := mutantsOf(t, s)
			names := slices.Sorted(maps.Keys(mutants))
			i := slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(name, b.mutant) })
			if i < 0 {
				t.Fatal(fsm.Unknown("mutant", b.mutant, names))
			}
			requireBreaks(t, s, mutants[names[i]].Amendment, p.Name)
		})
	}
}

func TestFaultsThatStacksHaveShipped(t *testing.T) {
	i := slices.IndexFunc(sgsn.Table.Rows, func(r fsm.Row) bool { return r.ID == "sgsn-hlr-updated" })
	require.GreaterOrEqual(t, i, 0)
	early := sgsn.Table.Rows[i]
	early.ID, early.On, early.If, early.Text = "sgsn-hlr-not-awaited", nil, sgsn.Running.Is(sgsn.Attach), "does not wait for the HLR"

	for _, f := range []struct {
		name, scenario, property string
		change                   fsm.Change
	}{
		{"repeated-rau-forgets-ptmsi", "inter-sgsn-rau sgsns=1 areas=A2 losses=1 duplicates=1 faulty-links=radio", "stays-attached",
			fsm.Extend(sgsn.OldPTMSI.Reset(), "sgsn-rau-request-before-complete")},
		{"accept-before-hlr", "attach-refused moves=1 events=hlr-refusal", "hlr-points-at-serving", fsm.Add(sgsn.Table, early)},
		{"no-implicit-detach", "detach losses=0 events=implicit-detach,power-loss", "implicit-detach",
			fsm.Restrict(fsm.Not(sgsn.Standby.Active()), "mobility-implicit-detach")},
		{"stuck-in-rau-initiated", "inter-sgsn-rau sgsns=1 areas=A2 losses=5 faulty-links=radio", "no-hung-procedure", fsm.Remove("rau-timeout")},
	} {
		t.Run(f.name, func(t *testing.T) {
			requireBreaks(t, mustOpen(t, f.scenario), fsm.Amendment{Name: f.name, Changes: []fsm.Change{f.change}}, f.property)
		})
	}
}
