package main

import (
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
)

// TestMain lets the test binary stand in for the benchmark when that runs itself.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && (os.Args[1] == "search" || os.Args[1] == "export") {
		main()
		return
	}
	m.Run()
}

func testBench(t *testing.T, out io.Writer) *bench {
	t.Helper()
	self, err := os.Executable()
	require.NoError(t, err)
	return &bench{ctx: t.Context(), self: self, dir: t.TempDir(), out: out, log: io.Discard}
}

func TestCompareTwoPhaseCommit(t *testing.T) {
	t.Parallel()
	need.Tool(t, "spin")
	need.Tool(t, "gcc")
	need.Tool(t, "python3")
	var out strings.Builder
	c := compareCmd{Works: []string{"twophase 3"}, Runs: 1, Peers: need.Shared(t, "peers")}
	require.NoError(t, c.Run(testBench(t, &out)))
	assert.Contains(t, out.String(), "| Two-phase commit, 3 managers | 288 |")
}

// mismatched gives SPIN a model of one state.
type mismatched struct{ scenario }

func (mismatched) promela(*bench) ([]byte, error) {
	return []byte("active proctype p() { end: false }"), nil
}

func TestCompareRefusesCountsThatDiffer(t *testing.T) {
	t.Parallel()
	need.Tool(t, "spin")
	need.Tool(t, "gcc")
	_, err := testBench(t, io.Discard).compare(mismatched{"inter-sgsn-rau"}, 1)
	assert.ErrorContains(t, err, "but SPIN finds {1 ")
}

func TestScaleStopsAtEachCount(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	c := scaleCmd{States: []int64{100, 2000}, Workers: 1}
	require.NoError(t, c.Run(testBench(t, &out)))
	assert.Regexp(t, `(?s)\| 100 \|.*\| 2,000 \|`, out.String())
}

func TestOrdersGivesTheShareOfStatesLeft(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	c := ordersCmd{Scenarios: []scenario{"inter-sgsn-rau"}}
	require.NoError(t, c.Run(testBench(t, &out)))
	assert.Regexp(t, "`inter-sgsn-rau` \\| [\\d,]+ \\| [\\d,]+ \\(\\d+%\\) \\| \\d+ µs \\| [\\d,]+ \\(\\d\\d%\\)", out.String())
}

func TestTheDocumentedScenariosExist(t *testing.T) {
	for _, s := range ordered {
		_, err := s.system()
		assert.NoError(t, err)
	}
	for _, text := range compared[1:] {
		_, err := parseWork(text, "")
		assert.NoError(t, err)
	}
}

func TestBadWorkIsRefusedBeforeAnyRun(t *testing.T) {
	for text, want := range map[string]string{
		"twophase":          "not a number of managers",
		"twophase 3":        "--peers",
		"lifecycel":         "lifecycle",
		"lifecycle moves=x": "moves must be a number",
	} {
		c := compareCmd{Works: []string{"lifecycle", text}, Runs: 1, Peers: t.TempDir()}
		assert.ErrorContains(t, c.Run(nil), want)
	}
}

func TestTableGivesRatiosToSPIN(t *testing.T) {
	var out strings.Builder
	printComparisons(&out, []comparison{{title: "work", states: 5000, stateBytes: 76, spin: cost{wall: 12 * time.Second, peak: 400 << 20},
		ours: [2]cost{{wall: 4 * time.Second, peak: 90 << 20}, {wall: 2 * time.Second, peak: 100 << 20}}}})
	assert.Contains(t, out.String(), "| work | 5,000 | 12.00 s | 4.00 s (3.0 ×) | 2.00 s (6.0 ×) | 76 B | 400 MiB | 100 MiB (25%) |\n")
}

func TestRunsCountWithTheLeastTimeAndTheHighestPeak(t *testing.T) {
	var c cost
	for _, run := range []cost{{3, 30, 100}, {2, 20, 90}, {4, 40, 110}} {
		c.add(run)
	}
	assert.Equal(t, cost{2, 20, 110}, c)
}
