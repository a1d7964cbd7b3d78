// Package ms holds what the GMM and MM tables of the mobile station share: its
// modes, what its lower layers know, and what its user can ask for.
package ms

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// Role is the role of the node that runs the gmm and mm tables.
const Role fsm.Role = "MS"

// The domains of the MS's and the network's modes of operation.
var Modes, NetworkModes = fsm.Enum("C", "A", "B"), fsm.Enum("II", "I", "III")

// The MS's configuration and surroundings. Only the environment changes them.
var (
	Mode        = Modes.Var(Role, "MS operation mode")
	NetworkMode = NetworkModes.Var(Role, "network operation mode")
	Access      = msg.Accesses.Var(Role, "access")
	// Cell is the routeing area of the serving cell.
	Cell          = msg.RAs.Var(Role, "cell")
	OutOfCoverage = fsm.Bool.Var(Role, "out of coverage")
	Barred        = fsm.Bool.Var(Role, "access barred")
	// WrongKey makes the MS fail authentication.
	WrongKey = fsm.Bool.Var(Role, "wrong key")
	// Encrypts makes the MS give its EMSI in place of its IMSI (UMTS).
	Encrypts = fsm.Bool.Var(Role, "uses EMSI")
	// UplinkPending makes the MS set the follow-on request (UMTS).
	UplinkPending = fsm.Bool.Var(Role, "uplink pending")
)

// What the user wants, and what the network has forbidden (TS 24.008 4.4.1, 4.7.1.8).
var (
	WantsGPRS        = fsm.Bool.Var(Role, "wants GPRS")
	WantsCS          = fsm.Bool.Var(Role, "wants CS")
	InvalidForGPRS   = fsm.Bool.Var(Role, "SIM invalid for GPRS")
	InvalidForCS     = fsm.Bool.Var(Role, "SIM invalid for CS")
	ForbiddenPLMN    = fsm.Bool.Var(Role, "PLMN forbidden")
	ForbiddenForGPRS = fsm.Bool.Var(Role, "PLMN forbidden for GPRS")
	forbiddenLA1     = fsm.Bool.Var(Role, "LA1 forbidden")
	forbiddenLA2     = fsm.Bool.Var(Role, "LA2 forbidden")
)

var (
	// LA is the location area of the serving cell.
	LA = msg.LAOf(Cell)
	// InGSM and InUMTS test the access.
	InGSM, InUMTS = Access.Is(msg.GSM), Access.Is(msg.UMTS)
	// Forbidden holds in a cell whose PLMN or LA is on a forbidden list.
	Forbidden = fsm.Any(ForbiddenPLMN, fsm.If(LA.Is("LA1"), forbiddenLA1, forbiddenLA2)).Named("the PLMN or LA is forbidden")
	// UsesGPRS holds while the MS wants GPRS service and may have it.
	UsesGPRS = fsm.All(WantsGPRS, fsm.Not(InvalidForGPRS), fsm.Not(ForbiddenForGPRS)).Named("GPRS is wanted and allowed")
	// Combines holds where the combined procedures replace MM's own (TS 24.008 4.1.1.2.1).
	Combines = fsm.All(Mode.IsNot("C"), NetworkMode.Is("I"), WantsCS, fsm.Not(InvalidForCS)).Named("the MS uses combined procedures")

	// ForbidLA puts the LA of the serving cell on a forbidden list.
	ForbidLA = fsm.Do(fsm.When(LA.Is("LA1"), forbiddenLA1.Set(true)), fsm.When(LA.Is("LA2"), forbiddenLA2.Set(true))).
			Named("store the LAI as forbidden")
	// Allow takes the LA and the PLMN of the serving cell off the forbidden lists, as an Accept does.
	Allow = fsm.Do(fsm.When(LA.Is("LA1"), forbiddenLA1.Reset()), fsm.When(LA.Is("LA2"), forbiddenLA2.Reset()), ForbiddenPLMN.Reset()).
		Named("take the LAI and PLMN off the forbidden lists")
	// Forget erases what lasts only until switch-off.
	Forget = fsm.Do(InvalidForGPRS.Reset(), InvalidForCS.Reset(), ForbiddenForGPRS.Reset(), forbiddenLA1.Reset(), forbiddenLA2.Reset()).
		Named("erase the forbidden lists and consider the SIM valid")
)

// What the user asks for. Detach carries the type of detach.
var (
	SwitchOn   = fsm.NewSignal("switch on")
	SwitchOff  = fsm.NewSignal("switch off")
	PowerLost  = fsm.NewSignal("power lost")
	AttachGPRS = fsm.NewSignal("GPRS wanted")
	AttachCS   = fsm.NewSignal("CS wanted")
	Detach     = fsm.NewSignal("detach wanted", msg.DetachType)
	CallStarts = fsm.NewSignal("CS connection starts")
	CallEnds   = fsm.NewSignal("CS connection ends")
	// CallWanted is a request from the CM layers to an MS that is waiting to attach or update again.
	CallWanted = fsm.NewSignal("CS connection wanted")
	// UnknownInVLR stands for a CM Service Reject with cause #4.
	UnknownInVLR = fsm.NewSignal("CM service rejected with #4")
	UplinkWanted = fsm.NewSignal("uplink traffic")
)

// What the lower layers report.
var (
	NewRA             = fsm.NewSignal("new RA")
	NewCell           = fsm.NewSignal("new cell in the same RA")
	CoverageLost      = fsm.NewSignal("coverage lost")
	CoverageRegained  = fsm.NewSignal("coverage regained")
	LowerLayerFailure = fsm.NewSignal("lower layer failure")
	NewCapability     = fsm.NewSignal("new capability")
	// RRFailure is the failure or early release of MM's connection; LowerLayerFailure is GMM's.
	RRFailure = fsm.NewSignal("RR connection failure")
	// Reestablish is an RRC release with cause "directed signalling connection re-establishment".
	Reestablish = fsm.NewSignal("directed re-establishment")
)
