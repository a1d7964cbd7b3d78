package ir

import (
	"encoding/binary"
	"slices"
)

// Msg is an event with its arguments, one for each of the event's fields.
type Msg struct {
	Event int
	Args  []Value
}

// State is a global state. States share memory with their successors: change only a Clone, and in that replace a queue, never write into it.
type State struct {
	Vars  []Value
	Links [][]Msg
}

// Initial returns the start state.
func (p *Program) Initial() *State {
	s := &State{Vars: make([]Value, len(p.Vars)), Links: make([][]Msg, len(p.Links))}
	for i, v := range p.Vars {
		s.Vars[i] = v.Init
	}
	return s
}

// Clone returns a state that can be changed without changing s.
func (s *State) Clone() *State {
	return &State{Vars: slices.Clone(s.Vars), Links: slices.Clone(s.Links)}
}

// with returns s with another queue on a link.
func (s *State) with(link int, queue []Msg) *State {
	links := slices.Clone(s.Links)
	links[link] = queue
	return &State{Vars: s.Vars, Links: links}
}

// Key is equal for equal states, and only for those.
func (s *State) Key() string {
	b := make([]byte, 0, len(s.Vars)+2*len(s.Links))
	values := func(vs []Value) {
		for _, v := range vs {
			b = binary.AppendUvarint(b, uint64(v))
		}
	}
	values(s.Vars)
	for _, q := range s.Links {
		b = binary.AppendUvarint(b, uint64(len(q)))
		for _, m := range q {
			b = binary.AppendUvarint(b, uint64(m.Event))
			values(m.Args)
		}
	}
	return string(b)
}

// Applies reports whether the row's state and guard match.
func (p *Program) Applies(row int, s *State, in *Input) bool {
	return p.depth(row, s) >= 0 && p.Holds(p.Rows[row].Guard, s, in)
}

func (p *Program) depth(row int, s *State) int8 {
	r := &p.Rows[row]
	return r.Depth[s.Vars[p.Machines[r.Machine].Var]]
}

// Obliged reports whether the row is a spontaneous one that must be taken once it applies.
func (r *Row) Obliged() bool { return r.Event < 0 && !r.May && r.Probe == "" }

// Quiet reports that no message is in flight and no obliged row applies.
func (p *Program) Quiet(s *State) bool {
	if slices.ContainsFunc(s.Links, func(q []Msg) bool { return len(q) > 0 }) {
		return false
	}
	for n := range p.Nodes {
		for _, r := range p.Nodes[n].Spontaneous {
			if p.Rows[r].Obliged() && p.Applies(r, s, nil) {
				return false
			}
		}
	}
	return true
}

// Quiescent reports that s is quiet and that only periodic timers run. A run may end there.
func (p *Program) Quiescent(s *State) bool {
	return !slices.ContainsFunc(p.Timers, func(t Timer) bool {
		return t.Pace != Periodic && s.Vars[t.Var] != 0
	}) && p.Quiet(s)
}

// Due reports that the timer runs, is not periodic and, if slow, waits for no shorter timer.
func (p *Program) Due(timer int, s *State) bool {
	t := p.Timers[timer]
	if s.Vars[t.Var] == 0 || t.Pace == Periodic {
		return false
	}
	return t.Pace == Racing || !slices.ContainsFunc(p.Timers, func(u Timer) bool {
		return s.Vars[u.Var] != 0 && u.Pace != Periodic && u.Duration > 0 && u.Duration < t.Duration
	})
}

// Duties counts the units of weak fairness: each link, then each timer, then each row.
// A cycle is fair if each duty is discharged on it or is not owed in one of its states.
func (p *Program) Duties() int { return len(p.Links) + len(p.Timers) + len(p.Rows) }

// Owed reports whether a link holds a message, a timer is due or an obliged row applies.
func (p *Program) Owed(duty int, s *State) bool {
	if duty < len(p.Links) {
		return len(s.Links[duty]) > 0
	}
	if duty -= len(p.Links); duty < len(p.Timers) {
		return p.Due(duty, s)
	}
	duty -= len(p.Timers)
	return p.Rows[duty].Obliged() && p.Applies(duty, s, nil)
}

// Discharged lists the duties that t meets: the link it reads, the timer that
// expires, the row it starts with, and each timer that it starts afresh.
func (p *Program) Discharged(t *Transition) []int {
	duty := t.Index
	switch t.Cause {
	case Expiry:
		duty += len(p.Links)
	case Spontaneous:
		duty += len(p.Links) + len(p.Timers)
	}
	duties := []int{duty}
	for _, f := range t.Firings {
		for _, timer := range f.Started {
			duties = append(duties, len(p.Links)+timer)
		}
	}
	return duties
}
