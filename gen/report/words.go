package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// kinds explains each kind of finding, in the order in which they are counted.
var kinds = []struct {
	Kind          findings.Kind
	Noun, Meaning string
}{
	{findings.Defect, "defect", "A property fails however the text is read."},
	{findings.Ambiguity, "ambiguity", "A property fails or holds according to how the text is read."},
	{findings.Gap, "gap", "An event can reach a state for which the text says nothing."},
	{findings.Overlap, "overlap", "Two rules apply to one event and disagree."},
	{findings.DeadRow, "dead row", "No search reached this branch, within the bounds."},
	{findings.Editorial, "editorial point", "Found by reading the text, not by a search."},
}

func meaning(kind findings.Kind) string {
	for _, k := range kinds {
		if k.Kind == kind {
			return k.Meaning
		}
	}
	return ""
}

// distinct returns the values that are not empty, each once, in order.
func distinct(values []string) []string {
	var out []string
	for _, v := range values {
		if v != "" && !slices.Contains(out, v) {
			out = append(out, v)
		}
	}
	return out
}

// scope says what was checked.
func scope(r *findings.Report) string {
	var scenarios, editions, properties []string
	var searches, states int64
	for _, c := range r.Checked {
		scenarios, editions = append(scenarios, c.Scenario), append(editions, c.Edition)
		properties = slices.Concat(properties, c.Holds, c.Violated, c.Unknown)
		searches, states = searches+int64(c.Searches), states+c.States
	}
	s := fmt.Sprintf("Checked %s in %s", text.Count(len(distinct(properties)), "property"), text.Count(len(distinct(scenarios)), "scenario"))
	if editions = distinct(editions); len(editions) > 0 {
		s += fmt.Sprintf(" and %s (%s)", text.Count(len(editions), "edition"), strings.Join(editions, ", "))
	}
	s += fmt.Sprintf(": %s, %s.", text.Count(searches, "search"), text.Count(states, "state"))
	if !r.Complete {
		return s + " Some searches were cut short, so there may be more findings."
	}
	return s + " Every search ran to its end, within its bounds."
}

// tally counts the findings by kind.
func tally(r *findings.Report) string {
	var counts []string
	for _, k := range kinds {
		n := 0
		for _, f := range r.Findings {
			if f.Kind == k.Kind {
				n++
			}
		}
		if n > 0 {
			counts = append(counts, text.Count(n, k.Noun))
		}
	}
	if len(counts) == 0 {
		return "No findings."
	}
	return text.Count(len(r.Findings), "finding") + ": " + strings.Join(counts, ", ") + "."
}

func editionsOf(f findings.Finding) []string {
	return distinct(append(slices.Clone(f.Editions), f.Edition))
}

func fixNames(f findings.Finding) string {
	names := make([]string, len(f.Fixes))
	for i, fix := range f.Fixes {
		if names[i] = fix.Amendment; len(fix.Remains) > 0 {
			names[i] += " (in part)"
		}
	}
	return strings.Join(names, " or ")
}

// gist is the line below a finding's title in a list.
func gist(f findings.Finding) []string {
	return distinct([]string{strings.Join(f.Clauses[:min(2, len(f.Clauses))], ", "), strings.Join(editionsOf(f), ", "),
		text.Prefixed("takes ", string(f.Trigger)), string(f.Recovery), text.Prefixed("fixed by ", fixNames(f))})
}

// fact is a heading and what stands under it.
type fact struct {
	Name  string
	Items []string
}

func filled(facts ...fact) []fact {
	for i := range facts {
		facts[i].Items = distinct(facts[i].Items)
	}
	return slices.DeleteFunc(facts, func(f fact) bool { return len(f.Items) == 0 })
}

func commas(items []string) []string { return []string{strings.Join(items, ", ")} }

