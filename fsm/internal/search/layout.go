package search

import (
	"math/bits"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// packed is a state, or a mask or a change of one.
type packed = []uint64

// field is a run of bits within one word. The zero field has no bits and reads as 0.
type field struct {
	mask         uint64 // not shifted
	word         int32
	shift, width uint8
}

func (f field) get(s packed) uint64 { return s[f.word] >> (f.shift & 63) & f.mask }

func (f field) flip(s packed, x uint64) { s[f.word] ^= x & f.mask << (f.shift & 63) }

func (f field) cover(mask packed) { mask[f.word] |= f.mask << f.shift }

// pieces hold the number of a link's queue, low bits first.
type pieces []field

func (p pieces) get(s packed) (queue uint32) {
	var at uint8
	for _, f := range p {
		queue |= uint32(f.get(s)) << (at & 31)
		at += f.width
	}
	return queue
}

func (p pieces) flip(s packed, x uint32) {
	for _, f := range p {
		f.flip(s, uint64(x))
		x >>= f.width & 31
	}
}

func (p pieces) fits(queue uint32) bool {
	for _, f := range p {
		queue >>= f.width
	}
	return queue == 0
}

// layout says where each slot lies in a packed state. The slots are the
// variables, then the links. A variable gets bits when it first leaves its start
// value, and a link gets more as it is seen to hold more queues. Bits never move
// and zero stands for the start value, so growth leaves stored states valid.
type layout struct {
	p     *ir.Program
	start []ir.Value
	vars  []field
	links []pieces
	used  []uint8 // bits of each word
	// version counts the growths, and grown has that of each slot's last.
	version int
	grown   []int
}

func newLayout(p *ir.Program, start []ir.Value) *layout {
	return &layout{p: p, start: start, vars: make([]field, len(p.Vars)), links: make([]pieces, len(p.Links)),
		used: []uint8{0}, grown: make([]int, len(p.Vars)+len(p.Links))}
}

func (l *layout) words() int { return len(l.used) }

func (l *layout) linkSlot(link int) int { return len(l.vars) + link }

func (l *layout) value(v int, s packed) ir.Value { return ir.Value(l.vars[v].get(s)) ^ l.start[v] }

// grow gives a variable its bits, or a link enough for every queue that it has held.
func (l *layout) grow(slot int, q *queues) {
	const pieceWidth = 4
	if slot < len(l.vars) {
		if l.vars[slot].width == 0 {
			l.vars[slot] = l.allocate(bits.Len(uint(len(l.p.Vars[slot].Domain.Values) - 1)))
			l.version++
			l.grown[slot] = l.version
		}
		return
	}
	link := slot - len(l.vars)
	for !l.links[link].fits(uint32(len(q.byLink[link]) - 1)) {
		l.links[link] = append(l.links[link], l.allocate(pieceWidth))
		l.version++
		l.grown[slot] = l.version
	}
}

func (l *layout) allocate(width int) field {
	word := slices.IndexFunc(l.used, func(used uint8) bool { return int(used)+width <= 64 })
	if word < 0 {
		word, l.used = len(l.used), append(l.used, 0)
	}
	f := field{mask: 1<<width - 1, word: int32(word), shift: l.used[word], width: uint8(width)}
	l.used[word] += f.width
	return f
}

// trim takes back the bits that lie beyond the given words, when the stored states cannot be widened.
func (l *layout) trim(words int) {
	beyond := func(f field) bool { return int(f.word) >= words }
	for v, f := range l.vars {
		if beyond(f) {
			l.vars[v] = field{}
		}
	}
	for link := range l.links {
		l.links[link] = slices.DeleteFunc(l.links[link], beyond)
	}
}

// cover sets the bits of the slots in mask.
func (l *layout) cover(slots bitset, mask packed) {
	for slot := range slots.all() {
		if slot < len(l.vars) {
			l.vars[slot].cover(mask)
			continue
		}
		for _, f := range l.links[slot-len(l.vars)] {
			f.cover(mask)
		}
	}
}

// packStart gives the layout room for the start state, and packs it.
func (e *engine) packStart() packed {
	queues := make([]uint32, len(e.p.Links))
	for link, msgs := range e.opts.Start.Links {
		for _, m := range slices.Backward(msgs) {
			queues[link] = e.queues.prepend(link, e.queues.letter(link, m), queues[link])
		}
		e.layout.grow(e.layout.linkSlot(link), e.queues)
	}
	s := make(packed, e.layout.words())
	for link, queue := range queues {
		e.layout.links[link].flip(s, queue)
	}
	return s
}

// unpack overwrites a state that has room for all variables and links.
func (e *engine) unpack(s packed, into *ir.State) *ir.State {
	for v := range into.Vars {
		into.Vars[v] = e.layout.value(v, s)
	}
	for link, pieces := range e.layout.links {
		if len(pieces) > 0 {
			into.Links[link] = e.queues.known[link][pieces.get(s)].msgs
		}
	}
	return into
}

// state unpacks a stored state or, if the search met that first, its twin.
func (e *engine) state(id uint32) *ir.State {
	s := e.unpack(e.visited.get(id), e.p.Initial())
	if e.mirror != nil && e.visited.turned.All[id] != 0 {
		return e.mirror.state(s)
	}
	return s
}
