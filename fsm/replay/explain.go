package replay

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Explanation puts a finding into the words of the tables.
type Explanation struct {
	// States lists, for each table, the states that it may be in before the message.
	States []TableStates
	// After has the rows of each way in which the node can have got there with the message before.
	After [][]Row
	// Owed names the messages of which the node had to send one first.
	Owed []string
	// Allowed is what the node may do there.
	Allowed []Option
	// Needs has the rows that send the message; in an Early or Hasty finding, those that the timer's expiry takes.
	Needs []Row
	// Instead has the rows of each way in which the message of a Hasty finding can come about.
	Instead [][]Row
}

// TableStates names the states that a table may be in.
type TableStates struct {
	Table  string
	States []string
}

// Row cites a row.
type Row struct {
	ID, Text string
	Clauses  []string
	// Spontaneous says that the row needs no event, and Otherwise that it is a fallback.
	Spontaneous, Otherwise bool
}

// Option is something that a node may do.
type Option struct {
	// Sends is a message with its fields, or empty.
	Sends string
	// On names the timer or message that leads to it, if any. Awaited says that it is a message which the trace would show.
	On      string
	Awaited bool
	// Later says that something unseen must happen first.
	Later bool
	// Row is zero for a message that is owed.
	Row Row
}

// Explain works out the details. They are empty for a Crossed or Lost finding.
func (f Finding) Explain() Explanation {
	var e Explanation
	if f.step == nil {
		return e
	}
	a := f.judge.node.Account(f.step)
	for _, m := range a.States {
		e.States = append(e.States, TableStates{m.Table, slices.Clone(m.States)})
	}
	e.Owed, e.Needs = slices.Clone(a.Owed), cite(a.Senders)
	for _, o := range a.Options {
		option := Option{Sends: o.Sends, On: o.Cause, Awaited: o.Awaits, Later: o.Later}
		if o.Row != nil {
			option.Row = cite([]*ir.Row{o.Row})[0]
		}
		e.Allowed = append(e.Allowed, option)
	}
	if f.Timer != "" {
		e.Needs, e.Instead = cite(a.Timer), citeAll(a.Taken)
	}
	if f.previous != nil {
		e.After = citeAll(f.judge.node.Account(f.previous).Taken)
	}
	return e
}

func cite(rows []*ir.Row) []Row {
	out := make([]Row, len(rows))
	for i, r := range rows {
		out[i] = Row{r.ID, r.Text, slices.Clone(r.Clauses), r.Event < 0, r.Otherwise}
	}
	return out
}

func citeAll(ways [][]*ir.Row) [][]Row {
	out := make([][]Row, len(ways))
	for i, rows := range ways {
		out[i] = cite(rows)
	}
	return out
}
