package search

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// action remembers how the program reacts to one cue. Its key is the part of
// a state that lies in the cue's footprint, and the letter if there is one.
type action struct {
	cue   cue
	slots bitset
	mask  packed
	// entries is an open-addressing table of 1<<(64-shift) entries.
	entries []reaction
	shift   uint8
	count   int
}

// reaction lists the transitions of a cue. Its record in the worker's memory has the key, then
// the delta of each move. Unless the reaction is plain, each delta is followed by an errand.
type reaction struct {
	// digest is a hash of the key. For a key of one word and no letter, it is that word.
	digest uint64
	// tag is the letter plus one; zero marks a free entry.
	tag uint32
	// first is where the deltas start.
	first, moves uint32
	// transitions also counts those that change nothing and need no edge.
	transitions uint32
	// plain says that the deltas are all there is to the moves.
	plain bool
}

// An errand is the index of a move, with the flag inFull. Once the move
// has been noted and if all that it does is send a few letters, it is those, first lowest.
const (
	inFull     = 1 << 63
	letterBits = 21
)

// move is what a transition does besides flipping the bits of variables.
type move struct {
	sends []send
	// drops are the links that it leaves down.
	drops []int
	// witnesses are the properties that list one of its rows.
	witnesses []int
	fault     bool
	// unnoted holds its firings until it is first made without an overflow.
	unnoted []ir.Firing
}

type send struct {
	link   int
	letter letter
}

// brief returns the errand that stands for a noted move, if there is one.
func (m *move) brief() (errand uint64, ok bool) {
	ok = len(m.drops)+len(m.witnesses) == 0 && len(m.sends) <= 63/letterBits
	for _, s := range slices.Backward(m.sends) {
		errand, ok = errand<<letterBits|uint64(s.letter), ok && s.letter < 1<<letterBits
	}
	return errand, ok
}

// maxMemory bounds, in words, what one worker remembers.
const maxMemory = 1 << 23

func (w *worker) action(c cue) *action {
	a := w.actions[c]
	if a == nil {
		a = &action{cue: c, slots: w.footprints.of(c)}
		if m := w.e.mirror; m != nil {
			// What is learnt must hold for the twins too.
			for slot := range w.footprints.of(m.cue(c)).all() {
				a.slots.add(m.slot(slot))
			}
		}
		a.reset(w.words)
		w.e.layout.cover(a.slots, a.mask)
		w.actions[c] = a
	}
	return a
}

func (a *action) reset(words int) {
	a.mask, a.count = make(packed, words), 0
	a.resize(3)
}

func (a *action) resize(bits uint8) {
	a.entries, a.shift = make([]reaction, 1<<bits), 64-bits
}

// home is where the search for a digest starts.
func (a *action) home(digest uint64) int { return int(digest * golden >> (a.shift & 63)) }

// find returns the reaction for a state and a tag, or nil, and the digest of the two.
func (a *action) find(memory []uint64, s packed, tag uint32) (*reaction, uint64) {
	mask := a.mask[:len(s)]
	digest, factor := s[0]&mask[0]+uint64(tag-1)*golden, uint64(golden)
	for i := 1; i < len(s); i++ {
		factor += stride
		digest += fold(s[i]&mask[i], factor)
	}
	for at := a.home(digest); ; at = (at + 1) & (len(a.entries) - 1) {
		r := &a.entries[at]
		if r.tag == 0 {
			return nil, digest
		}
		if r.digest != digest || r.tag != tag {
			continue
		}
		// If the digest and the other words agree, so does the first.
		key, differs := memory[int(r.first)-len(s):][:len(s)], uint64(0)
		for i := 1; i < len(s); i++ {
			differs |= key[i] ^ s[i]&mask[i]
		}
		if differs == 0 {
			return r, digest
		}
	}
}

func (a *action) put(r reaction) *reaction {
	// A small table is kept sparse, so that the first entry tried is the right one.
	if n := len(a.entries); 2*a.count >= n || n < 1024 && 8*a.count >= n {
		entries := a.entries
		a.resize(64 - a.shift + 1)
		for _, old := range entries {
			if old.tag != 0 {
				a.place(old)
			}
		}
	}
	a.count++
	return a.place(r)
}

func (a *action) place(r reaction) *reaction {
	at := a.home(r.digest)
	for a.entries[at].tag != 0 {
		at = (at + 1) & (len(a.entries) - 1)
	}
	a.entries[at] = r
	return &a.entries[at]
}

