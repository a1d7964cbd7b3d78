// Package trace describes a run of a system in names and words: a
// counterexample, a witness or a random walk.
//
// Print a [Trace] whole with [Trace.String], or in short with [Trace.Brief]. A
// program reads its Steps, one for each row taken, or its [Trace.Events]. A
// trace is plain data, and encodes to JSON.
package trace

// Trace is a run from the start state.
type Trace struct {
	Steps []Step `json:"steps"`
	// Loop, if not zero, is the Number of the first step that repeats for ever.
	Loop  int    `json:"loop,omitempty"`
	Start []Node `json:"start"`
	End   []Node `json:"end"`
}

// Len counts the events of the run: the last step's Number.
func (t *Trace) Len() int {
	if len(t.Steps) == 0 {
		return 0
	}
	return t.Steps[len(t.Steps)-1].Number
}

// Kind is what brings a step about.
type Kind string

// The kinds of step. The last three are faults of a link and take no row.
const (
	Receive     Kind = "receive"
	Expiry      Kind = "expiry"
	Signal      Kind = "signal"
	Spontaneous Kind = "spontaneous"
	Loss        Kind = "loss"
	Duplicate   Kind = "duplicate"
	Reorder     Kind = "reorder"
)

// Step is one machine taking one row, a gap, or a fault of a link.
type Step struct {
	// Number counts events from 1. The rows that follow from one event by signals share it.
	Number      int    `json:"number"`
	Kind        Kind   `json:"kind"`
	Node        string `json:"machine"`
	Environment bool   `json:"environment,omitempty"`
	Table       string `json:"table,omitempty"`
	Row         string `json:"row"`
	Clause      string `json:"clause"`
	Assumption  string `json:"assumption,omitempty"`
	Text        string `json:"text"`
	// Event names the message, signal or timer.
	Event string `json:"event,omitempty"`
	// Gap says that no row took the event.
	Gap bool `json:"gap,omitempty"`
	// Received is the message that arrived, or that the link's fault struck.
	Received *Message  `json:"received,omitempty"`
	Sent     []Message `json:"sent,omitempty"`
	From     string    `json:"from,omitempty"`
	To       string    `json:"to,omitempty"`
	Changes  []Change  `json:"changes,omitempty"`
}

// Message is a message between two nodes.
type Message struct {
	Name   string  `json:"name"`
	From   string  `json:"from"`
	To     string  `json:"to"`
	Fields []Value `json:"fields,omitempty"`
	// Dropped says that the message never arrives: its link is down, or goes down first.
	Dropped bool `json:"dropped,omitempty"`
}

// Value is a field, a variable or a table's state.
type Value struct {
	Name  string `json:"name"`
	Value string `json:"value"`
	// Default says that the value is the first of its domain, such as "none".
	Default bool `json:"default,omitempty"`
	// Decisive marks, at the end of a counterexample, a value because of which the property fails.
	Decisive bool `json:"decisive,omitempty"`
}

// Change is a variable or timer that a step changed. Node is empty for a shared variable.
// A timer is "running" or "stopped".
type Change struct {
	Node  string `json:"node,omitempty"`
	Name  string `json:"name"`
	Old   string `json:"old"`
	New   string `json:"new"`
	Timer bool   `json:"timer,omitempty"`
	// Reset says that New is the variable's default.
	Reset bool `json:"-"`
}

// Node is what one node holds at one moment.
type Node struct {
	Name        string `json:"name"`
	Environment bool   `json:"environment,omitempty"`
	// States has the state of each table, under the table's name.
	States []Value `json:"states"`
	Vars   []Value `json:"vars,omitempty"`
	// Timers names the timers that run.
	Timers []string `json:"timers,omitempty"`
}
