package trace

import (
	"fmt"
	"strings"
)

// String gives the message's name and the fields that are not at their default.
func (m Message) String() string {
	if fields := list(m.Fields); fields != "" {
		return m.Name + " (" + fields + ")"
	}
	return m.Name
}

func list(values []Value) string {
	var parts []string
	for _, v := range values {
		if !v.Default {
			parts = append(parts, v.Name+"="+v.Value)
		}
	}
	return strings.Join(parts, ", ")
}

// String prints the numbered events, each with its clauses and what changed, and then who believes what.
func (t *Trace) String() string {
	var b strings.Builder
	for i, s := range t.Steps {
		if i == 0 || t.Steps[i-1].Number != s.Number {
			if s.Number == t.Loop {
				b.WriteString("     From here on, for ever:\n")
			}
			fmt.Fprintf(&b, "%3d. %s\n", s.Number, s.headline())
		}
		if s.Table != "" && !s.Environment {
			fmt.Fprintf(&b, "       %s: %s [%s]\n", s.Node, s.Text, s.Clause)
		}
	}
	b.WriteString("In the end:\n")
	for _, n := range t.End {
		if !n.Environment {
			fmt.Fprintf(&b, "  %s: %s; %s %v\n", n.Name, list(n.States), list(n.Vars), n.Timers)
		}
	}
	return b.String()
}

func (s Step) headline() string {
	switch s.Kind {
	case Receive:
		return s.Received.From + " -> " + s.Node + ": " + s.Received.String()
	case Expiry:
		return s.Event + " expires at " + s.Node
	default:
		return s.Text
	}
}
