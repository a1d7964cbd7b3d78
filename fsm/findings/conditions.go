package findings

import (
	"maps"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// ConditionsOf says what the verdicts of a search rest on, given its [fsm.Result.Consulted].
func ConditionsOf(s fsm.System, consulted []string) (Conditions, error) {
	p, err := program(s)
	if err != nil {
		return Conditions{}, err
	}
	return conditions(s, p, consulted), nil
}

var paceWords = [...]string{
	ir.Slow:     "Expire only when no message is in flight, the shortest first: ",
	ir.Racing:   "May expire at any moment: ",
	ir.Periodic: "Periodic, and expire only if the scenario says so: ",
}

func conditions(s fsm.System, p *ir.Program, consulted []string) Conditions {
	taken := choices{}
	maps.Copy(taken, s.Choices)
	for _, r := range s.Readings {
		if slices.Contains(consulted, r.Name) {
			taken[r.Name] = s.Choice(r)
		}
	}
	c := Conditions{Bounds: s.Bounds, Readings: taken.pairs()}
	for pace, words := range paceWords {
		var names []string
		for _, t := range p.Timers {
			if t.Pace == ir.Pace(pace) {
				names = appendNew(names, p.Events[t.Event].Name)
			}
		}
		if slices.Sort(names); len(names) > 0 {
			c.Timing = append(c.Timing, words+enumerate(names, "and")+".")
		}
	}
	return c
}

func program(s fsm.System) (*ir.Program, error) {
	m, err := s.Build()
	return ir.Handle(m).Program(), err
}
