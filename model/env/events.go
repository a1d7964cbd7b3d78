package env

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
)

var events = []string{
	"switch-off", "power-loss", "detach", "imsi-detach", "activate-pdp", "call", "uplink", "unknown-in-vlr",
	"new-cell", "new-capability", "reestablish", "relocation", "coverage-loss", "barring", "lower-layer-failure",
	"standby", "periodic", "implicit-detach",
	"network-detach", "network-imsi-detach", "common-procedure", "sgsn-restart", "purge", "subscription-change",
	"regional-refusal", "subscription-refusal", "sgsn-refusal", "hlr-refusal", "ggsn-refusal", "uidn-refusal", "gs-refusal", "vlr-refusal",
	"wrong-key", "wrong-signature",
}

// Events names the kinds of disturbance.
func Events() []string { return slices.Clone(events) }

var (
	allowed   = switches(events, "allows %s")
	budget    = fsm.UpTo(MaxBudget).Var(role, "disturbances left")
	eventWhen = fsm.Enum(Settled, AnyTime).Var(role, "event-when")

	// timely is the guard of what undoes a disturbance, which costs nothing.
	timely = fsm.Any(eventWhen.Is(AnyTime), fsm.Quiescent).Named("event-when allows it")
	count  = spend(budget)
)

// left holds while an event of some kind is allowed and the budget lasts.
func left(kind string) fsm.Expr[bool] { return fsm.All(allowed[kind], budget.IsNot(0)) }

// may also requires the moment that event-when names.
func may(kind string, conds ...fsm.Cond) fsm.Expr[bool] {
	return fsm.All(left(kind), timely, fsm.All(conds...))
}

// atRest is for events that are slow against any procedure, whatever event-when says.
func atRest(kind string, conds ...fsm.Cond) fsm.Expr[bool] {
	return fsm.All(left(kind), fsm.Quiescent, fsm.All(conds...))
}

func in(states ...fsm.State) fsm.Expr[bool] {
	var conds []fsm.Cond
	for _, s := range states {
		conds = append(conds, s.Active())
	}
	return fsm.Any(conds...)
}
