// Package replay judges the messages of one node, as seen from outside, by the tables that a search uses.
//
// A trace may start and end in the middle of a procedure, shows only some links and may
// leave fields out. So a [Run] follows the set of states that fit. Between two messages it
// allows hidden steps: expiries, rows that need no event, whatever the environment can do
// to the node, and any message on a link that is not observed. Where no state fits, it tries
// whether a message crossed another or was lost before it reports a deviation.
//
// Replay errs on one side only: it may miss a deviation, but what the tables allow it allows.
// The one exception: unless they are [Late], a trace's first messages are taken neither to cross nor to meet a gap.
package replay

import (
	"maps"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/replay/internal/open"
)

// Options say which node is judged and what can be seen of it.
type Options struct {
	Node fsm.NodeID
	// Link names the link that a message takes to or from a peer, or returns "" for a message that no
	// trace shows. A link is observed, both ways, once a message is seen on it. If nil, each peer is a link.
	Link func(peer fsm.NodeID, message string) string
	// Shows says whether a trace can show a field of a message that the node sends. If nil, all can be. The fewer, the faster replay is.
	Shows func(message, field string) bool
	// Fixed names the variables that have their start values; the others start unknown.
	Fixed []string
	// Free names the variables that may change at any time, unseen.
	Free []string
	// Apart names the tables whose states are told apart; nil means all. Of the states that agree on
	// these, only the values of each variable are kept, not how they go together. The fewer, the faster replay is.
	Apart []string
	// Untimed names timers whose real duration may be other than the declared one, as that of periodic timers always may.
	Untimed []string
	// Optional names messages by which the node says that it ignores another, and which it need not send.
	Optional []string
	// Asides gives the answer to each request that the node may make at any time, beside what its tables are doing.
	Asides map[string]string
	// FromStart says that traces begin in the system's start state, with every variable fixed.
	FromStart bool
}

// Judge holds a node's tables and a bounded memory of the steps that its runs have taken.
// It and its runs are for one goroutine.
type Judge struct {
	node   *open.Node
	first  *open.Set
	asides map[string]string
}

// New returns a judge that allows what any one of the systems allows, under any
// options of the readings that the system's Choices leave out.
func New(o Options, systems ...fsm.System) (*Judge, error) {
	node, err := open.New(open.Config{Node: o.Node, Link: o.Link, Shows: o.Shows, Fixed: o.Fixed, Free: o.Free,
		Apart: o.Apart, Untimed: o.Untimed, Optional: o.Optional, FromStart: o.FromStart}, systems)
	if err != nil {
		return nil, err
	}
	j := &Judge{node: node, first: node.Start(), asides: maps.Clone(o.Asides)}
	if !o.FromStart {
		j.first = node.Anywhere()
	}
	return j, nil
}

// Message is a message in a judge's terms. Make each kind once and use it again: the judge remembers steps by it.
type Message struct{ s *open.Symbol }

// String gives the name, and the fields that are neither unknown nor at their default.
func (m Message) String() string { return m.s.String() }

// Sent describes a message from the node to one of the peers. Each field has one of the values listed for it; the rest are unknown.
func (j *Judge) Sent(name string, fields map[string][]string, to ...fsm.NodeID) (Message, error) {
	s, err := j.node.Symbol(true, to, name, fields)
	return Message{s}, err
}

// Received describes a message to the node, as Sent does one from it.
func (j *Judge) Received(name string, fields map[string][]string, from ...fsm.NodeID) (Message, error) {
	s, err := j.node.Symbol(false, from, name, fields)
	return Message{s}, err
}

// Fields lists the values of each field of a message. It is nil if the node never sends or, if sent is false, never gets it.
func (j *Judge) Fields(name string, sent bool) map[string][]string { return j.node.Fields(sent, name) }

// Observation is one message of a trace.
type Observation struct {
	Message Message
	// Place is the caller's name for it, such as a line number.
	Place int
	// Time counts from any origin, and is known if Timed is set.
	Time  time.Duration
	Timed bool
	// Delivery matters only for a message to the node.
	Delivery Delivery
}

// Delivery is what is known of the fate of a message to the node.
type Delivery uint8

const (
	// Unsure messages most likely arrive at once, but may cross what the node sends, or be lost.
	Unsure Delivery = iota
	// Prompt messages arrive at once, unless the node repeats itself just when its timer is due.
	Prompt
	// Late messages arrive after any delay, and may be overtaken.
	Late
)

// Kind is a kind of finding.
type Kind string

// The kinds of finding. Only the first two put the node at fault.
const (
	// Deviation is a message that the node may not send, or one that arrives while the node fails to send another.
	Deviation Kind = "deviation"
	// Early is a message that only the expiry of a timer explains, before the timer can have run out.
	Early Kind = "early"
	// Hasty is a message that is too early for its timer, but that something unseen may have caused.
	Hasty Kind = "hasty"
	// Gap is a message to the node for which it has no row.
	Gap Kind = "gap"
	// Crossed is a message to the node that fits only if it arrived after the node sent a later one.
	Crossed Kind = "crossed"
	// Lost is a message to the node that fits only if it never arrived.
	Lost Kind = "lost"
)

// Finding is something to say about an observation.
type Finding struct {
	Kind Kind
	Observation
	// Other is the place of the message before a Deviation, of the one that was Crossed, or of the one that started Timer; else -1.
	Other int
	// Timer had run for at most Elapsed of its Duration, in an Early or Hasty finding.
	Timer             string
	Elapsed, Duration time.Duration

	judge          *Judge
	step, previous *open.Step
}
