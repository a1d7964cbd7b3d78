package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// Summary says, for a terminal, what was checked and gives the top findings.
func Summary(r *findings.Report, top int, colour bool) string {
	w := terminal{colour: colour}
	w.say(plain, "", scope(r))
	w.say(bold, "", tally(r))
	shown := r.Findings[:max(0, min(top, len(r.Findings)))]
	for i, f := range shown {
		w.WriteString("\n")
		w.finding(fmt.Sprintf("%2d. ", i+1), f)
	}
	if rest := len(r.Findings) - len(shown); rest > 0 {
		fmt.Fprintf(&w, "\nThe report has %d more.\n", rest)
	}
	w.caveats(r.Caveats)
	return w.String()
}

const uncovered = "Uncovered (new, but only under a reading other than the default)"

// DiffText gives, for a terminal, the rows that amendments change and the findings that they fix, introduce and leave.
// A new finding that no command can show, as under an amendment of the caller's own, comes with its run.
func DiffText(d *findings.Diff, colour bool) string {
	w := terminal{colour: colour}
	w.say(bold, "", fmt.Sprintf("With %s: %s changed", strings.Join(d.Amendments, ", "), text.Count(len(d.Rows), "row")))
	for _, c := range d.Rows {
		w.rowChange(c)
	}
	section := func(in style, heading string, fs []findings.Finding) {
		w.WriteString("\n")
		w.say(in, "", fmt.Sprintf("%s: %d", heading, len(fs)))
		for _, f := range fs {
			if heading == "Left" {
				w.say(plain, "  - ", fmt.Sprintf("%s [%s]", f.Title, f.ID))
			} else {
				w.finding("  - ", f)
			}
			if f.Reproduce == "" && f.Trace != nil && (heading == "Introduced" || heading == uncovered) {
				w.run(f)
			}
			for _, fix := range f.Fixes {
				if heading == "Fixed" && len(fix.Remains) > 0 {
					w.say(yellow, "    ", remains(fix))
				}
			}
		}
	}
	section(green, "Fixed", d.Fixed)
	section(red, "Introduced", d.Introduced)
	if len(d.Uncovered) > 0 {
		section(yellow, uncovered, d.Uncovered)
	}
	if len(d.Undecided) > 0 {
		section(yellow, "Undecided (not seen again, but the search proves nothing)", d.Undecided)
	}
	section(bold, "Left", d.Left)
	w.caveats(d.Caveats)
	return w.String()
}

// style is an ANSI graphic rendition.
type style string

const plain, bold, red, green, yellow style = "", "1", "31", "32", "33"

type terminal struct {
	strings.Builder
	colour bool
}

func (w *terminal) say(in style, lead, s string) {
	const width = 100
	s = text.Hang(lead, s, width)
	if w.colour && in != plain {
		s = "\x1b[" + string(in) + "m" + strings.TrimSuffix(s, "\n") + "\x1b[0m\n"
	}
	w.WriteString(s)
}

func (w *terminal) finding(lead string, f findings.Finding) {
	margin := strings.Repeat(" ", len(lead))
	w.say(bold, lead, fmt.Sprintf("%s [%s]", f.Title, f.ID))
	w.say(plain, margin, text.Join("; ", append([]string{text.Join(", ", string(f.Kind), f.Severity)}, gist(f)...)...))
	if f.Reproduce != "" {
		w.WriteString(margin + text.Plain(f.Reproduce) + "\n") // unwrapped, to be pasted
	}
}

func (w *terminal) run(f findings.Finding) {
	const margin = "    "
	w.say(plain, margin, fmt.Sprintf("Shortest run in %s:", text.Join(", edition ", f.Scenario, f.Edition)))
	for line := range strings.Lines(f.Trace.Brief()) {
		w.WriteString(margin + text.Plain(strings.TrimSuffix(line, "\n")) + "\n")
	}
}

func (w *terminal) caveats(caveats []string) {
	if len(caveats) > 0 {
		w.WriteString("\n")
	}
	for _, c := range caveats {
		w.say(yellow, "Note: ", c)
	}
}

// rowChange prints a row as a unified diff does.
func (w *terminal) rowChange(c findings.RowChange) {
	parts := func(r *findings.RowText) []text.Part {
		if r == nil {
			return nil
		}
		return append(text.Filled(text.Part{Name: "text", Value: r.Text}), text.Parts(*r)...)
	}
	before, after, verb := parts(c.Before), parts(c.After), "changed"
	if c.Before == nil {
		verb = "added"
	} else if c.After == nil {
		verb = "removed"
	}
	w.WriteString("\n")
	w.say(plain, "  ", fmt.Sprintf("%s, in %s: %s", c.ID, c.Table, verb))
	for _, name := range []string{"text", "from", "on", "if", "do", "to", "mark", "source"} {
		for _, p := range before {
			if p.Name == name && !slices.Contains(after, p) {
				w.say(red, fmt.Sprintf("  - %-7s", name), p.Value)
			}
		}
		for _, p := range after {
			if p.Name == name && !slices.Contains(before, p) {
				w.say(green, fmt.Sprintf("  + %-7s", name), p.Value)
			} else if p.Name == name && (name == "text" || name == "on") {
				w.say(plain, fmt.Sprintf("    %-7s", name), p.Value)
			}
		}
	}
}
