package fsm

import (
	"fmt"
	"slices"
)

// Mutant is an amendment that puts one small fault into one row, to see whether the checks notice.
// It goes last among a system's amendments.
type Mutant struct {
	Amendment
	Row string
	// Kind is "send", "signal", "timer" or "assignment" for an action that is dropped,
	// "guard" for a condition that is negated and "target" for another next state.
	Kind string
}

// Mutants lists the mutants of the table's rows: each action dropped, each guard and each condition
// of a [When] negated, and each next state changed. The same fault has the same name in any system.
func (t *Table) Mutants() []Mutant {
	var mutants []Mutant
	for _, r := range t.Rows {
		count := map[string]int{}
		add := func(kind, fault string, change func(*Row)) {
			if count[fault]++; count[fault] > 1 {
				fault += fmt.Sprintf(" (%d)", count[fault])
			}
			a := Amendment{Name: r.ID + ": " + fault, Changes: []Change{edit([]string{r.ID}, change)}}
			mutants = append(mutants, Mutant{a, r.ID, kind})
		}
		if r.If != nil {
			add("guard", "negate the guard", func(row *Row) { row.If = Not(row.If) })
		}
		r.Do.mutate(func(kind, fault string, e Effect) { add(kind, fault, func(row *Row) { row.Do = e }) })
		if i := slices.Index(t.States, r.To); i >= 0 && len(t.States) > 1 {
			to := t.States[(i+1)%len(t.States)]
			add("target", fmt.Sprintf("go to %s, not %s", to, r.To), func(row *Row) { row.To = to })
		}
	}
	return mutants
}

// mutate yields the whole effect once for each fault that can be put into it.
func (e Effect) mutate(yield func(kind, fault string, mutated Effect)) {
	switch e.op {
	case effGroup, effAt:
	case effWhen:
		negated := e
		negated.value = cond(opNot, e.value).t
		yield("guard", "negate if "+e.value.String(), negated)
	case effSend:
		yield("send", "drop send "+e.event.String(), Effect{})
	case effRaise:
		yield("signal", "drop signal "+e.event.String(), Effect{})
	default:
		kind := "assignment"
		if e.target != nil && e.target.variable.timer != nil {
			kind = "timer"
		}
		yield(kind, "drop "+e.String(), Effect{})
	}
	for i, part := range e.body {
		part.mutate(func(kind, fault string, mutated Effect) {
			whole := e
			whole.body = slices.Clone(e.body)
			whole.body[i] = mutated
			yield(kind, fault, whole)
		})
	}
}
