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
	// keys holds the masked state of each, but for its first word.
	entries []reaction
	keys    []uint64
	shift   uint8
	count   int
}

// reaction lists the transitions of a cue, as a range of the worker's moves and deltas.
type reaction struct {
	key uint64 // the first word
	// tag is the letter plus one; zero marks a free entry.
	tag          uint32
	first, moves uint32
	// transitions also counts those that change nothing and need no edge.
	transitions uint32
	// plain says that the deltas are all there is to the moves.
	plain bool
}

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

// maxMoves bounds what one worker remembers.
const maxMoves = 1 << 20

func (w *worker) action(c cue) *action {
	a := w.actions[c]
	if a == nil {
		a = &action{cue: c, slots: w.footprints.of(c)}
		a.reset(w.words)
		w.e.layout.cover(a.slots, a.mask)
		w.actions[c] = a
	}
	return a
}

func (a *action) reset(words int) {
	a.mask = make(packed, words)
	a.resize(3)
}

func (a *action) resize(bits uint8) {
	a.entries, a.keys = make([]reaction, 1<<bits), make([]uint64, (len(a.mask)-1)<<bits)
	a.shift, a.count = 64-bits, 0
}

// home is where the search for a digest of a key starts.
func (a *action) home(digest uint64) int { return int(digest * golden >> (a.shift & 63)) }

// find returns the entry for a state and a tag, or the free one in which it belongs.
func (a *action) find(s packed, tag uint32) int {
	key, mask := s[0]&a.mask[0], a.mask[1:]
	s = s[1:][:len(mask)]
	digest := key + uint64(tag-1)*golden
	for i, m := range mask {
		digest = fold(digest, golden) ^ s[i]&m
	}
	for at := a.home(digest); ; at = (at + 1) & (len(a.entries) - 1) {
		r := &a.entries[at]
		differs := r.key ^ key | uint64(r.tag^tag)
		for i, k := range a.keys[at*len(mask):][:len(mask)] {
			differs |= k ^ s[i]&mask[i]
		}
		if differs == 0 || r.tag == 0 {
			return at
		}
	}
}

func (a *action) put(s packed, r reaction) *reaction {
	rest := len(a.mask) - 1
	// A small table is kept sparse, so that the first entry tried is the right one.
	if n := len(a.entries); 2*a.count >= n || n < 1024 && 8*a.count >= n {
		entries, keys, key := a.entries, a.keys, make(packed, len(a.mask))
		a.resize(64 - a.shift + 1)
		for i, old := range entries {
			if old.tag != 0 {
				key[0] = old.key
				copy(key[1:], keys[i*rest:])
				a.put(key, old)
			}
		}
	}
	at := a.find(s, r.tag)
	a.count++
	r.key = s[0] & a.mask[0]
	a.entries[at] = r
	for i, m := range a.mask[1:] {
		a.keys[at*rest+i] = s[i+1] & m
	}
	return &a.entries[at]
}

// learn asks the interpreter for the reaction to a cue in the current state.
// If the layout lacks bits for it, learn adds to w.needs and returns nil.
func (w *worker) learn(a *action, s packed, link int, l letter) *reaction {
	before := w.e.unpack(s, w.scratch)
	ts := w.interpret(a.cue, before, link)
	r := reaction{tag: uint32(l) + 1, first: uint32(len(w.moves)), transitions: uint32(len(ts)), plain: true}
	for i := range ts {
		m, delta := w.translate(before, &ts[i])
		plain := !m.fault && len(m.sends)+len(m.drops)+len(m.witnesses) == 0
		if plain {
			w.note(&m)
		}
		if plain && l == 0 && !w.e.graph.kept() && slices.Max(delta) == 0 {
			continue
		}
		r.plain = r.plain && plain
		w.moves, w.deltas = append(w.moves, m), append(w.deltas, delta...)
	}
	if len(w.needs) > 0 {
		return nil
	}
	r.moves = uint32(len(w.moves)) - r.first
	w.deltas = slices.Grow(w.deltas, burst)
	w.reactions++
	return a.put(s, r)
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
