package coverage

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

const (
	void         = "The clause is void."
	noCrypto     = "There are no keys: a challenge succeeds or fails."
	genuine      = "The MS never finds the network's challenge false."
	wellFormed   = "Messages are never malformed."
	atOnce       = "The SGSN answers a Service Request in the step that receives it."
	vlrAtOnce    = "The VLR runs no common procedure."
	noRR         = "Random access is not modelled."
	onePLMN      = "There is one PLMN."
	tmsiIsAFlag  = "that the old TMSI stays occupied, as a TMSI has no value"
	oldPTMSIUsed = "the optional identification and reallocation when the MS uses the old P-TMSI"
	otherLists   = "equivalent PLMNs and emergency numbers"
	waitsForRR   = "the wait for the end of a CS connection before MM acts on the cause"
	malformed    = "a malformed request: the SGSN may simply reject with #111"
)

func layer3Text() text {
	return text{
		title: "TS 24.008 V5.7.0", document: spec.Layer3, editions: []string{gsm, superCharger, umts},
		note:  "Every edition follows this text. The excerpt on the accept for GPRS only is within it: 4.7.3.2.3.2, 4.7.5.2 and 9.4.15.",
		items: list(states(), substates(), locationUpdating(), timers(), attach(), detach(), updating(), common(), service(), rauAccept()),
	}
}

func states() []item {
	ms := func(number string, s fsm.State) item {
		return clause(number, "A state of the MS").defines(gmm.Table, s)
	}
	network := func(number string, s fsm.State) item {
		return clause(number, "A state of the network").defines(sgsn.Table, s)
	}
	return []item{
		heading("4.1.3", "GMM states"),
		heading("4.1.3.1", "States of the MS"),
		heading("4.1.3.1.1", "Main states"),
		ms("4.1.3.1.1.1", gmm.Null),
		ms("4.1.3.1.1.2", gmm.Deregistered),
		ms("4.1.3.1.1.3", gmm.RegisteredInitiated),
		ms("4.1.3.1.1.4", gmm.Registered),
		ms("4.1.3.1.1.5", gmm.DeregisteredInitiated),
		ms("4.1.3.1.1.6", gmm.RAUInitiated),
		ms("4.1.3.1.1.7", gmm.ServiceInitiated),
		heading("4.1.3.1.2", "Substates when deregistered"),
		ms("4.1.3.1.2.1", gmm.DeregisteredNormal),
		ms("4.1.3.1.2.2", gmm.DeregisteredLimited),
		ms("4.1.3.1.2.3", gmm.AttachNeeded),
		ms("4.1.3.1.2.4", gmm.AttemptingToAttach),
		ms("4.1.3.1.2.5", gmm.NoIMSI),
		ms("4.1.3.1.2.6", gmm.DeregisteredNoCell),
		ms("4.1.3.1.2.7", gmm.DeregisteredPLMNSearch),
		ms("4.1.3.1.2.8", gmm.DeregisteredSuspended),
		clause("4.1.3.1.3", "Substates when registered"),
		ms("4.1.3.1.3.1", gmm.NormalService),
		ms("4.1.3.1.3.2", gmm.Suspended),
		ms("4.1.3.1.3.3", gmm.UpdateNeeded),
		ms("4.1.3.1.3.4", gmm.AttemptingToUpdate),
		ms("4.1.3.1.3.5", gmm.NoCellAvailable),
		ms("4.1.3.1.3.6", gmm.LimitedService),
		ms("4.1.3.1.3.7", gmm.AttemptingToUpdateMM),
		ms("4.1.3.1.3.8", gmm.IMSIDetachInitiated),
		ms("4.1.3.1.3.9", gmm.PLMNSearch),
		clause("4.1.3.2", "GU1 to GU3"),
		heading("4.1.3.3", "States of the network"),
		heading("4.1.3.3.1", "Main states"),
		network("4.1.3.3.1.1", sgsn.Deregistered),
		network("4.1.3.3.1.2", sgsn.Common),
		network("4.1.3.3.1.3", sgsn.Registered),
		network("4.1.3.3.1.4", sgsn.DeregisteredInitiated),
		heading("4.1.3.3.2", "Substates when registered"),
		network("4.1.3.3.2.1", sgsn.NormalService),
		network("4.1.3.3.2.2", sgsn.Suspended),
	}
}

