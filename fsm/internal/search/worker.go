package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// share is one worker's part of a batch: a run of states and their successors.
type share struct {
	// The states are from to end; next is the first that is not yet expanded.
	from, next, end int
	transitions     int64
	// successors holds the packed states, in the interpreter's order; ends counts them up to each source.
	successors []uint64
	ends       []uint32
	// marks holds what the graph keeps of each source.
	marks []uint8
	// turned is 1, with a mirror, for each successor that stands for its twin.
	turned []uint8
	claims
	firstEdge int
}

// worker expands states. What it learns of the program is its own, so it needs no lock to use it.
type worker struct {
	e *engine
	share
	pair
	encoded encoded
	words   int
	// needs lists the slots that lack bits for a successor of the state next.
	needs []int
	first []verdict
	notes notes

	footprints *footprints
	actions    map[cue]*action
	// The actions by letter, and by trigger of the view; each is filled in on first use.
	deliveries, timers, spontaneous []*action
	view                            *view
	// memory holds the records of the reactions.
	memory    []uint64
	moves     []*move
	reactions int
	// edits remembers queues.edit, and lately the last that had each hash.
	edits  map[edit]uint32
	lately [1 << editBits]struct {
		edit
		result uint32
	}
	// linkOf is by letter, for those in an errand.
	linkOf []int32

	scratch *ir.State
	base    packed
	busy    []busyLink
	holding bitset // of links
}

// edit is a change to a queue. The zero edit is never made.
type edit struct {
	link, queue uint32
	letter      letter
}

const editBits = 11

type busyLink struct {
	link  int
	queue uint32
}

// apart allocates what a worker writes for each state. The padding keeps what other cores read out of its cache lines.
func apart[T any](n int) []T {
	const padding = 32
	return make([]T, n+2*padding)[padding:][:n:n]
}

func newWorker(e *engine) *worker {
	w := &worker{e: e, first: apart[verdict](len(e.first)), notes: newNotes(e.p), footprints: newFootprints(e.p),
		actions: map[cue]*action{}, scratch: e.p.Initial(), holding: apart[uint64](len(newBitset(len(e.p.Links)))), busy: apart[busyLink](len(e.p.Links))}
	w.adapt()
	return w
}

func (w *worker) assign(from, end int) {
	w.from, w.end = from, end
	w.rewind()
	copy(w.first, w.e.first)
	if len(w.memory)+8*(len(w.moves)+w.reactions) > maxMemory {
		w.forget()
	}
}

func (w *worker) rewind() {
	w.next, w.transitions = w.from, 0
	w.successors, w.ends, w.marks, w.turned = w.successors[:0], w.ends[:0], w.marks[:0], w.turned[:0]
}

// adapt follows a growth of the layout.
func (w *worker) adapt() {
	if words := w.e.layout.words(); words != w.words {
		w.words, w.base = words, apart[uint64](words)
		w.current, w.twin, w.image = apart[uint64](words), apart[uint64](words), apart[uint64](words)
		w.rewind()
		w.forget()
	}
	for _, a := range w.actions {
		w.e.layout.cover(a.slots, a.mask)
	}
}

func (w *worker) forget() {
	w.moves, w.memory, w.reactions, w.edits = nil, nil, 0, map[edit]uint32{}
	for _, a := range w.actions {
		a.reset(w.words)
		w.e.layout.cover(a.slots, a.mask)
	}
}

// bytes estimates the worker's share of the Go heap, garbage included.
func (w *worker) bytes() int64 {
	return 2 * int64(8*cap(w.successors)+32*cap(w.refs)+8*cap(w.memory)+160*len(w.moves)+128*w.reactions)
}

// run expands the worker's states, up to one that needs more bits.
func (w *worker) run() {
	if v := w.e.view; w.view != v {
		w.view, w.timers, w.spontaneous = v, make([]*action, len(v.timers)), make([]*action, len(v.spontaneous))
	}
	for ; w.next < w.end; w.next++ {
		successors, marks, transitions := len(w.successors), len(w.marks), w.transitions
		if w.e.mirror != nil {
			w.expandTwin(uint32(w.next))
		} else {
			w.expand(w.e.visited.at(uint32(w.next)))
		}
		if len(w.needs) > 0 {
			w.successors, w.marks, w.transitions = w.successors[:successors], w.marks[:marks], transitions
			return
		}
		w.ends = append(w.ends, uint32(len(w.successors)/w.words))
	}
}

