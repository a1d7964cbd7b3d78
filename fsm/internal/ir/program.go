// Package ir is a system after amendment and validation: flat, numbered and
// free of generics. Its interpreter is the definition of the semantics; the
// search, the Promela export and replay are tested against it.
package ir

import "time"

// Program is immutable once built. Everything in it refers to the rest by index.
type Program struct {
	Name       string
	Nodes      []Node
	Machines   []Machine
	Vars       []Var
	Fields     []Field
	Events     []Event
	Timers     []Timer
	Links      []Link
	Rows       []Row
	Properties []Property
	// Losses, Duplicates and Reorders index the variables that hold what is left of each budget.
	Losses, Duplicates, Reorders int
	// Symmetry is a claim that the search checks. It changes nothing of what the program does.
	Symmetry []Swap
}

// Swap exchanges two values of a domain or, if Domain is nil, two spontaneous rows of an environment.
type Swap struct {
	Domain *Domain
	A, B   int
}

// Handle hides a Program inside a public type of the same underlying struct.
type Handle struct{ p *Program }

// Wrap hides p.
func Wrap(p *Program) Handle { return Handle{p} }

// Program returns what Wrap hid.
func (h Handle) Program() *Program { return h.p }

// Value is an index into a Domain.
type Value = int16

// Domain names the values 0 to len(Values)-1. In the domain of nodes, 0 is
// "none" and n+1 is Nodes[n]; names that the system lacks follow.
type Domain struct {
	Values []string
	Nodes  bool
}

// Node is a set of machines that share variables and links.
type Node struct {
	Name, Role  string
	Environment bool
	Machines    []int
	// Rows lists the node's rows by event; Spontaneous lists those that have none.
	Rows        map[int][]int
	Spontaneous []int
	// Out is the link to each node, or -1.
	Out []int
}

// Machine is one table at one node. Var holds its state, always a leaf.
type Machine struct {
	Table     string
	Node, Var int
}

// VarKind says what a variable stands for.
type VarKind uint8

// The kinds of variable.
const (
	PlainVar VarKind = iota
	StateVar
	TimerVar // 1 while the timer runs
	BudgetVar
)

// Var is one variable of one node. Node is -1 for a shared variable or a budget.
type Var struct {
	Name   string
	Kind   VarKind
	Node   int
	Domain *Domain
	Init   Value
}

// Field is a parameter of messages or signals.
type Field struct {
	Name   string
	Domain *Domain
}

// EventKind says how an event reaches a node.
type EventKind uint8

// The kinds of event.
const (
	MessageEvent EventKind = iota
	SignalEvent
	TimerEvent
)

// Event is a message type, a signal or the expiry of a timer.
type Event struct {
	Name   string
	Kind   EventKind
	Fields []int
}

// Pace says when a running timer may expire. The values are those of fsm.Pace.
type Pace uint8

// The paces.
const (
	Slow Pace = iota
	Racing
	Periodic
)

// Timer is one timer of one node. A zero Duration is unordered against other timers.
type Timer struct {
	Node, Event, Var int
	Pace             Pace
	Duration         time.Duration
}

// Link is a FIFO queue. It is emptied after each transition that leaves While false.
type Link struct {
	From, To, Capacity             int
	While                          *Expr // nil: always up
	Lossy, Duplicating, Reordering bool
}

// Row is one row at one machine.
type Row struct {
	ID, Text      string
	Clauses       []string // each with its step: "03.60 6.9.1.2.2 step 4"
	Assumption    string
	Node, Machine int
	Event         int // -1: spontaneous
	// Depth is, for each state of the machine, how deep the row's From lies
	// that covers it (0 for any state), or -1 where the row does not apply.
	Depth          []int8
	Guard          *Expr
	Effects        []Effect
	To             int // -1: stay
	May, Otherwise bool
	// Probe names a reading when the row belongs to an option not chosen. Such a
	// row is never taken and hides no other; a search notes whether it applied.
	Probe string
	// Readings lists the readings of which some option adds, changes or removes this row.
	Readings []string
}

// PropertyKind has the values of fsm.Kind.
type PropertyKind uint8

// The kinds of property.
const (
	Always PropertyKind = iota
	AtRest
	Eventually
	Sometimes
)

// Property is fsm.Property, lowered. When and Holds are never nil.
type Property struct {
	Name        string
	Kind        PropertyKind
	When, Holds *Expr
	// Takes, if HasTakes, are the rows of which a witness must take one.
	Takes    []int
	HasTakes bool
}
