package fsm

import (
	"iter"
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Event is what a row reacts to: a [Message], a [Signal] or the expiry of a [Timer].
type Event interface {
	String() string
	def() *event
}

type event struct {
	name   string
	kind   ir.EventKind
	fields []*field
	timer  *Timer
}

func (e *event) def() *event { return e }

// String gives the event's name.
func (e *event) String() string {
	if e == nil {
		return "an undeclared event"
	}
	return e.name
}

func newEvent(name string, kind ir.EventKind, fields []AnyField) *event {
	e := &event{name: name, kind: kind}
	for _, f := range fields {
		e.fields = append(e.fields, f.def())
	}
	return e
}

// Message is a type of message between nodes.
type Message struct{ *event }

// NewMessage declares a message and its fields.
func NewMessage(name string, fields ...AnyField) Message {
	return Message{newEvent(name, ir.MessageEvent, fields)}
}

// Fields gives the name and the values of each field, the default value first.
func (m Message) Fields() iter.Seq2[string, []string] {
	return func(yield func(string, []string) bool) {
		for _, f := range m.fields {
			if !yield(f.name, slices.Clone(f.dom.names)) {
				return
			}
		}
	}
}

// Send puts the message on the link to a node. A field that is left out holds its default.
func (m Message) Send(to Value[NodeID], args ...Arg) Effect {
	return Effect{op: effSend, event: m.event, value: termOf(to), args: args}
}

// Signal is an event within a node. It joins the node's tables, and lets
// several rows go on to a step that is written once.
type Signal struct{ *event }

// NewSignal declares a signal and its fields.
func NewSignal(name string, fields ...AnyField) Signal {
	return Signal{newEvent(name, ir.SignalEvent, fields)}
}

// Raise has the node take the signal after this row and any signal raised earlier.
func (s Signal) Raise(args ...Arg) Effect { return Effect{op: effRaise, event: s.event, args: args} }

// Pace says when a running timer may expire.
type Pace uint8

const (
	// Slow timers expire only when no message is in flight, no row is obliged
	// and no shorter timer runs, periodic ones aside.
	Slow Pace = iota
	// Racing timers may expire at any moment.
	Racing
	// Periodic timers do not keep the system from rest. They expire when the
	// environment says so, or when the analysis asks whether a fault heals.
	Periodic
)

// Timer is a timer of each node of a role. As an [Event] it is the timer's expiry.
type Timer struct {
	*event
	running  *term
	duration time.Duration
	pace     Pace
}

// NewTimer declares a timer. A duration of zero means that the text gives none:
// the timer may then expire before or after any other.
func NewTimer(role Role, name string, duration time.Duration, pace Pace) *Timer {
	t := &Timer{event: newEvent(name, ir.TimerEvent, nil), duration: duration, pace: pace}
	t.timer = t
	t.running = &term{op: opVar, dom: Bool.d, variable: &variable{name: name, role: role, dom: Bool.d, timer: t}}
	return t
}

func (t *Timer) def() *event {
	if t == nil {
		return nil
	}
	return t.event
}

// Duration is what the timer was declared with.
func (t *Timer) Duration() time.Duration { return t.duration }

// Running holds while the timer runs.
func (t *Timer) Running() Expr[bool] { return Expr[bool]{t.running, Bool} }

// Start starts the timer, or restarts it.
func (t *Timer) Start() Effect {
	return Effect{op: effStart, target: t.running, label: "start " + t.name}
}

// Stop stops the timer if it runs.
func (t *Timer) Stop() Effect {
	return Effect{op: effAssign, target: t.running, value: Bool.Of(false).t, label: "stop " + t.name}
}

// Expire has the timer expire now, if it runs.
func (t *Timer) Expire() Effect {
	return Effect{op: effExpire, target: t.running, label: t.name + " expires"}
}