func substates() []item {
	return []item{
		clause("4.2.4", "The MS when deregistered"),
		heading("4.2.4.1", "The first substate"),
		clause("4.2.4.1.1", "After power on").but("a missing SIM, a cell without GPRS, and manual selection"),
		clause("4.2.4.1.2", "Other ways into PLMN-SEARCH").but("insertion of a SIM, and a search that the user asks for"),
		heading("4.2.4.2", "Behaviour in each substate"),
		clause("4.2.4.2.1", "NORMAL-SERVICE"),
		clause("4.2.4.2.2", "ATTEMPTING-TO-ATTACH").but("the cause that asks for a retry in a new cell"),
		clause("4.2.4.2.3", "LIMITED-SERVICE"),
		clause("4.2.4.2.4", "NO-IMSI"),
		clause("4.2.4.2.5", "NO-CELL"),
		clause("4.2.4.2.6", "PLMN-SEARCH").inert("It asks for no action."),
		clause("4.2.4.2.7", "ATTACH-NEEDED"),
		clause("4.2.4.2.8", "SUSPENDED"),
		clause("4.2.4.3", "The substate on a return"),
		clause("4.2.5", "The MS when registered").defines(gmm.Table, gmm.NormalService),
		heading("4.2.5.1", "Behaviour in each substate"),
		clause("4.2.5.1.1", "NORMAL-SERVICE").but("uplink user data, and an MS in mode B that ignores paging"),
		clause("4.2.5.1.2", "SUSPENDED"),
		clause("4.2.5.1.3", "UPDATE-NEEDED"),
		clause("4.2.5.1.4", "ATTEMPTING-TO-UPDATE").but("the cause that asks for a retry in a new cell"),
		clause("4.2.5.1.5", "NO-CELL-AVAILABLE"),
		clause("4.2.5.1.6", "LIMITED-SERVICE").sameAs("4.1.3.1.3.6"),
		clause("4.2.5.1.7", "ATTEMPTING-TO-UPDATE-MM"),
		clause("4.2.5.1.8", "PLMN-SEARCH").but("finding another PLMN"),
	}
}

func locationUpdating() []item {
	return []item{
		clause("4.4", "MM procedures"),
		clause("4.4.1", "Location updating").but("equivalent PLMNs, and the periodic erasure of the forbidden lists"),
		clause("4.4.2", "Periodic updating").but("a change of the timer's value"),
		clause("4.4.3", "IMSI attach").but("a network that does not ask for it"),
		heading("4.4.4", "The generic procedure"),
		clause("4.4.4.1", "Request"),
		clause("4.4.4.1a", "Classmark interrogation").omitted(vlrAtOnce),
		clause("4.4.4.2", "Identification").omitted(vlrAtOnce),
		clause("4.4.4.3", "Authentication").omitted(vlrAtOnce),
		clause("4.4.4.4", "Security mode").omitted(vlrAtOnce),
		clause("4.4.4.5", "Attempt counter"),
		clause("4.4.4.6", "Accept").but("T3250, follow-on proceed, " + otherLists),
		clause("4.4.4.7", "Reject"),
		clause("4.4.4.8", "Release of the connection").but("T3240, as the release is immediate"),
		clause("4.4.4.9", "Abnormal cases in the MS"),
		step("a", "Access barred"),
		step("b", "Assignment rejected").omitted(noRR),
		step("c", "Random access fails").omitted(noRR),
		step("d", "The connection fails"),
		step("e", "T3210 expires"),
		step("f", "Early release"),
		step("g", "Another cause"),
		step("h", "No connection, in Iu mode"),
		heading("4.4.4.10", "Abnormal cases in the network"),
		step("a", "The connection fails").omitted("The VLR does not learn of it, and completes its update."),
		step("b", "Protocol error").omitted(wellFormed),
		clause("4.4.5", "Void").inert(void),
		clause("4.4.6", "Void").inert(void),
	}
}

