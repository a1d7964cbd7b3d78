// Package fsm describes communicating state machines as tables of data, and
// explores every interleaving of them. It knows nothing of 3GPP.
//
// A [Table] is a list of [Row] values. A [Node] runs one or more tables, which
// share its variables and timers. A [System] joins nodes by FIFO links, names
// what must hold ([Property]) and what varies ([Amendment], [Reading]).
// [Check] searches it.
//
// One event (a message, an expiry, or a row that needs neither) takes one row.
// If that row raises signals, their rows follow at once, before anything else
// happens. An event that no row takes is a gap: it is recorded and discarded.
//
// A system is at rest, or quiescent, when no message is in flight, only [Periodic]
// timers run and every row that needs no event and applies is marked May.
//
// Guards and effects are data, not Go functions. Declare variables and fields from
// a [Domain], and events with [NewMessage], [NewSignal] and [NewTimer]; their methods
// give a row its If and its Do. Declare each once, since it is known by identity.
//
// Package fsm/fsmtest checks a system, or code that follows it, from a Go test.
// Package fsm/findings ranks what goes wrong, and package gen draws tables and
// traces. docs/tables.md builds a protocol step by step.
package fsm
