// Package vectors derives test vectors: a few sequences of inputs and expected
// messages that between them take every reachable row of one machine. Marshalled
// as JSON, a [Set] has the format that docs/vectors.md describes.
package vectors

import (
	"context"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/port"
)

// Set is the vectors for one machine of one system.
type Set struct {
	Format   int      `json:"format"`
	Scenario string   `json:"scenario"`
	Bounds   []string `json:"bounds"`
	// Readings has the option that the vectors follow for each reading.
	Readings map[string]string `json:"readings"`
	Machine  string            `json:"machine"`
	// Complete says that each row is covered or cannot be reached. If not, Reason says what stopped the search.
	Complete bool   `json:"complete"`
	Reason   string `json:"reason,omitempty"`
	// Covered and Unreached share out the machine's rows, by ID.
	Covered   []string `json:"covered"`
	Unreached []string `json:"unreached"`
	Vectors   []Vector `json:"vectors"`
}

// Vector is a run of the system, from its start, as one node sees it.
type Vector struct {
	// Name is the ID of the row that the run leads up to.
	Name string `json:"name"`
	Node string `json:"node"`
	// Start has the node's state in each table, its variables, and its timers as "running" or "stopped".
	Start map[string]string `json:"start"`
	Steps []Step            `json:"steps"`
}

// Step is what reaches the node at one moment, and what it then does.
type Step struct {
	Inputs []Input  `json:"inputs"`
	Expect []Output `json:"expect"`
	// Changes has the entries of Start that now have another value.
	Changes map[string]string `json:"changes"`
	Rows    []string          `json:"rows"`
	Clauses []string          `json:"clauses"`
	// Alternatives lists what the node sends on each other course that its tables permit here.
	Alternatives [][]Output `json:"alternatives,omitempty"`
	// Unspecified says that the tables have no row for an event of this step, and so permit anything.
	Unspecified bool `json:"unspecified,omitempty"`
}

type (
	// Input has a Kind ("deliver", "expire", "signal" or "set"), a Name, Fields and, for a message, From.
	Input = port.Input
	// Output is a message with its Name, To and Fields.
	Output = port.Output
)

// Derive searches the system for vectors. The machine is a table, or a role for all
// of its tables, in any letter case. A limit or the end of ctx gives an incomplete Set.
func Derive(ctx context.Context, s fsm.System, machine string, o fsm.Options) (*Set, error) {
	rows, err := rowsOf(s, machine)
	if err != nil {
		return nil, err
	}
	s.Properties = nil
	for _, id := range rows {
		s.Properties = append(s.Properties, fsm.Property{Name: id, Kind: fsm.Sometimes, Takes: []string{id}})
	}
	result, err := fsm.Check(ctx, s, o)
	if err != nil {
		return nil, err
	}
	m, err := s.Build()
	if err != nil {
		return nil, err
	}
	set := &Set{Format: 1, Scenario: s.Name, Bounds: append([]string{}, s.Bounds...), Readings: map[string]string{},
		Machine: machine, Covered: []string{}, Unreached: []string{}}
	for _, r := range s.Readings {
		set.Readings[r.Name] = s.Choice(r)
	}
	var candidates []Vector
	for _, witness := range result.Properties {
		id := witness.Property.Name
		if witness.Verdict != fsm.Holds {
			set.Unreached = append(set.Unreached, id)
			continue
		}
		p := ir.Handle(m).Program()
		path, err := p.Retrace(witness.Trace)
		if err != nil {
			return nil, err
		}
		set.Covered, candidates = append(set.Covered, id), append(candidates, project(p, path, id))
	}
	set.Vectors = fewest(candidates, set.Covered)
	if set.Complete = result.Complete || len(set.Unreached) == 0; !set.Complete {
		set.Reason = result.Reason
	}
	return set, nil
}

func rowsOf(s fsm.System, machine string) ([]string, error) {
	tables, err := s.Tables()
	if err != nil {
		return nil, err
	}
	var rows, known []string
	found := false
	for _, t := range slices.DeleteFunc(tables, func(t *fsm.Table) bool { return t.Environment }) {
		known = append(known, t.Name, string(t.Role))
		if strings.EqualFold(machine, t.Name) || strings.EqualFold(machine, string(t.Role)) {
			found = true
			for _, r := range t.Rows {
				rows = append(rows, r.ID)
			}
		}
	}
	if !found {
		return nil, fsm.Unknown("machine", machine, slices.Compact(slices.Sorted(slices.Values(known))))
	}
	return rows, nil
}

// fewest picks, again and again, the vector that takes most of the rows still to be covered.
func fewest(candidates []Vector, rows []string) []Vector {
	picked := []Vector{}
	for len(rows) > 0 {
		left := func(v Vector) []string { return slices.DeleteFunc(slices.Clone(rows), v.takes) }
		best := slices.MinFunc(candidates, func(a, b Vector) int { return len(left(a)) - len(left(b)) })
		picked, rows = append(picked, best), left(best)
	}
	return picked
}

func (v Vector) takes(row string) bool {
	return slices.ContainsFunc(v.Steps, func(s Step) bool { return slices.Contains(s.Rows, row) })
}
