package spin

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
	"github.com/gmmcheck/gmmcheck/fsm/promela"
)

// Agree fails the test unless SPIN, on the model from [promela.Export], finds as many
// states as [fsm.Check] and gives each property the same verdict. If the system
// overflows, SPIN must find an overflow. It returns the result of Check.
func Agree(t *testing.T, s fsm.System) *fsm.Result {
	t.Helper()
	return agree(t, s, promela.Export)
}

// AgreeFitted is [Agree] for the model from [promela.Fit], which compiles sooner. The system must not overflow.
func AgreeFitted(t *testing.T, s fsm.System) *fsm.Result {
	t.Helper()
	return agree(t, s, func(s fsm.System) ([]byte, error) { return promela.Fit(t.Context(), s, fsm.Options{}) })
}

func agree(t *testing.T, s fsm.System, export func(fsm.System) ([]byte, error)) *fsm.Result {
	t.Helper()
	need.Tool(t, "spin")
	need.Tool(t, "gcc")
	ours, err := fsm.Check(t.Context(), s, fsm.Options{NoReduce: true})
	require.NoError(t, err)
	if !ours.Complete {
		s.Properties = nil
	}
	model, err := export(s)
	require.NoError(t, err)
	if !ours.Complete {
		require.NotEmpty(t, build(t, model, nil, "-DSAFETY").run(t).Failed, "SPIN finds no overflow, but %s", ours.Reason)
		return ours
	}

	// Each property fails at most two assertions, so only overflows can reach this limit on errors.
	safety := build(t, model, []string{"-DWITNESSES"}, "-DSAFETY").run(t, fmt.Sprint("-c", 2*len(s.Properties)+1))
	for _, failed := range safety.Failed {
		require.Regexp(t, `(violated|reached|applied)__\d+__`, failed, "SPIN finds an overflow")
	}
	require.True(t, safety.Complete, "SPIN's search is complete")
	assert.Equal(t, ours.States, safety.States, "states")

	var liveness *verifier
	for i, o := range ours.Properties {
		theirs := safety.Verdict(i, o.Property.Kind)
		if o.Property.Kind == fsm.Eventually {
			if liveness == nil {
				liveness = build(t, model, []string{"-DLIVENESS"})
			}
			claim := regexp.MustCompile(fmt.Sprintf(`(?m)^never (eventually__%d__\w*)`, i+1)).FindSubmatch(model)
			r := liveness.run(t, "-a", "-N", string(claim[1]))
			require.True(t, r.Cycle || r.Complete, "SPIN's search for %s is complete", o.Property.Name)
			if r.Cycle {
				theirs = fsm.Violated
			}
		}
		assert.Equal(t, o.Verdict, theirs, o.Property.Name)
	}
	return ours
}

// Verdict judges a system's property, given by its index, from a complete search
// of the export with -DWITNESSES. It knows nothing of cycles.
func (r Report) Verdict(property int, kind fsm.Kind) fsm.Verdict {
	raised := func(flag string) bool {
		return slices.ContainsFunc(r.Failed, func(a string) bool { return strings.Contains(a, fmt.Sprintf("%s__%d__", flag, property+1)) })
	}
	switch {
	case raised("violated"), kind == fsm.Sometimes && !raised("reached"):
		return fsm.Violated
	case raised("applied"), raised("reached"):
		return fsm.Holds
	default:
		return fsm.Undecided
	}
}

type verifier struct{ dir, pan string }

func build(t *testing.T, model []byte, spinFlags []string, gccFlags ...string) *verifier {
	t.Helper()
	dir := t.TempDir()
	pan, err := Compile(t.Context(), dir, model, spinFlags, append(gccFlags, "-O0", "-DNOREDUCE", "-DNOFAIR", "-DVECTORSZ=4096"))
	require.NoError(t, err)
	return &verifier{dir, pan}
}

func (v *verifier) run(t *testing.T, args ...string) Report {
	t.Helper()
	output, err := run(t.Context(), v.dir, v.pan, append(args, "-n", "-m500000", "-w20")...)
	require.NoError(t, err)
	r, err := Parse(output)
	require.NoError(t, err)
	return r
}
