package sgsn

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// The life of the MM and PDP contexts. The texts do not name these states.
const (
	NoContext fsm.State = "NO-CONTEXT"
	// Arriving holds what the old SGSN sent in step 2; Constructed follows step 9; Serving, the Accept.
	Arriving    fsm.State = "ARRIVING"
	Constructed fsm.State = "CONSTRUCTED"
	Serving     fsm.State = "SERVING"
	HandedOver  fsm.State = "HANDED-OVER"
	// Detached keeps the identities and the subscription data of a detached MS.
	Detached fsm.State = "DETACHED"
)

// What the contexts hold.
var (
	RAI       = msg.RAs.Var(Role, "RAI")
	PTMSI     = msg.TemporaryIDs.Var(Role, "P-TMSI")
	OldPTMSI  = msg.TemporaryIDs.Var(Role, "old P-TMSI")
	Data      = msg.Versions.Var(Role, "subscription data")
	PDPActive = fsm.Bool.Var(Role, "PDP context active")
	// Invalid is step 4's mark on the VLR association and on what the GGSN and the HLR hold.
	Invalid = fsm.Bool.Var(Role, "marked invalid")
	// Cancelled is a Cancel Location whose removal of the contexts has been deferred.
	Cancelled = fsm.Bool.Var(Role, "removal deferred")
	NewSGSN   = fsm.Nodes.Var(Role, "new SGSN")
	// Forgot is for properties, and no row reads it: the SGSN has dropped the MS, as it may, and the MS need not have heard.
	Forgot = fsm.Bool.Var(Role, "dropped the MS unannounced")

	// AskedDeletion is for properties too. The model has no retransmission of the request, so its loss is not the text's fault.
	AskedDeletion = fsm.Bool.Var(Role, "asked the GGSN to delete")

	peerTransaction = msg.Transactions.Var(Role, "new SGSN's transaction")
)

// Timer is the timer of step 2 of the inter-SGSN update. No text gives its value.
var Timer = fsm.NewTimer(Role, "step-2 timer", 0, fsm.Slow)

// What the environment can do to the contexts.
var (
	Restart = fsm.NewSignal("restart")
	// Purge drops what is kept for an MS that the SGSN does not serve.
	Purge = fsm.NewSignal("purge")
)

var (
	arrived   = fsm.NewSignal("contexts received", msg.PDPActive)
	construct = fsm.NewSignal("construct the MM context")
	serve     = fsm.NewSignal("serve the MS")
	discard   = fsm.NewSignal("discard the unfinished context")
	detached  = fsm.NewSignal("MS detached")
	handOver  = fsm.NewSignal("hand the contexts over")
	lost      = fsm.NewSignal("contexts removed")

	// Attached holds while the SGSN has the contexts of an attached MS.
	Attached = fsm.Any(Serving.Active(), HandedOver.Active()).Named("the MS is attached here")
	// HasContext holds while the SGSN has an MM context, of an attached MS or not.
	HasContext = fsm.Any(Attached, Detached.Active()).Named("there is an MM context")

	unfinishedPDP = fsm.All(PDPActive, fsm.Any(Arriving.Active(), Constructed.Active())).Named("an unfinished update has brought a PDP context")
	deleteTunnel  = fsm.Do(msg.DeletePDPRequest.Send(msg.GGSN), AskedDeletion.Set(true)).Named("send Delete PDP Context Request")
	// An SGSN that has marked the GGSN's data invalid knows that the tunnel is no longer its own.
	deletePDP = fsm.When(PDPActive, PDPActive.Reset(), fsm.When(fsm.Not(Invalid), deleteTunnel), dropPDUs()).
			Named("delete any PDP context; unless marked invalid, at the GGSN too")
	// leave ends what the other tables do for an attached MS.
	leave = fsm.Do(fsm.When(fsm.Not(unattached), left.Raise()), fsm.When(fsm.Not(NotForwarding.Active()), stopForwarding.Raise()))
	// standsAlone holds while the procedure in progress has not yet drawn on any context here.
	standsAlone = fsm.All(Running.Is(Attach, Inter), fsm.Not(fsm.Any(Arriving.Active(), Constructed.Active(), AwaitingVLR.Active(),
		AttachAccepted.Active(), RAUAccepted.Active())))
	erase = fsm.Do(RAI.Reset(), PTMSI.Reset(), OldPTMSI.Reset(), Data.Reset(), PDPActive.Reset(), Invalid.Reset(), Cancelled.Reset(),
		NewSGSN.Reset(), Timer.Stop(), dropPDUs(), leave, fsm.When(Associated.Active(), dissociate.Raise()))
	remove = fsm.Do(fsm.When(fsm.Not(standsAlone), lost.Raise()), erase).Named("remove the MM and PDP contexts")

	validRequest  = fsm.Any(fsm.Not(msg.BadSignature), msg.MSValidated).Named("the signature matches or the MS is validated")
	resumeService = fsm.Do(Timer.Stop(), NewSGSN.Reset(), serve.Raise())
	ackCancel     = msg.CancelLocationAck.Send(msg.HLR)
	removable     = fsm.States{Constructed, Serving, HandedOver, Detached}
)

