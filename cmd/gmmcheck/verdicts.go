package main

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

type checkJSON struct {
	Format  int           `json:"format"`
	Results []checkResult `json:"results"`
}

// checkResult is what check says about one system.
type checkResult struct {
	Scenario string `json:"scenario"`
	Edition  string `json:"edition"`
	findings.Conditions
	Amendments  []string `json:"amendments,omitempty"`
	States      int64    `json:"states"`
	Reduced     bool     `json:"reduced,omitempty"`
	Transitions int64    `json:"transitions"`
	Complete    bool     `json:"complete"`
	Reason      string   `json:"reason,omitempty"`
	Advice      []string `json:"advice,omitempty"`
	Properties  []answer `json:"properties"`
	Gaps        []string `json:"gaps,omitempty"`
	Overlaps    []string `json:"overlaps,omitempty"`
	text        string
}

// answer is the verdict on a property, or on what --gap, --overlap or --row asks.
type answer struct {
	Name    string       `json:"name"`
	Verdict fsm.Verdict  `json:"verdict"`
	Witness bool         `json:"witness,omitempty"`
	Text    string       `json:"text"`
	Clause  string       `json:"clause,omitempty"`
	Reason  string       `json:"reason,omitempty"`
	Steps   []trace.Step `json:"trace"`
	Loop    int          `json:"loop,omitempty"`
	End     []trace.Node `json:"end,omitempty"`
	failure string
	run     *trace.Trace
	asked   bool
}

func answerOf(o fsm.Outcome, asked bool) answer {
	p := o.Property
	a := answer{Name: p.Name, Verdict: o.Verdict, Witness: p.Kind == fsm.Sometimes, Text: p.Text, Clause: p.Spec.String(),
		Reason: o.Reason, Steps: []trace.Step{}, failure: p.Failure, asked: asked}
	if t := o.Trace; t != nil && (asked || !a.Witness) {
		a.run, a.Steps, a.Loop, a.End = t, append(a.Steps, t.Steps...), t.Loop, t.End
	}
	return a
}

func place(g fsm.Gap) string { return g.Table + "/" + string(g.State) + "/" + g.Event }

func holeAnswer(kind, at, text string, holes []fsm.Gap, found *fsm.Result) answer {
	o := fsm.Outcome{Property: fsm.Property{Name: "no " + kind + " at " + at, Text: text}, Verdict: fsm.Holds}
	if i := slices.IndexFunc(holes, func(g fsm.Gap) bool { return place(g) == at }); i >= 0 {
		o.Verdict, o.Trace = fsm.Violated, holes[i].Trace
	} else if !found.Complete {
		o.Verdict, o.Reason = fsm.Undecided, found.Reason
	}
	return answerOf(o, true)
}

func rowAnswer(id string, found *fsm.Result) answer {
	o := fsm.Outcome{Property: fsm.Property{Name: "row " + id, Kind: fsm.Sometimes, Text: "Some run takes the row."}, Verdict: fsm.Holds}
	switch {
	case slices.Contains(found.Taken, id):
	case found.Complete:
		o.Verdict, o.Reason = fsm.Violated, "no run takes it"
	default:
		o.Verdict, o.Reason = fsm.Undecided, found.Reason
	}
	return answerOf(o, true)
}

func (r checkResult) violated() bool {
	return slices.ContainsFunc(r.Properties, func(a answer) bool { return a.Verdict == fsm.Violated })
}

// undecided reports whether the search was cut short, or left a question that was put by name open.
func (r checkResult) undecided() bool {
	return !r.Complete || slices.ContainsFunc(r.Properties, func(a answer) bool { return a.asked && a.Verdict == fsm.Undecided })
}

func (a answer) word() (string, colour) {
	switch {
	case a.Verdict == fsm.Undecided:
		return "unknown", yellow
	case a.Witness && a.Verdict == fsm.Holds:
		return "reached", green
	case a.Witness:
		return "MISSED", red
	case a.Verdict == fsm.Holds:
		return "holds", green
	}
	return "VIOLATED", red
}

