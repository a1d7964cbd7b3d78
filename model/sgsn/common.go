package sgsn

import (
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

const suspensionNotAtHand = "TS 23.060 16.2.1, on suspension, is not at hand, so its silence is not known."

// What the operator or the lower layers can make an SGSN do.
var (
	Authenticate      = fsm.NewSignal("operator authenticates the MS")
	Identify          = fsm.NewSignal("operator identifies the MS")
	Reallocate        = fsm.NewSignal("operator reallocates the P-TMSI")
	Inform            = fsm.NewSignal("operator informs the MS")
	PageByIMSI        = fsm.NewSignal("operator pages by IMSI")
	LowerLayerFailure = fsm.NewSignal("lower layer failure")
)

var (
	commandReallocation = fsm.Do(toMS(msg.ReallocationCommand, msg.PTMSI.From(PTMSI), msg.RAI.From(Cell)), T3350.Start())

	serviceAllowed = fsm.All(fsm.Not(T3322.Running()), Attached, knows(msg.PTMSI))
	canServe       = fsm.States{Deregistered, Registered, Reallocating, Identifying, Authenticating, AttachAccepted, RAUAccepted}
)

var common = fsm.Procedure("other procedures", []fsm.Row{
	{
		ID: "sgsn-authenticate-alone", From: NormalService, On: Authenticate, Do: challenge, To: Authenticating,
		Text: "authenticates the MS",
		Spec: spec.L3("4.7.7.1"),
	}, {
		ID: "sgsn-identify-alone", From: NormalService, On: Identify, Do: askIdentity(msg.ByIMEI), To: Identifying,
		Text: "asks for the IMEI",
		Spec: spec.L3("4.7.8.1"),
	}, {
		ID: "sgsn-inform", On: Inform, Do: toMS(msg.GMMInformation),
		Text: "sends GMM Information",
		Spec: spec.L3("4.7.12.1"),
	}, {
		ID: "sgsn-page-by-imsi", From: Deregistered, On: PageByIMSI, Do: toMS(msg.Paging, msg.Identity.With(msg.ByIMSI)),
		Text: "pages by IMSI, having lost the P-TMSI",
		Spec: spec.L3("4.7.9.1.2"),
	}, {
		ID: "sgsn-reallocate", From: NormalService, On: Reallocate,
		Do: fsm.Do(fsm.When(OldPTMSI.Is(msg.None), OldPTMSI.Copy(PTMSI)), renewPTMSI, commandReallocation), To: Reallocating,
		Text: "allocates a new P-TMSI; the old stays valid",
		Spec: spec.L3s("4.7.6.1", "4.7.1.5.1"),
	}, {
		ID: "sgsn-reallocated", From: Reallocating, On: msg.ReallocationComplete, Do: complete, To: NormalService,
		Text: "holds the new P-TMSI as the valid one",
		Spec: spec.L3s("4.7.6.3", "4.7.1.5.1"),
	}, {
		ID: "sgsn-reallocate-retransmit", From: Reallocating, On: T3350,
		If: retransmissions.Below(4), Do: fsm.Do(retransmissions.Inc(), commandReallocation),
		Text: "sends the command again",
		Spec: spec.L3("4.7.6.4", "b"),
	}, {
		ID: "sgsn-lower-layer-failure", From: Common, On: LowerLayerFailure, Do: fsm.Do(tellOldSGSN, undo, ended.Raise()),
		Text: "aborts the procedure; the old and any new P-TMSI stay valid",
		Spec: spec.L3("4.7.3.1.6", "a").And(spec.L3("4.7.5.1.6", "a"), spec.L3("4.7.6.4", "a"), spec.L3("4.7.7.6", "a"), spec.L3("4.7.8.4", "a")).
			Assuming("An attach or update that needed it ends too."),
	}, {
		ID: "sgsn-status", On: msg.GMMStatus,
		Text: "takes no action on GMM Status",
		Spec: spec.L3("4.7.10").Assuming("The implementation option is to do nothing."),
	}, {
		ID: "sgsn-suspend", From: NormalService, On: msg.Suspend, To: Suspended,
		Text: "sends the MS nothing for now",
		Spec: spec.L3("4.1.3.3.2.2").Assuming("The BSS passes the request on."),
	}, {
		ID: "sgsn-resume", From: Suspended, On: msg.Resume, To: NormalService,
		Text: "resumes GPRS service",
		Spec: spec.L3("4.1.3.3.2.1").Assuming("The BSS asks for the resumption."),
	}, {
		ID: "sgsn-suspend-ignored", On: msg.Suspend, Otherwise: true,
		Text: "does not suspend GPRS in this state",
		Spec: fsm.Assume(suspensionNotAtHand),
	}, {
		ID: "sgsn-resume-ignored", On: msg.Resume, Otherwise: true,
		Text: "has nothing to resume",
		Spec: fsm.Assume(suspensionNotAtHand),
	}, {
		ID: "sgsn-service-request", From: canServe, On: msg.ServiceRequest, If: fsm.All(serviceAllowed, RefusesAt.IsNot(Final)),
		Do: fsm.Do(Cell.Copy(msg.Cell), fsm.When(msg.NewConnection, toMS(msg.SecurityModeCommand)),
			fsm.When(fsm.Not(msg.NewConnection), toMS(msg.ServiceAccept)), heard.Raise()),
		Text: "accepts the Service Request",
		Spec: spec.L3("4.7.13.3").And(spec.L3("4.7.6.4", "f"), spec.L3("4.7.8.4", "f")),
	}, {
		ID: "sgsn-service-reject", From: canServe, On: msg.ServiceRequest, If: fsm.All(serviceAllowed, RefusesAt.Is(Final)),
		Do: fsm.Do(Cell.Copy(msg.Cell), toMS(msg.ServiceReject, msg.Cause.From(Refusal)),
			fsm.When(Refusal.Is(3, 6, 7, 9, 10, 11, 12), undo, Forgot.Set(true), detached.Raise(), ended.Raise()), fsm.When(Refusal.Is(13, 15), RAI.Reset()),
			fsm.When(Refusal.Is(40), deletePDP)),
		Text: "rejects the Service Request",
		Spec: spec.L3("4.7.13.4").Assuming("With a cause that detaches the MS, the SGSN detaches it too."),
	}, {
		ID: "sgsn-service-unknown", From: canServe, On: msg.ServiceRequest, If: fsm.All(fsm.Not(T3322.Running()), fsm.Not(serviceAllowed)),
		Do: fsm.Do(Cell.Copy(msg.Cell),
			toMS(msg.ServiceReject, msg.Cause.From(fsm.If(Detached.Active(), msg.Reasons.Of(10), msg.Reasons.Of(9))))),
		Text: "rejects the Service Request of an MS that it does not hold as attached",
		Spec: spec.L3("4.7.13.4").Assuming("The cause is #10 for an MS that it has detached, and otherwise #9."),
	}, {
		ID: "sgsn-context-lost", On: lost, Do: abort, To: Deregistered,
		Text: "holds the MS as not attached, and ends any procedure that needed the context",
		Spec: spec.L3("4.1.3.3.1.1").Assuming("An SGSN that loses a context sends the MS no reject."),
	},
}...)

// unforeseen gives a row for each answer of the MS that can come when nothing awaits it. A request has none:
// where no clause says what a request does to a procedure in progress, the search reports a gap.
func unforeseen() []fsm.Row {
	var rows []fsm.Row
	for _, m := range []fsm.Message{msg.AttachComplete, msg.RAUComplete, msg.DetachAccept, msg.AuthResponse, msg.IdentityResponse, msg.ReallocationComplete} {
		rows = append(rows, fsm.Row{
			ID: "sgsn-unforeseen-" + slug(m), On: m, Otherwise: true,
			Text: "ignores an answer that does not fit its state",
			Spec: spec.L3("8.4").Assuming("The network's action is left to the implementation; it does nothing."),
		})
	}
	return fsm.Procedure("unforeseen messages", rows...)
}

func slug(m fsm.Message) string { return strings.ReplaceAll(strings.ToLower(m.String()), " ", "-") }
