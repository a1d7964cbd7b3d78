package report

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// Markdown is the report as findings.md has it, with each trace as a Mermaid sequence chart.
func Markdown(r *findings.Report) string {
	var w markdown
	w.index(r)
	for i, f := range r.Findings {
		w.finding(i+1, f)
		if f.Trace != nil {
			w.chart(f)
			w.WriteString("\n<details><summary>The steps, with their clauses</summary>\n\n" + text.Fence("text", f.Cut().Brief()) + "\n</details>\n")
		}
		w.facts(grounds(f))
	}
	if len(r.Harmless) > 0 {
		w.WriteString("\n## Harmless gaps\n")
		w.paragraph(harmlessNote)
		w.header("Gap", "Editions", "Scenario")
	}
	for _, f := range r.Harmless {
		w.row(f.Title, strings.Join(editionsOf(f), ", "), f.Scenario)
	}
	w.WriteString("\n## What was checked\n")
	w.header("Scenario", "Edition", "Bounds", "Searches", "States", "Properties")
	for _, c := range r.Checked {
		w.row(c.Scenario, c.Edition, strings.Join(c.Bounds, ", "), fmt.Sprint(c.Searches), humanize.Comma(c.States), outcome(c))
	}
	return w.String()
}

// Digest is a short form of [Markdown], to be kept in a repository. It has every finding, but
// charts only for the first few, and leaves out what they rest on and the list of searches.
func Digest(r *findings.Report) string {
	const charted = 5
	var w markdown
	w.index(r)
	w.WriteString("\nThis is a digest. The report also has every trace, with its bounds, timing and assumptions.\n")
	for i, f := range r.Findings {
		if w.finding(i+1, f); i < charted && f.Trace != nil {
			w.chart(f)
		}
	}
	return w.String()
}

const harmlessNote = "The text says nothing of these events in these states, and no search saw harm come of discarding them."

type markdown struct{ strings.Builder }

func (w *markdown) index(r *findings.Report) {
	w.WriteString("# Findings\n")
	w.paragraph(scope(r))
	w.paragraph(tally(r))
	w.facts(filled(fact{"Caveats", r.Caveats}))
	if len(r.Findings) > 0 {
		w.header("No.", "Finding", "Kind", "Severity", "Clause", "Editions")
	}
	for i, f := range r.Findings {
		fmt.Fprintf(w, "| [%d](#finding-%[1]d) ", i+1)
		w.row(f.Title, string(f.Kind), f.Severity, strings.Join(f.Clauses[:min(1, len(f.Clauses))], ""), strings.Join(editionsOf(f), ", "))
	}
}

func (w *markdown) chart(f findings.Finding) {
	w.paragraph(traceNote(f))
	w.WriteString("\n" + text.Fence("mermaid", chartOf(f).Mermaid()))
}

func (w *markdown) finding(rank int, f findings.Finding) {
	fmt.Fprintf(w, "\n## Finding %d\n\n**%s**\n", rank, text.Markdown(f.Title))
	w.paragraph(text.Join(" · ", f.ID, string(f.Kind), f.Severity, strings.Join(editionsOf(f), ", "), text.Prefixed("takes ", string(f.Trigger))))
	if f.Kind == findings.Editorial {
		w.paragraph(meaning(f.Kind))
	}
	w.paragraph(f.Text)
	w.facts(consequences(f))
	if f.Reproduce != "" {
		w.WriteString("\n" + text.Fence("text", text.Plain(f.Reproduce)))
	}
}

func (w *markdown) paragraph(s string) {
	if s != "" {
		w.WriteString("\n" + text.Markdown(s) + "\n")
	}
}

func (w *markdown) facts(facts []fact) {
	if len(facts) > 0 {
		w.WriteString("\n")
	}
	for _, f := range facts {
		separator := " "
		if len(f.Items) > 1 {
			separator = "\n  - "
		}
		w.WriteString("- **" + f.Name + ":**")
		for _, item := range f.Items {
			w.WriteString(separator + text.Markdown(item))
		}
		w.WriteString("\n")
	}
}

func (w *markdown) header(names ...string) {
	w.WriteString("\n")
	w.row(names...)
	w.WriteString(strings.Repeat("|---", len(names)) + "|\n")
}

func (w *markdown) row(cells ...string) {
	for _, c := range cells {
		w.WriteString("| " + text.Markdown(c) + " ")
	}
	w.WriteString("|\n")
}