// result prints what the verdicts rest on, the verdicts, and the counterexamples.
func (c *console) result(r checkResult, first bool, narrate func(*trace.Trace) string) {
	if !first {
		c.printf("\n")
	}
	c.printf("%s\n", c.paint(bold, fmt.Sprintf("%s (%s)", printable(r.Scenario), r.Edition)))
	c.hang("  ", r.text)
	c.hang("  Bounds:   ", strings.Join(r.Bounds, " "))
	c.hang("  Timing:   ", strings.Join(r.Timing, " "))
	c.hang("  Readings: ", cmp.Or(strings.Join(r.Readings, " "), "none bears on this search"))
	c.hang("  Amended:  ", strings.Join(r.Amendments, ", "))
	end := "complete"
	if !r.Complete {
		end = "INCOMPLETE: " + r.Reason
	}
	c.hang("  Search:   ", fmt.Sprintf("%s states, %s transitions, %s.", humanize.Comma(r.States), humanize.Comma(r.Transitions), end))
	if r.Reduced {
		c.hang("            ", "A state and its mirror image count once; --no-reduce counts both.")
	}
	for _, advice := range r.Advice {
		c.hang("            ", advice)
	}
	c.hang("  Gaps:     ", strings.Join(r.Gaps, "; "))
	c.hang("  Overlaps: ", strings.Join(r.Overlaps, "; "))
	c.printf("\n")
	c.verdicts(r)
	if narrate != nil {
		c.runs(r.Properties, narrate)
	}
}

func (c *console) verdicts(r checkResult) {
	widest := 0
	for _, a := range r.Properties {
		widest = max(widest, len(a.Name))
	}
	for _, a := range r.Properties {
		word, in := a.word()
		note := a.Reason
		switch {
		case a.Verdict == fsm.Violated && a.run != nil:
			note = strings.TrimPrefix(a.failure+", after "+english.Plural(a.run.Len(), "event", ""), ", ")
		case a.Verdict == fsm.Violated && !a.asked:
			note += ", so the scenario does not show what it is meant to"
		case a.Verdict == fsm.Undecided && !r.Complete:
			note = ""
		}
		c.printf("  %s  %s\n", c.paint(in, fmt.Sprintf("%-8s", word)), strings.TrimSpace(fmt.Sprintf("%-*s  %s", widest, a.Name, note)))
	}
}

// runs prints each run once, under all the properties that it is the shortest for.
func (c *console) runs(answers []answer, narrate func(*trace.Trace) string) {
	answers = slices.DeleteFunc(slices.Clone(answers), func(a answer) bool { return a.run == nil })
	for len(answers) > 0 {
		run := answers[0].run
		same := func(a answer) bool { return a.Loop == run.Loop && reflect.DeepEqual(a.run.Steps, run.Steps) }
		c.printf("\n")
		for _, a := range answers {
			if !same(a) {
				continue
			}
			markDecisive(run.End, a.run.End)
			heading, in := "Counterexample to ", red
			if a.Witness {
				heading, in = "Shortest run to ", green
			}
			c.printf("%s\n", c.paint(in, heading+a.Name))
			c.hang("  ", strings.TrimSuffix(a.Text+" ["+a.Clause+"]", " []"))
		}
		c.printf("\n%s", narrate(run))
		answers = slices.DeleteFunc(answers, same)
	}
}

// markDecisive adds to one end state the marks that the same one has for another property.
func markDecisive(end, other []trace.Node) {
	mark := func(values, others []trace.Value) {
		for i := range values {
			values[i].Decisive = values[i].Decisive || others[i].Decisive
		}
	}
	for i := range end {
		mark(end[i].States, other[i].States)
		mark(end[i].Vars, other[i].Vars)
	}
}

func (c *console) total(results []checkResult, hint bool) {
	var violated, cut int
	for _, r := range results {
		if r.violated() {
			violated++
		}
		if !r.Complete {
			cut++
		}
	}
	c.printf("\n%d systems checked: %d with a violation, %d cut short.\n", len(results), violated, cut)
	if hint && violated > 0 {
		c.printf("Name a scenario to see its counterexamples, or run `gmmcheck report` to have them merged by cause.\n")
	}
}
