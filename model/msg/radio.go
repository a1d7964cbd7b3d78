package msg

import "github.com/gmmcheck/gmmcheck/fsm"

// The fields of the radio interface.
var (
	AttachType   = AttachTypes.Field("type")
	UpdateType   = UpdateTypes.Field("type")
	DetachType   = DetachTypes.Field("type")
	LUType       = LUTypes.Field("type")
	ServiceType  = fsm.Enum(None, Signalling, Data, PageResponse).Field("type")
	AttachResult = AttachTypes.Field("result")
	UpdateResult = UpdateResults.Field("result")
	Cause        = Reasons.Field("cause")
	Identity     = IDs.Field("identity")
	PTMSI        = TemporaryIDs.Field("ptmsi")
	OldRAI       = RAs.Field("old-rai")
	RAI          = RAs.Field("rai")
	LAI          = LAs.Field("lai")
	SwitchOff    = fsm.Bool.Field("switch-off")
	ForceStandby = fsm.Bool.Field("force-to-standby")
	FollowOn     = fsm.Bool.Field("follow-on")
	// Cell is the routeing area that the BSS or the SRNC adds to a request.
	Cell = RAs.Field("cell")
	// BadSignature says that the P-TMSI signature is not the one that the network gave.
	BadSignature = fsm.Bool.Field("bad-signature")
	// BadResponse says that the answer to an authentication challenge is wrong.
	BadResponse = fsm.Bool.Field("bad-response")
	// TMSI says that the message allocates a TMSI.
	TMSI = fsm.Bool.Field("tmsi")
	// PDPActive is the PDP context status, for the one context that is modelled.
	PDPActive = fsm.Bool.Field("pdp-active")
	// NPDUNumbers says that the message has Receive N-PDU Numbers or, in the Super-Charger edition, LLC Ack.
	NPDUNumbers = fsm.Bool.Field("npdu-numbers")
	// Received is the MS's Receive N-PDU Number, as the N-PDUs that it confirms.
	Received = [MaxPDUs]fsm.Field[bool]{fsm.Bool.Field("received-1"), fsm.Bool.Field("received-2"), fsm.Bool.Field("received-3")}
	// NewConnection says that the request opened a PS signalling connection (UMTS).
	NewConnection = fsm.Bool.Field("new-connection")
)

// The GMM messages (TS 24.008 9.4).
var (
	AttachRequest  = fsm.NewMessage("Attach Request", AttachType, Identity, PTMSI, OldRAI, BadSignature, FollowOn, Cell)
	AttachAccept   = fsm.NewMessage("Attach Accept", AttachResult, Cause, RAI, PTMSI, TMSI, ForceStandby)
	AttachComplete = fsm.NewMessage("Attach Complete")
	AttachReject   = fsm.NewMessage("Attach Reject", Cause)

	RAURequest  = fsm.NewMessage("RAU Request", UpdateType, PTMSI, OldRAI, BadSignature, PDPActive, FollowOn, NewConnection, Cell)
	RAUAccept   = fsm.NewMessage("RAU Accept", UpdateResult, Cause, RAI, PTMSI, TMSI, NPDUNumbers, PDPActive, ForceStandby)
	RAUComplete = fsm.NewMessage("RAU Complete", Received[0], Received[1], Received[2])
	RAUReject   = fsm.NewMessage("RAU Reject", Cause)

	DetachRequest = fsm.NewMessage("Detach Request", DetachType, SwitchOff, Cause, Cell)
	DetachAccept  = fsm.NewMessage("Detach Accept")

	AuthRequest          = fsm.NewMessage("Authentication and Ciphering Request")
	AuthResponse         = fsm.NewMessage("Authentication and Ciphering Response", BadResponse)
	AuthReject           = fsm.NewMessage("Authentication and Ciphering Reject")
	IdentityRequest      = fsm.NewMessage("Identity Request", Identity)
	IdentityResponse     = fsm.NewMessage("Identity Response", Identity)
	ReallocationCommand  = fsm.NewMessage("P-TMSI Reallocation Command", PTMSI, RAI)
	ReallocationComplete = fsm.NewMessage("P-TMSI Reallocation Complete")
	GMMInformation       = fsm.NewMessage("GMM Information")
	GMMStatus            = fsm.NewMessage("GMM Status")

	ServiceRequest = fsm.NewMessage("Service Request", ServiceType, PTMSI, NewConnection, Cell)
	ServiceAccept  = fsm.NewMessage("Service Accept")
	ServiceReject  = fsm.NewMessage("Service Reject", Cause)
)

// What GMM sees of the layers beside and below it.
var (
	Paging               = fsm.NewMessage("Paging Request", Identity)
	LLCFrame             = fsm.NewMessage("LLC Frame")
	Suspend              = fsm.NewMessage("GPRS Suspension Request")
	Resume               = fsm.NewMessage("GPRS Resumption")
	SecurityModeCommand  = fsm.NewMessage("Security Mode Command")
	ConnectionRelease    = fsm.NewMessage("PS Signalling Connection Release")
	DeactivatePDPRequest = fsm.NewMessage("Deactivate PDP Context Request")
	ModifyPDPRequest     = fsm.NewMessage("Modify PDP Context Request")
)

// The MM messages (TS 24.008 9.2). TMSIComplete and IMSIDetach also pass from SGSN to VLR.
var (
	LURequest    = fsm.NewMessage("Location Updating Request", LUType)
	LUAccept     = fsm.NewMessage("Location Updating Accept", LAI, TMSI)
	LUReject     = fsm.NewMessage("Location Updating Reject", Cause)
	TMSIComplete = fsm.NewMessage("TMSI Reallocation Complete")
	IMSIDetach   = fsm.NewMessage("IMSI Detach Indication")
)
