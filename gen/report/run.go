package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// run is a trace made ready for stepping: the page has only to apply each event's updates to the slots.
type run struct {
	Slots  []slot  `json:"slots"`
	Events []event `json:"events"`
}

// slot is a state, a variable or a timer that is worth watching, with its value at the start.
type slot struct {
	Node  string   `json:"node"`
	Kind  slotKind `json:"kind"`
	Name  string   `json:"name"`
	Value string   `json:"value"`
	// Rest is the value, such as "none", at which the slot is not worth showing.
	Rest string `json:"rest,omitempty"`
	// Decisive says that the verdict rests on the slot's last value.
	Decisive bool `json:"decisive,omitempty"`
}

type slotKind string

const stateSlot, varSlot, timerSlot slotKind = "state", "var", "timer"

// The values of a timer, as a [trace.Change] has them.
const running, stopped = "running", "stopped"

// event has no Headline and no Steps if it plays no part.
type event struct {
	Number   int    `json:"number"`
	Headline string `json:"headline,omitempty"`
	Steps    []step `json:"steps,omitempty"`
	// Updates gives slots their new values.
	Updates map[int]string `json:"updates"`
}

// step has no Text if its node and its row's text say the same.
type step struct {
	Node   string `json:"node"`
	Text   string `json:"text,omitempty"`
	Source string `json:"source,omitempty"`
	Row    int    `json:"row"`
}

func runOf(f findings.Finding, shelf *atlas) *run {
	r := &run{Slots: slotsOf(f.Trace), Events: []event{}}
	for _, e := range f.Trace.Events() {
		out := event{Number: e[0].Number, Updates: map[int]string{}}
		shown := !slices.Contains(f.Aside, out.Number)
		for _, s := range e {
			for _, u := range updates(s) {
				if i := slices.IndexFunc(r.Slots, u.same); i >= 0 {
					out.Updates[i] = u.Value
				}
			}
			if shown && s.Table != "" && !s.Environment {
				out.Steps = append(out.Steps, stepOf(f, s, shelf))
			}
		}
		if shown {
			out.Headline = strings.Replace(e.Headline(), " -> ", " → ", 1)
		}
		r.Events = append(r.Events, out)
	}
	return r
}

func stepOf(f findings.Finding, s trace.Step, shelf *atlas) step {
	out := step{Node: s.Node, Text: s.Sentence(), Source: f.Trace.Citation(s), Row: shelf.locate(f.System, s.Node, s.Row)}
	if s.Assumption != "" {
		out.Source = text.Join("; ", out.Source, "an assumption")
	}
	if out.Row != nowhere && out.Text == s.Node+" "+shelf.rows[out.Row].Text {
		out.Text = ""
	}
	return out
}

func (s slot) same(o slot) bool { return s.Node == o.Node && s.Kind == o.Kind && s.Name == o.Name }

// updates lists the slots that a step sets, in order.
func updates(s trace.Step) []slot {
	var set []slot
	if s.Kind == trace.Expiry {
		set = append(set, slot{Node: s.Node, Kind: timerSlot, Name: s.Event, Value: stopped})
	}
	if s.From != s.To {
		set = append(set, slot{Node: s.Node, Kind: stateSlot, Name: s.Table, Value: s.To})
	}
	for _, c := range s.Changes {
		set = append(set, changed(c, c.New))
	}
	return set
}

func changed(c trace.Change, value string) slot {
	s := slot{Node: cmp.Or(c.Node, "shared"), Kind: varSlot, Name: c.Name, Value: value}
	if c.Timer {
		s.Kind, s.Rest = timerSlot, stopped
	}
	return s
}

// slotsOf lists, for each node that takes part, its states, the variables that
// [trace.Trace.Beliefs] tells of, and whatever else runs or changes.
func slotsOf(tr *trace.Trace) []slot {
	var changes []slot
	for _, s := range tr.Steps {
		for _, c := range s.Changes {
			intern(&changes, changed(c, c.Old), changed(c, c.Old).same)
		}
	}
	slots := []slot{}
	watched := []string{"shared"}
	for _, told := range tr.Beliefs() {
		watched = append(watched, told.Name)
		start, end := nodeIn(tr.Start, told.Name), nodeIn(tr.End, told.Name)
		for _, v := range start.States {
			slots = append(slots, slot{Node: told.Name, Kind: stateSlot, Name: v.Name, Value: v.Value, Decisive: decisive(end.States, v.Name)})
		}
		for _, v := range start.Vars {
			s := slot{Node: told.Name, Kind: varSlot, Name: v.Name, Value: v.Value, Rest: defaultOf(v.Name, start, end), Decisive: decisive(end.Vars, v.Name)}
			if slices.ContainsFunc(changes, s.same) || slices.ContainsFunc(told.Vars, func(w trace.Value) bool { return w.Name == v.Name }) {
				slots = append(slots, s)
			}
		}
		for _, name := range start.Timers {
			slots = append(slots, slot{Node: told.Name, Kind: timerSlot, Name: name, Value: running, Rest: stopped})
		}
	}
	for _, s := range changes {
		if slices.Contains(watched, s.Node) {
			intern(&slots, s, s.same)
		}
	}
	return slots
}

func decisive(values []trace.Value, name string) bool {
	return slices.ContainsFunc(values, func(v trace.Value) bool { return v.Name == name && v.Decisive })
}

func nodeIn(nodes []trace.Node, name string) trace.Node {
	return nodes[slices.IndexFunc(nodes, func(n trace.Node) bool { return n.Name == name })]
}

// defaultOf returns a variable's default if it holds it at the start and at the end.
// Otherwise the default is news: that a P-TMSI is gone, say.
func defaultOf(name string, start, end trace.Node) string {
	i := slices.IndexFunc(start.Vars, func(v trace.Value) bool { return v.Name == name && v.Default })
	if i < 0 || !slices.Contains(end.Vars, start.Vars[i]) {
		return ""
	}
	return start.Vars[i].Value
}
