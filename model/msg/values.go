package msg

import (
	"strconv"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// Reason is a GMM or MM cause value; 0 is no cause.
type Reason int

// OtherReason, a protocol error, stands for each cause that no clause treats by number.
const OtherReason Reason = 111

// String gives the number, or "none".
func (r Reason) String() string {
	if r == 0 {
		return None
	}
	return strconv.Itoa(int(r))
}

// Type is the type of an attach, update, detach or service request.
type Type string

// The types. Each message has its own domain of them.
const (
	GPRS         Type = "gprs"
	Combined     Type = "combined"
	RAOnly       Type = "ra"
	Periodic     Type = "periodic"
	WithAttach   Type = "combined-imsi-attach"
	IMSIOnly     Type = "imsi"
	Reattach     Type = "reattach"
	NoReattach   Type = "no-reattach"
	Normal       Type = "normal"
	IMSIAttach   Type = "imsi-attach"
	Signalling   Type = "signalling"
	Data         Type = "data"
	PageResponse Type = "paging-response"
)

// ID is a kind of identity.
type ID string

// The kinds of identity.
const (
	ByIMSI  ID = "imsi"
	ByPTMSI ID = "p-tmsi"
	ByEMSI  ID = "emsi"
	ByIMEI  ID = "imei"
)

// TemporaryID is a P-TMSI. It has meaning only at the SGSN of its RAI, where two
// values are enough to tell the old from the new.
type TemporaryID string

// Answer is the cause in a response between core nodes.
type Answer string

// The answers. Only the ordered-updates amendment uses Superseded.
const (
	Accepted   Answer = "accepted"
	NotKnown   Answer = "ms-not-known"
	Mismatch   Answer = "signature-mismatch"
	Restricted Answer = "area-restricted"
	Refused    Answer = "refused"
	Superseded Answer = "superseded"
)

// Version stands for subscription data.
type Version string

// Change is what a change of subscription data touches.
type Change string

// The changes.
const (
	General     Change = "general"
	QoS         Change = "qos"
	VPLMNBarred Change = "vplmn-not-allowed"
	Withdrawal  Change = "withdrawal"
)

// MaxPDUs is how many downlink N-PDUs a run can follow.
const MaxPDUs = 3

// The domains of fields and of the variables that store them.
var (
	Reasons       = fsm.Enum[Reason](0, 2, 3, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 22, 40, OtherReason)
	AttachTypes   = fsm.Enum(None, GPRS, Combined)
	UpdateTypes   = fsm.Enum(None, RAOnly, Periodic, Combined, WithAttach)
	UpdateResults = fsm.Enum(None, RAOnly, Combined)
	DetachTypes   = fsm.Enum(None, GPRS, IMSIOnly, Combined, Reattach, NoReattach)
	LUTypes       = fsm.Enum(None, Normal, Periodic, IMSIAttach)
	IDs           = fsm.Enum(None, ByIMSI, ByPTMSI, ByEMSI, ByIMEI)
	TemporaryIDs  = fsm.Enum[TemporaryID](None, "P1", "P2")
	Answers       = fsm.Enum(Accepted, NotKnown, Mismatch, Restricted, Refused, Superseded)
	Versions      = fsm.Enum[Version](None, "v1", "v2", "v3")
	Changes       = fsm.Enum(None, General, QoS, VPLMNBarred, Withdrawal)
	Transactions  = fsm.UpTo(2)
	PDUs          = fsm.UpTo(MaxPDUs)
)
