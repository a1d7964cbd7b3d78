// Package env is the table of what happens to the nodes from outside: the MS's
// moves, its user, the operator and the passing of time. Every row is optional.
// A [Plan] says which of them a scenario allows, and how often.
package env

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

const role fsm.Role = "ENV"

// The largest budgets. MaxRoute counts the moves of a route.
const (
	MaxBudget = 60
	MaxRoute  = 6
)

// Moment says how early something may happen.
type Moment string

// The moments, from the latest. Only moves have the middle two.
const (
	Settled   Moment = "settled"
	Accepted  Moment = "accepted"
	CoreQuiet Moment = "core-quiet"
	AnyTime   Moment = "any-time"
)

// Plan is what the environment may do in one scenario.
type Plan struct {
	Moves    int
	MoveWhen Moment
	// Route gives the first moves. Any others go to one of Areas.
	Route, Areas []msg.RA
	// Events names the kinds of disturbance, out of [Events], of which Disturbances may happen.
	Events       []string
	Disturbances int
	EventWhen    Moment
	// Causes are those that a node may give when it refuses or detaches the MS.
	Causes []msg.Reason
	// PDUs is how many downlink N-PDUs the GGSN sends.
	PDUs int
	// Attached says that the MS starts attached.
	Attached bool
}

// Init is the start of the node that runs [Table].
func (p Plan) Init() fsm.Effect {
	init := []fsm.Effect{MovesLeft.Set(p.Moves), moveWhen.Set(p.MoveWhen), budget.Set(p.Disturbances), eventWhen.Set(p.EventWhen), pdus.Set(p.PDUs)}
	for i, ra := range p.Route {
		init = append(init, route[i].Set(ra))
	}
	for _, ra := range p.Areas {
		init = append(init, open[ra].Set(true))
	}
	for _, name := range p.Events {
		init = append(init, allowed[name].Set(true))
	}
	for _, c := range p.Causes {
		init = append(init, causeAllowed[c].Set(true))
	}
	if !p.Attached {
		init = append(init, excuse.Set(forNow))
	}
	return fsm.Do(init...)
}

// Whether the MS has a reason not to be attached: none, one that passes, or a refusal that stands.
const (
	noExcuse = "no"
	forNow   = "for now"
	forGood  = "for good"
)

var (
	excuse = fsm.Enum(noExcuse, forNow, forGood).Var(role, "detach expected")
	// Unprovoked holds while nothing has happened that is meant to detach the MS. It is for properties.
	Unprovoked = excuse.Is(noExcuse).At(msg.Env).Named("nothing was meant to detach the MS")

	provoke        = fsm.When(excuse.Is(noExcuse), excuse.Set(forNow)).Named("a detach is expected")
	provokeForGood = excuse.Set(forGood).Named("a detach is expected")

	poweredOn = atMS(fsm.Not(gmm.Null.Active())).Named("the MS is switched on")
	inService = atMS(gmm.NormalService.Active()).Named("the MS has normal service")
	covered   = atMS(fsm.Not(ms.OutOfCoverage))

	// Local is the SGSN of the MS's cell.
	Local = msg.SGSNOf(ms.Cell).At(msg.MS)
)

func atMS(c fsm.Cond) fsm.Expr[bool] { return fsm.All(c).At(msg.MS) }

// AtLocal holds if a condition does at the SGSN of the MS's cell.
func AtLocal(c fsm.Cond) fsm.Expr[bool] {
	return AtSome(func(id fsm.NodeID) fsm.Cond { return fsm.All(Local.Is(id), fsm.All(c).At(id)) })
}

// AtSome holds if a condition does for some SGSN.
func AtSome(cond func(fsm.NodeID) fsm.Cond) fsm.Expr[bool] {
	var conds []fsm.Cond
	for _, id := range msg.SGSNs() {
		conds = append(conds, cond(id))
	}
	return fsm.Any(conds...)
}

func eachSGSN(effect func(fsm.NodeID) fsm.Effect) fsm.Effect {
	var effects []fsm.Effect
	for _, id := range msg.SGSNs() {
		effects = append(effects, effect(id))
	}
	return fsm.Do(effects...)
}

func locally(e fsm.Effect) fsm.Effect {
	return eachSGSN(func(id fsm.NodeID) fsm.Effect { return fsm.When(Local.Is(id), e.At(id)) }).Named("at the SGSN of the cell: " + e.String())
}

func everywhere(e fsm.Effect) fsm.Effect {
	return eachSGSN(e.At).Named("at each SGSN: " + e.String())
}

func spend(v fsm.Var[int]) fsm.Effect { return v.Copy(v.Plus(-1)).Named("decrement " + v.String()) }

// optional marks rows as the environment's choice.
func optional(procedure string, rows ...fsm.Row) []fsm.Row {
	for i := range rows {
		rows[i].May = true
	}
	return fsm.Procedure(procedure, rows...)
}

// Symmetry pairs the rows that name SGSN-B with those that name SGSN-C.
func Symmetry() []fsm.Swap {
	return []fsm.Swap{fsm.SwapRows("move-to-b", "move-to-c"), fsm.SwapRows("restart-sgsn-b", "restart-sgsn-c"), fsm.SwapRows("purge-sgsn-b", "purge-sgsn-c")}
}

// Table is the environment's table.
var Table = &fsm.Table{
	Name: "env", Title: "Environment", Role: role, Environment: true,
	States: fsm.States{"RUNNING"},
	Rows:   slices.Concat(moves(), user, radio, timePasses(), operator(), refusals, causes()),
}
