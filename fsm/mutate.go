package fsm

import (
	"fmt"
	"slices"
)

// Mutant is an amendment that puts one small fault into the tables, to see whether the
// checks notice. It goes last among a system's amendments.
type Mutant struct {
	Amendment
	// Rows lists the rows that it changes.
	Rows []string
	// Kind is "send", "signal", "timer", "assignment" or "step" for an action that is
	// dropped, "guard" for a condition that is negated and "target" for another next state.
	Kind string
}

// Mutants lists the mutants of the table: each action dropped, each guard and each condition of
// a [When] negated, and each next state changed. The same fault has the same name in any system.
//
// A step that is [Effect.Named] is written once and printed as one action. So a row
// drops it whole, and a fault within it strikes every row that uses it.
func (t *Table) Mutants() []Mutant {
	var mutants []Mutant
	index := map[string]int{}
	add := func(row, where, kind, fault string, change func(*Row)) {
		name := where + ": " + fault
		if _, ok := index[name]; !ok {
			index[name], mutants = len(mutants), append(mutants, Mutant{Amendment: Amendment{Name: name}, Kind: kind})
		}
		if m := &mutants[index[name]]; !slices.Contains(m.Rows, row) {
			m.Rows, m.Changes = append(m.Rows, row), append(m.Changes, edit([]string{row}, change))
		}
	}
	for _, r := range t.Rows {
		if r.If != nil {
			add(r.ID, r.ID, "guard", "negate the guard", func(row *Row) { row.If = Not(row.If) })
		}
		for _, f := range Do(r.Do).faults() {
			add(r.ID, r.ID, f.kind, f.name, func(row *Row) { row.Do = f.result })
		}
		for _, step := range r.Do.steps() {
			for _, f := range step.faults() {
				add(r.ID, fmt.Sprintf("%s, in %q", t.Name, step.label), f.kind, f.name, func(row *Row) { row.Do = row.Do.spoil(step.label, f.name) })
			}
		}
		if i := slices.Index(t.States, r.To); i >= 0 && len(t.States) > 1 {
			to := t.States[(i+1)%len(t.States)]
			add(r.ID, r.ID, "target", fmt.Sprintf("go to %s, not %s", to, r.To), func(row *Row) { row.To = to })
		}
	}
	return mutants
}

// fault is a way to spoil an effect, with the result.
type fault struct {
	kind, name string
	result     Effect
}

func (e Effect) isStep() bool { return e.label != "" && len(e.body) > 0 }

// steps lists the named steps within e, at any depth.
func (e Effect) steps() []Effect {
	var steps []Effect
	if e.isStep() {
		steps = append(steps, e)
	}
	for _, part := range e.body {
		steps = append(steps, part.steps()...)
	}
	return steps
}

// spoil puts a fault into each step with the label.
func (e Effect) spoil(label, name string) Effect {
	if e.label == label {
		faults := e.faults()
		if i := slices.IndexFunc(faults, func(f fault) bool { return f.name == name }); i >= 0 {
			return faults[i].result
		}
	}
	e.body = slices.Clone(e.body)
	for i, part := range e.body {
		e.body[i] = part.spoil(label, name)
	}
	return e
}

// faults lists the faults within e, each with a name of its own.
func (e Effect) faults() []fault {
	faults, count := e.unnumberedFaults(), map[string]int{}
	for i, f := range faults {
		if count[f.name]++; count[f.name] > 1 {
			faults[i].name += fmt.Sprintf(" (%d)", count[f.name])
		}
	}
	return faults
}

func (e Effect) unnumberedFaults() []fault {
	var faults []fault
	if e.op == effWhen {
		negated := e
		negated.value = cond(opNot, e.value).t
		faults = append(faults, fault{"guard", "negate if " + e.value.String(), negated})
	}
	for i, part := range e.body {
		within := part.unnumberedFaults()
		if drop, ok := part.dropped(); ok {
			within = []fault{drop}
		}
		for _, f := range within {
			whole := e
			whole.body = slices.Clone(e.body)
			whole.body[i] = f.result
			faults = append(faults, fault{f.kind, f.name, whole})
		}
	}
	return faults
}

// dropped gives the fault of leaving e out, if e is one action.
func (e Effect) dropped() (fault, bool) {
	switch {
	case e.isStep():
		return fault{kind: "step", name: "drop " + e.label}, true
	case e.op == effSend:
		return fault{kind: "send", name: "drop send " + e.event.String()}, true
	case e.op == effRaise:
		return fault{kind: "signal", name: "drop signal " + e.event.String()}, true
	case e.target == nil:
		return fault{}, false
	case e.target.variable.timer != nil:
		return fault{kind: "timer", name: "drop " + e.String()}, true
	}
	return fault{kind: "assignment", name: "drop " + e.String()}, true
}
