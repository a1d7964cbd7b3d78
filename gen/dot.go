package gen

import (
	"fmt"
	"strings"

	"github.com/emicklei/dot"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// The colours and the face of diagrams and charts.
const (
	ink, muted, pale = "#1b2430", "#566272", "#c3cad4"
	blue, red, brown = "#17559c", "#c0262d", "#8a5a14"
	blueFill         = "#dfeafa"
	amberFill        = "#fff0c7"
	redFill          = "#fdeceb"
	greyFill         = "#f4f5f8"
	face             = "Helvetica" // Graphviz knows its widths
)

// labelLength is how many characters a line of a label has.
const labelLength = 34

// DOT writes the diagram for Graphviz.
func (d *Diagram) DOT() string {
	g := dot.NewGraph(dot.Directed).ID("states")
	title := bold(lines(d.title, 90, "<br/>"))
	if d.subtitle != "" {
		title += `<font point-size="10" color="` + muted + `">` + lines(d.subtitle, 130, "<br/>") + " </font>"
	}
	g.Attrs("label", dot.HTML(title), "labelloc", "t", "fontname", face, "fontsize", 15, "fontcolor", ink,
		"nodesep", 0.2, "ranksep", 0.32, "pad", 0.15, "newrank", true)
	if d.sideways {
		g.Attr("rankdir", "LR")
	}
	g.NodeInitializer(func(n dot.Node) {
		n.Attrs("fontname", face, "fontsize", 10, "fontcolor", ink, "color", muted, "shape", "box", "margin", "0.07,0.03", "height", 0.3)
	})
	g.EdgeInitializer(func(e dot.Edge) { e.Attrs("color", muted, "arrowsize", 0.8) })
	nodes := map[*box]dot.Node{}
	for i, b := range d.boxes {
		nodes[b] = cluster(g, b.cluster, b.level).Node(key("box", i))
		d.styleBox(nodes[b], b)
	}
	for _, b := range d.boxes {
		if b.below != nil {
			g.Edge(nodes[b.below], nodes[b]).Attrs("style", "invis", "minlen", d.rank(b)-d.rank(b.below))
		}
	}
	for i, a := range d.arrows {
		// An arrow that points back is written from its head, so that Graphviz keeps to the levels.
		upper, lower, first, second := a.from, a.to, "none", "forward"
		if lower.level < upper.level {
			upper, lower, first, second = lower, upper, "back", "none"
		}
		length := d.rank(lower) - d.rank(upper)
		// The label is a node, since Graphviz lets the labels of edges collide near a cluster.
		middle := g.Node(key("label", i))
		middle.Attrs("shape", "point", "width", 0, "height", 0, "label", "", "color", pale, "class", a.class())
		if len(a.captions) > 0 {
			middle.Attrs("shape", "box", "label", grid(a.cells()), "style", "filled", "fillcolor", "white", "color", "#dde2e9")
		}
		a.style(g.Edge(nodes[upper], middle), first, 1+a.tier)
		a.style(g.Edge(middle, nodes[lower]), second, length-1-a.tier)
	}
	return g.String()
}

func (a *arrow) style(e dot.Edge, direction string, length int) {
	e.Attrs("dir", direction, "minlen", length, "class", a.class())
	if a.taken {
		e.Attrs("color", red, "penwidth", 2)
	} else if len(a.captions) == 0 {
		e.Attr("color", pale)
	}
}

// key sorts as i does: dot writes nodes in the order of their keys.
func key(kind string, i int) string { return fmt.Sprintf("%s%06d", kind, i) }

// cluster returns the frame of a state on one level. A frame across levels would force every label to go round it.
func cluster(root *dot.Graph, s fsm.State, level int) *dot.Graph {
	if s == top {
		return root
	}
	g := cluster(root, parent(s), level).Subgraph(key(string(s), level), dot.ClusterOption{})
	g.Attrs("label", dot.HTML(bold(lines(lastPart(s), labelLength, "<br/>"))), "labeljust", "l", "fontname", face, "fontsize", 11,
		"fontcolor", muted, "style", "rounded,filled", "color", pale, "fillcolor", greyFill)
	return g
}

func (d *Diagram) styleBox(n dot.Node, b *box) {
	n.Attrs("style", "rounded,filled", "fillcolor", blueFill, "class", b.stays.class())
	switch {
	case b.stays.taken:
		n.Attrs("fillcolor", redFill, "color", red)
	case b.kind == groupBox:
		n.Attrs("style", "rounded,filled,dashed", "fillcolor", "#f1f6fd")
	case b.kind == stepBox:
		n.Attrs("style", "filled", "fillcolor", "#e2f3e4")
	case d.waiting(b):
		n.Attr("fillcolor", amberFill)
	}
	if d.initial(b) {
		n.Attr("penwidth", 2.5)
	}
	heading, lineBreak := "", "<br/>"
	if len(b.heading) > 1 {
		lineBreak = flushLeft
	}
	for _, line := range b.heading {
		heading += lines(line, labelLength, lineBreak)
	}
	if b.kind == stateBox {
		heading = `<font point-size="11">` + heading + "</font>"
	}
	cells := []string{"<tr><td>" + bold(heading) + "</td></tr>"}
	if len(b.heading) > 1 {
		cells[0] = cell(bold(heading))
	}
	for _, note := range b.notes {
		cells = append(cells, cell(coloured(muted, note)))
	}
	if len(b.stays.captions) > 0 {
		cells = append(cells, spacer)
	}
	n.Attr("label", grid(append(cells, b.stays.cells()...)))
}

func (l *label) class() string {
	names := make([]string, len(l.rows))
	for i, r := range l.rows {
		names[i] = text.Class(r)
	}
	return strings.Join(names, " ")
}

// cells has a paragraph for each caption. Where those are rows, each has a backing
// that cannot be seen, in the order of the label's classes, for a page to light up.
func (l *label) cells() []string {
	var cells []string
	for i, c := range l.captions {
		paragraph := coloured(ink, c.event)
		if c.event != "" && c.text != "" {
			paragraph = bold(paragraph)
		}
		paragraph += coloured(muted, c.condition()) + coloured(ink, c.text) + coloured(blue, c.action) + coloured(brown, c.source)
		if i > 0 && c.text != "" {
			cells = append(cells, spacer)
		}
		if l.byRow {
			cells = append(cells, `<tr><td align="left" bgcolor="#ffffff01">`+paragraph+"</td></tr>")
		} else {
			cells = append(cells, cell(paragraph))
		}
	}
	return cells
}

const flushLeft, spacer = `<br align="left"/>`, `<tr><td height="5"></td></tr>`

// lines wraps and escapes s. It is never empty, since Graphviz refuses an empty element.
func lines(s string, length int, lineBreak string) string {
	var b strings.Builder
	for _, line := range text.Wrap(s, length) {
		b.WriteString(text.Graphviz(line) + lineBreak)
	}
	if b.Len() == 0 {
		return " "
	}
	return b.String()
}

func bold(html string) string { return "<b>" + html + "</b>" }

func coloured(colour, s string) string {
	if s == "" {
		return ""
	}
	return `<font color="` + colour + `">` + lines(s, labelLength, flushLeft) + "</font>"
}

func cell(html string) string { return `<tr><td align="left">` + html + "</td></tr>" }

func grid(cells []string) dot.HTML {
	return dot.HTML(`<table border="0" cellspacing="0" cellpadding="1">` + strings.Join(cells, "") + "</table>")
}
