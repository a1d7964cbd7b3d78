package gen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/gmmcheck/gmmcheck/fsm/trace"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// Chart is a message sequence chart.
type Chart struct {
	Title string
	// Nodes orders the lifelines. A node that only an event names comes after them.
	Nodes  []string
	Events []ChartEvent
}

// ChartEvent is an arrow From one node To another. With no To it is a note
// on From's lifeline, and with neither it is a band across the chart.
type ChartEvent struct {
	// Label goes in the left margin: a step's number, a frame or a line.
	Label    string
	From, To string
	// Text names the event; Detail goes below it in small type.
	Text, Detail string
	// Aside goes in the right margin. What follows a newline in it is in small type.
	Aside string
	Mark  Mark
}

// Mark sets an event of a chart apart.
type Mark uint8

// The marks.
const (
	Plain Mark = iota
	// Lost is a message that does not arrive.
	Lost
	// Deviation is an event at fault. It is drawn in red.
	Deviation
	// Remark is an event that deserves a look. It is drawn in amber.
	Remark
)

// headline is Text with the mark in words, so that no meaning rests on colour alone.
func (e ChartEvent) headline() string {
	switch e.Mark {
	case Lost:
		return e.Text + " (lost)"
	case Deviation:
		return "(!) " + e.Text
	default:
		return e.Text
	}
}

// lifelines is never empty.
func (c Chart) lifelines() []string {
	nodes := slices.Clone(c.Nodes)
	for _, e := range c.Events {
		for _, n := range []string{e.From, e.To} {
			if n != "" && !slices.Contains(nodes, n) {
				nodes = append(nodes, n)
			}
		}
	}
	if len(nodes) == 0 {
		return []string{" "}
	}
	return nodes
}

// ChartOf charts a run, with a lifeline for each node that takes part. A message
// is drawn where it arrives; one that was overtaken says when it was sent.
func ChartOf(tr *trace.Trace) Chart {
	var c Chart
	events, looping := tr.Events(), false
	for i, e := range events {
		if tr.Loop > 0 && e[0].Number >= tr.Loop && !looping {
			looping = true
			c.Events = append(c.Events, ChartEvent{Text: "From here the run repeats for ever", Mark: Remark})
		}
		c.Events = append(c.Events, chartEvent(tr, e, events[:i]))
		for _, s := range e {
			for _, m := range s.Sent {
				if m.Dropped {
					c.Events = append(c.Events, ChartEvent{From: m.From, To: m.To, Text: m.Name, Mark: Lost, Aside: "\nThe link is down before it arrives."})
				}
			}
		}
	}
	if looping {
		c.Events = append(c.Events, ChartEvent{Text: fmt.Sprint("Back to ", tr.Loop), Mark: Remark})
	}
	involved := c.lifelines()
	for _, n := range tr.Start {
		if slices.Contains(involved, n.Name) {
			c.Nodes = append(c.Nodes, n.Name)
		}
	}
	return c
}

func chartEvent(tr *trace.Trace, e trace.Event, earlier []trace.Event) ChartEvent {
	first := e[0]
	out := ChartEvent{Label: strconv.Itoa(first.Number), From: first.Node, Text: first.Text}
	told := e[1:]
	switch m := first.Received; {
	case m != nil && first.Kind == trace.Receive:
		out.From, out.To, out.Text, told = m.From, m.To, m.Name, e
		out.Detail = text.Join("; ", m.Arguments(), lateness(*m, earlier))
	case m != nil && first.Kind == trace.Loss:
		out.From, out.To, out.Text, out.Mark = m.From, m.To, m.Name, Lost
	case first.Kind == trace.Expiry:
		out.Text, told = first.Event+" expires", e
	case first.Environment:
		out.From, out.Text = "", first.Sentence()
	case first.Table == "":
		out.Mark = Remark
	}
	if slices.ContainsFunc(e, func(s trace.Step) bool { return s.Gap }) {
		out.Mark = Deviation
	}
	out.Aside = commentary(told) + "\n" + sources(tr, e)
	return out
}

// lateness says when a message was sent if its sender has since received another.
func lateness(m trace.Message, earlier []trace.Event) string {
	overtaken := false
	for _, e := range slices.Backward(earlier) {
		for _, s := range e {
			if slices.ContainsFunc(s.Sent, func(sent trace.Message) bool {
				return sent.From == m.From && sent.To == m.To && sent.String() == m.String()
			}) {
				if overtaken {
					return fmt.Sprint("sent at ", s.Number)
				}
				return ""
			}
		}
		overtaken = overtaken || e[0].Environment || e[0].Node == m.From
	}
	return ""
}

// commentary runs the rows' texts together, naming a node once.
func commentary(steps []trace.Step) string {
	var parts []string
	for i, s := range steps {
		if i > 0 && steps[i-1].Node == s.Node && !s.Gap {
			parts = append(parts, s.Text)
		} else {
			parts = append(parts, s.Sentence())
		}
	}
	return strings.Join(parts, "; ")
}

// sources gives a clause for each row, once, with the steps of one clause together.
func sources(tr *trace.Trace, e trace.Event) string {
	var clauses []string
	steps := map[string][]string{}
	for _, s := range e {
		clause, step, _ := strings.Cut(tr.Citation(s), " step ")
		if clause == "" && s.Assumption != "" && !s.Environment {
			clause = "assumed"
		}
		if clauses = appendNew(clauses, clause); step != "" {
			steps[clause] = appendNew(steps[clause], step)
		}
	}
	for i, clause := range clauses {
		if n := len(steps[clause]); n > 0 {
			clauses[i] += " " + english.PluralWord(n, "step", "") + " " + strings.Join(steps[clause], ", ")
		}
	}
	return text.Join("; ", clauses...)
}