// knows holds if a P-TMSI is one that the MM context has as valid.
func knows(p fsm.Value[msg.TemporaryID]) fsm.Cond {
	return fsm.All(HasContext, fsm.Any(PTMSI.Eq(p), fsm.All(OldPTMSI.IsNot(msg.None), OldPTMSI.Eq(p)))).Named("the P-TMSI is known")
}

func respond(m fsm.Message, outcome msg.Answer) fsm.Effect {
	return m.Send(fsm.Sender, msg.Outcome.With(outcome), msg.Transaction.Echo())
}

// ContextTable is the life of the MM and PDP contexts.
var ContextTable = &fsm.Table{
	Name: "sgsn-context", Title: "SGSN: MM and PDP contexts", Role: Role,
	States:  fsm.States{NoContext, Arriving, Constructed, Serving, HandedOver, Detached},
	Waiting: fsm.States{Arriving, Constructed},
	Rows:    slices.Concat(asNewSGSN, asOldSGSN, removal),
}

var asNewSGSN = fsm.Procedure("building the contexts", []fsm.Row{
	{
		ID: "context-arrives", On: arrived,
		Do: fsm.Do(PDPActive.Copy(msg.PDPActive), PTMSI.Reset(), OldPTMSI.Reset(), Invalid.Reset(), dropCopies(), leave,
			fsm.When(Associated.Active(), dissociate.Raise())),
		To:   Arriving,
		Text: "keeps what the old SGSN sent, in place of any contexts of its own",
		Spec: spec.Inter("2").Assuming("Contexts that arrive replace the SGSN's own before the security functions run."),
	}, {
		ID: "context-constructed", From: fsm.States{NoContext, Arriving, Detached}, On: construct, To: Constructed,
		Text: "constructs an MM context",
		Spec: insertionStep,
	}, {
		ID: "context-refreshed", From: fsm.States{Constructed, Serving, HandedOver}, On: construct,
		Text: "already has an MM context",
		Spec: spec.Inter("4", "9"),
	}, {
		ID: "context-serving", On: serve,
		Do: fsm.Do(fsm.When(fsm.Not(NotForwarding.Active()), stopForwarding.Raise()), resendUnacknowledged()), To: Serving,
		Text: "serves the MS with these contexts",
		Spec: spec.Inter("11").And(spec.Intra("3"), spec.Attach("8")),
	}, {
		ID: "context-discarded", From: fsm.States{Arriving, Constructed}, On: discard,
		Do: fsm.Do(PDPActive.Reset(), PTMSI.Reset(), OldPTMSI.Reset(), dropPDUs(), fsm.When(fsm.All(Constructed.Active(), fsm.Not(SuperCharged)), Data.Reset()),
			fsm.When(Associated.Active(), dissociate.Raise())),
		To:   NoContext,
		Text: "keeps no context from the unfinished procedure",
		Spec: spec.Inter(spec.Closing).Assuming("A procedure that is given up leaves no context either. A Super-Charged SGSN retains the subscription data."),
	}, {
		ID: "context-detached", From: fsm.States{Serving, HandedOver}, On: detached,
		Do: fsm.Do(deletePDP, RAI.Reset(), leave, fsm.When(Associated.Active(), gprsDetached.Raise())), To: Detached,
		Text: "deletes the PDP contexts and marks the MM context as detached",
		Spec: spec.L3s("4.7.4.1.2", "4.7.4.2.1", "4.1.3.3.1.1").Assuming("The GGSN is told, as in the detach procedures, which the texts leave out. An SGSN that has marked its data invalid leaves the GGSN alone."),
	},
}...)

