package phone

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/model"
)

var chosenBug = flag.String("bug", "", "put a bug into the phone: gives-up-early, keeps-ptmsi or leaves-t3330")

// network is what the phone meets: two SGSNs, lossy links, a restless user and an operator.
func network(t *testing.T) fsm.System {
	t.Helper()
	s, err := model.Lookup("lifecycle")
	require.NoError(t, err)
	for name, value := range map[string]string{
		"areas": "A2", "moves": "4", "losses": "6", "disturbances": "4", "security": "optional",
		"events": "periodic,detach,switch-off,network-detach",
	} {
		require.NoError(t, s.Set(name, value))
	}
	system, err := s.System()
	require.NoError(t, err)
	return system
}

func TestPhoneConforms(t *testing.T) {
	require.Contains(t, []bug{"", givesUpEarly, keepsPTMSI, leavesT3330}, bug(*chosenBug))
	tried := fsmtest.RequireConforms(t, network(t), "MS", func(start fsmtest.Values) fsmtest.Adapter {
		return newAdapter(start, bug(*chosenBug))
	})
	for _, row := range []string{"attach-accept", "attach-retransmit", "rau-accept", "rau-restart-new-ra", "rau-reject", "detach-accept", "network-detach"} {
		assert.Positive(t, tried[row], "no run took %s", row)
	}
}

// failure keeps what a helper reports, in the place of failing the test.
type failure struct {
	*testing.T
	text string
}

func (f *failure) Errorf(format string, args ...any) { f.text = fmt.Sprintf(format, args...) }
func (f *failure) FailNow()                          {}

func TestEachBugGivesAShortTraceAndItsClause(t *testing.T) {
	for b, want := range map[bug][]string{
		givesUpEarly: {"at step 3,", "4.7.3.1.5 c"},
		keepsPTMSI:   {"RAU Reject (cause=9)", "4.7.5.1.4"},
		leavesT3330:  {"the timer is not running", "4.7.5.1.3"},
	} {
		t.Run(string(b), func(t *testing.T) {
			f := &failure{T: t}
			fsmtest.RequireConforms(f, network(t), "MS", func(start fsmtest.Values) fsmtest.Adapter { return newAdapter(start, b) })
			t.Log(f.text)
			for _, text := range want {
				assert.Contains(t, f.text, text)
			}
		})
	}
}
