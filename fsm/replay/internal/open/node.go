// Package open runs one node of a system as an open system, on sets of states.
// Wherever it must approximate it allows more than the tables do, never less.
package open

import (
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Config says which node is run and what can be seen of it. See replay.Options.
type Config struct {
	Node        fsm.NodeID
	Link        func(peer fsm.NodeID, message string) string
	Shows       func(message, field string) bool
	Fixed       []string
	Free, Apart []string
	Untimed     []string
	Optional    []string
	FromStart   bool
}

// Links is a set of the links that Config.Link names.
type Links uint32

// Timers is a set of indexes into Node.Timers.
type Timers uint32

const maxLinks, maxTimers = 32, 32

// Timer is a timer of the node. Duration is zero where it cannot be relied on.
type Timer struct {
	Name     string
	Duration time.Duration
	slot     slot
	event    *event
}

// Node is one node under every variant of its tables. It is not safe for concurrent use.
type Node struct {
	Timers []Timer

	names       []string // of the nodes, as values: "none" comes first
	machines    []*variable
	events      []*event
	spontaneous []*row
	sender      slot
	// stored masks the variables, and control those of them that are kept apart in a set.
	stored, control cube
	outputs         outputs
	cache           cache
	start           Set
	anywhere        *Set
}

// variable is a variable, a field, or the choice of a variant.
type variable struct {
	slot
	name   string
	values []string
}

type event struct {
	name   string
	kind   ir.EventKind
	fields []*variable
	rows   []*row
	// link is, for each node as a value, the link that the message takes to or from it.
	link []Links
	// peers are the nodes that send the message here, and sent says that the node sends it.
	peers values
	sent  bool
	// causes is kept for Node.causes.
	causes map[*event]bool
}

// avoiding returns the nodes that the message reaches on none of the given links.
func (e *event) avoiding(links Links) (nodes values) {
	for v, l := range e.link {
		if v > 0 && l&links == 0 {
			nodes |= only(v)
		}
	}
	return nodes
}

type row struct {
	source *ir.Row
	// machine is nil for what the environment does to the node.
	machine *variable
	// from is the states in which the row applies, and depth how deep its From lies in each.
	from  values
	depth [maxValues]int8
	guard *expr
	// hiders hold where a row of a substate hides this one.
	hiders  []*expr
	effects []effect
	to      values
	// acts says that the row does more than send optional messages.
	acts bool
}

// fits is a quick test of the row's state, which its guard repeats.
func (r *row) fits(c *cube) bool { return r.machine == nil || c.get(r.machine.slot)&r.from != 0 }

type effect struct {
	op    ir.EffectOp
	slot  slot
	timer Timers
	event *event
	x     *expr
	args  []*expr
	then  []effect
}

// emits reports whether the row may send or raise one of the events.
func (r *row) emits(events map[*event]bool) (found bool) {
	eachEffect(r.effects, func(e *effect) { found = found || e.event != nil && events[e.event] })
	return found
}

// causes returns a message, and the events whose rows may lead to its being sent.
func (n *Node) causes(message *event) map[*event]bool {
	if message.causes != nil {
		return message.causes
	}
	message.causes = map[*event]bool{message: true}
	for known := 0; known < len(message.causes); {
		known = len(message.causes)
		for _, e := range n.events {
			if slices.ContainsFunc(e.rows, func(r *row) bool { return r.emits(message.causes) }) {
				message.causes[e] = true
			}
		}
	}
	return message.causes
}

func eachEffect(effects []effect, f func(*effect)) {
	for i := range effects {
		f(&effects[i])
		eachEffect(effects[i].then, f)
	}
}
