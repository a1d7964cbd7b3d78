package findings

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings/internal/run"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// sweep is every search of one subject. It is what a shard stores.
type sweep struct {
	// Searches have all nodes read the text alike. No two cover the same combination of options.
	Searches []*search `json:"searches"`
	// Mixed searches give one node an option of its own.
	Mixed []*search `json:"mixed,omitempty"`
	// Holes has each gap and overlap once, from the first search that met it.
	Holes []hole   `json:"holes,omitempty"`
	Taken []string `json:"taken,omitempty"`
	// Partial says that the budget or the time ran out; Invalid, why some options could not be searched together.
	Partial bool   `json:"partial,omitempty"`
	Invalid string `json:"invalid,omitempty"`
	// Unmixed says the same as Partial of the mixed searches.
	Unmixed bool `json:"unmixed,omitempty"`
}

// search is one run of [fsm.Check]. Its result stands for every option of the readings that Choices leaves out.
type search struct {
	Choices     choices   `json:"choices,omitempty"`
	Consulted   []string  `json:"consulted,omitempty"`
	States      int64     `json:"states"`
	Transitions int64     `json:"transitions"`
	Complete    bool      `json:"complete"`
	Reason      string    `json:"reason,omitempty"`
	Verdicts    []verdict `json:"verdicts"`
	// Missed names the witnesses that a complete search did not reach.
	Missed []string `json:"missed,omitempty"`
}

type verdict struct {
	Is fsm.Verdict `json:"is"`
	// Route is the counterexample.
	Route *run.Route `json:"route,omitempty"`
	// Hangs says that the counterexample is one to progress.
	Hangs bool `json:"hangs,omitempty"`
}

// hole is a gap or, if it has Rows, an overlap.
type hole struct {
	Table  string     `json:"table"`
	State  string     `json:"state"`
	Event  string     `json:"event"`
	Rows   []string   `json:"rows,omitempty"`
	Search int        `json:"search"`
	Route  *run.Route `json:"route"`
}

func (h hole) place() string { return h.Table + "/" + h.State + "/" + h.Event }

func (h hole) same(o hole) bool { return h.place() == o.place() && slices.Equal(h.Rows, o.Rows) }

func holesOf(r *fsm.Result) []hole {
	var holes []hole
	add := func(g fsm.Gap, rows []string) {
		holes = append(holes, hole{Table: g.Table, State: string(g.State), Event: g.Event, Rows: rows, Route: run.RouteOf(g.Trace)})
	}
	for _, g := range r.Gaps {
		add(g, nil)
	}
	for _, o := range r.Overlaps {
		add(o.Gap, o.Rows[:])
	}
	return holes
}

func summarise(r *fsm.Result, c choices) *search {
	s := &search{Choices: c, Consulted: r.Consulted, States: r.States, Transitions: r.Transitions, Complete: r.Complete, Reason: r.Reason}
	for _, o := range r.Properties {
		v := verdict{Is: o.Verdict}
		if o.Verdict == fsm.Violated && o.Property.Kind == fsm.Sometimes {
			s.Missed = append(s.Missed, o.Property.Name)
		} else if o.Verdict == fsm.Violated {
			v.Route, v.Hangs = run.RouteOf(o.Trace), o.Property.Kind == fsm.Eventually
		}
		s.Verdicts = append(s.Verdicts, v)
	}
	return s
}

func (s *search) fails(property int) bool { return s.Verdicts[property].Route != nil }

// thorough reports whether s ran to its end and reached each witness that another search did.
func (s *search) thorough(as *search) bool {
	return s.Complete && !slices.ContainsFunc(s.Missed, func(w string) bool { return !slices.Contains(as.Missed, w) })
}

// passes reports whether the property holds, and not because s reaches less
// than a search in which it fails, or hangs before it gets to the bad state.
func (s *search) passes(property int, failing *search) bool {
	for i, v := range s.Verdicts {
		if v.Hangs && !failing.fails(i) {
			return false
		}
	}
	return s.Verdicts[property].Is == fsm.Holds && s.thorough(failing)
}

// sweeper runs the searches of one subject within a budget that depends on states, never on time.
type sweeper struct {
	sweep
	*surveyor
	subject *Subject
	budget  int64
	taken   map[string]bool
	// telling has the readings that, changed alone, changed a verdict or a counterexample.
	telling map[string]bool
}

// searchCost is what setting up a search costs, in states.
const searchCost = 15_000

func (v *surveyor) sweep(ctx context.Context, s *Subject) (*sweep, error) {
	w := &sweeper{surveyor: v, subject: s, budget: cmp.Or(v.SweepStates, DefaultSweepStates), taken: map[string]bool{}, telling: map[string]bool{}}
	for queue := []choices{{}}; len(queue) > 0; {
		i := w.mostPromising(queue)
		c := queue[i]
		if w.Partial = len(w.Searches) > 0 && !w.affordable(ctx, w.due(c)); w.Partial {
			break
		}
		queue = slices.Delete(queue, i, i+1)
		r, err := w.check(ctx, c)
		if err != nil && len(w.Searches) == 0 {
			return nil, fmt.Errorf("%s: %w", s.label(), err)
		} else if err == nil {
			fixed, others := w.branch(c, r.Consulted)
			w.record(r, fixed)
			queue = append(queue, others...)
		}
	}
	for i, c := range w.mixtures() {
		if w.Unmixed = !w.affordable(ctx, i < dueMixtures && w.small() && w.differs(c)); w.Unmixed {
			break
		}
		if r, err := w.check(ctx, c); err == nil {
			w.Mixed = append(w.Mixed, summarise(r, c))
		}
	}
	w.Taken = slices.Sorted(maps.Keys(w.taken))
	return &w.sweep, nil
}