func timers() []item {
	return []item{
		heading("4.7.2", "Timers and the signalling connection"),
		heading("4.7.2.1", "READY timer"),
		clause("4.7.2.1.1", "In GSM").but("negotiation of its value, zero and deactivation included"),
		clause("4.7.2.1.2", "In UMTS").inert("The value matters only after a change to GSM, and a scenario has one kind of access."),
		clause("4.7.2.2", "Periodic updating and the mobile reachable timer").but("cells without GPRS"),
		step("a", "Back in coverage, mode I"),
		step("b", "Back in coverage, mode II or III"),
		step("c", "Back in a cell without GPRS").omitted("Every cell supports GPRS."),
		step("d", "Back in a new RA").omitted("Coverage returns in the RA where it was lost."),
		clause("4.7.2.3", "PMM modes"),
		clause("4.7.2.4", "Force to standby in UMTS").inert("The network never sets the field, and the MS does not read it."),
		clause("4.7.2.5", "Re-establishment of the connection"),
	}
}

func attach() []item {
	return []item{
		clause("4.7.3", "Attach and its attempt counter"),
		clause("4.7.3.1", "Normal attach").sameAs("4.7.3.1.1"),
		clause("4.7.3.1.1", "Request"),
		clause("4.7.3.1.2", "Common procedures").sameAs("4.7.7.1", "4.7.8.1"),
		clause("4.7.3.1.3", "Accept").but(otherLists),
		clause("4.7.3.1.4", "Reject").but(waitsForRR),
		clause("4.7.3.1.5", "Abnormal cases in the MS"),
		step("a", "Access barred"),
		step("b", "Lower layer failure"),
		step("c", "T3310 expires"),
		step("d", "Another cause"),
		step("e", "New cell"),
		step("f", "New RA").but("a move between the Accept and the Complete, which are one step"),
		step("g", "The MS must detach"),
		step("h", "The network detaches"),
		heading("4.7.3.1.6", "Abnormal cases in the network"),
		step("a", "Lower layer failure").but(oldPTMSIUsed),
		step("b", "Protocol error").but(malformed),
		step("c", "T3350 expires"),
		step("d.1", "A request after the Accept"),
		step("d.2", "A request before the Accept"),
		step("e", "A request from an attached MS"),
		step("f", "An update before the Complete"),
		clause("4.7.3.2", "Combined attach").sameAs("4.7.3.2.1"),
		clause("4.7.3.2.1", "Request").but("TMSI status"),
		clause("4.7.3.2.2", "Common procedures").sameAs("4.7.7.1", "4.7.8.1"),
		clause("4.7.3.2.3", "Accept"),
		clause("4.7.3.2.3.1", "For GPRS and CS").but("an IMSI in the Accept, which deletes the TMSI"),
		clause("4.7.3.2.3.2", "For GPRS only"),
		clause("4.7.3.2.4", "Reject"),
		clause("4.7.3.2.5", "Abnormal cases in the MS"),
		clause("4.7.3.2.6", "Abnormal cases in the network").sameAs("4.7.3.1.6 a", "4.7.3.1.6 c").but(tmsiIsAFlag),
	}
}

func detach() []item {
	return []item{
		clause("4.7.4", "Detach").but("removal of the SIM"),
		heading("4.7.4.1", "By the MS"),
		clause("4.7.4.1.1", "Request").but("the P-TMSI and its signature in the request"),
		clause("4.7.4.1.2", "Completion for GPRS").but("common procedures that the request itself sets off"),
		clause("4.7.4.1.3", "Completion of a combined detach"),
		heading("4.7.4.1.4", "Abnormal cases in the MS"),
		step("a", "T3321 expires"),
		step("b", "Lower layer failure"),
		step("c", "The network detaches too"),
		step("d", "A common procedure"),
		step("e", "New cell"),
		step("f", "New RA"),
		heading("4.7.4.2", "By the network"),
		clause("4.7.4.2.1", "Request"),
		clause("4.7.4.2.2", "Completion by the MS").but(waitsForRR),
		clause("4.7.4.2.3", "Completion by the network"),
		heading("4.7.4.2.4", "Abnormal cases in the network"),
		step("a", "T3322 expires"),
		step("b", "Lower layer failure"),
		step("c", "The MS detaches too"),
		step("d", "An attach"),
		step("e", "An update"),
		step("f", "A Service Request"),
	}
}

