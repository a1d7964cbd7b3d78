package ir

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// Because adds to vars the variables that suffice to give e its value in s.
func (p *Program) Because(vars map[int]bool, e *Expr, s *State, in *Input) {
	args := e.Args
	switch e.Op {
	case OpVar:
		vars[e.N] = true
	case OpAnd, OpOr:
		decides := func(a *Expr) bool { return p.Holds(a, s, in) == (e.Op == OpOr) }
		if i := slices.IndexFunc(args, decides); i >= 0 {
			args = args[i : i+1]
		}
	case OpIf:
		args = []*Expr{args[0], args[2-p.Eval(args[0], s, in)]}
	}
	for _, a := range args {
		p.Because(vars, a, s, in)
	}
}

// Counterexample narrates a path, and marks the end values because of which the property fails.
func (p *Program) Counterexample(path Path, property int) *trace.Trace {
	t, end, vars := p.Narrate(path), p.Initial(), map[int]bool{}
	if n := len(path.Transitions); n > 0 {
		end = path.Transitions[n-1].Next
	}
	p.Because(vars, p.Properties[property].Holds, end, nil)
	for i := range vars {
		if v := p.Vars[i]; v.Node >= 0 {
			for _, values := range [][]trace.Value{t.End[v.Node].States, t.End[v.Node].Vars} {
				if at := slices.IndexFunc(values, func(o trace.Value) bool { return o.Name == v.Name }); at >= 0 {
					values[at].Decisive = true
				}
			}
		}
	}
	return t
}
