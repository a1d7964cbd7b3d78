package fsm

import (
	"slices"
	"strings"
)

// State is a state of a table. A dot makes a substate: "REGISTERED.SUSPENDED"
// lies within "REGISTERED". The tables of one node must not share a state's name.
type State string

// Active holds while the node's table that has this state is in it or in one of its substates.
func (s State) Active() Expr[bool] {
	return Expr[bool]{&term{op: opActive, dom: Bool.d, name: string(s)}, Bool}
}

// Contains reports whether other is s or one of its substates.
func (s State) Contains(other State) bool {
	return strings.HasPrefix(string(other), string(s)) && (len(other) == len(s) || other[len(s)] == '.')
}

// States is a row's From when it applies in several states.
type States []State

// Origin is a [State] or [States].
type Origin interface{ states() States }

func (s State) states() States  { return States{s} }
func (s States) states() States { return s }

// Row is one transition. Of the rows that apply to an event, those of a
// substate hide those of its parents. Two that remain, disagree and are not
// marked May are an overlap; the search follows both.
type Row struct {
	// ID is unique within a system. Amendments, traces and findings refer to it.
	ID string
	// From is where the row applies, substates included; nil means in every state.
	From Origin
	// On is the event; a row with none needs only its guard.
	On Event
	If Cond
	Do Effect
	// To is the next state, which must have no substates; empty means no change.
	To State
	// May marks a choice that the text grants. A row with no event and no May must in the end be taken.
	May bool
	// Otherwise makes the row apply only where no other row of the node takes the event.
	Otherwise bool
	// Text says what happens, to follow the node's name: "stores the new P-TMSI".
	Text string
	Spec Source
	// Procedure groups rows in diagrams and printed tables.
	Procedure string
}

// Origins lists the states of From; it is empty for a row that applies in every state.
func (r Row) Origins() []State {
	if r.From == nil {
		return nil
	}
	return slices.Clone(r.From.states())
}

// Guard puts If into words; it is empty for a row with no guard.
func (r Row) Guard() string {
	if r.If == nil {
		return ""
	}
	return termOf(r.If).String()
}

// Procedure returns the rows with their Procedure set.
func Procedure(name string, rows ...Row) []Row {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Procedure = name
	}
	return rows
}

// Table is a state machine.
type Table struct {
	// Name is short and unique within a system; Title is for readers.
	Name, Title string
	Role        Role
	// States lists the states that have no substates. The first is the initial one.
	States States
	// Waiting lists the states in which the machine awaits something and must not stay.
	Waiting States
	Rows    []Row
	// Environment lets the rows read and write every node's variables.
	Environment bool
}
