package fsm_test

import (
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// The vocabulary's tests share one small system: a phone that dials an exchange.
var (
	dialSpec   = fsm.Document("Q.1").Clause("2")
	dialTones  = fsm.Enum("silent", "ringing", "engaged")
	dialTries  = fsm.UpTo(2).Var("phone", "tries")
	dialHeard  = dialTones.Var("phone", "heard")
	dialBusy   = fsm.Bool.Var("exchange", "busy")
	dialTone   = dialTones.Field("tone")
	dialCall   = fsm.NewMessage("Call")
	dialAnswer = fsm.NewMessage("Answer", dialTone)
	dialLog    = fsm.NewSignal("log", dialTone)
	dialTimer  = fsm.NewTimer("phone", "T1", time.Second, fsm.Slow)
)

const dialExchange fsm.NodeID = "exchange"

// dialling returns the system, with more rows for the phone.
func dialling(more ...fsm.Row) fsm.System {
	phone := &fsm.Table{Name: "phone", Role: "phone", States: fsm.States{"IDLE", "CALL.WAITING", "CALL.TALKING"},
		Rows: append(fsm.Procedure("calling",
			fsm.Row{ID: "dial", From: fsm.State("IDLE"), Do: dialCall.Send(dialExchange), To: "CALL.WAITING", Spec: dialSpec.Step("1")},
			fsm.Row{ID: "hear", From: fsm.State("CALL"), On: dialAnswer, Do: dialHeard.Copy(dialTone), To: "CALL.TALKING", Spec: dialSpec.Step("3")},
		), more...)}
	exchange := &fsm.Table{Name: "exchange", Role: "exchange", States: fsm.States{"UP"}, Rows: []fsm.Row{
		{ID: "connect", On: dialCall, Do: dialAnswer.Send(fsm.Sender, dialTone.With("ringing")), Spec: dialSpec.Step("2")},
	}}
	return fsm.System{Name: "dialling", Nodes: []fsm.Node{
		{ID: "phone", Tables: []*fsm.Table{phone}},
		{ID: dialExchange, Tables: []*fsm.Table{exchange}},
	}}
}