// consequences are what a reader wants before the trace.
func consequences(f findings.Finding) []fact {
	facts := []fact{{"Harm", []string{f.Harm}}, {"Afterwards", []string{f.Aftermath}}, {"Clauses", commas(f.Clauses)}}
	for _, d := range f.Deciding {
		items := []string{d.Reading + ": " + d.Question}
		for _, o := range d.Options {
			verdict := "fails"
			if o.Safe {
				verdict = "safe"
			}
			verdict += text.Prefixed(", but breaks ", strings.Join(o.Breaks, ", "))
			items = append(items, text.Join(": ", o.Name+" ("+verdict+")", o.Text))
		}
		facts = append(facts, fact{"Decided by", append(items, text.Prefixed("Fails when ", d.Mixed))})
	}
	fixes := fact{Name: "Fixed by"}
	for _, fix := range f.Fixes {
		fixes.Items = append(fixes.Items, text.Join(" ", text.Join(": ", fix.Amendment, fix.Text), remains(fix)))
	}
	also := fact{Name: "Also breaks"}
	for _, e := range f.Also {
		also.Items = append(also.Items, text.Join(": ", e.Property, e.Text))
	}
	return filled(append(facts, also, fixes)...)
}

func remains(fix findings.Fix) string {
	return text.Prefixed("Still shows: ", strings.Join(fix.Remains, "; "))
}

// grounds are what the finding rests on, and where else it shows.
func grounds(f findings.Finding) []fact {
	further := fact{Name: "Further commands"}
	for _, e := range f.Also {
		further.Items = append(further.Items, e.Reproduce)
	}
	return filled(
		fact{"Breaks", commas(distinct(append([]string{f.Property}, f.Properties...)))},
		fact{"Seen in", commas(distinct(append([]string{f.Scenario}, f.Scenarios...)))},
		fact{"Bounds", commas(f.Bounds)}, fact{"Readings", commas(f.Readings)},
		fact{"Timing", f.Timing}, fact{"Assumptions", f.Assumptions}, further)
}

// chartOf charts the steps that play a part, marks those that take the rows at
// the heart of the finding, and ends with what fails. The finding must have a trace.
func chartOf(f findings.Finding) gen.Chart {
	c := gen.ChartOf(f.Cut())
	for _, id := range f.Rows {
		s := lastTaking(f, id)
		if i := slices.IndexFunc(c.Events, func(e gen.ChartEvent) bool { return e.Label == strconv.Itoa(s.Number) }); i >= 0 && c.Events[i].Mark == gen.Plain {
			c.Events[i].Mark = gen.Remark
		}
	}
	for _, p := range f.System.Properties {
		if p.Name == f.Property {
			c.Events = append(c.Events, gen.ChartEvent{Text: cmp.Or(p.Failure, "The property fails"), Detail: "breaks " + p.Name, Mark: gen.Deviation})
		}
	}
	return c
}

// lastTaking returns the last step of the finding's run that takes a row and plays a part, or the zero Step.
func lastTaking(f findings.Finding, rowID string) trace.Step {
	if f.Trace != nil {
		for _, s := range slices.Backward(f.Trace.Steps) {
			if s.Row == rowID && !slices.Contains(f.Aside, s.Number) {
				return s
			}
		}
	}
	return trace.Step{}
}

// traceNote says which run a chart shows and how much of it.
func traceNote(f findings.Finding) string {
	s := fmt.Sprintf("Shortest run in %s: %s", text.Join(", edition ", cmp.Or(f.Scenario, "the system"), f.Edition), text.Count(f.Trace.Len(), "event"))
	if len(f.Aside) > 0 {
		s += fmt.Sprintf(", of which the chart leaves out %d as playing no part", len(f.Aside))
	}
	return s + "."
}

// outcome sums up the searches of one system.
func outcome(c findings.Checked) string {
	var cut, partial string
	if !c.Complete {
		cut = text.Join(": ", "cut short", c.Reason)
	}
	if c.Partial {
		partial = "not every combination of readings was searched"
	}
	return text.Join("; ", fmt.Sprintf("%d hold", len(c.Holds)), text.Prefixed("violated: ", strings.Join(c.Violated, ", ")),
		text.Prefixed("unknown: ", strings.Join(c.Unknown, ", ")), cut, partial)
}
