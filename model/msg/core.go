package msg

import "github.com/gmmcheck/gmmcheck/fsm"

// The fields of the core network.
var (
	// Transaction ties an answer to its request, as a GTP sequence number or a MAP dialogue does.
	Transaction  = Transactions.Field("transaction")
	Outcome      = Answers.Field("outcome")
	MSValidated  = fsm.Bool.Field("ms-validated")
	Subscription = Versions.Field("data")
	// Changed is absent from the Insert Subscriber Data of a location update.
	Changed = Changes.Field("change")
	// SuperCharger and Retained are what an SGSN reports in step 7 of the Super-Charger edition.
	SuperCharger = fsm.Bool.Field("super-charger")
	Retained     = fsm.Bool.Field("retained")
	// PDU says which N-PDU this is; Numbered, that it has been sent to the MS before.
	PDU      = PDUs.Field("pdu")
	Numbered = fsm.Bool.Field("numbered")
)

// The GTP messages.
var (
	IdentificationRequest  = fsm.NewMessage("Identification Request", PTMSI, BadSignature, Transaction)
	IdentificationResponse = fsm.NewMessage("Identification Response", Outcome, Transaction)
	ContextRequest         = fsm.NewMessage("SGSN Context Request", PTMSI, BadSignature, MSValidated, Transaction)
	ContextResponse        = fsm.NewMessage("SGSN Context Response", Outcome, PDPActive, Transaction)
	ContextAcknowledge     = fsm.NewMessage("SGSN Context Acknowledge", Outcome)
	UpdatePDPRequest       = fsm.NewMessage("Update PDP Context Request", Transaction)
	UpdatePDPResponse      = fsm.NewMessage("Update PDP Context Response", Outcome, Transaction)
	DeletePDPRequest       = fsm.NewMessage("Delete PDP Context Request")
)

// User data, on the tunnels and on the radio interface.
var (
	NPDU    = fsm.NewMessage("N-PDU", PDU, Numbered)
	NPDUAck = fsm.NewMessage("N-PDU Ack", PDU)
)

// The MAP messages, between the HLR or the UIDN and an SGSN or a VLR.
var (
	UpdateLocation    = fsm.NewMessage("Update Location", SuperCharger, Retained, Transaction)
	UpdateLocationAck = fsm.NewMessage("Update Location Ack", Outcome, Transaction)
	CancelLocation    = fsm.NewMessage("Cancel Location")
	CancelLocationAck = fsm.NewMessage("Cancel Location Ack")
	InsertData        = fsm.NewMessage("Insert Subscriber Data", Subscription, Changed, Transaction)
	InsertDataAck     = fsm.NewMessage("Insert Subscriber Data Ack", Outcome, Changed, Transaction)
	DeleteData        = fsm.NewMessage("Delete Subscriber Data", Subscription)
	DeleteDataAck     = fsm.NewMessage("Delete Subscriber Data Ack")
	SendIMSI          = fsm.NewMessage("Send IMSI", Transaction)
	SendIMSIAck       = fsm.NewMessage("Send IMSI Ack", Outcome, Transaction)
)

// The messages of the Gs interface.
var (
	GsUpdateRequest = fsm.NewMessage("Location Update Request", LUType, Transaction)
	GsUpdateAccept  = fsm.NewMessage("Location Update Accept", TMSI, Transaction)
	GsUpdateReject  = fsm.NewMessage("Location Update Reject", Cause, Transaction)
	GPRSDetach      = fsm.NewMessage("GPRS Detach Indication")
)

// The messages of the Iu interface.
var (
	SRNSContextRequest  = fsm.NewMessage("SRNS Context Request")
	SRNSContextResponse = fsm.NewMessage("SRNS Context Response")
	DataForwardCommand  = fsm.NewMessage("SRNS Data Forward Command")
	IuReleaseCommand    = fsm.NewMessage("Iu Release Command")
	IuReleaseComplete   = fsm.NewMessage("Iu Release Complete")
)
