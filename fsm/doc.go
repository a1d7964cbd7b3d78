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
// A state is quiescent when no message is in flight, only [Periodic] timers run
// and every row that needs no event and applies is marked May.
package fsm
