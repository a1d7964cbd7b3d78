package search

import (
	"encoding/binary"
	"slices"
	"sync"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// letter numbers a message on a particular link. The first numbers are overtake and the drops.
type letter uint32

// queue is what a link holds. Each link numbers its own queues; 0 is the empty one.
type queue struct {
	head letter
	rest uint32
	msgs []ir.Msg
	// image is the twin queue on the partner link, if there is a mirror.
	image uint32
}

// queues stores each message and each queue once. The numbers depend on which
// worker came first, so nothing but equality may be read from them.
type queues struct {
	// known is byLink as it was when the batch began. Workers read it without the lock.
	known  [][]queue
	mirror *mirror

	mu      sync.Mutex
	byLink  [][]queue
	numbers map[[2]uint32]uint32 // by head and rest
	letters map[string]letter
	msgs    []ir.Msg // by letter
	bytes   int64
}

func newQueues(p *ir.Program, m *mirror) *queues {
	return &queues{mirror: m, byLink: slices.Repeat([][]queue{{{}}}, len(p.Links)), known: make([][]queue, len(p.Links)),
		numbers: map[[2]uint32]uint32{}, letters: map[string]letter{}, msgs: make([]ir.Msg, 1+len(p.Links))}
}

// publish brings known up to date. No worker may be running.
func (q *queues) publish() { copy(q.known, q.byLink) }

// image returns the number of a queue's twin.
func (q *queues) image(link int, id uint32) uint32 {
	if known := q.known[link]; int(id) < len(known) {
		return known[id].image
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.byLink[link][id].image
}

func (q *queues) letter(link int, m ir.Msg) letter {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.number(link, m)
}

func (q *queues) number(link int, m ir.Msg) letter {
	key := binary.AppendUvarint(binary.AppendUvarint(make([]byte, 0, 64), uint64(link)), uint64(m.Event))
	for _, a := range m.Args {
		key = binary.AppendUvarint(key, uint64(a))
	}
	l, ok := q.letters[string(key)]
	if !ok {
		l = letter(len(q.msgs))
		q.letters[string(key)], q.msgs = l, append(q.msgs, m)
		q.bytes += int64(160 + 3*len(key))
	}
	return l
}

// overtake, in place of a letter, asks edit to exchange the first two messages.
const overtake letter = 0

// drop, in place of a letter, asks edit to empty a link.
func drop(link int) letter { return letter(1 + link) }

// edit returns the queue that has l added at the end, unless that would exceed the capacity.
func (q *queues) edit(link int, id uint32, l letter, capacity int) (edited uint32, ok bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if l == drop(link) {
		return 0, true
	}
	first := q.byLink[link][id]
	if l == overtake {
		second := q.byLink[link][first.rest]
		return q.prepend(link, second.head, q.prepend(link, first.head, second.rest)), true
	}
	if len(first.msgs) >= capacity {
		return 0, false
	}
	return q.appended(link, id, l), true
}

func (q *queues) appended(link int, id uint32, l letter) uint32 {
	if id == 0 {
		return q.prepend(link, l, 0)
	}
	old := q.byLink[link][id]
	return q.prepend(link, old.head, q.appended(link, old.rest, l))
}

func (q *queues) prepend(link int, head letter, rest uint32) uint32 {
	key := [2]uint32{uint32(head), rest}
	id, ok := q.numbers[key]
	if !ok {
		msgs := slices.Concat(q.msgs[head:head+1], q.byLink[link][rest].msgs)
		id = uint32(len(q.byLink[link]))
		q.numbers[key], q.byLink[link] = id, append(q.byLink[link], queue{head: head, rest: rest, msgs: msgs})
		q.bytes += int64(128 + 48*len(msgs))
		if m := q.mirror; m != nil {
			partner := m.links[link]
			image := q.prepend(partner, q.number(partner, m.msg(msgs[0])), q.byLink[link][rest].image)
			q.byLink[link][id].image = image
		}
	}
	return id
}