func updating() []item {
	return []item{
		clause("4.7.5", "Routeing area updating and its attempt counter").but("a change between GSM and UMTS, and a new PLMN"),
		clause("4.7.5.1", "Normal and periodic update"),
		clause("4.7.5.1.1", "Request"),
		clause("4.7.5.1.2", "Common procedures").sameAs("4.7.7.1"),
		clause("4.7.5.1.3", "Accept").but(otherLists),
		clause("4.7.5.1.4", "Reject").but(waitsForRR),
		clause("4.7.5.1.5", "Abnormal cases in the MS"),
		step("a", "Access barred"),
		step("b", "Lower layer failure"),
		step("c", "T3330 expires"),
		step("d", "Another cause"),
		step("e", "New RA"),
		step("f", "New cell"),
		step("g", "The network detaches"),
		step("h", "A P-TMSI reallocation"),
		heading("4.7.5.1.6", "Abnormal cases in the network"),
		step("a", "Lower layer failure").but(oldPTMSIUsed),
		step("b", "Protocol error").but(malformed),
		step("c", "T3350 expires"),
		heading("4.7.5.2", "Combined update"),
		clause("4.7.5.2.1", "Triggers and request").but("TMSI status"),
		clause("4.7.5.2.2", "Common procedures").sameAs("4.7.7.1"),
		clause("4.7.5.2.3", "Accept, and when Complete is sent"),
		clause("4.7.5.2.3.1", "For GPRS and CS").but("an IMSI in the Accept, which deletes the TMSI"),
		clause("4.7.5.2.3.2", "For GPRS only"),
		clause("4.7.5.2.4", "Reject"),
		clause("4.7.5.2.5", "Abnormal cases in the MS"),
		clause("4.7.5.2.6", "Abnormal cases in the network").sameAs("4.7.5.1.6 a", "4.7.5.1.6 c").but(tmsiIsAFlag),
	}
}

func common() []item {
	return []item{
		clause("4.7.6", "P-TMSI reallocation").sameAs("4.7.6.1"),
		clause("4.7.6.1", "Command"),
		clause("4.7.6.2", "Completion by the MS"),
		clause("4.7.6.3", "Completion by the network"),
		heading("4.7.6.4", "Abnormal cases in the network"),
		step("a", "Lower layer failure").but("paging by each P-TMSI in turn, and " + oldPTMSIUsed),
		step("b", "T3350 expires"),
		step("c", "An attach"),
		step("d", "A detach"),
		step("e", "An update"),
		step("f", "A Service Request"),

		heading("4.7.7", "Authentication and ciphering"),
		clause("4.7.7a", "The UMTS challenge").sameAs("4.7.7.1").but("keys, and authentication of the network"),
		clause("4.7.7b", "The GSM challenge").sameAs("4.7.7.1").but("keys"),
		clause("4.7.7.1", "Request"),
		clause("4.7.7.2", "Response").but("keys, the stored challenge and T3316"),
		clause("4.7.7.3", "Completion").but("the reference number, and a failure that the MS reports"),
		clause("4.7.7.4", "Key sequence number").omitted(noCrypto),
		clause("4.7.7.5", "Rejected by the network").but("the optional identification before the reject"),
		clause("4.7.7.5.1", "Rejected by the MS").omitted(genuine),
		step("a", "MAC failure").omitted(genuine),
		step("b", "SQN failure").omitted(genuine),
		heading("4.7.7.6", "Abnormal cases"),
		step("a", "Lower layer failure"),
		step("b", "T3360 expires"),
		step("c", "An attach"),
		step("d", "A second attach, or a detach"),
		step("e", "An update"),
		step("f", "MAC failure").omitted(genuine),
		step("g", "Synch failure").omitted(genuine),
		clause("4.7.7.6.1", "A false network").omitted(genuine),
		clause("4.7.7.7", "Security contexts").omitted(noCrypto),
		clause("4.7.7.8", "Keys from UMTS to GSM").omitted(noCrypto),
		clause("4.7.7.9", "Keys from GSM to UMTS").omitted(noCrypto),

		heading("4.7.8", "Identification"),
		clause("4.7.8.1", "Request"),
		clause("4.7.8.2", "Response"),
		clause("4.7.8.3", "Completion"),
		heading("4.7.8.4", "Abnormal cases in the network"),
		step("a", "Lower layer failure"),
		step("b", "T3370 expires"),
		step("c", "An attach"),
		step("d", "A second attach, or a detach"),
		step("e", "An update"),
		step("f", "A Service Request"),

		heading("4.7.9", "Paging"),
		clause("4.7.9.1", "For GPRS"),
		clause("4.7.9.1.1", "By P-TMSI").but("paging for signalling, and repeated paging"),
		clause("4.7.9.1.2", "By IMSI"),
		clause("4.7.9.2", "For CS").omitted("There are no calls to the MS."),
		clause("4.7.10", "GMM Status").but("a status from the network, which sends none"),
		clause("4.7.11", "Void").inert(void),
		heading("4.7.12", "GMM Information"),
		clause("4.7.12.1", "In the network"),
		clause("4.7.12.2", "In the MS").but("an MS that does not support the message"),
	}
}