// expand is Program.Successors for packed states. It reports whether s is quiescent.
func (w *worker) expand(s packed) (rest bool) {
	v, links := w.view, w.e.layout.links
	w.findBusy(s)
	quiet := len(w.busy) == 0 && !v.obliged.holds(s, false)
	rest = quiet && !v.timing.holds(s, false)
	w.judge(s, rest)
	for _, b := range w.busy {
		q := &w.e.queues.known[b.link][b.queue]
		store(w.base, s)
		links[b.link].flip(w.base, b.queue^q.rest)
		w.react(w.delivery(b.link, q), s, w.base, b.link, q.head, rest)
	}
	for i := 0; i < len(v.timers) && (quiet || v.racing); i++ {
		if t := &v.timers[i]; (quiet || !t.slow) && t.when.holds(s, rest) {
			if w.timers[i] == nil {
				w.timers[i] = w.action(t.cue)
			}
			w.react(w.timers[i], s, s, 0, 0, rest)
		}
	}
	for i := 0; i < len(v.spontaneous); i++ {
		if len(s) == 1 {
			if i = w.sprint(s[0], i); i == len(v.spontaneous) {
				break
			}
		}
		if t := &v.spontaneous[i]; t.cue.kind == nodeRows && len(s) == 1 || t.when.holds(s, rest) {
			if w.spontaneous[i] == nil {
				w.spontaneous[i] = w.action(t.cue)
			}
			w.react(w.spontaneous[i], s, s, 0, 0, rest)
		}
	}
	if len(w.busy) > 0 && w.mayFail(s) {
		for _, b := range w.busy {
			w.linkFaults(s, b)
		}
	}
	return rest
}

// findBusy lists the links that hold a message.
func (w *worker) findBusy(s packed) {
	v := w.view
	w.busy = w.busy[:0]
	for i, mask := range v.linkBits {
		for set := s[i] & mask; set != 0; set &= set - 1 {
			w.holding.add(int(v.linkAt[i][bits.TrailingZeros64(set)&63]))
		}
	}
	for i, set := range w.holding {
		for w.holding[i] = 0; set != 0; set &= set - 1 {
			link := i*64 + bits.TrailingZeros64(set)
			w.busy = append(w.busy, busyLink{link, w.e.layout.links[link].get(s)})
		}
	}
}

// mayFail reports whether something is left of a budget for the faults of links.
func (w *worker) mayFail(s packed) bool {
	p, l := w.e.p, w.e.layout
	return l.value(p.Losses, s)|l.value(p.Duplicates, s)|l.value(p.Reorders, s) != 0
}

// burst is the most moves of a reaction that sprint handles.
const burst = 8

// sprint is a short cut for states of one word. It takes the spontaneous triggers from
// the given one for as long as their reactions are known and plain, and returns the next.
func (w *worker) sprint(s uint64, trigger int) int {
	out := slices.Grow(w.successors, burst*len(w.spontaneous))
	for ; trigger < len(w.spontaneous); trigger++ {
		a := w.spontaneous[trigger]
		if a == nil || a.cue.kind != nodeRows {
			break
		}
		key := s & a.mask[0]
		r := &a.entries[a.home(key)]
		if r.digest != key || !r.plain || r.moves > burst {
			break
		}
		// Writing more than is needed saves a branch that cannot be predicted.
		from, to := (*[burst]uint64)(w.memory[r.first:][:burst]), (*[burst]uint64)(out[len(out):][:burst])
		to[0], to[1], to[2], to[3] = s^from[0], s^from[1], s^from[2], s^from[3]
		if r.moves > burst/2 {
			to[4], to[5], to[6], to[7] = s^from[4], s^from[5], s^from[6], s^from[7]
		}
		out = out[:len(out)+int(r.moves)]
		w.transitions += int64(r.transitions)
	}
	w.successors = out
	return trigger
}

func (w *worker) delivery(link int, q *queue) *action {
	for int(q.head) >= len(w.deliveries) {
		w.deliveries = append(w.deliveries, nil)
	}
	if w.deliveries[q.head] == nil {
		w.deliveries[q.head] = w.action(cue{delivery, w.e.p.Links[link].To, q.msgs[0].Event})
	}
	return w.deliveries[q.head]
}

