package fsm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/search"
)

// result puts what a search found into names and words.
func (s System) result(p *ir.Program, found *search.Result) *Result {
	r := &Result{States: found.States, Transitions: found.Transitions, Reduced: found.Reduced, Complete: found.Complete(),
		Reason: shortfall(found), Advice: s.advice(p, found.Spreads)}
	for i, o := range found.Properties {
		r.Properties = append(r.Properties, r.outcome(p, i, s.Properties[i], o))
	}
	gap := func(spot search.Spot) Gap {
		return Gap{Table: spot.Table, State: State(spot.State), Event: spot.Event, Trace: p.Narrate(*spot.Path)}
	}
	for _, spot := range found.Gaps {
		r.Gaps = append(r.Gaps, gap(spot))
	}
	for _, spot := range found.Overlaps {
		r.Overlaps = append(r.Overlaps, Overlap{gap(spot), [2]string{p.Rows[spot.Firing.Row].ID, p.Rows[spot.Firing.Rivals[0]].ID}})
	}
	for _, row := range found.Taken {
		r.Taken = append(r.Taken, p.Rows[row].ID)
		r.Consulted = append(r.Consulted, p.Rows[row].Readings...)
	}
	for _, row := range found.Probed {
		r.Consulted = append(r.Consulted, p.Rows[row].Probe)
	}
	slices.Sort(r.Taken)
	slices.Sort(r.Consulted)
	r.Taken, r.Consulted = slices.Compact(r.Taken), slices.Compact(r.Consulted)
	return r
}

func (r *Result) outcome(p *ir.Program, index int, property Property, found search.Outcome) Outcome {
	o := Outcome{Property: property, Verdict: Undecided}
	witness := property.Kind == Sometimes
	switch {
	case found.Path != nil && witness:
		o.Verdict, o.Trace = Holds, p.Narrate(*found.Path)
	case found.Path != nil:
		o.Verdict, o.Trace = Violated, p.Counterexample(*found.Path, index)
	case !r.Complete:
		o.Reason = r.Reason
	case witness:
		o.Verdict, o.Reason = Violated, "no run reaches it"
	case found.Applied:
		o.Verdict = Holds
	case property.Kind != AtRest:
		o.Reason = "it never applied: its condition holds in no reachable state"
	case property.When == nil:
		o.Reason = "it never applied: the system never comes to rest"
	default:
		o.Reason = "it never applied: its condition holds in no state of rest"
	}
	return o
}

// shortfall says why a search is incomplete.
func shortfall(found *search.Result) string {
	var reasons []string
	switch err := found.Stopped; {
	case errors.Is(err, search.ErrStates):
		reasons = append(reasons, fmt.Sprintf("the search stopped at its limit of %s states", humanize.Comma(found.States)))
	case errors.Is(err, search.ErrMemory):
		reasons = append(reasons, fmt.Sprintf("the search stopped at its memory limit of %s", humanize.IBytes(uint64(found.MemoryLimit))))
	case errors.Is(err, context.DeadlineExceeded):
		reasons = append(reasons, "the search stopped at its time limit")
	case err != nil:
		reasons = append(reasons, "the search was interrupted")
	}
	if path := found.Overflow; path != nil {
		steps := len(path.Transitions)
		reasons = append(reasons, fmt.Sprintf("%s (at step %d)", path.Transitions[steps-1].Fault, steps))
	}
	return strings.Join(reasons, "; ")
}

// advice names the widest variables and links, and the bounds that feed them.
func (s System) advice(p *ir.Program, spreads []search.Spread) []string {
	const most = 3
	var links, vars, budgets []string
	for _, spread := range spreads {
		if spread.Link >= 0 {
			l := p.Links[spread.Link]
			links = append(links, fmt.Sprintf("%s to %s (%d)", p.Nodes[l.From].Name, p.Nodes[l.To].Name, spread.Values))
			continue
		}
		v := p.Vars[spread.Var]
		name := v.Name
		if v.Node >= 0 && !p.Nodes[v.Node].Environment {
			name += " at " + p.Nodes[v.Node].Name
		}
		name = fmt.Sprintf("%s (%d)", name, spread.Values)
		vars = append(vars, name)
		if isBudget(p, v) {
			budgets = append(budgets, name)
		}
	}
	var advice []string
	add := func(format string, names []string) {
		if len(names) > 0 {
			advice = append(advice, fmt.Sprintf(format, strings.Join(names, ", ")))
		}
	}
	add("Variables with the most values: %s.", vars[:min(most, len(vars))])
	add("Links with the most different contents: %s.", links[:min(most, len(links))])
	add("Lower first the bound behind: %s.", budgets[:min(most, len(budgets))])
	if len(advice) > 0 {
		add("The bounds are: %s.", s.Bounds)
	}
	return advice
}

// isBudget reports whether v counts the faults of links, or is a counter of the environment.
func isBudget(p *ir.Program, v ir.Var) bool {
	return v.Kind == ir.BudgetVar || v.Kind == ir.PlainVar && v.Node >= 0 && p.Nodes[v.Node].Environment && v.Domain.Values[0] == "0"
}
