package search

import "github.com/gmmcheck/gmmcheck/fsm/internal/ir"

// worker expands states. It needs no lock for a step that it has made before.
type worker struct {
	e *engine
	// share is the one in hand, if any.
	*share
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

	lanes []lane
	memo  memo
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
	// recent has, by hash, the last successor that sift met.
	recent []uint32
}

// apart allocates what a worker writes for each state. The padding keeps what other cores read out of its cache lines.
func apart[T any](n int) []T {
	const padding = 32
	return make([]T, n+2*padding)[padding:][:n:n]
}

// extend adds n elements, not cleared, for the caller to fill in. To append a struct would be slower: it is built, and then copied.
func extend[T any](s *[]T, n int) []T {
	at := len(*s)
	if at+n > cap(*s) {
		*s = append(*s, make([]T, n)...)
	}
	*s = (*s)[:at+n]
	return (*s)[at:]
}

func newWorker(e *engine) *worker {
	w := &worker{e: e, first: apart[verdict](len(e.first)), notes: newNotes(e.p),
		glance: newGlance(e), scratch: e.p.Initial(), changed: apart[uint64](e.layout.openWords)}
	if e.mirror != nil {
		w.twinGlance = newGlance(e)
	}
	return w
}

// prepare readies the worker to start a batch, or to start it again with wider states. No worker may be running.
func (w *worker) prepare() error {
	w.share = nil
	copy(w.first, w.e.first)
	w.plan()
	if words := w.e.layout.words(); words != w.words {
		w.words, w.pair = words, w.widened(words)
		return w.forget()
	}
	if w.remembered() > w.e.tuning.memory {
		return w.forget()
	}
	w.memo.grow(w.e.budget, w.e.tuning.memo)
	return nil
}

func (w *worker) forget() error {
	// No line may refer to the first word of memory.
	w.moves, w.memory, w.edits = nil, []uint64{0}, map[edit]uint32{}
	return w.memo.reset(w.e.budget, w.words)
}

// remembered is the size, in words, of what the worker keeps beside its memo.
func (w *worker) remembered() int { return len(w.memory) + len(w.moves) + 4*len(w.edits) }

// bytes estimates the worker's part of the Go heap, garbage included.
func (w *worker) bytes() int64 { return 2 * 8 * int64(w.remembered()) }

// run expands shares until none is left, or until a worker meets a state that needs more bits.
func (w *worker) run() {
	if v := w.e.view; w.view != v {
		w.view, w.triggered = v, make([]*action, len(v.triggers))
		w.glance.view, w.twinGlance.view = v, v
	}
	w.layLanes()
	for !w.e.deck.paused.Load() {
		if w.share == nil {
			if w.share = w.e.deck.draw(); w.share == nil {
				return
			}
		}
		w.sources, w.jobs, w.keys, w.homes = w.sources[:0], w.jobs[:0], w.keys[:0], w.homes[:0]
		for id := uint32(w.next); int(id) < min(w.next+stint, w.end); id++ {
			if w.e.mirror != nil {
				w.surveyTwin(id)
			} else {
				w.survey(id, w.e.visited.at(id))
			}
		}
		if w.expandStint(); w.next == w.end {
			w.sift()
			w.share = nil
		} else if len(w.needs) > 0 {
			w.e.deck.paused.Store(true)
		}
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
