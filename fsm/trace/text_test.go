package trace_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

func retries() *trace.Trace {
	request := trace.Message{Name: "Request", From: "MS", To: "NET",
		Fields: []trace.Value{{Name: "type", Value: "combined"}, {Name: "cause", Value: "none", Default: true}}}
	return &trace.Trace{
		Loop: 3,
		Steps: []trace.Step{
			{Number: 1, Kind: trace.Spontaneous, Node: "ENV", Environment: true, Table: "env", Text: "the MS moves", Assumption: "It may.",
				Changes: []trace.Change{{Node: "ENV", Name: "moves", New: "0"}, {Node: "MS", Name: "cell", New: "B"}}},
			{Number: 1, Kind: trace.Signal, Node: "MS", Table: "ms", Text: "asks", Clause: "24.008 4.7.5", From: "IDLE", To: "ASKING",
				Sent: []trace.Message{request}, Changes: []trace.Change{{Node: "MS", Name: "T1", New: "running", Timer: true}}},
			{Number: 2, Kind: trace.Loss, Node: "NET", Received: &request, Text: "Request from MS to NET is lost"},
			{Number: 3, Kind: trace.Expiry, Node: "MS", Table: "ms", Event: "T1", Text: "asks again", Assumption: "No limit is given."},
			{Number: 4, Kind: trace.Receive, Node: "NET", Table: "net", Received: &request, Text: "accepts", Clause: "03.60 6.9", Assumption: "No limit is given.",
				Sent: []trace.Message{{Name: "Accept", From: "NET", To: "MS", Dropped: true}}},
			{Number: 4, Kind: trace.Signal, Node: "NET", Table: "net", Event: "Done", Gap: true, From: "BUSY", To: "BUSY"},
		},
		End: []trace.Node{
			{Name: "MS", States: []trace.Value{{Value: "ASKING"}}, Timers: []string{"T1"},
				Vars: []trace.Value{{Name: "cell", Value: "B"}, {Name: "tries", Value: "0", Default: true}}},
			{Name: "NET", States: []trace.Value{{Value: "BUSY"}}},
			{Name: "HLR", States: []trace.Value{{Value: "READY"}}, Vars: []trace.Value{{Name: "serving", Value: "NET"}}},
			{Name: "BYSTANDER", States: []trace.Value{{Value: "READY"}}},
			{Name: "ENV", Environment: true},
		},
	}
}

func TestText(t *testing.T) {
	assert.Equal(t, `  1. The MS moves
         MS cell=B
       MS asks [24.008 4.7.5]
         IDLE -> ASKING, T1 starts
  2. Request from MS to NET is lost
--- From here the run repeats for ever ---
  3. T1 expires at MS
       MS asks again [assumed: A1]
  4. MS -> NET: Request (type=combined)
       NET accepts [03.60 6.9; assumed: A1]
         DROPPED: Accept does not reach MS; the link is down
       NET has no row for Done in BUSY and discards it [GAP]
--- Back to 3 ---
Assumed where the text is silent:
  A1. No limit is given.
After each round:
  MS   ASKING
       cell=B, T1 running
  NET  BUSY
  HLR  READY
       serving=NET
`, retries().String())
}

func TestAnEmptyRunShowsTheStartState(t *testing.T) {
	tr := retries()
	tr.Steps, tr.Loop = nil, 0
	assert.Contains(t, tr.String(), "start state")
	assert.Contains(t, tr.String(), "BYSTANDER")
}

func TestConstantsAreLeftOutOfACrowdedNode(t *testing.T) {
	tr := retries()
	for i := range 30 {
		tr.End[0].Vars = append(tr.End[0].Vars, trace.Value{Name: fmt.Sprint("setting", i), Value: "on"})
	}
	assert.Equal(t, retries().String(), tr.String())
}

func TestLongLinesWrapAndNamesCannotBreakThem(t *testing.T) {
	tr := retries()
	tr.Steps[1].Text = strings.Repeat("word ", 60) + "\x1b[2J\n99. forged"
	text := tr.String()
	assert.Equal(t, 60, strings.Count(text, "word"))
	assert.NotContains(t, text, "\x1b")
	for line := range strings.Lines(text) {
		assert.LessOrEqual(t, len(line), 111)
		assert.False(t, strings.HasPrefix(line, "99."))
	}
}