func service() []item {
	return []item{
		clause("4.7.13", "Service Request").but("PDP context status, and the set-up of bearers"),
		step("a", "For signalling"),
		step("b", "For data"),
		step("c", "After paging").sameAs("4.7.9.1.1"),
		clause("4.7.13.1", "Request"),
		clause("4.7.13.2", "Common procedures").omitted(atOnce),
		clause("4.7.13.3", "Accept"),
		clause("4.7.13.4", "Reject").but(waitsForRR),
		heading("4.7.13.5", "Abnormal cases in the MS"),
		step("a", "Access barred"),
		step("b", "Lower layer failure"),
		step("c", "T3317 expires"),
		step("d", "Another cause"),
		step("e", "New RA"),
		step("f", "Power off"),
		step("g", "The network detaches"),
		heading("4.7.13.6", "Abnormal cases in the network"),
		step("a", "Lower layer failure").omitted(atOnce),
		step("b", "Protocol error").omitted(wellFormed),
		step("c", "A second request").omitted(atOnce),
		step("d", "An attach").omitted(atOnce),
		step("e", "An update").omitted(atOnce),
		step("f", "Bearers cannot be set up").omitted("A Service Request sets up no bearers."),
		clause("4.7.14", "Void").inert(void),
		clause("8.4", "Unforeseen messages").but("messages of an unknown type"),
	}
}

func rauAccept() []item {
	const unread = "Nothing in mobility management reads it."
	return []item{
		clause("9.4.15", "The fields of the RAU Accept").but("the value of the periodic timer, which is fixed"),
		clause("9.4.15.1", "P-TMSI signature").sameAs("4.7.5.1.3").but("its value: a signature is right or wrong"),
		clause("9.4.15.2", "Allocated P-TMSI").sameAs("4.7.5.1.3"),
		clause("9.4.15.3", "MS identity").sameAs("4.7.5.2.3.1").but("taking a TMSI away"),
		clause("9.4.15.4", "Receive N-PDU Numbers").sameAs("4.7.5.1.3").but(uplinkData),
		clause("9.4.15.5", "READY timer value").omitted("The timer has its default value."),
		clause("9.4.15.6", "GMM cause").sameAs("4.7.5.2.3.2"),
		clause("9.4.15.7", "T3302 value").omitted("The timer has its default value."),
		clause("9.4.15.8", "Cell notification").omitted("A cell update is one kind of frame, and restarts the READY timer."),
		clause("9.4.15.9", "Equivalent PLMNs").omitted(onePLMN),
		clause("9.4.15.10", "PDP context status").sameAs("4.7.5.1.3"),
		clause("9.4.15.11", "Network feature support").inert(unread),
		clause("9.4.15.12", "Emergency numbers").inert(unread),
	}
}
