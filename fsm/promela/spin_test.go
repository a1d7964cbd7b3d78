package promela_test

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/spin"
	"github.com/gmmcheck/gmmcheck/fsm/internal/random"
)

var systems = flag.Int("systems", 2, "how many random systems to check with SPIN")

func TestSPINAgreesOnRandomSystems(t *testing.T) {
	const fewest, most = 30, 20_000
	for seed, done := 0, 0; done < *systems; seed++ {
		s := random.System().Example(seed)
		r, err := fsm.Check(t.Context(), s, fsm.Options{MaxStates: most, NoReduce: true})
		require.NoError(t, err)
		if r.States >= fewest && r.States < most {
			done++
			t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
				t.Parallel()
				spin.Agree(t, s)
				if r.Complete {
					spin.AgreeFitted(t, s)
				}
			})
		}
	}
}
