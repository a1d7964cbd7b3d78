package capture_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/trace"
	"github.com/gmmcheck/gmmcheck/model/capture"
)

func TestWriteMarksTheFateOfEachMessage(t *testing.T) {
	request := trace.Message{Name: "RAU Request", From: "MS", To: "SGSN-A", Fields: []trace.Value{{Name: "ptmsi", Value: "P1"}}}
	accept := trace.Message{Name: "RAU Accept", From: "SGSN-A", To: "MS", Fields: []trace.Value{{Name: "tmsi", Value: "no"}}}
	update := trace.Message{Name: "Update Location", From: "SGSN-A", To: "HLR"}
	run := &trace.Trace{Loop: 8, Steps: []trace.Step{
		{Kind: trace.Spontaneous, Node: "ENV", Table: "env", Environment: true, Text: "the MS moves"},
		{Kind: trace.Spontaneous, Node: "MS", Table: "gmm", Sent: []trace.Message{request}},
		{Kind: trace.Loss, Node: "SGSN-A", Received: &request},
		{Kind: trace.Expiry, Node: "MS", Table: "gmm", Event: "T3330", Sent: []trace.Message{request}},
		{Kind: trace.Duplicate, Node: "SGSN-A", Received: &request},
		{Kind: trace.Receive, Node: "SGSN-A", Table: "sgsn", Received: &request, Sent: []trace.Message{accept, update}},
		{Kind: trace.Receive, Node: "SGSN-A", Table: "sgsn", Received: &request},
		{Kind: trace.Expiry, Node: "MS", Table: "gmm", Event: "T3330"},
		{Kind: trace.Receive, Node: "MS", Table: "gmm", Received: &accept},
	}}
	for i := range run.Steps {
		run.Steps[i].Number = i + 1
	}
	var file strings.Builder
	require.NoError(t, capture.Write(&file, run, "A header\rMS -> SGSN: RAU Complete"))
	assert.Equal(t, `# A header
# MS -> SGSN: RAU Complete
# the MS moves
MS -> SGSN-A: RAU Request ptmsi=p1 delivery=lost
# T3330 expires at MS
MS -> SGSN-A: RAU Request ptmsi=p1
MS -> SGSN-A: RAU Request ptmsi=p1 delivery=duplicate
SGSN-A -> MS: RAU Accept tmsi=none delivery=late
SGSN-A -> HLR: Update Location delivery=lost
# From here on, for ever:
# T3330 expires at MS
`, file.String())
	requireReadsBack(t, run)
}

func requireReadsBack(t *testing.T, run *trace.Trace) {
	var file strings.Builder
	require.NoError(t, capture.Write(&file, run, "A run."))
	records, _ := read(t, file.String())
	for i := range records {
		records[i].Place.Number = i + 1
	}
	require.Equal(t, capture.Records(run), records)
}
