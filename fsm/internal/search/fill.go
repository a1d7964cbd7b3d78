package search

import "slices"

// fill puts the line for a job in the state in hand at its home.
// If the layout lacks bits for it, fill adds to w.needs and fails.
func (w *worker) fill(j *job, key packed, home int) bool {
	open := w.look().opened()
	moves := w.e.actions.recall(j.action, open, j.tag, func() *lesson { return w.learn(j.action.cue, open, int(j.link)) }).moves
	plain := true
	for i := range moves {
		plain = plain && moves[i].plain()
	}
	first, kept := len(w.memory), 0
	for i := range moves {
		m := &moves[i]
		if m.plain() {
			w.note(&m.remarks)
			if j.action.cue.kind != delivery && len(m.changes) == 0 && !w.e.graph.kept() {
				continue
			}
		}
		kept++
		if w.memory = append(w.memory, w.delta(open, m)...); !plain {
			w.memory = append(w.memory, w.errand(m))
		}
	}
	if len(w.needs) > 0 {
		w.memory = w.memory[:first]
		return false
	}
	line := w.memo.vacate(home)
	line[lineHead] = uint64(j.tag)
	copy(line[lineKey:], key)
	if kept != 1 || len(moves) != 1 || w.sprints() && j.action.cue.kind == nodeRows {
		line[lineHead] |= uint64(first) << 32
		line[lineBody] = uint64(newTally(kept, len(moves), plain))
		w.memory = slices.Grow(w.memory, burst)
		return true
	}
	copy(line[lineKey+w.words:], w.memory[first:])
	if !plain {
		line[lineBody] = w.memory[first+w.words]
	}
	w.memory = w.memory[:first]
	return true
}

// delta returns the bits of the stored state that a move flips, apart from those of queues. The next call overwrites them.
func (w *worker) delta(open packed, m *move) packed {
	l, next, needs := w.e.layout, w.changed, len(w.needs)
	copy(next, open)
	for _, c := range m.changes {
		f := l.fields[c.slot]
		if f.width == 0 {
			w.needs = append(w.needs, int(c.slot))
		}
		f.flip(next, uint64(c.bits))
	}
	for _, node := range l.live {
		if s := l.spans[node]; len(w.needs) == needs && difference(s.of(open), s.of(next)) != 0 {
			id := w.e.parts.number(node, next)
			if !w.fits(l.slots.part(node), id) {
				w.needs = append(w.needs, l.slots.part(node))
			}
			l.parts[node].flip(next, l.parts[node].get(next)^id)
		}
	}
	for i := range w.words {
		next[i] ^= open[i]
	}
	return next[:w.words]
}
