package search

import "github.com/gmmcheck/gmmcheck/fsm/internal/ir"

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

// worker expands states. It needs no lock for a step that it has made before.
type worker struct {
	e *engine
	share
	pair
	words int
	// needs lists the slots that lack bits for a successor of the state next.
	needs []int
	first []verdict
	// agenda lists the properties that are still judged, in a state that is not quiescent and in one that is.
	agenda [2][]int
	notes  notes

	view *view
	// The actions by letter, and by trigger of the view; each is filled in on first use.
	deliveries, triggered []*action
	// sources is the stint in hand, and source the state next. Each job has a key, and a home in the memo.
	sources []source
	source  *source
	jobs    []job
	keys    []uint64
	homes   []int

	memo memo
	// memory holds what does not fit a line of the memo.
	memory []uint64
	moves  []*move
	// edits remembers queues.edit, and lately the last that had each hash.
	edits  map[edit]uint32
	lately [1 << editBits]struct {
		edit
		result uint32
	}
	// linkOf is by letter, for those in an errand.
	linkOf []int32

	glance  glance
	scratch *ir.State
	changed packed
	holding bitset // of links
}

// apart allocates what a worker writes for each state. The padding keeps what other cores read out of its cache lines.
func apart[T any](n int) []T {
	const padding = 32
	return make([]T, n+2*padding)[padding:][:n:n]
}

func newWorker(e *engine) *worker {
	links := len(e.p.Links)
	w := &worker{e: e, first: apart[verdict](len(e.first)), notes: newNotes(e.p),
		glance: newGlance(e), scratch: e.p.Initial(), changed: apart[uint64](e.layout.openWords),
		holding: apart[uint64](len(newBitset(links)))}
	if e.mirror != nil {
		w.twinGlance = newGlance(e)
	}
	return w
}

// assign gives the worker its states. No worker may be running.
func (w *worker) assign(from, end int) error {
	w.from, w.end = from, end
	w.rewind()
	copy(w.first, w.e.first)
	w.plan()
	if w.remembered() > w.e.tuning.memory {
		return w.forget()
	}
	err := w.adapt()
	if err == nil {
		w.memo.grow(w.e.budget, w.e.tuning.memo)
	}
	return err
}

func (w *worker) rewind() {
	w.next, w.transitions = w.from, 0
	w.successors, w.ends, w.marks, w.turned = w.successors[:0], w.ends[:0], w.marks[:0], w.turned[:0]
}

// adapt follows a growth of the layout.
func (w *worker) adapt() error {
	words := w.e.layout.words()
	if words == w.words {
		return nil
	}
	w.words, w.pair = words, w.widened(words)
	w.rewind()
	return w.forget()
}

func (w *worker) forget() error {
	// No line may refer to the first word of memory.
	w.moves, w.memory, w.edits = nil, []uint64{0}, map[edit]uint32{}
	return w.memo.reset(w.e.budget, w.words)
}

// remembered is the size, in words, of what the worker keeps beside its memo.
func (w *worker) remembered() int { return len(w.memory) + len(w.moves) + 4*len(w.edits) }

// bytes estimates the worker's share of the Go heap, garbage included.
func (w *worker) bytes() int64 {
	return 2 * int64(8*cap(w.successors)+32*cap(w.refs)+8*w.remembered())
}

// run expands the worker's states, up to one that needs more bits.
func (w *worker) run() {
	if v := w.e.view; w.view != v {
		w.view, w.triggered = v, make([]*action, len(v.triggers))
		w.glance.view, w.twinGlance.view = v, v
	}
	for w.next < w.end && len(w.needs) == 0 {
		w.sources, w.jobs, w.keys, w.homes = w.sources[:0], w.jobs[:0], w.keys[:0], w.homes[:0]
		for id := uint32(w.next); int(id) < min(w.next+stint, w.end); id++ {
			if w.e.mirror != nil {
				w.surveyTwin(id)
			} else {
				w.survey(id, w.e.visited.at(id))
			}
		}
		w.expandStint()
	}
}

func (w *worker) expandStint() {
	for i := range w.sources {
		successors, transitions := len(w.successors), w.transitions
		w.source = &w.sources[i]
		if w.expand(); len(w.needs) > 0 {
			w.successors, w.marks, w.transitions = w.successors[:successors], w.marks[:(w.next-w.from)*len(w.e.graph.goals)], transitions
			return
		}
		if w.e.mirror != nil {
			w.lessen(i, successors)
		}
		w.ends = append(w.ends, uint32(len(w.successors)/w.words))
		w.next++
	}
}