// learn asks the interpreter for the reaction to a cue in the current state.
// If the layout lacks bits for it, learn adds to w.needs and returns nil.
func (w *worker) learn(a *action, s packed, link int, l letter, digest uint64) *reaction {
	before := w.e.unpack(s, w.scratch)
	var twin *ir.State
	if w.e.mirror != nil {
		twin = w.e.mirror.state(before)
	}
	ts := w.interpret(a.cue, before, link)
	r := reaction{digest: digest, tag: uint32(l) + 1, transitions: uint32(len(ts)), plain: true}
	var images [][]ir.Firing
	if twin != nil {
		images = w.compareReactions(a.cue, link, before, twin, ts)
	}
	moves, deltas := make([]move, 0, len(ts)), make([]packed, 0, len(ts))
	for i := range ts {
		m, delta := w.translate(before, &ts[i])
		if images != nil {
			m.unnoted = slices.Concat(m.unnoted, images[i])
		}
		plain := !m.fault && len(m.sends)+len(m.drops)+len(m.witnesses) == 0
		if plain {
			w.note(&m)
		}
		if plain && l == 0 && !w.e.graph.kept() && slices.Max(delta) == 0 {
			continue
		}
		r.plain = r.plain && plain
		moves, deltas = append(moves, m), append(deltas, delta)
	}
	if len(w.needs) > 0 {
		return nil
	}
	for i, m := range a.mask {
		w.memory = append(w.memory, s[i]&m)
	}
	r.first, r.moves = uint32(len(w.memory)), uint32(len(moves))
	for i, delta := range deltas {
		if w.memory = append(w.memory, delta...); !r.plain {
			w.memory, w.moves = append(w.memory, inFull|uint64(len(w.moves))), append(w.moves, &moves[i])
		}
	}
	w.memory = slices.Grow(w.memory, burst)
	w.reactions++
	return a.put(r)
}

func (w *worker) interpret(c cue, s *ir.State, link int) []ir.Transition {
	p := w.e.loose
	var ts []ir.Transition
	take := func(row int) {
		if probe := p.Rows[row].Probe; probe != "" {
			w.notes.probed.add(row)
		} else {
			ts = append(ts, p.Take(s, row)...)
		}
	}
	switch c.kind {
	case delivery:
		msg := s.Links[link][0]
		s.Links[link] = s.Links[link][1:]
		return p.React(s, ir.Delivery, link, ir.Input{Msg: msg, Node: c.index, Sender: p.Links[link].From})
	case expiry:
		return p.Expire(s, c.index)
	case oneRow:
		take(c.index)
	case nodeRows:
		for _, row := range p.Nodes[c.index].Spontaneous {
			if p.Applies(row, s, nil) {
				take(row)
			}
		}
	}
	return ts
}

// translate puts a transition of the loose program in terms of packed states.
func (w *worker) translate(before *ir.State, t *ir.Transition) (move, packed) {
	p, delta := w.e.p, make(packed, w.words)
	if t.Next == nil {
		return move{fault: true}, delta
	}
	m := move{unnoted: t.Firings}
	for i := range t.Firings {
		// A move that overflows is noted later, when the scratch state that Before may share has changed.
		if f := &t.Firings[i]; isGap(f) || isOverlap(f) {
			f.Before = slices.Clone(f.Before)
		}
	}
	for i := range p.Properties {
		if witnesses(&p.Properties[i], t) {
			m.witnesses = append(m.witnesses, i)
		}
	}
	changed := newBitset(len(p.Vars) + len(p.Links))
	for v, value := range t.Next.Vars {
		if value == before.Vars[v] {
			continue
		}
		changed.add(v)
		f := w.e.layout.vars[v]
		if f.width == 0 {
			w.needs = append(w.needs, v)
		}
		f.flip(delta, uint64(value^before.Vars[v]))
	}
	for i := range t.Firings {
		for _, packet := range t.Firings[i].Sent {
			if while := p.Links[packet.Link].While; while == nil || p.Holds(while, t.Next, nil) {
				m.sends = append(m.sends, send{packet.Link, w.e.queues.letter(packet.Link, packet.Msg)})
			}
		}
	}
	// A link that was down before is empty already.
	for link, vars := range w.footprints.while {
		if changed.meets(vars) && !p.Holds(p.Links[link].While, t.Next, nil) {
			m.drops = append(m.drops, link)
		}
	}
	return m, delta
}

// witnesses reports whether t takes a row that the property lists.
func witnesses(property *ir.Property, t *ir.Transition) bool {
	for i := range t.Firings {
		if slices.Contains(property.Takes, t.Firings[i].Row) {
			return true
		}
	}
	return false
}