// react adds the successors that an action gives in s. Base is s without the letter.
func (w *worker) react(a *action, s, base packed, link int, l letter, rest bool) {
	r, digest := a.find(w.memory, s, uint32(l)+1)
	if r == nil {
		if r = w.learn(a, s, link, l, digest); r == nil {
			return
		}
	}
	w.transitions += int64(r.transitions)
	record := w.memory[r.first:]
	for range r.moves {
		at := len(w.successors)
		w.successors = slices.Grow(w.successors, len(base))[:at+len(base)]
		next, delta := w.successors[at:][:len(base)], record[:len(base)]
		for i := range next {
			next[i] = base[i] ^ delta[i]
		}
		if record = record[len(base):]; !r.plain {
			if !w.runErrand(&record[0], s, next, rest) {
				w.overflow(at)
			}
			record = record[1:]
		}
	}
}

// runErrand is finish for the move that an errand stands for.
func (w *worker) runErrand(errand *uint64, s, next packed, rest bool) bool {
	if *errand < inFull {
		for letters := *errand; letters != 0; letters >>= letterBits {
			if l := letter(letters & (1<<letterBits - 1)); !w.edit(next, int(w.linkOf[l]), l) {
				return false
			}
		}
		return true
	}
	m := w.moves[*errand-inFull]
	if !w.finish(m, s, next, rest) {
		return false
	}
	if brief, ok := m.brief(); ok {
		for _, send := range m.sends {
			w.linkOf = append(w.linkOf, make([]int32, max(0, int(send.letter)+1-len(w.linkOf)))...)
			w.linkOf[send.letter] = int32(send.link)
		}
		w.moves[*errand-inFull], *errand = nil, brief
	}
	return true
}

// finish applies the rest of a move from s to next, and reports whether all stays in bounds.
func (w *worker) finish(m *move, s, next packed, rest bool) bool {
	if m.fault {
		return false
	}
	for _, link := range m.drops {
		pieces := w.e.layout.links[link]
		pieces.flip(next, pieces.get(next))
	}
	for _, send := range m.sends {
		if !w.edit(next, send.link, send.letter) {
			return false
		}
	}
	if m.unnoted != nil {
		w.note(m)
	}
	for _, i := range m.witnesses {
		if c := &w.view.properties[i]; w.first[i].settled == never && c.when.holds(s, rest) && c.holds.holds(s, rest) {
			w.first[i].settled = uint32(w.next)
		}
	}
	return true
}

// overflow takes back the last successor, which starts at the given word.
func (w *worker) overflow(at int) {
	w.successors = w.successors[:at]
	w.transitions--
	if len(w.needs) == 0 {
		w.notes.overflow = min(w.notes.overflow, uint32(w.next))
	}
}

// edit is queues.edit on a link of s. It fails if the link is full or needs more bits.
func (w *worker) edit(s packed, link int, l letter) bool {
	const full = math.MaxUint32
	pieces := w.e.layout.links[link]
	old := pieces.get(s)
	key := edit{uint32(link), old, l}
	last := &w.lately[(uint64(old)<<32|uint64(l))*golden>>(64-editBits)]
	if last.edit != key {
		edited, ok := w.edits[key]
		if !ok {
			if edited, ok = w.e.queues.edit(link, old, l, w.e.p.Links[link].Capacity); !ok {
				edited = full
			} else if !pieces.fits(edited) || !w.imageFits(link, edited) {
				w.needs = append(w.needs, w.e.layout.linkSlot(link))
				return false
			}
			w.edits[key] = edited
			w.reactions++
		}
		last.edit, last.result = key, edited
	}
	pieces.flip(s, old^last.result)
	return last.result != full
}

func (w *worker) linkFaults(s packed, b busyLink) {
	p, layout := w.e.p, w.e.layout
	link, q := &p.Links[b.link], &w.e.queues.known[b.link][b.queue]
	spend := func(budget int, change func(next packed) bool) {
		left := layout.value(budget, s)
		if left == 0 {
			return
		}
		if layout.vars[budget].width == 0 {
			w.needs = append(w.needs, budget)
		}
		at := len(w.successors)
		w.successors = append(w.successors, s...)
		w.transitions++
		layout.vars[budget].flip(w.successors[at:], uint64(left^(left-1)))
		if !change(w.successors[at:]) {
			w.overflow(at)
		}
	}
	if link.Lossy {
		spend(p.Losses, func(next packed) bool {
			layout.links[b.link].flip(next, b.queue^q.rest)
			return true
		})
	}
	if link.Duplicating {
		spend(p.Duplicates, func(next packed) bool { return w.edit(next, b.link, q.head) })
	}
	if link.Reordering && q.rest != 0 {
		spend(p.Reorders, func(next packed) bool { return w.edit(next, b.link, overtake) })
	}
}
