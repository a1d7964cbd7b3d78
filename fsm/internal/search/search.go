// Package search explores every state of a program, breadth first and on all cores.
//
// States are packed into words (layout.go), with each queue and each large node's part
// stored once (queues.go, parts.go). They are numbered in the order in which one worker
// would find them (claim.go), so no result depends on the number of workers.
// The package has no semantics of its own for rows: it asks the interpreter once for
// each distinct local situation (lesson.go) and remembers the answer as a change of
// bits (memo.go). A symmetry halves the states (twin.go).
package search

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/search/arena"
)

// Options limit a search. The zero value uses every core and what memory the machine allows.
type Options struct {
	Workers              int
	MaxStates, MaxMemory int64
	NoReduce             bool
	Progress             func(states int64, depth int)
	// Start replaces the program's start state. The paths of the Result then lead from it.
	Start *ir.State
	// Miniature is for tests. It has a small search take the short cuts, and outgrow the caches, of a large one.
	Miniature bool
}

// The limits that can stop a search, besides the end of its context.
var (
	ErrStates = errors.New("state limit")
	ErrMemory = arena.ErrFull
)

const (
	// batchSize is how many states are expanded between two looks at the limits.
	// It must not depend on the workers, or a search that is cut would.
	batchSize     = 32768
	maxWorkers    = 32
	progressEvery = 100 * time.Millisecond
)

// engine is one search.
type engine struct {
	p      *ir.Program
	opts   Options
	tuning tuning
	// mirror is nil unless the search keeps one of each pair of twins.
	mirror     *mirror
	reflection *reflection
	// loose is p with links that are always up and never full: workers see to both.
	loose     *ir.Program
	budget    *arena.Budget
	layout    *layout
	queues    *queues
	parts     *parts
	actions   *actions
	view      *view
	questions questions
	compiler  compiler
	visited   visited
	graph     graph
	workers   []*worker
	crew      crew
	deck      deck
	// first holds the first state at which each property was settled.
	first []verdict

	expanded    int
	transitions int64
	// heap is what the budget has been charged for caches and queues.
	heap int64
}

// Run searches p. A limit or the end of ctx gives a Result with Stopped set.
func Run(ctx context.Context, p *ir.Program, o Options) *Result {
	if r := attempt(ctx, p, o); r != nil {
		return r
	}
	o.NoReduce = true
	return attempt(ctx, p, o)
}

// attempt returns nil if the program's symmetry turns out to be of no use.
func attempt(ctx context.Context, p *ir.Program, o Options) *Result {
	e := newEngine(p, o)
	defer e.free()
	err := e.explore(ctx)
	e.crew.dismiss()
	if e.lopsided() {
		return nil
	}
	e.visited.table.Free(e.budget)
	return e.result(ctx, err)
}

func newEngine(p *ir.Program, o Options) *engine {
	if o.Workers <= 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	o.Workers = min(o.Workers, maxWorkers)
	if o.MaxStates <= 0 || o.MaxStates > maxStates {
		o.MaxStates = maxStates
	}
	if o.Start == nil {
		o.Start = p.Initial()
	}
	var m *mirror
	// The start must pack to zero, which is its own image.
	if !o.NoReduce && !slices.ContainsFunc(o.Start.Links, func(q []ir.Msg) bool { return len(q) > 0 }) {
		m = newMirror(p, o.Start)
	}
	t := usual
	if o.Miniature {
		t = miniature
	}
	l := newLayout(p, o.Start.Vars, t)
	e := &engine{p: p, mirror: m, opts: o, tuning: t, loose: loosen(p), budget: arena.NewBudget(o.MaxMemory),
		layout: l, queues: newQueues(p, m), parts: newParts(l, m), first: newVerdicts(p)}
	e.actions = newActions(l, m, e.parts)
	e.questions, e.compiler = newQuestions(p), compiler{layout: e.layout, known: map[*ir.Expr]compiled{}}
	e.visited.budget, e.visited.mirrored = e.budget, m != nil
	e.graph = newGraph(p, e.budget)
	return e
}

func (e *engine) free() {
	e.visited.free()
	e.graph.free()
	for _, w := range e.workers {
		w.memo.lines.Free(e.budget)
	}
	e.budget.Refund(e.heap)
}

func (e *engine) explore(ctx context.Context) error {
	if err := e.visited.start(e.packStart()); err != nil {
		return err
	}
	if e.mirror != nil {
		e.reflection = e.newReflection()
	}
	reported := time.Now()
	for e.expanded < e.visited.count {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := e.batch(min(e.visited.count-e.expanded, batchSize)); err != nil {
			return err
		}
		if int64(e.visited.count) > e.opts.MaxStates {
			e.visited.count = int(e.opts.MaxStates)
			return ErrStates
		}
		if e.opts.Progress != nil && time.Since(reported) >= progressEvery {
			reported = time.Now()
			e.opts.Progress(int64(e.visited.count), len(e.visited.ancestry(uint32(e.visited.count-1)))-1)
		}
	}
	return nil
}

// batch expands the next n states and stores their successors.
func (e *engine) batch(n int) error {
	team := e.team(n)
	e.deck.cut(e.expanded, e.expanded+n, len(team))
	if err := prepare(team); err != nil {
		return err
	}
	e.refreshView(n)
	if err := e.expand(team); err != nil {
		return err
	}
	if err := e.graph.reserve(e.deck.shares); err != nil {
		return err
	}
	if err := e.visited.add(&e.crew, e.deck.shares); err != nil {
		return err
	}
	if e.graph.kept() {
		e.crew.divide(len(e.deck.shares), func(i int) { e.graph.record(e.deck.shares[i], &e.visited) })
	}
	e.expanded += n
	e.actions.limit(e.tuning.lessons)
	heap := e.queues.bytes + e.parts.bytes + e.deck.bytes() + 2*e.actions.bytes.Load()
	for _, w := range e.workers {
		heap += w.bytes()
	}
	for _, s := range e.deck.shares {
		e.transitions += s.transitions
	}
	for _, w := range team {
		e.settle(w.first)
	}
	if err := e.budget.Spend(heap - e.heap); err != nil {
		return err
	}
	e.heap = heap
	return nil
}

// team returns the workers that n states are worth waking, and sizes the crew for them.
func (e *engine) team(n int) []*worker {
	e.crew.size = max(1, min(e.opts.Workers, n/minShare))
	for len(e.workers) < e.crew.size {
		e.workers = append(e.workers, newWorker(e))
	}
	return e.workers[:e.crew.size]
}

func prepare(team []*worker) error {
	for _, w := range team {
		if err := w.prepare(); err != nil {
			return err
		}
	}
	return nil
}

// expand has the team list the successors of the deck. It pauses at a
// successor that the layout has no bits for, and goes on once the layout has grown.
func (e *engine) expand(team []*worker) error {
	for {
		e.crew.each(func(member int) { team[member].run() })
		grown := e.deck.paused.Swap(false)
		for _, w := range team {
			for _, slot := range w.needs {
				e.grow(slot)
				e.grow(e.mirror.slot(slot))
			}
			w.needs = w.needs[:0]
		}
		if !grown && e.lopsided() {
			return errLopsided
		}
		if !grown {
			return nil
		}
		narrow := e.visited.words
		if err := e.visited.widen(e.layout.words()); err != nil {
			e.layout.trim(e.visited.words)
			return err
		}
		if e.mirror != nil {
			e.reflection = e.newReflection()
		}
		if e.visited.words > narrow {
			e.deck.rewind()
			if err := prepare(team); err != nil {
				return err
			}
		}
	}
}