// mostPromising picks what a partial sweep should have: each single change of a reading, then
// the combinations of those readings that alone changed a verdict or a counterexample, then the rest.
func (w *sweeper) mostPromising(queue []choices) int {
	costs := make([]int, len(queue))
	for i, c := range queue {
		departures := w.subject.departures(c)
		costs[i] = len(departures)
		for reading := range departures {
			if len(departures) > 1 && !w.telling[reading] {
				costs[i] += len(w.subject.System.Readings)
			}
		}
	}
	return slices.Index(costs, slices.Min(costs))
}

// due reports whether a combination is searched whatever is left of the budget: a single
// change or, in a small subject, a pair of telling ones.
func (w *sweeper) due(c choices) bool {
	changed := slices.Collect(maps.Keys(w.subject.departures(c)))
	return len(changed) == 1 || len(changed) == 2 && w.telling[changed[0]] && w.telling[changed[1]] && w.small()
}

// dueMixtures is how many mixtures of options that differ in effect a small subject gets, whatever is left of the budget.
const dueMixtures = 2

func (w *sweeper) small() bool {
	return 10*w.Searches[0].States+searchCost <= cmp.Or(w.SweepStates, DefaultSweepStates)
}

// differs reports whether the two options of a mixture, each taken by all nodes, lead to different numbers of states.
func (w *sweeper) differs(mixture choices) bool {
	reading, all, _, own := mixture.mixture()
	return w.alike(w.subject, reading, all).States != w.alike(w.subject, reading, own).States
}

// affordable is asked before each search but the first.
func (w *sweeper) affordable(ctx context.Context, due bool) bool {
	return ctx.Err() == nil && (due || w.budget >= w.Searches[0].States+searchCost)
}

func (w *sweeper) check(ctx context.Context, c choices) (*fsm.Result, error) {
	w.budget -= searchCost
	r, err := w.surveyor.check(ctx, w.subject.under(c))
	if err != nil {
		w.Invalid = cmp.Or(w.Invalid, err.Error())
		return nil, err
	}
	w.budget -= r.States
	return r, nil
}

// branch splits the combinations that agree with c into those that a search
// which consulted these readings has covered, and disjoint sets of the others.
func (w *sweeper) branch(c choices, consulted []string) (covered choices, others []choices) {
	for _, name := range consulted {
		if c[name] != "" || w.subject.System.Choices[name] != "" {
			continue
		}
		options := w.subject.reading(name).Options
		for _, o := range options[1:] {
			others = append(others, c.with(name, o.Name))
		}
		c = c.with(name, options[0].Name)
	}
	return c, others
}

func (w *sweeper) record(r *fsm.Result, c choices) {
	for _, h := range holesOf(r) {
		if h.Search = len(w.Searches); h.Route != nil && !slices.ContainsFunc(w.Holes, h.same) {
			w.Holes = append(w.Holes, h)
		}
	}
	for _, id := range r.Taken {
		w.taken[id] = true
	}
	s := summarise(r, c)
	if departures := w.subject.departures(c); len(departures) == 1 && !reflect.DeepEqual(s.Verdicts, w.Searches[0].Verdicts) {
		for reading := range departures {
			w.telling[reading] = true
		}
	}
	w.Searches = append(w.Searches, s)
}

// alike finds the search that covers the defaults with one reading changed, or nil.
func (w *sweep) alike(s *Subject, reading, option string) *search {
	c := choices{}
	for _, r := range s.System.Readings {
		c[r.Name] = s.System.Choice(r)
	}
	c[reading] = option
	if i := slices.IndexFunc(w.Searches, func(s *search) bool { return c.admits(s.Choices) }); i >= 0 {
		return w.Searches[i]
	}
	return nil
}

// mixtures lists the ways to give one node a different option from the rest,
// for the pairs of options under each of which some property holds. Options that differ in effect come first.
func (w *sweeper) mixtures() []choices {
	var mixtures []choices
	first := w.Searches[0]
	p, err := program(w.subject.System)
	if err != nil {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(first.Choices)) {
		nodes, options := readers(p, name), w.subject.reading(name).Options
		if len(nodes) < 2 {
			continue
		}
		for i, all := range options {
			for j, own := range options {
				// With two nodes, the second half would repeat the first.
				if i == j || i > j && len(nodes) == 2 || len(w.safeApart(w.subject, name, all.Name, own.Name)) == 0 {
					continue
				}
				for _, node := range nodes {
					mixtures = append(mixtures, choices{name: all.Name, name + "@" + node: own.Name})
				}
			}
		}
	}
	dull := func(c choices) int {
		if w.differs(c) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(mixtures, func(a, b choices) int { return dull(a) - dull(b) })
	return mixtures
}

// safeApart lists the properties that hold under each of two options.
func (w *sweep) safeApart(s *Subject, reading, one, other string) []int {
	a, b := w.alike(s, reading, one), w.alike(s, reading, other)
	var safe []int
	for i, p := range s.System.Properties {
		if a != nil && b != nil && p.Kind != fsm.Sometimes && a.Verdicts[i].Is == fsm.Holds && b.Verdicts[i].Is == fsm.Holds {
			safe = append(safe, i)
		}
	}
	return safe
}

// readers names the nodes that have a row on which the reading bears.
func readers(p *ir.Program, reading string) []string {
	var nodes []string
	for _, r := range p.Rows {
		if r.Probe == reading || slices.Contains(r.Readings, reading) {
			nodes = appendNew(nodes, p.Nodes[r.Node].Name)
		}
	}
	return nodes
}