var asOldSGSN = fsm.Procedure("handing over", []fsm.Row{
	{
		ID: "context-request", On: msg.ContextRequest, If: fsm.All(Attached, knows(msg.PTMSI), validRequest),
		Do:   fsm.Do(NewSGSN.Copy(fsm.Sender), peerTransaction.Copy(msg.Transaction), handOver.Raise()),
		Text: "stores the new SGSN's address",
		Spec: spec.Inter("2"),
	}, {
		ID: "context-handed-over", On: handOver,
		Do: fsm.Do(msg.ContextResponse.Send(NewSGSN, msg.PDPActive.From(PDPActive), msg.Transaction.From(peerTransaction)),
			peerTransaction.Reset(), Timer.Start(), hold.Raise()),
		To:   HandedOver,
		Text: "sends the contexts and starts its timer",
		Spec: spec.Inter("2").Assuming("A second SGSN Context Request restarts the timer of step 2."),
	}, {
		ID: "context-request-mismatch", On: msg.ContextRequest, If: fsm.All(Attached, knows(msg.PTMSI), fsm.Not(validRequest)),
		Do:   respond(msg.ContextResponse, msg.Mismatch),
		Text: "finds that the P-TMSI signature does not match",
		Spec: spec.Inter("2").Assuming("A refused request starts no timer."),
	}, {
		ID: "context-request-unknown", On: msg.ContextRequest, If: fsm.Not(fsm.All(Attached, knows(msg.PTMSI))),
		Do:   respond(msg.ContextResponse, msg.NotKnown),
		Text: "does not know the MS",
		Spec: spec.Inter("2").Assuming("A detached MS counts as not known."),
	}, {
		ID: "context-marked-invalid", From: fsm.States{Serving, HandedOver}, On: msg.ContextAcknowledge, If: accepted,
		Do:   fsm.Do(Invalid.Set(true), fsm.When(Associated.Active(), dissociate.Raise()), fsm.When(Holding.Active(), startForwarding.Raise())),
		Text: "marks the VLR association and what the GGSN and the HLR hold as invalid",
		Spec: spec.Inter("4"),
	}, {
		ID: "context-request-undone", From: HandedOver, On: msg.ContextAcknowledge, If: fsm.All(fsm.Not(accepted), fsm.Sender.Eq(NewSGSN)),
		Do:   fsm.When(fsm.Not(fsm.Any(Invalid, Cancelled)), resumeService),
		Text: "goes on as if it had never had the request",
		Spec: spec.Inter("4").Assuming("What an earlier, acknowledged handover did still stands."),
	}, {
		ID: "context-late-acknowledge", On: msg.ContextAcknowledge, Otherwise: true,
		Text: "discards an answer that belongs to no handover in progress",
		Spec: spec.Delivery(),
	}, {
		ID: "identification-request", On: msg.IdentificationRequest, If: fsm.All(knows(msg.PTMSI), fsm.Not(msg.BadSignature)),
		Do:   respond(msg.IdentificationResponse, msg.Accepted),
		Text: "gives the IMSI",
		Spec: spec.Attach("2"),
	}, {
		ID: "identification-mismatch", On: msg.IdentificationRequest, If: fsm.All(knows(msg.PTMSI), msg.BadSignature),
		Do:   respond(msg.IdentificationResponse, msg.Mismatch),
		Text: "finds that the P-TMSI signature does not match",
		Spec: spec.Attach("2"),
	}, {
		ID: "identification-unknown", On: msg.IdentificationRequest, If: fsm.Not(knows(msg.PTMSI)),
		Do:   respond(msg.IdentificationResponse, msg.NotKnown),
		Text: "does not know the MS",
		Spec: spec.Attach("2"),
	},
}...)

var removal = fsm.Procedure("removing the contexts", []fsm.Row{
	{
		ID: "cancel-removes", From: removable, On: msg.CancelLocation, If: fsm.Not(Timer.Running()),
		Do: fsm.Do(ackCancel, remove), To: NoContext,
		Text: "removes the MM and PDP contexts",
		Spec: spec.Inter("8").And(spec.Attach("6c")),
	}, {
		ID: "cancel-deferred", On: msg.CancelLocation, If: Timer.Running(), Do: fsm.Do(ackCancel, Cancelled.Set(true)),
		Text: "will remove the contexts when its timer expires",
		Spec: spec.Inter("8"),
	}, {
		ID: "cancel-nothing", From: fsm.States{NoContext, Arriving}, On: msg.CancelLocation, If: fsm.Not(Timer.Running()),
		Do:   fsm.Do(ackCancel, Data.Reset()),
		Text: "has constructed no context to remove",
		Spec: spec.Inter("8").And(spec.Attach("6c")).Assuming("What an update in progress has brought is kept."),
	}, {
		ID: "timer-removes", On: Timer, If: Cancelled, Do: remove, To: NoContext,
		Text: "removes the MM and PDP contexts, as the Cancel Location demanded",
		Spec: spec.Inter("8"),
	}, {
		ID: "timer-without-cancel", On: Timer, If: fsm.Not(Cancelled), Do: endForwarding,
		Text: "has had no Cancel Location, and only stops forwarding",
		Spec: spec.Inter(spec.Closing),
	}, {
		ID: "context-purged", From: fsm.States{Detached, HandedOver}, On: Purge, Do: remove, To: NoContext,
		Text: "drops what it had kept for the MS",
		Spec: fsm.Assume("An SGSN may free the data of an MS that it does not serve; the Super-Charger's step 7 provides for that. The HLR is not told."),
	}, {
		ID: "context-lost-in-restart", On: Restart, Do: fsm.Do(Forgot.Set(true), lost.Raise(), erase).Named("lose every context"), To: NoContext,
		Text: "loses its contexts",
		Spec: spec.L3("4.7.9.1.2").Assuming("A restart loses all that the SGSN holds for the MS."),
	},
}...)

var endForwarding = fsm.Do(NewSGSN.Reset(), fsm.When(fsm.Not(NotForwarding.Active()), stopForwarding.Raise())).Named("stop forwarding")
