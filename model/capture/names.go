package capture

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

const none = msg.None

// The messages of the model that captures hold.
var (
	attachAccept            = msg.AttachAccept.String()
	attachComplete          = msg.AttachComplete.String()
	attachReject            = msg.AttachReject.String()
	attachRequest           = msg.AttachRequest.String()
	cancelLocation          = msg.CancelLocation.String()
	cancelLocationAck       = msg.CancelLocationAck.String()
	cipheringReject         = msg.AuthReject.String()
	cipheringRequest        = msg.AuthRequest.String()
	cipheringResponse       = msg.AuthResponse.String()
	contextAcknowledge      = msg.ContextAcknowledge.String()
	contextRequest          = msg.ContextRequest.String()
	contextResponse         = msg.ContextResponse.String()
	deleteData              = msg.DeleteData.String()
	deleteDataAck           = msg.DeleteDataAck.String()
	detachAccept            = msg.DetachAccept.String()
	detachRequest           = msg.DetachRequest.String()
	gmmInformation          = msg.GMMInformation.String()
	gmmStatus               = msg.GMMStatus.String()
	identificationRequest   = msg.IdentificationRequest.String()
	identificationResponse  = msg.IdentificationResponse.String()
	identityRequest         = msg.IdentityRequest.String()
	identityResponse        = msg.IdentityResponse.String()
	imsiDetachIndication    = msg.IMSIDetach.String()
	insertData              = msg.InsertData.String()
	insertDataAck           = msg.InsertDataAck.String()
	locationUpdatingAccept  = msg.LUAccept.String()
	locationUpdatingReject  = msg.LUReject.String()
	locationUpdatingRequest = msg.LURequest.String()
	ptmsiCommand            = msg.ReallocationCommand.String()
	ptmsiComplete           = msg.ReallocationComplete.String()
	rauAccept               = msg.RAUAccept.String()
	rauComplete             = msg.RAUComplete.String()
	rauReject               = msg.RAUReject.String()
	rauRequest              = msg.RAURequest.String()
	serviceAccept           = msg.ServiceAccept.String()
	serviceReject           = msg.ServiceReject.String()
	serviceRequest          = msg.ServiceRequest.String()
	suspensionRequest       = msg.Suspend.String()
	tmsiComplete            = msg.TMSIComplete.String()
	updateLocation          = msg.UpdateLocation.String()
	updateLocationAck       = msg.UpdateLocationAck.String()
	updatePDPRequest        = msg.UpdatePDPRequest.String()
	updatePDPResponse       = msg.UpdatePDPResponse.String()
)

// The messages that networks send and the model leaves out.
const (
	cipheringFailure       = "Authentication and Ciphering Failure"
	authenticationRequest  = "Authentication Request"
	authenticationResponse = "Authentication Response"
	authenticationReject   = "Authentication Reject"
	authenticationFailure  = "Authentication Failure"
	tmsiCommand            = "TMSI Reallocation Command"
	cmServiceRequest       = "CM Service Request"
	cmServiceAccept        = "CM Service Accept"
	cmServiceReject        = "CM Service Reject"
	cmServiceAbort         = "CM Service Abort"
	cmReestablishment      = "CM Re-establishment Request"
	mmAbort                = "Abort"
	mmStatus               = "MM Status"
	mmInformation          = "MM Information"
	pagingResponse         = "Paging Response"
	sendAuthInfo           = "Send Authentication Info"
	sendAuthInfoAck        = "Send Authentication Info Ack"
	purgeMS                = "Purge MS"
	purgeMSAck             = "Purge MS Ack"
)

var modelled = []fsm.Message{
	msg.AttachRequest, msg.AttachAccept, msg.AttachComplete, msg.AttachReject,
	msg.RAURequest, msg.RAUAccept, msg.RAUComplete, msg.RAUReject, msg.DetachRequest, msg.DetachAccept,
	msg.AuthRequest, msg.AuthResponse, msg.AuthReject, msg.IdentityRequest, msg.IdentityResponse,
	msg.ReallocationCommand, msg.ReallocationComplete, msg.GMMInformation, msg.GMMStatus,
	msg.ServiceRequest, msg.ServiceAccept, msg.ServiceReject,
	msg.Paging, msg.LLCFrame, msg.Suspend, msg.Resume, msg.SecurityModeCommand, msg.ConnectionRelease,
	msg.DeactivatePDPRequest, msg.ModifyPDPRequest,
	msg.LURequest, msg.LUAccept, msg.LUReject, msg.TMSIComplete, msg.IMSIDetach,
	msg.IdentificationRequest, msg.IdentificationResponse, msg.ContextRequest, msg.ContextResponse, msg.ContextAcknowledge,
	msg.UpdatePDPRequest, msg.UpdatePDPResponse, msg.DeletePDPRequest, msg.NPDU, msg.NPDUAck,
	msg.UpdateLocation, msg.UpdateLocationAck, msg.CancelLocation, msg.CancelLocationAck,
	msg.InsertData, msg.InsertDataAck, msg.DeleteData, msg.DeleteDataAck, msg.SendIMSI, msg.SendIMSIAck,
	msg.GsUpdateRequest, msg.GsUpdateAccept, msg.GsUpdateReject, msg.GPRSDetach,
	msg.SRNSContextRequest, msg.SRNSContextResponse, msg.DataForwardCommand, msg.IuReleaseCommand, msg.IuReleaseComplete,
}

// unmodelled adds the messages and the fields that a trace may hold beyond the model's.
var unmodelled = map[string][]string{
	attachRequest: {"signature"}, attachAccept: {"signature"}, rauRequest: {"signature"}, rauAccept: {"signature"},
	contextRequest: {"signature", "old-rai"}, identificationRequest: {"signature", "old-rai"},
	ptmsiCommand:            {"signature"},
	gmmStatus:               {"cause"},
	locationUpdatingRequest: {"old-lai"},
	cancelLocation:          {"type"},
	cancelLocationAck:       {"outcome"},
	deleteDataAck:           {"outcome"},

	cipheringFailure: {"cause"}, authenticationFailure: {"cause"}, cmServiceReject: {"cause"}, mmAbort: {"cause"}, mmStatus: {"cause"},
	tmsiCommand: {"lai", "tmsi"}, sendAuthInfoAck: {"outcome"}, purgeMSAck: {"outcome"},
	authenticationRequest: nil, authenticationResponse: nil, authenticationReject: nil, cmServiceRequest: nil, cmServiceAccept: nil,
	cmServiceAbort: nil, cmReestablishment: nil, mmInformation: nil, pagingResponse: nil, sendAuthInfo: nil, purgeMS: nil,
}

// bystanders are the other messages that an SGSN's log holds between those of mobility management.
var bystanders = []string{
	"Activate PDP Context Request", "Activate PDP Context Accept", "Activate PDP Context Reject",
	"Activate Secondary PDP Context Request", "Activate Secondary PDP Context Accept", "Activate Secondary PDP Context Reject",
	"Request PDP Context Activation", "Request PDP Context Activation Reject",
	"Modify PDP Context Accept", "Modify PDP Context Reject", "Deactivate PDP Context Accept", "SM Status",
	"Create PDP Context Request", "Create PDP Context Response", "Delete PDP Context Response",
	"Security Mode Complete",
}

// unmodelledValues gives the values of those added fields that are neither a label nor a cause.
var unmodelledValues = map[string][]string{
	"type":    {"update", "withdrawn"},
	"outcome": {string(msg.Accepted), string(msg.Refused)},
}
