package trace

import (
	"slices"
	"strings"
)

// Brief is like String, but prints each event as one sentence with the clauses that apply in this run, and its
// net effect less what merely clears a variable or copies the message. Values that decide the verdict are always kept.
func (t *Trace) Brief() string {
	var p printer
	p.run(t, func(e Event) { p.briefly(t, e) }, t.positions())
	return p.String()
}

func (p *printer) briefly(t *Trace, e Event) {
	var phrases, citations, assumed []string
	subject := ""
	for i, s := range e {
		sentence := s.Sentence()
		switch {
		case i == 0 && sentence == e.Headline() && (s.Environment || s.Table == ""):
		case s.Node == subject && !s.Environment && !s.Gap:
			phrases = append(phrases, s.Text)
		case i == 0 && sentence == e.Headline():
			subject = s.Node
		default:
			phrases, subject = append(phrases, sentence), s.Node
		}
		if !s.Environment {
			citations = append(citations, t.Citation(s))
		}
		if label := p.assume(s); label != "" && !slices.Contains(assumed, label) {
			assumed = append(assumed, label)
		}
	}
	sources := gather(citations)
	if slices.ContainsFunc(e, func(s Step) bool { return s.Gap }) {
		sources = append(sources, "GAP")
	}
	if len(assumed) > 0 {
		sources = append(sources, "assumed: "+strings.Join(assumed, ", "))
	}
	p.line(number(e), headMargin, e.Headline())
	words := strings.Fields(strings.Join(phrases, "; "))
	if len(sources) > 0 {
		words = append(words, "["+strings.Join(sources, "; ")+"]")
	}
	if len(words) > 0 {
		p.line("", rowMargin, words...)
	}
	if effects := t.netEffects(e); len(effects) > 0 {
		p.line(strings.Repeat(" ", rowMargin)+"=> ", rowMargin+3, punctuate(effects)...)
	}
	for _, s := range e {
		p.dropped(s)
	}
}

// gather names each clause once, with its steps: "03.60 6.9.1.2.2 steps 2, 4".
func gather(citations []string) []string {
	var clauses []string
	steps := map[string][]string{}
	for _, c := range citations {
		clause, step, _ := strings.Cut(c, " step ")
		if clause != "" && !slices.Contains(clauses, clause) {
			clauses = append(clauses, clause)
		}
		if step != "" && !slices.Contains(steps[clause], step) {
			steps[clause] = append(steps[clause], step)
		}
	}
	for i, clause := range clauses {
		if list := steps[clause]; len(list) == 1 {
			clauses[i] += " step " + list[0]
		} else if len(list) > 1 {
			clauses[i] += " steps " + strings.Join(list, ", ")
		}
	}
	return clauses
}

// netEffects lists the states that the event leaves the tables in, then variables and timers.
func (t *Trace) netEffects(e Event) []string {
	var states, changes []Change
	note := func(list []Change, c Change) []Change {
		i := slices.IndexFunc(list, func(o Change) bool { return o.Node == c.Node && o.Name == c.Name })
		if i < 0 {
			return append(list, c)
		}
		c.Old = list[i].Old
		list[i] = c
		return list
	}
	actor := e[len(e)-1]
	for _, s := range e {
		if !s.Environment && s.From != s.To {
			states = note(states, Change{Node: s.Node, Name: s.Table, Old: s.From, New: s.To})
		}
		for _, c := range s.Changes {
			if !s.Environment || c.Node != s.Node {
				changes = note(changes, c)
			}
		}
	}
	var effects []string
	for _, c := range states {
		if c.Old != c.New {
			effects = append(effects, c.New)
		}
	}
	copied := func(c Change) bool {
		return e[0].Received != nil && slices.ContainsFunc(e[0].Received.Fields, func(f Value) bool { return f.Value == c.New })
	}
	changes = slices.DeleteFunc(changes, func(c Change) bool {
		return c.Old == c.New || !c.Timer && !t.decisive(c) && (c.Reset || copied(c))
	})
	return append(effects, Step{Node: actor.Node, Changes: changes}.effects()...)
}

func (t *Trace) decisive(c Change) bool {
	return slices.ContainsFunc(t.End, func(n Node) bool {
		return n.Name == c.Node && slices.ContainsFunc(n.Vars, func(v Value) bool { return v.Name == c.Name && v.Decisive })
	})
}

// positions is Beliefs less the nodes that were idle throughout, the variables that are clear,
// and the tables other than a node's first that were never left.
func (t *Trace) positions() []Node {
	nodes := slices.DeleteFunc(t.Beliefs(), func(n Node) bool {
		_, involved := t.changedAt(n.Name)
		return !involved && !slices.ContainsFunc(slices.Concat(n.States, n.Vars), func(v Value) bool { return !v.Default })
	})
	for i, n := range nodes {
		moved := func(table string) bool {
			return slices.ContainsFunc(t.Steps, func(s Step) bool { return s.Node == n.Name && s.Table == table && s.From != s.To })
		}
		nodes[i].Vars = slices.DeleteFunc(n.Vars, func(v Value) bool { return v.Default && !v.Decisive })
		nodes[i].States = slices.DeleteFunc(slices.Clone(n.States), func(v Value) bool {
			return v.Name != n.States[0].Name && !v.Decisive && v.Default && !moved(v.Name)
		})
	}
	return nodes
}
