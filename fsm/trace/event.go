package trace

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Event is the steps that share a Number: a cause, and the rows that follow from it by signals.
type Event []Step

// Events groups the steps by Number.
func (t *Trace) Events() []Event {
	var events []Event
	for i, s := range t.Steps {
		if i == 0 || t.Steps[i-1].Number != s.Number {
			events = append(events, nil)
		}
		events[len(events)-1] = append(events[len(events)-1], s)
	}
	return events
}

// Headline says what brings the event about: "MS -> SGSN-B: RAU Request (type=combined)".
func (e Event) Headline() string {
	switch s := e[0]; {
	case s.Kind == Receive && s.Received != nil:
		return s.Received.From + " -> " + s.Node + ": " + s.Received.String()
	case s.Kind == Expiry:
		return s.Event + " expires at " + s.Node
	default:
		return s.Sentence()
	}
}

// Sentence is the step's Text with its subject. The environment's rows and a link's faults bring their own.
func (s Step) Sentence() string {
	switch {
	case s.Gap:
		return s.Node + " has no row for " + s.Event + " in " + s.From + " and discards it"
	case s.Text != "" && (s.Environment || s.Table == ""):
		first, size := utf8.DecodeRuneInString(s.Text)
		return string(unicode.ToUpper(first)) + s.Text[size:]
	default:
		return s.Node + " " + s.Text
	}
}

// Citation picks, of the clauses that a step cites, the one that it stands for in this run. A row that
// procedures share cites each of them; the apt one is that which the run's nearest steps cite
// alone. The first citation decides the document.
func (t *Trace) Citation(s Step) string {
	citations := strings.Split(s.Clause, "; ")
	best, most := citations[0], 0.0
	for _, c := range citations {
		if len(citations) == 1 || document(c) != document(citations[0]) {
			continue
		}
		weight := 0.0
		for _, o := range t.Steps {
			cited := strings.Split(o.Clause, "; ")
			if !o.Environment && !slices.ContainsFunc(cited, func(other string) bool { return document(other) == document(c) && clauseOf(other) != clauseOf(c) }) &&
				clauseOf(cited[0]) == clauseOf(c) {
				weight += 1 / (1 + math.Abs(float64(o.Number-s.Number)))
			}
		}
		if weight > most {
			best, most = c, weight
		}
	}
	return best
}

func document(citation string) string {
	name, _, _ := strings.Cut(citation, " ")
	return name
}

// clauseOf drops the step from "03.60 6.9.1.2.2 step 4".
func clauseOf(citation string) string {
	words := strings.Fields(citation)
	return strings.Join(words[:min(2, len(words))], " ")
}

// effects lists what the step changed: its state, then variables and timers.
// What belongs to another node than the step's has that node's name.
func (s Step) effects() []string {
	var effects []string
	if s.From != s.To && !s.Environment {
		effects = append(effects, s.From+" -> "+s.To)
	}
	for _, c := range s.Changes {
		if s.Environment && c.Node == s.Node {
			continue // the environment's own bookkeeping
		}
		name := c.Name
		if c.Node != "" && c.Node != s.Node {
			name = c.Node + " " + name
		}
		switch {
		case !c.Timer:
			effects = append(effects, name+"="+c.New)
		case c.New == "running":
			effects = append(effects, name+" starts")
		default:
			effects = append(effects, name+" stops")
		}
	}
	return effects
}

// String gives the message's name and the fields that are not at their default.
func (m Message) String() string {
	if fields := m.Arguments(); fields != "" {
		return m.Name + " (" + fields + ")"
	}
	return m.Name
}

// Arguments lists the fields that are not at their default: "type=combined, cause=16".
func (m Message) Arguments() string {
	var parts []string
	for _, v := range m.Fields {
		if !v.Default {
			parts = append(parts, v.Name+"="+v.Value)
		}
	}
	return strings.Join(parts, ", ")
}

// Beliefs says who believes what in the end. It has each node that took part,
// with those of its variables that the run changed. If there is room it also has those
// that are set and never changed, since a fault is as often a value that should have.
func (t *Trace) Beliefs() []Node {
	const room = 6
	var nodes []Node
	for _, n := range t.End {
		changed, involved := t.changedAt(n.Name)
		if n.Environment {
			continue
		}
		set := slices.DeleteFunc(slices.Clone(n.Vars), func(v Value) bool { return v.Default && !changed[v.Name] && !v.Decisive })
		if len(set) > room {
			set = slices.DeleteFunc(set, func(v Value) bool { return !changed[v.Name] && !t.namesNode(v) && !v.Decisive })
		}
		if n.Vars = set; involved || n.decides() || slices.ContainsFunc(set, t.namesNode) {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

func (n Node) decides() bool {
	return slices.ContainsFunc(slices.Concat(n.States, n.Vars), func(v Value) bool { return v.Decisive })
}

// namesNode reports whether v points at a node, as the HLR's record of the serving SGSN does.
func (t *Trace) namesNode(v Value) bool {
	return slices.ContainsFunc(t.End, func(n Node) bool { return n.Name == v.Value })
}

func (t *Trace) changedAt(node string) (changed map[string]bool, involved bool) {
	changed = map[string]bool{}
	for _, s := range t.Steps {
		involved = involved || s.Node == node
		for _, c := range s.Changes {
			if c.Node == node {
				changed[c.Name], involved = true, true
			}
		}
	}
	// A run in which nobody acts is about its start state.
	return changed, involved || len(t.Steps) == 0
}
