package fsmtest

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/port"
	"github.com/gmmcheck/gmmcheck/fsm/internal/walk"
)

// trial is a [walk.Run] in which code stands in for a node. The code's state is hidden and
// the tables may leave it a choice, so a trial tracks every state that fits what it has sent.
type trial struct {
	*port.Port
	code   Adapter
	states []*ir.State
	offers []offer
	// probed marks the timers that were told to expire since they last ran.
	probed    map[int]bool
	exchanges []exchange
	// consulted has the readings that bore on the node's rows.
	consulted map[string]bool
	// permitted is what the tables allowed when the code failed.
	permitted []ir.Transition
	over      bool
}

// offer is a move, with all that may follow from it in any state that fits.
type offer struct {
	walk.Move
	inputs      []port.Input
	transitions []ir.Transition
}

// exchange is what the code was given and what it did, with rows that explain it.
type exchange struct {
	inputs   []port.Input
	sent     []Message
	panicked string
	rows     []*ir.Row
}

func newTrial(p *port.Port, code Adapter) *trial {
	return &trial{Port: p, code: code, states: []*ir.State{p.Initial()}, probed: map[int]bool{}, consulted: map[string]bool{}}
}

func (r *trial) Failed() bool { return r.permitted != nil }

func (r *trial) Moves() []walk.Move {
	if r.over {
		return nil
	}
	var moves []walk.Move
	bySource := make([]map[walk.Move][]ir.Transition, len(r.states))
	for i, s := range r.states {
		bySource[i] = map[walk.Move][]ir.Transition{}
		for _, t := range r.Successors(s) {
			m := walk.MoveOf(r.Program, &t, r.Node)
			bySource[i][m] = append(bySource[i][m], t)
			if !slices.Contains(moves, m) {
				moves = append(moves, m)
			}
		}
	}
	r.offers = nil
	moves = slices.DeleteFunc(append(moves, r.probes()...), func(m walk.Move) bool {
		o, ok := r.offer(m, bySource)
		if ok = ok && !slices.ContainsFunc(o.transitions, func(t ir.Transition) bool { return t.Next == nil }); ok {
			r.offers = append(r.offers, o)
		}
		return !ok
	})
	return moves
}

// probes are expiries of the node's timers that do not run: they catch code that has left one running.
func (r *trial) probes() []walk.Move {
	var moves []walk.Move
	for i, t := range r.Timers {
		if slices.ContainsFunc(r.states, func(s *ir.State) bool { return s.Vars[t.Var] != 0 }) {
			delete(r.probed, i)
		} else if t.Node == r.Node && !r.probed[i] {
			moves = append(moves, walk.Move{Cause: ir.Expiry, Index: i})
		}
	}
	return moves
}

// offer reports whether the move can be made whichever state the code is really in.
func (r *trial) offer(m walk.Move, bySource []map[walk.Move][]ir.Transition) (offer, bool) {
	o := offer{Move: m}
	if r.Own(m.Cause, m.Index) {
		o.inputs = []port.Input{r.Prompt(m.Cause, m.Index)}
		for _, s := range r.states {
			o.transitions = append(o.transitions, r.prompted(m, s)...)
		}
		return o, true
	}
	for i, transitions := range bySource {
		if len(transitions[m]) == 0 {
			return o, false
		}
		inputs := r.Inputs(&transitions[m][0])
		if i > 0 && !slices.EqualFunc(inputs, o.inputs, port.Input.Equal) {
			return o, false
		}
		o.inputs, o.transitions = inputs, append(o.transitions, transitions[m]...)
	}
	return o, true
}

// prompted lists what the node may do in s about a cause of its own, which may be nothing.
func (r *trial) prompted(m walk.Move, s *ir.State) []ir.Transition {
	idle := ir.Transition{Cause: m.Cause, Index: m.Index, Next: s}
	switch {
	case m.Cause == ir.Expiry && s.Vars[r.Timers[m.Index].Var] != 0:
		return r.Expire(s, m.Index)
	case m.Cause == ir.Expiry || !r.Applies(m.Index, s, nil):
		return []ir.Transition{idle}
	case r.Rows[m.Index].May:
		return append(r.Program.Take(s, m.Index), idle)
	}
	return r.Program.Take(s, m.Index)
}

func (r *trial) Take(i int) {
	o := r.offers[i]
	if o.Cause == ir.Expiry {
		r.probed[o.Index] = true
	}
	for _, t := range o.transitions {
		r.consult(&t)
		if _, gap := r.Taken(&t); gap {
			r.over = true
			return
		}
	}
	e := exchange{inputs: o.inputs}
	e.sent, e.panicked = feed(r.code, o.inputs)
	f := fitting{trial: r, seen: map[progress]bool{}, unprompted: len(o.inputs) > 0}
	for _, t := range o.transitions {
		f.follow(&t, e.sent, nil)
	}
	r.states, e.rows = f.states, f.rows
	if len(e.inputs) > 0 {
		r.exchanges = append(r.exchanges, e)
	}
	if len(r.states) == 0 && f.overflowed && e.panicked == "" {
		r.over = true
	} else if len(r.states) == 0 || e.panicked != "" {
		r.permitted = o.transitions
	}
}

func (r *trial) consult(t *ir.Transition) {
	for _, f := range t.Firings {
		if f.In.Node != r.Node {
			continue
		}
		for _, probe := range f.Probes {
			r.consulted[r.Rows[probe].Probe] = true
		}
	}
	rows, _ := r.Taken(t)
	for _, row := range rows {
		for _, reading := range row.Readings {
			r.consulted[reading] = true
		}
	}
}

// fitting collects the states in which the tables have sent just what the code did.
type fitting struct {
	trial *trial
	// unprompted says that the code has run, and so may have gone on with rows that need no event.
	unprompted bool
	// overflowed says that some course ran into a bound of the model, and so cannot be judged.
	overflowed bool
	seen       map[progress]bool
	states     []*ir.State
	// rows are those that lead to the first of the states.
	rows []*ir.Row
}

type progress struct {
	state       string
	unexplained int
}

func (f *fitting) follow(t *ir.Transition, sent []Message, rows []*ir.Row) {
	r := f.trial
	sent, ok := account(sent, r.Outputs(t))
	if f.overflowed = f.overflowed || t.Next == nil; !ok || t.Next == nil {
		return
	}
	at := progress{t.Next.Key(), len(sent)}
	if f.seen[at] {
		return
	}
	f.seen[at] = true
	taken, _ := r.Taken(t)
	rows = slices.Concat(rows, taken)
	if len(sent) == 0 {
		if f.states = append(f.states, t.Next); len(f.states) == 1 {
			f.rows = rows
		}
	}
	for _, row := range r.Nodes[r.Node].Spontaneous {
		if !f.unprompted || !r.Applies(row, t.Next, nil) {
			continue
		}
		if reading := r.Rows[row].Probe; reading != "" {
			r.consulted[reading] = true
			continue
		}
		for _, next := range r.Program.Take(t.Next, row) {
			r.consult(&next)
			f.follow(&next, sent, rows)
		}
	}
}
