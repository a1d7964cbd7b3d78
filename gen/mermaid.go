package gen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// Mermaid writes the diagram as a Mermaid flowchart.
func (d *Diagram) Mermaid() string {
	// The Mermaid writer of emicklei/dot neither nests clusters nor escapes their labels.
	var w strings.Builder
	w.WriteString("flowchart TB\n")
	d.mermaidCluster(&w, top, "  ")
	for _, a := range d.arrows {
		link := "-.->"
		if label := `|"` + strings.Join(a.mermaid(), "<br>") + `"|`; a.taken {
			link = "==>" + label
		} else if len(a.captions) > 0 {
			link = "-->" + label
		}
		fmt.Fprintf(&w, "  %s %s %s\n", d.mermaidID(a.from), link, d.mermaidID(a.to))
	}
	return w.String()
}

func (d *Diagram) mermaidID(b *box) string { return fmt.Sprint("s", slices.Index(d.boxes, b)) }

func (d *Diagram) mermaidCluster(w *strings.Builder, outer fsm.State, indent string) {
	var done []fsm.State
	for _, b := range d.boxes {
		inner := b.cluster
		for inner != outer && inner != top && parent(inner) != outer {
			inner = parent(inner)
		}
		switch {
		case b.cluster == outer:
			w.WriteString(indent + d.mermaidID(b) + b.mermaid() + "\n")
		case inner != top && !slices.Contains(done, inner):
			done = append(done, inner)
			fmt.Fprintf(w, "%ssubgraph %s_%d[\"%s\"]\n", indent, d.mermaidID(b), len(indent)/2, cmp.Or(text.Mermaid(lastPart(inner)), " "))
			d.mermaidCluster(w, inner, indent+"  ")
			w.WriteString(indent + "end\n")
		}
	}
}

func (b *box) mermaid() string {
	var lines []string
	for _, line := range b.heading {
		lines = append(lines, bold(text.Mermaid(line)))
	}
	for _, note := range b.notes {
		lines = append(lines, text.Mermaid(note))
	}
	content := `"` + strings.Join(append(lines, b.stays.mermaid()...), "<br>") + `"`
	if b.kind == stepBox {
		return "[" + content + "]"
	}
	return "(" + content + ")"
}

func (l *label) mermaid() []string {
	var lines []string
	for _, c := range l.captions {
		lines = append(lines, text.Mermaid(text.Join(" / ", text.Join(" ", c.event, c.condition()), text.Join(", ", c.text, c.action, c.source))))
	}
	return lines
}

// Mermaid writes the chart as a Mermaid sequence diagram, which Markdown viewers draw.
// It leaves out each event's Aside.
func (c Chart) Mermaid() string {
	const width = 40
	wrapped := func(s string) string {
		lines := text.Wrap(s, width)
		for i := range lines {
			lines[i] = text.Mermaid(lines[i])
		}
		return strings.Join(lines, "<br>")
	}
	var w strings.Builder
	w.WriteString("sequenceDiagram\n")
	nodes := c.lifelines()
	for i, n := range nodes {
		fmt.Fprintf(&w, "  participant n%d as %s\n", i, cmp.Or(wrapped(n), "#32;"))
	}
	for _, e := range c.Events {
		from, to := slices.Index(nodes, e.From), slices.Index(nodes, e.To)
		label := text.Join("<br>", wrapped(text.Join(". ", e.Label, e.headline())), wrapped(e.Detail))
		switch {
		case e.From == "":
			fmt.Fprintf(&w, "  Note over n0,n%d: %s\n", len(nodes)-1, label)
		case e.To == "":
			fmt.Fprintf(&w, "  Note over n%d: %s\n", from, label)
		case e.Mark == Lost:
			fmt.Fprintf(&w, "  n%d--xn%d: %s\n", from, to, label)
		default:
			fmt.Fprintf(&w, "  n%d->>n%d: %s\n", from, to, label)
		}
	}
	return w.String()
}
