package search

// expand lists the successors of the source in hand, in the order of Program.Successors.
func (w *worker) expand() {
	from := w.source
	for i := from.from; i < from.end; i++ {
		w.react(i)
	}
	if w.sprints() {
		w.sprint(from.s)
	}
	if from.busy > from.from && w.mayFail(from.s) {
		for i := from.from; i < from.busy; i++ {
			w.linkFaults(from.s, &w.jobs[i])
		}
	}
}

// react adds the successors of a job.
func (w *worker) react(job int) {
	s, j, home := w.source.s, &w.jobs[job], w.homes[job]
	key, line := w.keys[job*len(s):][:len(s)], w.memo.lines.All[home:]
	if !has(line, j.tag, key) && !w.memo.fetch(home, j.tag, key) && !w.fill(j, key, home) {
		return
	}
	if line[lineHead]>>32 == 0 {
		w.transitions++
		if next := w.add(j, s, line[lineKey+len(s):]); line[lineBody] != 0 && !w.runErrand(&line[lineBody], next) {
			w.overflow()
		}
		return
	}
	t, record := tally(line[lineBody]), w.memory[line[lineHead]>>32:]
	w.transitions += t.transitions()
	for range t.moves() {
		next := w.add(j, s, record)
		if record = record[len(s):]; !t.plain() {
			if !w.runErrand(&record[0], next) {
				w.overflow()
			}
			record = record[1:]
		}
	}
}

// add lists a successor, and returns it.
func (w *worker) add(j *job, s, delta packed) packed {
	next, delta := extend(&w.successors, len(s)), delta[:len(s)]
	for i := range next {
		next[i] = s[i] ^ delta[i]
	}
	if j.queue != 0 {
		w.e.layout.links[j.link].flip(next, j.queue^j.rest)
	}
	return next
}

// overflow takes back the last successor.
func (w *worker) overflow() {
	w.successors = w.successors[:len(w.successors)-w.words]
	w.transitions--
	if len(w.needs) == 0 {
		w.notes.overflow = min(w.notes.overflow, uint32(w.next))
	}
}

// mayFail reports whether something is left of a budget for the faults of links.
func (w *worker) mayFail(s packed) bool {
	for _, budget := range w.view.budgets {
		if w.e.layout.value(budget, s) != 0 {
			return true
		}
	}
	return false
}

func (w *worker) linkFaults(s packed, j *job) {
	p, layout := w.e.p, w.e.layout
	index, link := int(j.link), &p.Links[j.link]
	spend := func(budget int, change func(next packed) bool) {
		left := layout.value(budget, s)
		if left == 0 {
			return
		}
		if layout.fields[budget].width == 0 {
			w.needs = append(w.needs, budget)
		}
		at := len(w.successors)
		w.successors = append(w.successors, s...)
		w.transitions++
		layout.fields[budget].flip(w.successors[at:], uint64(left^(left-1)))
		if !change(w.successors[at:]) {
			w.overflow()
		}
	}
	if link.Lossy {
		spend(p.Losses, func(next packed) bool {
			layout.links[index].flip(next, j.queue^j.rest)
			return true
		})
	}
	if link.Duplicating {
		spend(p.Duplicates, func(next packed) bool { return w.edit(next, index, w.e.queues.known[index][j.queue].head) })
	}
	if link.Reordering && j.rest != 0 {
		spend(p.Reorders, func(next packed) bool { return w.edit(next, index, overtake) })
	}
}
