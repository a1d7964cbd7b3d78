package vectors

import (
	"maps"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/port"
	"github.com/gmmcheck/gmmcheck/fsm/internal/walk"
)

// project shows a path as it is seen by the node that takes the row.
func project(p *ir.Program, path ir.Path, row string) Vector {
	node := 0
	for _, t := range path.Transitions {
		for _, f := range t.Firings {
			if f.Row >= 0 && p.Rows[f.Row].ID == row {
				node = f.In.Node
			}
		}
	}
	face, s := port.New(p, node), p.Initial()
	v := Vector{Name: row, Node: p.Nodes[node].Name, Start: face.Values(s)}
	for _, t := range path.Transitions {
		if len(face.Inputs(&t)) > 0 {
			v.Steps = append(v.Steps, step(face, s, &t))
		}
		s = t.Next
	}
	return v
}

func step(p *port.Port, from *ir.State, t *ir.Transition) Step {
	rows, gap := p.Taken(t)
	s := Step{Inputs: p.Inputs(t), Expect: p.Outputs(t), Changes: p.Values(t.Next),
		Rows: []string{}, Clauses: append([]string{}, port.Sources(rows)...), Unspecified: gap}
	before := p.Values(from)
	maps.DeleteFunc(s.Changes, func(name, value string) bool { return before[name] == value })
	for _, r := range rows {
		s.Rows = append(s.Rows, r.ID)
	}
	move, seen := walk.MoveOf(p.Program, t, p.Node), map[string]bool{t.Next.Key(): true}
	for _, other := range p.Successors(from) {
		if other.Next != nil && walk.MoveOf(p.Program, &other, p.Node) == move && !seen[other.Next.Key()] {
			seen[other.Next.Key()] = true
			s.Alternatives = append(s.Alternatives, p.Outputs(&other))
		}
	}
	if t.Cause == ir.Spontaneous && p.Own(t.Cause, t.Index) && p.Rows[t.Index].May {
		s.Alternatives = append(s.Alternatives, []Output{})
	}
	return s
}
