package promela_test

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/spin"
	"github.com/gmmcheck/gmmcheck/fsm/promela"
)

var update = flag.Bool("update", false, "rewrite testdata")

// retrying is a client that asks until it is served. Its names come from the caller.
func retrying(name func(string) string) fsm.System {
	var (
		client, server = fsm.NodeID(name("client")), fsm.NodeID(name("server"))
		idle, waiting  = fsm.State(name("IDLE")), fsm.State(name("WAITING"))
		results        = fsm.Enum(name("granted"), name("refused"))
		result         = results.Field(name("result"))
		outcome        = results.Var("client", name("outcome"))
		patient        = fsm.Bool.Var("client", name("patient"))
		request, reply = fsm.NewMessage(name("Request")), fsm.NewMessage(name("Reply"), result)
		ask            = fsm.NewSignal(name("ask"))
		retry          = fsm.NewTimer("client", name("T1"), time.Second, fsm.Slow)
		spec           = fsm.Document(name("RFC 0"))
	)
	clientTable := &fsm.Table{Name: name("asker"), Role: "client", States: fsm.States{idle, waiting}, Rows: []fsm.Row{
		{ID: name("start"), From: idle, May: true, Do: ask.Raise(), To: waiting, Spec: spec.Clause("1")},
		{ID: name("send"), On: ask, Do: fsm.Do(request.Send(server), retry.Start()), Text: name("sends a request"), Spec: spec.Clause("1").Step("2")},
		{ID: name("again"), On: retry, If: patient, Do: ask.Raise(), Spec: fsm.Assume(name("It tries again."))},
		{ID: name("give-up"), On: retry, If: fsm.Not(patient), To: idle, Spec: spec.Clause("4")},
		{ID: name("accept"), On: reply, Do: fsm.Do(retry.Stop(), outcome.Copy(result)), To: idle, Spec: spec.Clause("3")},
	}}
	serverTable := &fsm.Table{Name: name("answerer"), Role: "server", States: fsm.States{"UP"}, Rows: []fsm.Row{
		{ID: name("grant"), On: request, May: true, Do: reply.Send(fsm.Sender), Spec: spec.Clause("2")},
		{ID: name("refuse"), On: request, May: true, Do: reply.Send(fsm.Sender, result.With(name("refused"))), Spec: spec.Clause("2")},
	}}
	return fsm.System{
		Name: name("retrying"), Bounds: []string{name("losses=1")}, Losses: 1,
		Nodes: []fsm.Node{{ID: client, Tables: []*fsm.Table{clientTable}, Init: patient.Set(true)}, {ID: server, Tables: []*fsm.Table{serverTable}}},
		Links: []fsm.Link{{From: client, To: server, Capacity: 2, Lossy: true}, {From: server, To: client, Capacity: 2}},
		Properties: []fsm.Property{
			{Name: name("no-timer-when-idle"), When: idle.Active().At(client), Holds: fsm.Not(retry.Running().At(client)), Text: name("An idle client has no timer.")},
			{Name: name("answered"), Kind: fsm.Eventually, When: waiting.Active().At(client), Holds: idle.Active().At(client)},
			{Name: name("retries"), Kind: fsm.Sometimes, Takes: []string{name("again")}},
		},
	}
}

func TestExportIsReadable(t *testing.T) {
	const golden = "testdata/retrying.pml"
	got, err := promela.Export(retrying(func(s string) string { return s }))
	require.NoError(t, err)
	if *update {
		require.NoError(t, os.WriteFile(golden, got, 0o644))
	}
	want, err := os.ReadFile(golden)
	require.NoError(t, err)
	assert.Equal(t, string(want), string(got))
	assert.NotContains(t, string(got), "patient", "a constant is folded")
	assert.NotContains(t, string(got), "give-up", "a row that cannot apply is left out")
}

func TestNamesStayText(t *testing.T) {
	// The names differ only in what an identifier must leave out, and try each way out of a comment.
	numbers := map[string]int{}
	s := retrying(func(s string) string {
		if numbers[s] == 0 {
			numbers[s] = len(numbers) + 1
		}
		return fmt.Sprintf("7 é*/ c_code { oops } /* \"%%s *\\\n/ *??/\n/\r#include <oops>\n\x00\xff%c", '一'+numbers[s])
	})
	got, err := promela.Export(s)
	require.NoError(t, err)
	assert.NotRegexp(t, `\boops\b`, regexp.MustCompile(`(?s)/\*.*?\*/`).ReplaceAllString(string(got), ""))
	for _, o := range spin.Agree(t, s).Properties {
		assert.Equal(t, fsm.Holds, o.Verdict)
	}
}

func TestExportRefusesWhatItCannotWrite(t *testing.T) {
	_, err := promela.Export(fsm.System{})
	assert.EqualError(t, err, "system: has no nodes")

	wide := fsm.UpTo(2000)
	counter := wide.Var("r", "counter")
	a, b, c := wide.Field("a"), wide.Field("b"), wide.Field("c")
	send := fsm.NewMessage("Wide", a, b, c).Send(fsm.Self, a.From(counter), b.From(counter), c.From(counter))
	table := &fsm.Table{Name: "t", Role: "r", States: fsm.States{"ON"}, Rows: []fsm.Row{{ID: "send", Do: fsm.Do(counter.Inc(), send), Spec: fsm.Assume("a test")}}}
	_, err = promela.Export(fsm.System{Nodes: []fsm.Node{{ID: "N", Tables: []*fsm.Table{table}}}})
	assert.EqualError(t, err, "N to N: the fields of Wide have more combinations than a Promela int can number")
}
