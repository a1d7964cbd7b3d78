package ir

import (
	"fmt"
	"slices"
)

// MaxFirings bounds the rows of one transition, so that signals cannot loop for ever.
const MaxFirings = 32

// Cause is what starts a transition.
type Cause uint8

// The causes, with what Transition.Index then refers to.
const (
	Delivery    Cause = iota // a link: its first message arrives
	Expiry                   // a timer
	Spontaneous              // a row
	Loss                     // a link: its first message is lost
	Duplicate                // a link: a copy of its first message joins the end
	Reorder                  // a link: its first two messages change places
)

// Transition is one row and, in the order raised, a row for each signal that follows from it.
type Transition struct {
	Cause   Cause
	Index   int
	Firings []Firing
	// Next is nil if the transition overflows; Fault then says how.
	Next  *State
	Fault string
}

// Firing is one machine taking one row, or a node discarding an event that no row takes.
type Firing struct {
	Row     int   // -1 for a gap
	In      Input // In.Event is -1 for a spontaneous row
	Sent    []Packet
	Raised  []Input
	Started []int
	// Before and After are all the variables, around this row alone.
	Before, After []Value
	// Rivals are later rows that also apply and do something else, with neither marked May.
	Rivals []int
	// Probes are the probe rows that apply to the same event.
	Probes []int
}

// Packet is a message put on a link.
type Packet struct {
	Msg
	Link int
}

// Successors lists every transition from s, in a fixed order.
func (p *Program) Successors(s *State) []Transition {
	var ts []Transition
	for l, q := range s.Links {
		if len(q) > 0 {
			ts = append(ts, p.React(s.with(l, q[1:]), Delivery, l, Input{q[0], p.Links[l].To, p.Links[l].From})...)
		}
	}
	quiet := p.Quiet(s)
	for i, t := range p.Timers {
		if p.Due(i, s) && (quiet || t.Pace == Racing) {
			ts = append(ts, p.Expire(s, i)...)
		}
	}
	for n := range p.Nodes {
		for _, r := range p.Nodes[n].Spontaneous {
			if p.Rows[r].Probe == "" && p.Applies(r, s, nil) {
				ts = append(ts, p.Take(s, r)...)
			}
		}
	}
	return append(ts, p.linkFaults(s)...)
}

// Expire lists the transitions in which a timer expires in s, whatever its pace.
func (p *Program) Expire(s *State, timer int) []Transition {
	t := p.Timers[timer]
	next := &State{Vars: slices.Clone(s.Vars), Links: s.Links}
	next.Vars[t.Var] = 0
	return p.React(next, Expiry, timer, Input{Msg{Event: t.Event}, t.Node, -1})
}

// Take lists the transitions that start with a spontaneous row, which must apply in s.
func (p *Program) Take(s *State, row int) []Transition {
	o := p.fire(s, row, Input{Msg{Event: -1}, p.Rows[row].Node, -1})
	return p.proceed(Transition{Cause: Spontaneous, Index: row}, o, nil)
}

// React lists the transitions in which a node takes an input in s.
func (p *Program) React(s *State, cause Cause, index int, in Input) []Transition {
	return p.drain(Transition{Cause: cause, Index: index}, s, []Input{in})
}

func (p *Program) drain(t Transition, s *State, queue []Input) []Transition {
	if len(queue) == 0 {
		return []Transition{p.finish(t, s)}
	}
	if len(t.Firings) == MaxFirings {
		t.Fault = fmt.Sprintf("%s raises signals without end", p.Nodes[queue[0].Node].Name)
		return []Transition{t}
	}
	in := queue[0]
	rows, probes := p.Choose(s, &in)
	outcomes := make([]outcome, 0, 2)
	for i, r := range rows {
		outcomes = append(outcomes, p.fire(s, r, in))
		for j := range i {
			if !p.Rows[r].May && !p.Rows[rows[j]].May && !outcomes[i].same(&outcomes[j]) {
				outcomes[j].Rivals = append(outcomes[j].Rivals, r)
			}
		}
	}
	if len(rows) == 0 {
		outcomes = append(outcomes, outcome{Firing: Firing{Row: -1, In: in, Before: s.Vars, After: s.Vars}, state: s})
	}
	var ts []Transition
	for i, o := range outcomes {
		branch := t
		if o.Probes = probes; i < len(outcomes)-1 {
			branch.Firings = slices.Clip(t.Firings) // only the last may extend them in place
		}
		if more := p.proceed(branch, o, queue[1:]); ts == nil {
			ts = more
		} else {
			ts = append(ts, more...)
		}
		if last := ts[len(ts)-1]; last.Next == nil && len(last.Firings) == MaxFirings {
			break // an endless cascade that branches has too many ends to list
		}
	}
	return ts
}

func (p *Program) proceed(t Transition, o outcome, queue []Input) []Transition {
	t.Firings = append(t.Firings, o.Firing)
	if t.Fault = o.fault; t.Fault != "" {
		return []Transition{t}
	}
	return p.drain(t, o.state, slices.Concat(queue, o.Raised))
}

// Choose returns the rows that may take the input, and the probes that apply to it.
// Within a machine, rows of a substate hide those of its parents; an Otherwise
// row counts only if no other row of the node applies.
func (p *Program) Choose(s *State, in *Input) (rows, probes []int) {
	var fallback []int
	for _, r := range p.Nodes[in.Node].Rows[in.Event] {
		switch row := &p.Rows[r]; {
		case !p.Applies(r, s, in):
		case row.Probe != "":
			probes = append(probes, r)
		case row.Otherwise:
			fallback = append(fallback, r)
		default:
			rows = append(rows, r)
		}
	}
	if len(rows) == 0 {
		rows = fallback
	}
	if len(rows) < 2 {
		return rows, probes
	}
	return slices.DeleteFunc(slices.Clone(rows), func(r int) bool {
		return slices.ContainsFunc(rows, func(q int) bool {
			return p.Rows[q].Machine == p.Rows[r].Machine && p.depth(q, s) > p.depth(r, s)
		})
	}), probes
}

// finish empties the links that are down, then checks the others' capacity.
func (p *Program) finish(t Transition, s *State) Transition {
	for i := range p.Links {
		l := &p.Links[i]
		if len(s.Links[i]) > 0 && l.While != nil && !p.Holds(l.While, s, nil) {
			s = s.with(i, nil)
		}
		if len(s.Links[i]) > l.Capacity {
			t.Fault = fmt.Sprintf("the link from %s to %s holds more than %d messages",
				p.Nodes[l.From].Name, p.Nodes[l.To].Name, l.Capacity)
			return t
		}
	}
	t.Next = s
	return t
}

func (p *Program) linkFaults(s *State) []Transition {
	var ts []Transition
	for l, q := range s.Links {
		spend := func(cause Cause, budget int, queue ...[]Msg) {
			if s.Vars[budget] > 0 {
				next := s.Clone()
				next.Vars[budget]--
				next.Links[l] = slices.Concat(queue...)
				ts = append(ts, p.finish(Transition{Cause: cause, Index: l}, next))
			}
		}
		if len(q) > 0 && p.Links[l].Lossy {
			spend(Loss, p.Losses, q[1:])
		}
		if len(q) > 0 && p.Links[l].Duplicating {
			spend(Duplicate, p.Duplicates, q, q[:1])
		}
		if len(q) > 1 && p.Links[l].Reordering {
			spend(Reorder, p.Reorders, q[1:2], q[:1], q[2:])
		}
	}
	return ts
}
