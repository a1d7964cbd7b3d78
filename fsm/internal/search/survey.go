package search

import (
	"math/bits"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// A worker takes its states a stint at a time. First it surveys them: it judges each, and lists a job
// for each cue that it offers. By the time that it does the jobs, their lines of the memo have been fetched.
const stint = 32

// source is a state that has been surveyed.
type source struct {
	s    packed
	calm calm
	// Its jobs are from to end, and those before busy deliver a message.
	from, busy, end int
}

// job is a cue that a source offers.
type job struct {
	action *action
	tag    tag
	// A delivery takes the first letter of a queue on a link, and leaves rest.
	link, queue, rest uint32
}

// survey judges a state, and lists its jobs in the order of Program.Successors.
func (w *worker) survey(id uint32, s packed) {
	v, g, from := w.view, &w.glance, len(w.jobs)
	w.offerDeliveries(s)
	busy := len(w.jobs)
	g.take(s)
	switch {
	case busy > from || g.holds(v.obliged):
		g.set(restless)
	case g.holds(v.timing):
		g.set(quiet)
	default:
		g.set(quiescent)
	}
	w.judge(id, g)
	if w.sprints() {
		w.offerTriggers(g, v.timers)
	} else {
		w.offerTriggers(g, len(v.triggers))
	}
	if len(w.jobs) > from {
		prefetch(w.memo.lines.All, w.homes[from:])
	}
	source := &extend(&w.sources, 1)[0]
	source.s, source.calm, source.from, source.busy, source.end = s, g.calm, from, busy, len(w.jobs)
}

// offer lists a job that delivers nothing, and returns it.
func (w *worker) offer(a *action, t tag, s packed) *job {
	key := extend(&w.keys, len(s))
	a.key(w.e.layout, s, key)
	w.homes = append(w.homes, w.memo.home(t, key))
	j := &extend(&w.jobs, 1)[0]
	j.action, j.tag, j.queue = a, t, 0
	return j
}

func (w *worker) offerDeliveries(s packed) {
	for i := range w.view.wires {
		for set := w.view.wires[i].holding(s); set != 0; set &= set - 1 {
			link := w.view.wires[i].links[bits.TrailingZeros64(set)&63]
			id := w.e.layout.links[link].get(s)
			q := &w.e.queues.known[link][id]
			j := w.offer(w.delivery(link, q), q.head.tag(), s)
			j.link, j.queue, j.rest = uint32(link), id, q.rest
		}
	}
}

func (w *worker) delivery(link int, q *queue) *action {
	for int(q.head) >= len(w.deliveries) {
		w.deliveries = append(w.deliveries, nil)
	}
	if w.deliveries[q.head] == nil {
		w.deliveries[q.head] = w.e.actions.of(cue{delivery, w.e.p.Links[link].To, q.msgs[0].Event})
	}
	return w.deliveries[q.head]
}

// offerTriggers lists a job for each of the first triggers that holds.
func (w *worker) offerTriggers(g *glance, first int) {
	try := func(i int) {
		if g.holds(i) {
			a := w.triggeredBy(i)
			w.offer(a, a.tag, g.s)
		}
	}
	for set := g.passed & (1<<first - 1); set != 0; set &= set - 1 {
		try(bits.TrailingZeros64(set))
	}
	for i := sieved; i < first; i++ {
		if c := w.view.triggers[i]; g.calm != restless || c.kind != expiry || w.e.p.Timers[c.index].Pace != ir.Slow {
			try(i)
		}
	}
}

func (w *worker) triggeredBy(trigger int) *action {
	if w.triggered[trigger] == nil {
		w.triggered[trigger] = w.e.actions.of(w.view.triggers[trigger])
	}
	return w.triggered[trigger]
}

// look turns the worker's glance to the source in hand.
func (w *worker) look() *glance {
	if g := &w.glance; &g.s[0] != &w.source.s[0] {
		g.take(w.source.s)
		g.set(w.source.calm)
	}
	return &w.glance
}
