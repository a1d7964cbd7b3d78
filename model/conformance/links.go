package conformance

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

var (
	// unseen messages are too many, or too freely sent, to judge.
	unseen = names(msg.NPDU, msg.NPDUAck, msg.LLCFrame, msg.GMMStatus)
	// apart messages belong to another layer, or depend on a broadcast flag. A trace
	// that shows the rest of their link may still lack them, so each is a link of its own.
	apart = names(msg.Paging, msg.Suspend, msg.Resume, msg.SecurityModeCommand, msg.ConnectionRelease,
		msg.DeactivatePDPRequest, msg.ModifyPDPRequest, msg.DeletePDPRequest, msg.IMSIDetach, msg.GPRSDetach)
)

// linkOf takes all the nodes of one role for one link, as a trace's names need not be the model's.
func linkOf(peer fsm.NodeID, message string) string {
	switch {
	case slices.Contains(unseen, message):
		return ""
	case slices.Contains(apart, message):
		return message
	default:
		return roleOf(string(peer))
	}
}

// peersOf lists the nodes of the model that a node of a trace may be, as seen from the judged one.
func (b *bench) peersOf(node string) []fsm.NodeID {
	switch role := roleOf(node); {
	case role == "VLR":
		return msg.VLRs()
	case role != "SGSN":
		return []fsm.NodeID{fsm.NodeID(role)}
	case b.role == SGSN:
		return msg.SGSNs()[1:]
	default:
		return msg.SGSNs()
	}
}
