package sgsn

import (
	"fmt"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// The states of forwarding to a new SGSN.
const (
	NotForwarding fsm.State = "NOT-FORWARDING"
	Holding       fsm.State = "HOLDING"
	Forwarding    fsm.State = "FORWARDING"
)

// What an SGSN holds of one N-PDU. An N-PDU's own number stands for its SNDCP or LLC number.
const (
	unsent = "buffered"
	sent   = "unacknowledged"
	// resend is for LLC to repeat; forwarded is numbered, and comes from the old SGSN.
	resend    = "to be repeated"
	forwarded = "forwarded with its number"
	// copied and copiedSent have been tunnelled to a new SGSN; the second had been sent to the MS before.
	copied     = "tunnelled"
	copiedSent = "tunnelled with its number"
	// confirmed means that the MS's Receive N-PDU Number covers it.
	confirmed = "confirmed"
)

var (
	hold            = fsm.NewSignal("stop sending N-PDUs")
	startForwarding = fsm.NewSignal("start forwarding")
	stopForwarding  = fsm.NewSignal("stop forwarding")

	buffer = buffers()
	// deliverable holds while no procedure keeps the SGSN from sending user data (TS 24.008 4.7.5, 4.7.6.1).
	deliverable = fsm.All(Serving.Active(), NormalService.Active()).Named("the SGSN serves the MS")
)

func buffers() (vars [msg.MaxPDUs]fsm.Var[string]) {
	for i := range vars {
		vars[i] = fsm.Enum(msg.None, unsent, sent, resend, forwarded, copied, copiedSent, confirmed).Var(Role, fmt.Sprintf("N-PDU %d", i+1))
	}
	return vars
}

// eachPDU does something for each N-PDU, given its number and its place in the buffer.
func eachPDU(label string, do func(n int, b fsm.Var[string]) fsm.Effect) fsm.Effect {
	var effects []fsm.Effect
	for i, b := range buffer {
		effects = append(effects, do(i+1, b))
	}
	return fsm.Do(effects...).Named(label)
}

func holds(label string, states ...string) fsm.Cond {
	var conds []fsm.Cond
	for _, b := range buffer {
		conds = append(conds, b.Is(states...))
	}
	return fsm.Any(conds...).Named(label)
}

func hasUnsent() fsm.Cond { return holds("an N-PDU waits to be sent", unsent, resend, forwarded) }

func dropPDUs() fsm.Effect {
	return eachPDU("drop any N-PDUs", func(_ int, b fsm.Var[string]) fsm.Effect { return b.Reset() })
}

func resendUnacknowledged() fsm.Effect {
	return eachPDU("queue again the N-PDUs that the MS has not acknowledged", func(_ int, b fsm.Var[string]) fsm.Effect {
		return fsm.Do(fsm.When(b.Is(sent, copiedSent), b.Set(resend)), fsm.When(b.Is(copied), b.Set(unsent)))
	})
}

func sendPDUs() fsm.Effect {
	return eachPDU("send the buffered N-PDUs to the MS", func(n int, b fsm.Var[string]) fsm.Effect {
		return fsm.When(b.Is(unsent, resend, forwarded), toMS(msg.NPDU, msg.PDU.With(n), msg.Numbered.From(b.Is(resend))), b.Set(sent))
	})
}

func dropCopies() fsm.Effect {
	return eachPDU("drop the N-PDUs that were tunnelled", func(_ int, b fsm.Var[string]) fsm.Effect { return fsm.When(b.Is(copied, copiedSent), b.Reset()) })
}

func discardConfirmed() fsm.Effect {
	return eachPDU("discard the forwarded N-PDUs that the MS confirms", func(n int, b fsm.Var[string]) fsm.Effect {
		return fsm.When(fsm.All(msg.Received[n-1], b.Is(msg.None, forwarded)), b.Set(confirmed))
	})
}

// DataTable buffers, sends and forwards downlink N-PDUs.
var DataTable = &fsm.Table{
	Name: "sgsn-data", Title: "SGSN: user data and forwarding", Role: Role,
	States: fsm.States{NotForwarding, Holding, Forwarding},
	Rows: fsm.Procedure("user data", []fsm.Row{
		{
			ID: "data-buffered", On: msg.NPDU, If: PDPActive,
			Do: eachPDU("buffer the N-PDU, unless the MS has confirmed it", func(n int, b fsm.Var[string]) fsm.Effect {
				return fsm.When(fsm.All(msg.PDU.Is(n), b.Is(msg.None)), b.Set(unsent), fsm.When(msg.Numbered, b.Set(forwarded)))
			}),
			Text: "buffers the N-PDU",
			Spec: spec.Inter("5", "12"),
		}, {
			ID: "data-no-context", On: msg.NPDU, If: fsm.Not(PDPActive),
			Text: "drops an N-PDU for which it has no PDP context",
			Spec: fsm.Assume("A GSN drops user data for a tunnel that it does not know."),
		}, {
			ID: "data-sent", From: NotForwarding, If: fsm.All(hasUnsent(), deliverable, inContact),
			Do:   sendPDUs(),
			Text: "sends its N-PDUs to the MS",
			Spec: spec.L3s("4.1.3.3.2.1", "4.7.5").Assuming("User data waits while any procedure runs."),
		}, {
			ID: "data-acknowledged", On: msg.NPDUAck,
			Do: eachPDU("free the N-PDU", func(n int, b fsm.Var[string]) fsm.Effect {
				return fsm.When(fsm.All(msg.PDU.Is(n), b.Is(sent, resend, copiedSent)), b.Reset())
			}),
			Text: "frees the acknowledged N-PDU",
			Spec: spec.Inter("5"),
		}, {
			ID: "data-held", On: hold, Do: resendUnacknowledged(), To: Holding,
			Text: "stops sending N-PDUs to the MS",
			Spec: spec.Inter("2"),
		}, {
			ID: "data-forwarding-starts", From: Holding, On: startForwarding, To: Forwarding,
			Text: "may now forward N-PDUs",
			Spec: spec.Inter("4", "5"),
		}, {
			ID: "data-forwarded", From: Forwarding, If: holds("an N-PDU is buffered", unsent, sent, resend, forwarded),
			Do: eachPDU("tunnel copies of the N-PDUs to the new SGSN, those already sent with their numbers", func(n int, b fsm.Var[string]) fsm.Effect {
				return fsm.When(b.Is(unsent, sent, resend, forwarded), msg.NPDU.Send(NewSGSN, msg.PDU.With(n), msg.Numbered.From(b.IsNot(unsent))),
					fsm.When(b.IsNot(unsent), b.Set(copiedSent)), fsm.When(b.Is(unsent), b.Set(copied)))
			}),
			Text: "tunnels copies of its N-PDUs to the new SGSN",
			Spec: spec.Inter("5"),
		}, {
			ID: "data-forwarding-ends", On: stopForwarding, To: NotForwarding,
			Text: "forwards no more N-PDUs",
			Spec: spec.Inter("5", spec.Closing).Assuming("Forwarding also ends when the MS comes back."),
		},
	}...),
}
