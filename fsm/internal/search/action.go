package search

import (
	"encoding/binary"
	"sync"
	"sync/atomic"
)

// action is what all workers know of how the program reacts to one cue.
type action struct {
	cue cue
	// tag is the action's own, for use if it takes no letter.
	tag   tag
	slots bitset
	// open marks the cue's footprint in an open state. stored does so in
	// a stored one, in which it takes in the whole part of a large node.
	open, stored packed
	likenesses   []likeness

	mu sync.Mutex
	// lessons is by tag and by what an open state has within the footprint.
	lessons map[string]*lesson
}

// actions makes each action on first use.
type actions struct {
	layout *layout
	mirror *mirror
	parts  *parts
	// bytes estimates the size of the lessons.
	bytes atomic.Int64

	mu         sync.Mutex
	footprints *footprints
	byCue      map[cue]*action
	all        []*action
}

func newActions(l *layout, m *mirror, ps *parts) *actions {
	return &actions{layout: l, mirror: m, parts: ps, footprints: newFootprints(l.p), byCue: map[cue]*action{}}
}

func (as *actions) of(c cue) *action {
	as.mu.Lock()
	defer as.mu.Unlock()
	if a := as.byCue[c]; a != nil {
		return a
	}
	l, f := as.layout, as.footprints.of(c)
	a := &action{cue: c, tag: tag(2*len(as.all) + 2), slots: f.slots, open: make(packed, l.openWords), stored: make(packed, l.openWords), lessons: map[string]*lesson{}}
	if m := as.mirror; m != nil {
		// What is learnt must hold for the twins too.
		for slot := range as.footprints.of(m.cue(c)).slots.all() {
			a.slots.add(m.slot(slot))
		}
	}
	for slot := range a.slots.all() {
		a.cover(l, slot)
	}
	if c.kind == oneRow {
		a.likenesses = likenesses(l, a.slots, f.writes)
		a.update(as.parts)
	}
	as.byCue[c], as.all = a, append(as.all, a)
	return a
}

// follow marks the bits that a slot has gained. What was learnt before still
// holds, since they were zero in every state. No worker may be running.
func (as *actions) follow(slot int) {
	for _, a := range as.all {
		if a.slots.has(slot) {
			a.cover(as.layout, slot)
		}
	}
}

func (a *action) cover(l *layout, slot int) {
	switch node := l.owner(slot); {
	case slot >= l.slots.part(0):
		l.numbered(slot).cover(a.stored)
	case slot >= l.slots.queue(0):
		l.numbered(slot).cover(a.stored)
		l.numbered(slot).cover(a.open)
	case node < 0:
		l.fields[slot].cover(a.stored)
		l.fields[slot].cover(a.open)
	case l.fields[slot].width > 0:
		l.fields[slot].cover(a.open)
		a.slots.add(l.slots.part(node))
		l.parts[node].cover(a.stored)
	}
}

// update takes in the parts that have become known. No worker may be running.
func (as *actions) update() {
	for _, a := range as.all {
		a.update(as.parts)
	}
}

func (a *action) update(ps *parts) {
	for i := range a.likenesses {
		a.likenesses[i].update(ps)
	}
}

// key writes what the memo goes by: the footprint in a stored state.
func (a *action) key(l *layout, s, into packed) {
	mask := a.stored[:len(s)]
	for i, word := range s {
		into[i] = word & mask[i]
	}
	for i := range a.likenesses {
		a.likenesses[i].apply(l, into)
	}
}

// limit forgets the lessons if they have grown too large. No worker may be running.
func (as *actions) limit(bytes int64) {
	if as.bytes.Load() > bytes {
		as.bytes.Store(0)
		for _, a := range as.all {
			a.lessons = map[string]*lesson{}
		}
	}
}

// recall returns the lesson for a tag in an open state. It calls learn if there is none yet.
func (as *actions) recall(a *action, open packed, t tag, learn func() *lesson) *lesson {
	key := binary.AppendUvarint(make([]byte, 0, 128), uint64(t))
	for i, word := range open {
		if word &= a.open[i]; word != 0 {
			key = binary.LittleEndian.AppendUint64(binary.AppendUvarint(key, uint64(i)), word)
		}
	}
	a.mu.Lock()
	known := a.lessons[string(key)]
	a.mu.Unlock()
	if known != nil {
		return known
	}
	known = learn()
	as.bytes.Add(int64(len(key) + known.bytes()))
	a.mu.Lock()
	defer a.mu.Unlock()
	a.lessons[string(key)] = known
	return known
}
