package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/emicklei/dot"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// The colours and the face of diagrams and charts.
const (
	ink, muted, pale = "#1b2430", "#566272", "#c3cad4"
	blue, red        = "#17559c", "#c0262d"
	blueFill         = "#eaf1fb"
	amberFill        = "#fff5dc"
	redFill          = "#fdeceb"
	greyFill         = "#f7f8fa"
	face             = "Helvetica" // Graphviz knows its widths
)

// How many characters a line has on an arrow and in a box.
const arrowWidth, boxWidth = 30, 44

// DOT writes the diagram for Graphviz.
func (d *Diagram) DOT() string {
	g := dot.NewGraph(dot.Directed).ID("states")
	g.Attrs("label", dot.HTML(bold(lines(d.title, 90, "<br/>"))), "labelloc", "t", "fontname", face, "fontsize", 16, "fontcolor", ink,
		"nodesep", 0.3, "ranksep", 0.3, "pad", 0.15, "newrank", true)
	g.NodeInitializer(func(n dot.Node) { n.Attrs("fontname", face, "fontsize", 11, "fontcolor", ink, "color", muted) })
	g.EdgeInitializer(func(e dot.Edge) {
		e.Attrs("fontname", face, "fontsize", 11, "fontcolor", ink, "color", muted, "arrowsize", 0.8)
	})
	nodes := map[*box]dot.Node{}
	for i, b := range d.boxes {
		nodes[b] = cluster(g, b.cluster()).Node(key("box", i))
		d.styleBox(nodes[b], b)
	}
	for i, a := range d.arrows {
		tail := nodes[a.from[0]]
		if len(a.from) > 1 {
			tail = g.Node(key("junction", i))
			tail.Attrs("shape", "point", "width", 0.07, "label", "", "class", a.class())
			for _, b := range a.from {
				g.Edge(nodes[b], tail).Attrs("arrowhead", "none", "class", a.class())
			}
		}
		styleArrow(g.Edge(tail, nodes[a.to]), a)
	}
	return g.String()
}

// key sorts as i does: dot writes nodes in the order of their keys.
func key(kind string, i int) string { return fmt.Sprintf("%s%06d", kind, i) }

func cluster(root *dot.Graph, s fsm.State) *dot.Graph {
	if s == anyState {
		return root
	}
	g := cluster(root, parent(s)).Subgraph(string(s), dot.ClusterOption{})
	g.Attrs("label", dot.HTML(bold(lines(lastPart(s), boxWidth, "<br/>"))), "labeljust", "l", "fontname", face, "fontsize", 12,
		"fontcolor", muted, "style", "rounded,filled", "color", pale, "fillcolor", greyFill)
	return g
}

func (d *Diagram) styleBox(n dot.Node, b *box) {
	n.Attrs("shape", "box", "style", "rounded,filled", "fillcolor", blueFill, "margin", "0.08,0.04", "height", 0.35, "class", b.stays.class())
	switch {
	case b.stays.taken:
		n.Attrs("fillcolor", redFill, "color", red)
	case b.wildcard:
		n.Attrs("style", "rounded,filled,dashed", "fillcolor", "white")
	case d.waiting(b):
		n.Attr("fillcolor", amberFill)
	}
	if d.initial(b) {
		n.Attr("penwidth", 2.5)
	}
	cells := []string{`<tr><td><font point-size="12">` + bold(lines(b.name(), boxWidth, "<br/>")) + "</font></td></tr>"}
	for _, s := range b.substates {
		cells = append(cells, cell(coloured(muted, lines(s, boxWidth, flushLeft))))
	}
	n.Attr("label", grid(append(cells, b.stays.cells(boxWidth)...)))
}

func styleArrow(e dot.Edge, a *arrow) {
	e.Attr("class", a.class())
	if len(a.captions) == 0 {
		e.Attr("color", pale)
		return
	}
	e.Attr("label", grid(a.cells(arrowWidth)))
	if a.taken {
		e.Attrs("color", red, "fontcolor", red, "penwidth", 2)
	}
}

func (l *label) class() string {
	names := make([]string, len(l.rows))
	for i, r := range l.rows {
		names[i] = fmt.Sprint("r", r)
	}
	return strings.Join(names, " ")
}

// cells gives each event once, with the guards and actions of its captions below it.
func (l *label) cells(width int) []string {
	var cells []string
	for _, event := range l.events() {
		cells = append(cells, cell(lines(event, width, flushLeft)))
		for _, c := range l.captions {
			if c.event == event && c.guard != "" {
				cells = append(cells, cell(small(muted, lines("["+c.guard+"]", width+4, flushLeft))))
			}
			if c.event == event && c.action != "" {
				cells = append(cells, cell(small(blue, lines("/ "+c.action, width+4, flushLeft))))
			}
		}
	}
	return cells
}

func (l *label) events() []string {
	var events []string
	for _, c := range l.captions {
		if !slices.Contains(events, c.event) {
			events = append(events, c.event)
		}
	}
	return events
}

const flushLeft = `<br align="left"/>`

// lines wraps and escapes s. It is never empty, since Graphviz refuses an empty element.
func lines(s string, width int, lineBreak string) string {
	var b strings.Builder
	for _, line := range text.Wrap(s, width) {
		b.WriteString(text.Graphviz(line) + lineBreak)
	}
	if b.Len() == 0 {
		return " "
	}
	return b.String()
}

func bold(html string) string { return "<b>" + html + "</b>" }

func coloured(colour, html string) string { return `<font color="` + colour + `">` + html + "</font>" }

func small(colour, html string) string {
	return `<font point-size="10" color="` + colour + `">` + html + "</font>"
}

func cell(html string) string { return `<tr><td align="left">` + html + "</td></tr>" }

func grid(cells []string) dot.HTML {
	return dot.HTML(`<table border="0" cellspacing="0" cellpadding="1">` + strings.Join(cells, "") + "</table>")
}
