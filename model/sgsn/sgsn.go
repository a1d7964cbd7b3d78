// Package sgsn has the tables of an SGSN, for one subscriber: its procedures
// (the network's GMM states and the steps of stage 2), the life of the MM and PDP
// contexts, READY and STANDBY, the Gs association, user data and the Iu connection.
package sgsn

import (
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// Role is the role of each SGSN.
const Role fsm.Role = "SGSN"

// The network's GMM states (TS 24.008 4.1.3.3). The substates of Common, and
// Awaiting, are not the text's: they say which answer is outstanding.
const (
	Deregistered          fsm.State = "GMM-DEREGISTERED"
	Registered            fsm.State = "GMM-REGISTERED"
	NormalService         fsm.State = "GMM-REGISTERED.NORMAL-SERVICE"
	Suspended             fsm.State = "GMM-REGISTERED.SUSPENDED"
	DeregisteredInitiated fsm.State = "GMM-DEREGISTERED-INITIATED"

	Common         fsm.State = "GMM-COMMON-PROCEDURE-INITIATED"
	Identifying    fsm.State = "GMM-COMMON-PROCEDURE-INITIATED.IDENTIFICATION"
	Authenticating fsm.State = "GMM-COMMON-PROCEDURE-INITIATED.AUTHENTICATION"
	AttachAccepted fsm.State = "GMM-COMMON-PROCEDURE-INITIATED.ATTACH-ACCEPT"
	RAUAccepted    fsm.State = "GMM-COMMON-PROCEDURE-INITIATED.RAU-ACCEPT"
	Reallocating   fsm.State = "GMM-COMMON-PROCEDURE-INITIATED.REALLOCATION"

	Awaiting        fsm.State = "AWAITING"
	AwaitingIMSI    fsm.State = "AWAITING.IMSI"
	AwaitingContext fsm.State = "AWAITING.CONTEXT"
	AwaitingGGSN    fsm.State = "AWAITING.GGSN"
	AwaitingHLR     fsm.State = "AWAITING.HLR"
	AwaitingVLR     fsm.State = "AWAITING.VLR"
)

// Procedure is what an SGSN is doing for the MS.
type Procedure string

// The procedures. Return is an update back to an SGSN that has marked its data invalid.
const (
	Attach Procedure = "attach"
	Intra  Procedure = "intra-SGSN update"
	Inter  Procedure = "inter-SGSN update"
	Return Procedure = "return"
	Detach Procedure = "detach"
)

// Check is a point at which an SGSN can find that it must refuse the MS.
type Check string

// The checks: of regional subscription, of other subscription data, and the last before the Accept.
const (
	Regional   Check = "regional"
	Subscribed Check = "subscription"
	Final      Check = "final"
)

// The operator's choices. Only the environment changes them.
var (
	Access = msg.Accesses.Var(Role, "access")
	// Security says when the SGSN runs the security functions that the text makes optional.
	Security = fsm.Enum("never", "optional", "always").Var(Role, "security")
	// Options lets the SGSN also check equipment, keep a P-TMSI, and keep or release a connection.
	Options       = fsm.Bool.Var(Role, "takes options")
	ForcesStandby = fsm.Bool.Var(Role, "forces to standby")
	// RefusesAt and Refusal are the check that the MS fails, and the cause that it then gets.
	RefusesAt = fsm.Enum(msg.None, Regional, Subscribed, Final).Var(Role, "failing check")
	Refusal   = msg.Reasons.Var(Role, "reject cause")
)

// What the procedure in progress needs.
var (
	Running = fsm.Enum(msg.None, Attach, Intra, Inter, Return, Detach).Var(Role, "procedure")
	// Cell is where the MS was last heard, and so where messages to it go.
	Cell = msg.RAs.Var(Role, "cell")

	// requested is the update type; a combined attach counts as an update with IMSI attach.
	requested       = msg.UpdateTypes.Var(Role, "requested")
	oldRAI          = msg.RAs.Var(Role, "old RAI")
	usedPTMSI       = msg.TemporaryIDs.Var(Role, "P-TMSI in the request")
	usedIdentity    = msg.IDs.Var(Role, "identity in the request")
	msLacksPDP      = fsm.Bool.Var(Role, "MS has no PDP context")
	mustValidate    = fsm.Bool.Var(Role, "must authenticate")
	newPTMSI        = fsm.Bool.Var(Role, "P-TMSI allocated")
	asked           = msg.IDs.Var(Role, "identity asked for")
	detachType      = msg.DetachTypes.Var(Role, "detach type")
	detachCause     = msg.Reasons.Var(Role, "detach cause")
	retransmissions = fsm.UpTo(4).Var(Role, "retransmissions")
	// transaction changes only when a procedure is cut short, so that its late answers are told apart.
	transaction = msg.Transactions.Var(Role, "transaction")
)

// The timers of TS 24.008 11.2.2, and a guard on requests to other core nodes that no core text provides.
var (
	T3322 = fsm.NewTimer(Role, "T3322", 6*time.Second, fsm.Slow)
	T3350 = fsm.NewTimer(Role, "T3350", 6*time.Second, fsm.Slow)
	T3360 = fsm.NewTimer(Role, "T3360", 6*time.Second, fsm.Slow)
	T3370 = fsm.NewTimer(Role, "T3370", 6*time.Second, fsm.Slow)
	Guard = fsm.NewTimer(Role, "guard timer", 10*time.Second, fsm.Slow)
)

var (
	// rejected and ended are the two ways in which a procedure can end other than by an Accept.
	rejected = fsm.NewSignal("reject the request", msg.Cause)
	ended    = fsm.NewSignal("procedure ended")

	ours     = msg.Transaction.Eq(transaction).Named("it answers this procedure")
	tag      = msg.Transaction.From(transaction)
	accepted = msg.Outcome.Is(msg.Accepted)
	oldSGSN  = msg.SGSNOf(oldRAI).Named("the old SGSN")
	ownRAI   = oldSGSN.Eq(fsm.Self).Named("the old RA is this SGSN's")

	// finish forgets the procedure.
	finish = fsm.Do(Running.Reset(), requested.Reset(), oldRAI.Reset(), usedPTMSI.Reset(), usedIdentity.Reset(), msLacksPDP.Reset(),
		mustValidate.Reset(), newPTMSI.Reset(), asked.Reset(), detachType.Reset(), detachCause.Reset(), retransmissions.Reset(),
		vlrAsked.Reset(), newTMSI.Reset(), csRefused.Reset(), csCause.Reset(),
		T3322.Stop(), T3350.Stop(), T3360.Stop(), T3370.Stop(), Guard.Stop()).Named("end the procedure")

	nextTransaction = transaction.Copy(fsm.Map("the one after", transaction, msg.Transactions, map[int]int{0: 1, 1: 2}))
	// undo drops what an unfinished procedure has built.
	undo = fsm.Do(fsm.When(fsm.All(Running.Is(Return), Attached, fsm.Not(RAUAccepted.Active())), Invalid.Set(true)),
		fsm.When(fsm.Any(Arriving.Active(), Constructed.Active()), discard.Raise()),
		fsm.When(GsRequested.Active(), dissociate.Raise()), finish).Named("give up the procedure")
	// abort gives up a procedure whose answers may still be on their way.
	abort = fsm.Do(fsm.When(fsm.Any(Awaiting.Active(), GsRequested.Active()), nextTransaction), undo).Named("abort any procedure")
)

func toMS(m fsm.Message, args ...fsm.Arg) fsm.Effect { return m.Send(msg.MS, args...) }

func reject(cause msg.Reason) fsm.Effect { return rejected.Raise(msg.Cause.With(cause)) }

// Table is the table of procedures.
var Table = &fsm.Table{
	Name: "sgsn", Title: "SGSN: procedures and GMM", Role: Role,
	States: fsm.States{Deregistered, NormalService, Suspended, DeregisteredInitiated,
		Identifying, Authenticating, AttachAccepted, RAUAccepted, Reallocating,
		AwaitingIMSI, AwaitingContext, AwaitingGGSN, AwaitingHLR, AwaitingVLR},
	Waiting: fsm.States{Common, Awaiting, DeregisteredInitiated},
	Rows:    slices.Concat(attach, update, security, registration, acceptance, giveUp(), detach, common, unforeseen()),
}

// Tables returns the tables that every SGSN runs.
func Tables() []*fsm.Table {
	return []*fsm.Table{Table, ContextTable, MobilityTable, GsTable, DataTable}
}
