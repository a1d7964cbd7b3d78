// Package sample is a small system for the tests of gen and its subpackages.
package sample

import (
	"flag"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// Awkward has something that means more than text in each output format.
// It has no dot, which would make a substate, and no space at which to wrap.
const Awkward = `=<script>x()</script>"'|\N&lt;*[a](b)#1;` + "`"

// System is a phone that asks a network to register it, loses coverage before the answer
// arrives, and asks again. It has one run. Every name in it starts with the prefix.
func System(prefix string) fsm.System {
	n := func(name string) string { return prefix + name }
	var (
		phone, network        = fsm.NodeID(n("PHONE")), fsm.NodeID(n("NET"))
		null, asking, serving = fsm.State(n("NULL")), fsm.State(n("ASKING")), fsm.State(n("SERVING"))
		on                    = fsm.State(n("ON"))
		normal, limited       = on + "." + fsm.State(n("NORMAL")), on + "." + fsm.State(n("LIMITED"))

		kind            = fsm.Enum(n("first"), n("again")).Field(n("kind"))
		request, accept = fsm.NewMessage(n("Request"), kind), fsm.NewMessage(n("Accept"))
		barred, fade    = fsm.NewMessage(n("Barred")), fsm.NewSignal(n("Fade"))
		retry           = fsm.NewTimer("phone", n("T1"), time.Second, fsm.Slow)
		requests        = fsm.UpTo(2).Var("network", n("requests"))
		faded           = fsm.Bool.Var(fsm.Shared, n("faded"))
		spec            = fsm.Document(n("TS1"))
	)
	phoneTable := &fsm.Table{Name: n("phone"), Title: n("The phone"), Role: "phone",
		States: fsm.States{null, asking, normal, limited}, Waiting: fsm.States{asking},
		Rows: append(fsm.Procedure(n("Registration"),
			fsm.Row{ID: n("ask"), From: null, Do: fsm.Do(request.Send(network), retry.Start()), To: asking, Text: n("asks"), Spec: spec.Clause("1.1")},
			fsm.Row{ID: n("retry"), From: asking, On: retry, Text: n("asks again"), Spec: fsm.Assume(n("It retries.")),
				Do: fsm.Do(faded.Reset(), request.Send(network, kind.With(n("again"))), retry.Start())},
			fsm.Row{ID: n("done"), From: asking, On: accept, Do: retry.Stop(), To: normal, Text: n("is registered"), Spec: spec.Clause("1.2")},
			fsm.Row{ID: n("barred"), From: asking, On: barred, If: fsm.Not(faded), To: normal, May: true, Spec: spec.Clause("1.2")},
			fsm.Row{ID: n("fade"), From: fsm.States{null, normal}, On: fade, To: limited, Spec: spec.Clause("1.3")},
		), fsm.Row{ID: n("reset"), From: on, On: barred, To: null, Spec: spec.Clause("2")},
			fsm.Row{ID: n("stray"), On: accept, Otherwise: true, Spec: spec.Clause("2")})}
	networkTable := &fsm.Table{Name: n("network"), Role: "network", States: fsm.States{serving}, Rows: []fsm.Row{
		{ID: n("answer"), On: request, Do: fsm.Do(requests.Inc(), accept.Send(fsm.Sender), fsm.When(kind.Is(n("first")), faded.Set(true))),
			Text: n("accepts"), Spec: spec.Clause("1.10").Step("2")}}}
	return fsm.System{Name: n("sample"),
		Nodes: []fsm.Node{{ID: phone, Tables: []*fsm.Table{phoneTable}}, {ID: network, Tables: []*fsm.Table{networkTable}}},
		Links: []fsm.Link{{From: network, To: phone, While: fsm.Not(faded)}}}
}

// Run is the system's one run.
func Run(t *testing.T, s fsm.System) *trace.Trace {
	t.Helper()
	return fsmtest.Walk(t, s, 0, 10)
}

var update = flag.Bool("update", false, "rewrite the files in testdata")

// Golden compares got with a file in testdata.
func Golden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(got), 0o666))
	}
	want, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, string(want), got, "to accept the change, run this package's tests with -update")
}
