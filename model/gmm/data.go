package gmm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// received fills in the Receive N-PDU Number, if the Accept has the network's (4.7.5.2.3).
func received() []fsm.Arg {
	var args []fsm.Arg
	for i, copies := range Copies {
		args = append(args, msg.Received[i].From(fsm.All(msg.NPDUNumbers, copies.IsNot(0))))
	}
	return args
}

// deliver passes an N-PDU to the user, unless it repeats one within the same logical link.
func deliver() fsm.Effect {
	var each []fsm.Effect
	for i, copies := range Copies {
		fresh := fsm.Any(copies.Is(0), fsm.All(copies.Is(1), fsm.Not(msg.Numbered)))
		each = append(each, fsm.When(fsm.All(msg.PDU.Is(i+1), fresh), copies.Inc()))
	}
	return fsm.Do(each...).Named("pass the N-PDU to the user")
}

var userData = fsm.Procedure("user data", []fsm.Row{
	{
		ID: "npdu-received", On: msg.NPDU,
		From: fsm.States{NormalService, AttemptingToUpdateMM, IMSIDetachInitiated, RAUInitiated, ServiceInitiated},
		Do:   fsm.Do(deliver(), send(msg.NPDUAck, msg.PDU.Echo())),
		Text: "receives and acknowledges the N-PDU",
		Spec: spec.L3s("4.2.5.1.1", "4.7.5").Assuming("The PDP context uses acknowledged mode."),
	}, {
		ID: "npdu-not-received", On: msg.NPDU, Otherwise: true,
		Text: "receives no user data in this state",
		Spec: spec.L3("4.1.3.1.3"),
	},
}...)
