// Package naive searches a program in the plainest way: one state at a time,
// through the interpreter, keeping the whole graph. It shares no code with the
// fast search, which is tested against it.
package naive

import (
	"maps"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Result is what a search found. Each length counts the transitions of a shortest run.
type Result struct {
	States, Transitions int
	// Overflows says that some transition was left out because it has a fault.
	Overflows      bool
	Properties     []Outcome
	Gaps, Overlaps map[Place]int
	// Rivals holds each pair of row IDs that overlaps at a place.
	Rivals           map[Place]map[[2]string]bool
	Taken, Consulted []string
}

// Place is where a gap or an overlap lies.
type Place struct{ Table, State, Event string }

// Outcome is what the graph says of one property.
type Outcome struct {
	// Applied says that the property was judged in some state.
	Applied bool
	// Found says that there is a counterexample or, for a witness, a run that reaches it.
	Found bool
	// Length is that of the shortest such run. For Eventually it leaves out the loop.
	Length int
}

type vertex struct {
	*ir.State
	depth int
	edges []edge
}

type edge struct {
	to           int
	rows, duties []int
}

type search struct {
	*ir.Program
	Result
	graph            []*vertex // in breadth-first order
	taken, consulted map[string]bool
}

// Search explores p. It gives up, and returns false, beyond limit states.
func Search(p *ir.Program, limit int) (Result, bool) {
	s := search{Program: p, graph: []*vertex{{State: p.Initial()}}, taken: map[string]bool{}, consulted: map[string]bool{},
		Result: Result{Gaps: map[Place]int{}, Overlaps: map[Place]int{}, Rivals: map[Place]map[[2]string]bool{}}}
	index := map[string]int{p.Initial().Key(): 0}
	for i := 0; i < len(s.graph); i++ {
		if len(s.graph) > limit {
			return Result{}, false
		}
		v := s.graph[i]
		s.probe(v)
		for _, t := range p.Successors(v.State) {
			if t.Next == nil {
				s.Overflows = true
				continue
			}
			to, seen := index[t.Next.Key()]
			if !seen {
				to, index[t.Next.Key()] = len(s.graph), len(s.graph)
				s.graph = append(s.graph, &vertex{State: t.Next, depth: v.depth + 1})
			}
			e := edge{to: to, duties: p.Discharged(&t)}
			for _, f := range t.Firings {
				s.note(&f, v.depth+1)
				e.rows = append(e.rows, f.Row)
			}
			v.edges = append(v.edges, e)
			s.Transitions++
		}
	}
	for _, property := range p.Properties {
		s.Result.Properties = append(s.Result.Properties, s.judge(property))
	}
	s.States, s.Taken, s.Consulted = len(s.graph), slices.Sorted(maps.Keys(s.taken)), slices.Sorted(maps.Keys(s.consulted))
	return s.Result, true
}

// probe notes the probes that need no event.
func (s *search) probe(v *vertex) {
	for i, r := range s.Rows {
		if r.Probe != "" && r.Event < 0 && s.Applies(i, v.State, nil) {
			s.consulted[r.Probe] = true
		}
	}
}

func (s *search) note(f *ir.Firing, length int) {
	record := func(places map[Place]int) Place {
		m := s.Machines[s.MachineOf(f)]
		at := Place{m.Table, s.Vars[m.Var].Domain.Values[f.Before[m.Var]], s.Events[f.In.Event].Name}
		if _, seen := places[at]; !seen {
			places[at] = length
		}
		return at
	}
	for _, r := range f.Probes {
		s.consulted[s.Rows[r].Probe] = true
	}
	if f.Row < 0 {
		record(s.Gaps)
		return
	}
	row := s.Rows[f.Row]
	s.taken[row.ID] = true
	for _, reading := range row.Readings {
		s.consulted[reading] = true
	}
	for _, r := range f.Rivals {
		at := record(s.Overlaps)
		if s.Rivals[at] == nil {
			s.Rivals[at] = map[[2]string]bool{}
		}
		s.Rivals[at][[2]string{row.ID, s.Rows[r].ID}] = true
	}
}

func (s *search) judge(p ir.Property) Outcome {
	if p.Kind == ir.Eventually {
		return s.eventually(p)
	}
	var o Outcome
	for _, v := range s.graph {
		if !s.Holds(p.When, v.State, nil) || p.Kind == ir.AtRest && !s.Quiescent(v.State) {
			continue
		}
		o.Applied = true
		if s.Holds(p.Holds, v.State, nil) != (p.Kind == ir.Sometimes) {
			continue
		}
		if !p.HasTakes {
			return Outcome{Applied: true, Found: true, Length: v.depth}
		}
		for _, e := range v.edges {
			if slices.ContainsFunc(e.rows, func(r int) bool { return slices.Contains(p.Takes, r) }) {
				return Outcome{Applied: true, Found: true, Length: v.depth + 1}
			}
		}
	}
	return o
}
