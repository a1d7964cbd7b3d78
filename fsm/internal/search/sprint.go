package search

import "slices"

// sprints reports that states are so narrow that to look a node's rows up is quicker than to ask whether one applies.
func (w *worker) sprints() bool { return w.words == 1 && w.view.lean }

// lane is what a sprint needs of the action of a spontaneous trigger.
type lane struct {
	mask, salt uint64
	tag        tag
}

// burst is the most moves of a line that a sprint handles itself.
const burst = 8

// layLanes follows the view and the layout.
func (w *worker) layLanes() {
	w.lanes = w.lanes[:0]
	for i := w.view.timers; w.sprints() && i < len(w.triggered); i++ {
		a := w.triggeredBy(i)
		w.lanes = append(w.lanes, lane{a.stored[0], a.tag.salt(), a.tag})
	}
}

// sprint is a short cut for states of one word. It adds the successors by all spontaneous triggers.
func (w *worker) sprint(s packed) {
	for lanes := w.lanes; ; lanes = lanes[1:] {
		w.successors = slices.Grow(w.successors, burst*len(lanes))
		if lanes = lanes[w.dash(s[0], lanes):]; len(lanes) == 0 {
			return
		}
		a := w.triggered[len(w.triggered)-len(lanes)]
		w.offer(a, a.tag, s)
		w.react(len(w.jobs) - 1)
	}
}

// dash takes lanes for as long as their moves are known and plain, and returns how many it took.
func (w *worker) dash(s uint64, lanes []lane) (taken int) {
	const size = lineKey + 2
	// Tallies add up, and so do their moves and their transitions.
	sum := newTally(len(w.successors), 0, true)
	for ; taken < len(lanes); taken++ {
		l := &lanes[taken]
		key := s & l.mask
		home := (l.salt + key) * golden >> (w.memo.shift & 63) * size
		line := w.memo.lines.All[home : home+size : home+size]
		first, t := line[lineHead]>>32, tally(line[lineBody])
		if line[lineKey] != key || tag(line[lineHead]) != l.tag || first == 0 || !t.plain() || t.moves() > burst {
			break
		}
		// Writing more than is needed saves a branch that cannot be predicted.
		at := sum.moves()
		from, to := w.memory[first:first+burst:first+burst], w.successors[at:at+burst:at+burst]
		to[0] = s ^ from[0]
		to[1] = s ^ from[1]
		to[2] = s ^ from[2]
		if t.moves() > 3 {
			to[3], to[4], to[5], to[6], to[7] = s^from[3], s^from[4], s^from[5], s^from[6], s^from[7]
		}
		sum += t
	}
	w.successors = w.successors[:sum.moves()]
	w.transitions += sum.transitions()
	return taken
}
