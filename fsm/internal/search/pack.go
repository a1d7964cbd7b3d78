package search

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// grow gives a slot the bits that it lacks. No worker may be running.
func (e *engine) grow(slot int) {
	switch s := e.layout.slots; {
	case slot >= s.part(0):
		e.layout.extend(slot, e.parts.count(slot-s.part(0)))
	case slot >= s.queue(0):
		e.layout.extend(slot, len(e.queues.byLink[slot-s.queue(0)]))
	default:
		e.layout.enable(slot)
	}
	e.actions.follow(slot)
}

// packStart gives the layout room for the start state, and packs it.
func (e *engine) packStart() packed {
	queues := make([]uint32, len(e.p.Links))
	for link, msgs := range e.opts.Start.Links {
		for _, m := range slices.Backward(msgs) {
			queues[link] = e.queues.prepend(link, e.queues.letter(link, m), queues[link])
		}
		e.grow(e.layout.slots.queue(link))
	}
	s := make(packed, e.layout.words())
	for link, queue := range queues {
		e.layout.links[link].flip(s, queue)
	}
	return s
}

// open writes a stored state and its parts into one that has been open before, or is zero.
func (e *engine) open(s, into packed) packed {
	store(into[:len(s)], s)
	for _, node := range e.layout.live {
		store(e.layout.spans[node].of(into), e.parts.get(node, e.layout.parts[node].get(s)))
	}
	return into
}

// opened returns any stored state, open.
func (e *engine) opened(id uint32) packed {
	return e.open(e.visited.at(id), make(packed, e.layout.openWords))
}

// unpack overwrites a state that has room for all variables and links with an open one.
func (e *engine) unpack(open packed, into *ir.State) *ir.State {
	for v := range into.Vars {
		into.Vars[v] = e.layout.value(v, open)
	}
	for link, pieces := range e.layout.links {
		if len(pieces) > 0 {
			into.Links[link] = e.queues.known[link][pieces.get(open)].msgs
		}
	}
	return into
}

// state unpacks a stored state or, if the search met that first, its twin.
func (e *engine) state(id uint32) *ir.State {
	s := e.unpack(e.opened(id), e.p.Initial())
	if e.mirror != nil && e.visited.turned.All[id] != 0 {
		return e.mirror.state(s)
	}
	return s
}
