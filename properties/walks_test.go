package properties_test

import (
	"flag"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
)

// fewRuns lowers rapid's 100 runs, unless the user gave a number: these runs are long.
func fewRuns(t *testing.T) {
	t.Helper()
	given := false
	flag.Visit(func(f *flag.Flag) { given = given || f.Name == "rapid.checks" })
	if checks := flag.Lookup("rapid.checks"); !given {
		require.NoError(t, checks.Value.Set("5"))
		t.Cleanup(func() { require.NoError(t, checks.Value.Set(checks.DefValue)) })
	}
}

func TestWalks(t *testing.T) {
	fewRuns(t)
	const (
		events    = 1000
		roaming   = "inter-sgsn-rau sgsns=3 areas=A2,A3 moves=40 security=optional "
		combined  = "network-mode=I ms-mode=A "
		agreement = "serving-has-context hlr-points-at-serving ggsn-points-at-serving has-subscription-data ms-and-network-agree no-hung-procedure "
	)
	for _, w := range []struct{ name, scenario, properties, rows string }{
		{"moves", roaming + combined + "options=yes",
			agreement + "single-context vlr-points-at-serving stays-attached no-dangling-tunnel", "context-handed-over hlr-cs-cancelled"},
		{"umts", roaming + combined + "edition=umts start=connected always-associate",
			agreement + "single-context vlr-points-at-serving stays-attached no-dangling-tunnel", "context-handed-over gs-accepted"},
		{"super-charger", roaming + "edition=super-charger events=purge,subscription-change disturbances=30 heed-retained",
			agreement + "subscription-current stays-attached", "hlr-skip-insert context-purged"},
		{"hasty-moves", roaming + "move-when=accepted withdraw-cancel", agreement + "single-context stays-attached", "cancel-deferred"},
		{"overtaking-moves", roaming + "move-when=any-time ordered-updates", agreement, "rau-restart-new-ra"},
		{"losses", roaming + "losses=40 faulty-links=radio withdraw-cancel", agreement, "rau-retransmit sgsn-rau-accept-retransmit"},
		{"restarts", roaming + "events=sgsn-restart,power-loss,switch-off,periodic,activate-pdp disturbances=40 attach-without-data=informed",
			agreement, "context-lost-in-restart power-lost attach-accept"},
		{"everything", roaming + "losses=30 events=sgsn-restart,power-loss,detach,network-detach,common-procedure disturbances=30",
			"no-hung-procedure", "context-lost-in-restart rau-retransmit"},
	} {
		t.Run(w.name, func(t *testing.T) {
			taken := fsmtest.RequireWalks(t, mustOpen(t, w.scenario), events, strings.Fields(w.properties)...)
			for row := range strings.FieldsSeq(w.rows) {
				assert.Positive(t, taken[row], "no walk took %s", row)
			}
			moves := 0
			for row, n := range taken {
				if strings.HasPrefix(row, "move-to-") {
					moves += n
				}
			}
			t.Logf("%d moves", moves)
			assert.GreaterOrEqual(t, moves, 12, "the walks hardly leave the bounds of the search")
		})
	}
}
