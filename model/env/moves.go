package env

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ggsn"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
	"github.com/gmmcheck/gmmcheck/model/srns"
)

var (
	// MovesLeft is what remains of the budget of moves.
	MovesLeft = fsm.UpTo(MaxBudget).Var(role, "moves left")

	moveWhen = fsm.Enum(Settled, Accepted, CoreQuiet, AnyTime).Var(role, "move-when")
	areas    = msg.RAs.Values()[1:]
	open     = switches(areas, "may enter %s")
	route    = routeVars()
)

func switches[K comparable](keys []K, format string) map[K]fsm.Var[bool] {
	vars := map[K]fsm.Var[bool]{}
	for _, k := range keys {
		vars[k] = fsm.Bool.Var(role, fmt.Sprintf(format, k))
	}
	return vars
}

func routeVars() (vars [MaxRoute]fsm.Var[msg.RA]) {
	for i := range vars {
		vars[i] = msg.RAs.Var(role, fmt.Sprintf("route %d", i+1))
	}
	return vars
}

func inFlight(from, to []fsm.NodeID) fsm.Expr[bool] {
	var conds []fsm.Cond
	for _, f := range from {
		for _, t := range to {
			if f != t {
				conds = append(conds, fsm.InFlight(f, t))
			}
		}
	}
	return fsm.Any(conds...)
}

var uplinkEmpty = fsm.Not(inFlight([]fsm.NodeID{msg.MS}, slices.Concat(msg.SGSNs(), msg.VLRs()))).Named("all that the MS sent has arrived")

func mayMove() fsm.Cond {
	core := slices.Concat(msg.SGSNs(), msg.VLRs(), []fsm.NodeID{msg.HLR, msg.GGSN})
	answered := atMS(fsm.All(fsm.Any(gmm.Null.Active(), gmm.Deregistered.Active(), gmm.Registered.Active()),
		fsm.Not(fsm.Any(gmm.IMSIDetachInitiated.Active(), mm.UpdatingInitiated.Active()))))
	// A mode B MS suspends GPRS as part of setting up its call.
	suspending := atMS(fsm.All(ms.InGSM, ms.Mode.Is("B"), mm.ConnectionActive.Active(), gmm.NormalService.Active()))
	return fsm.All(MovesLeft.IsNot(0), covered, fsm.Not(suspending), fsm.Any(
		fsm.All(moveWhen.Is(Settled), fsm.Quiescent),
		fsm.All(moveWhen.Is(Accepted, AnyTime), answered),
		fsm.All(moveWhen.Is(CoreQuiet), uplinkEmpty, fsm.Not(inFlight(core, core))),
		fsm.All(moveWhen.Is(AnyTime), uplinkEmpty),
	)).Named("a move is left, and move-when allows it")
}

func enter(ra msg.RA) fsm.Effect {
	next := []fsm.Effect{spend(MovesLeft)}
	for i := range MaxRoute - 1 {
		next = append(next, route[i].Copy(route[i+1]))
	}
	// An MS that sets out from an undisturbed registration is expected to keep it.
	registered := fsm.All(served, atMS(ms.WantsGPRS))
	next = append(next, route[MaxRoute-1].Reset(), fsm.When(fsm.All(excuse.Is(forNow), registered), excuse.Reset()))
	return fsm.Do(fsm.Do(next...).Named("count the move"), fsm.Do(ms.Cell.Set(ra), ms.NewRA.Raise()).At(msg.MS))
}

func moves() []fsm.Row {
	may := mayMove()
	places := map[msg.RA]string{"A": "SGSN-A", "A2": "another RA of SGSN-A", "A3": "another LA of SGSN-A", "B": "SGSN-B", "C": "SGSN-C"}
	var rows []fsm.Row
	for _, ra := range areas {
		rows = append(rows, fsm.Row{
			ID: "move-to-" + strings.ToLower(string(ra)), If: fsm.All(may, leadsTo(ra)),
			Do:   fsm.Do(enter(ra), gmm.Connected.Reset().At(msg.MS)),
			Text: "the MS moves to " + places[ra],
			Spec: spec.L3("4.7.5.1"),
		})
	}
	return optional("moves", rows...)
}

func leadsTo(ra msg.RA) fsm.Cond {
	return fsm.All(atMS(ms.Cell.IsNot(ra)), fsm.Any(route[0].Is(ra), fsm.All(route[0].Is(msg.None), open[ra]))).Named("the route allows " + string(ra))
}

// Relocation adds the move that only the umts edition has: one that keeps the MS in PMM-CONNECTED.
func Relocation() fsm.Change {
	return fsm.Add(Table, optional("moves", fsm.Row{
		ID: "relocate-to-b",
		If: fsm.All(allowed["relocation"], fsm.Quiescent, MovesLeft.IsNot(0), leadsTo("B"), inService, atMS(fsm.All(gmm.Connected, fsm.Not(ms.WrongKey))),
			sgsn.Bearers.Active().At(msg.SGSNA)),
		Do: fsm.Do(sgsn.RelocatedOut.Raise().At(msg.SGSNA), sgsn.RelocatedIn.Raise(msg.PDPActive.From(sgsn.PDPActive.At(msg.SGSNA))).At(msg.SGSNB),
			fsm.When(ggsn.Active.Active(), ggsn.SGSN.Set(msg.SGSNB)).At(msg.GGSN),
			fsm.When(srns.HasPDU.At(msg.SRNS), srns.HasPDU.Reset().At(msg.SRNS), gmm.Copies[0].Set(1).At(msg.MS)), enter("B")),
		Text: "the SRNS is relocated to SGSN-B",
		Spec: spec.UMTSUpdate().Assuming("A relocation is one step. It delivers the SRNS's PDUs, and only a genuine MS takes part."),
	})...)
}
