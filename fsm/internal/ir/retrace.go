package ir

import (
	"fmt"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// Retrace is the inverse of [Program.Narrate]: it finds the path that a trace of this program tells.
func (p *Program) Retrace(tr *trace.Trace) (Path, error) {
	path, s := Path{Loop: tr.Loop}, p.Initial()
	for steps := tr.Steps; len(steps) > 0; {
		n := 1
		for n < len(steps) && steps[n].Number == steps[0].Number {
			n++
		}
		next := p.Successors(s)
		i := slices.IndexFunc(next, func(t Transition) bool {
			return t.Next != nil && slices.EqualFunc(p.steps(s, &t), steps[:n], sameStep)
		})
		if i < 0 {
			return path, fmt.Errorf("event %d of the trace cannot happen in %s", steps[0].Number, p.Name)
		}
		path.Transitions, s, steps = append(path.Transitions, next[i]), next[i].Next, steps[n:]
	}
	return path, nil
}

func sameStep(a, b trace.Step) bool {
	return a.Kind == b.Kind && a.Node == b.Node && a.Row == b.Row && a.Event == b.Event &&
		(a.Received == nil || b.Received == nil || a.Received.From == b.Received.From)
}
