package fsm

import "strings"

type effectOp uint8

const (
	effGroup effectOp = iota
	effAssign
	effStart
	effExpire
	effSend
	effRaise
	effWhen
	effAt
)

// Effect is an action of a row. The zero Effect does nothing.
type Effect struct {
	op    effectOp
	label string
	// target is the variable or timer; value is what is assigned, the destination or the condition.
	target, value *term
	event         *event
	args          []Arg
	node          NodeID
	body          []Effect
}

// Do runs effects in order; each sees what the earlier ones did.
func Do(effects ...Effect) Effect { return Effect{body: effects} }

// When runs effects if a condition holds at that point.
func When(c Cond, effects ...Effect) Effect {
	return Effect{op: effWhen, value: condTerm(c), body: effects}
}

// At runs the effect at another node, reading that node's variables. Only the environment may.
func (e Effect) At(node NodeID) Effect { return Effect{op: effAt, node: node, body: []Effect{e}} }

// Named is the same effect, printed as the label.
func (e Effect) Named(label string) Effect {
	e.label = label
	return e
}

// String puts the effect into words, with "; " between actions.
func (e Effect) String() string {
	if e.label != "" {
		return e.label
	}
	switch e.op {
	case effAssign:
		return e.target.String() + " := " + e.value.String()
	case effSend:
		return "send " + e.call() + " to " + e.value.String()
	case effRaise:
		return "signal " + e.call()
	case effWhen:
		return "if " + e.value.String() + ": [" + Do(e.body...).String() + "]"
	case effAt:
		return "at " + string(e.node) + ": [" + Do(e.body...).String() + "]"
	}
	var parts []string
	for _, b := range e.body {
		if s := b.String(); s != "" {
			parts = append(parts, s)
		}
	}
	return strings.Join(parts, "; ")
}

func (e Effect) call() string {
	if len(e.args) == 0 {
		return e.event.String()
	}
	parts := make([]string, len(e.args))
	for i, a := range e.args {
		parts[i] = a.field.name + "=" + a.value.String()
	}
	return e.event.String() + " (" + strings.Join(parts, ", ") + ")"
}

// Sends names the messages that the effect may send, in order.
func (e Effect) Sends() []string { return e.events(effSend) }

// Raises names the signals that the effect may raise, in order.
func (e Effect) Raises() []string { return e.events(effRaise) }

func (e Effect) events(op effectOp) []string {
	if e.op == op {
		return []string{e.event.String()}
	}
	var names []string
	for _, b := range e.body {
		names = append(names, b.events(op)...)
	}
	return names
}
