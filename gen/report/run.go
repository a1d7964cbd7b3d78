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

type step struct {
	Node   string `json:"node"`
	Text   string `json:"text"`
	Source string `json:"source,omitempty"`
	Row    int    `json:"row"`
}

func runOf(f findings.Finding, locate func(rowID string) int) *run {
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
				source := text.Join("; ", s.Clause, prefixed("assumed: ", s.Assumption))
				out.Steps = append(out.Steps, step{Node: s.Node, Text: s.Sentence(), Source: source, Row: locate(s.Row)})
			}
		}
		if shown {
			out.Headline = strings.Replace(e.Headline(), " -> ", " → ", 1)
		}
		r.Events = append(r.Events, out)
	}
	return r
}

func (s slot) same(o slot) bool { return s.Node == o.Node && s.Kind == o.Kind && s.Name == o.Name }

// updates lists the slots that a step sets, in order.
func updates(s trace.Step) []slot {
	var set []slot
	if s.Kind == trace.Expiry {
		set = append(set, slot{s.Node, timerSlot, s.Event, stopped})
	}
	if s.From != s.To {
		set = append(set, slot{s.Node, stateSlot, s.Table, s.To})
	}
	for _, c := range s.Changes {
		set = append(set, changed(c, c.New))
	}
	return set
}

func changed(c trace.Change, value string) slot {
	s := slot{cmp.Or(c.Node, "shared"), varSlot, c.Name, value}
	if c.Timer {
		s.Kind = timerSlot
	}
	return s
}

// slotsOf lists what [trace.Trace.Beliefs] tells of, and the timers and shared variables that change.
func slotsOf(tr *trace.Trace) []slot {
	slots := []slot{}
	watched := []string{""}
	for _, end := range tr.Beliefs() {
		watched = append(watched, end.Name)
		start := tr.Start[slices.IndexFunc(tr.Start, func(n trace.Node) bool { return n.Name == end.Name })]
		for _, v := range start.States {
			slots = append(slots, slot{end.Name, stateSlot, v.Name, v.Value})
		}
		for _, v := range start.Vars {
			if slices.ContainsFunc(end.Vars, func(w trace.Value) bool { return w.Name == v.Name }) {
				slots = append(slots, slot{end.Name, varSlot, v.Name, v.Value})
			}
		}
		for _, name := range start.Timers {
			slots = append(slots, slot{end.Name, timerSlot, name, running})
		}
	}
	for _, s := range tr.Steps {
		for _, c := range s.Changes {
			if first := changed(c, c.Old); slices.Contains(watched, c.Node) {
				intern(&slots, first, first.same)
			}
		}
	}
	return slots
}
