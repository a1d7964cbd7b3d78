package gen

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// The measures of a chart, in pixels.
const (
	leading    = 14 // from one line of text to the next
	glyph      = 6  // a generous mean width of a character
	padding    = 7
	asideWidth = 330
	labelWidth = 220 // the least room for a message's label, even on a shorter arrow
)

// chartStyle is scoped by class, since it applies to the whole of a page that embeds the chart.
const chartStyle = `.msc text{font:12px ` + face + `,Arial,sans-serif;fill:` + ink + `;text-anchor:middle}` +
	`.msc .b{font-weight:bold}.msc .s{font-size:10.5px;fill:` + muted + `}.msc .l{text-anchor:start}.msc .n{text-anchor:end;fill:` + muted + `}` +
	`.msc .a{font-size:11.5px}.msc .band{fill:#fff;fill-opacity:0}.msc .under{fill:#fff;fill-opacity:.85}` +
	`.msc .life{stroke:` + pale + `}.msc .rule{stroke:#eef0f3}.msc .wire{stroke:` + ink + `;stroke-width:1.2;fill:none}.msc .head{fill:` + ink + `}` +
	`.msc .box{fill:` + blueFill + `;stroke:` + pale + `}.msc .wide{fill:#eef0f3}` +
	`.msc .lost .wire{stroke:` + red + `}.msc .lost .shaft{stroke-dasharray:5 3}.msc .lost .b,.msc .deviation .b,.msc .deviation .head{fill:` + red + `}` +
	`.msc .deviation .wire{stroke:` + red + `;stroke-width:2}.msc .deviation .box{fill:` + redFill + `;stroke:` + red + `}.msc .deviation .band{fill:` + red + `;fill-opacity:.07}` +
	`.msc .remark .box{fill:` + amberFill + `}.msc .remark .band{fill:#e9a800;fill-opacity:.1}`

// SVG draws the chart. Each event is a group of the class "event", with its Label as "data-label".
func (c Chart) SVG() string {
	p := newPlot(c)
	if c.Title != "" {
		p.y += p.write(padding, padding, spans("b l", c.Title, p.width)) + padding
	}
	top := p.heads()
	heads := p.take()
	events := make([]string, len(c.Events))
	for i, e := range c.Events {
		events[i] = p.event(e)
	}
	bottom := p.y
	height := p.heads() + padding
	heads += p.take()

	p.printf(`<svg xmlns="http://www.w3.org/2000/svg" class="msc" role="img" aria-label="%s" width="%d" height="%d" viewBox="0 0 %[2]d %[3]d">`+"\n",
		text.XML(text.Join(": ", "Sequence chart", c.Title)), p.width, height)
	p.printf(`<style>%s</style><rect width="%d" height="%d" fill="#fff"/>`+"\n", chartStyle, p.width, height)
	for _, n := range p.nodes {
		p.printf(`<path class="life" d="M%d %dV%d"/>`, p.x(n), top, bottom+padding)
	}
	return p.take() + "\n" + heads + strings.Join(events, "") + "</svg>\n"
}

// plot draws a chart from the top down.
type plot struct {
	strings.Builder
	nodes []string
	// The lifelines stand pitch apart between left and right; the asides follow.
	left, right, pitch, width int
	y                         int
}

func newPlot(c Chart) *plot {
	const narrowest, widest, usual = 105, 230, 600
	p := &plot{nodes: c.lifelines(), left: 30}
	asides := 0
	for _, e := range c.Events {
		p.left = max(p.left, (glyph+1)*utf8.RuneCountInString(e.Label)+2*padding)
		if strings.TrimSpace(e.Aside) != "" {
			asides = asideWidth
		}
	}
	p.pitch = min(widest, max(narrowest, usual/len(p.nodes)))
	p.right = p.left + p.pitch*len(p.nodes)
	p.width = p.right + asides + padding
	return p
}

func (p *plot) printf(format string, args ...any) { fmt.Fprintf(p, format, args...) }

// take returns what has been drawn since the last call.
func (p *plot) take() string {
	defer p.Reset()
	return p.String()
}

func (p *plot) x(node string) int { return p.left + p.pitch*slices.Index(p.nodes, node) + p.pitch/2 }

// span is a line of text and its classes.
type span struct{ class, text string }

func spans(class, s string, width int) []span {
	limit := width / glyph
	if strings.HasPrefix(class, "b") {
		limit = width / (glyph + 1)
	} else if strings.HasPrefix(class, "s") {
		limit = width * 10 / (glyph * 9)
	}
	var out []span
	for _, line := range text.Wrap(s, limit) {
		out = append(out, span{class, line})
	}
	return out
}

// extent estimates the width of the longest line.
func extent(lines []span) int {
	widest := 0
	for _, l := range lines {
		n := utf8.RuneCountInString(l.text)
		if strings.HasPrefix(l.class, "b") {
			widest = max(widest, n*(glyph+1))
		} else {
			widest = max(widest, n*glyph*9/10)
		}
	}
	return widest
}

// write draws lines from y down, and returns their height.
func (p *plot) write(x, y int, lines []span) int {
	for i, l := range lines {
		p.printf(`<text class="%s" x="%d" y="%d">%s</text>`, l.class, x, y+(i+1)*leading-3, text.XML(l.text))
	}
	return len(lines) * leading
}

// boxed draws lines on a rectangle that is centred on x, as far as the margins allow, and returns its height.
func (p *plot) boxed(class string, x, y, width, inset int, lines []span) int {
	x = max(p.left+width/2, min(x, p.right-width/2))
	height := len(lines)*leading + 2*inset
	p.printf(`<rect class="%s" x="%d" y="%d" width="%d" height="%d" rx="4"/>`, class, x-width/2, y, width, height)
	p.write(x, y+inset, lines)
	return height
}

// heads draws the nodes' names and returns where they end.
func (p *plot) heads() int {
	height := 0
	p.printf(`<g class="heads">`)
	for _, n := range p.nodes {
		width := min(p.pitch-padding, 130)
		height = max(height, p.boxed("box", p.x(n), p.y+padding, width, 5, spans("b", n, width)))
	}
	p.printf("</g>\n")
	p.y += height + 2*padding
	return p.y - padding
}

func (p *plot) event(e ChartEvent) string {
	top := p.y + padding
	var height int
	switch {
	case e.From == "":
		width := p.right - p.left - padding
		height = p.boxed("box wide", (p.left+p.right)/2, top, width, 3, e.lines(width))
	case e.To == "" || e.To == e.From:
		lines := e.lines(labelWidth)
		height = p.boxed("box", p.x(e.From), top, extent(lines)+2*padding, 3, lines)
	default:
		height = p.arrow(e, top)
	}
	p.write(p.left-padding, top, spans("n", e.Label, p.width))
	said, cited, _ := strings.Cut(e.Aside, "\n")
	aside := append(spans("a l", said, asideWidth-10), spans("s l", cited, asideWidth)...)
	height = max(height, p.write(p.right+padding, top, aside)) + 2*padding
	content := p.take()
	p.printf(`<g class="event%s" data-label="%s"><rect class="band" y="%d" width="%d" height="%d"/><path class="rule" d="M%d %[3]dH%[4]d"/>%[7]s</g>`+"\n",
		markClasses[e.Mark], text.XML(e.Label), p.y, p.width, height, p.right, content)
	p.y += height
	return p.take()
}

var markClasses = map[Mark]string{Lost: " lost", Deviation: " deviation", Remark: " remark"}

func (e ChartEvent) lines(width int) []span {
	return append(spans("b", e.headline(), width), spans("s", e.Detail, width)...)
}

// arrow draws a message with its name above and its detail below, and returns the height.
func (p *plot) arrow(e ChartEvent, top int) int {
	from, to := p.x(e.From), p.x(e.To)
	way, room := 1, max(labelWidth, to-from, from-to)
	if to < from {
		way = -1
	}
	name, detail := spans("b", e.headline(), room), spans("s", e.Detail, room)
	y := top + p.boxed("under", (from+to)/2, top, extent(name), 0, name) + 4
	if e.Mark == Lost {
		to -= way * p.pitch / 4
		p.printf(`<path class="wire" d="M%d %dl10 10m0-10l-10 10"/>`, to-5, y-5)
	} else {
		p.printf(`<path class="head" d="M%d %dl%d-4v8z"/>`, to, y, -9*way)
	}
	p.printf(`<path class="wire shaft" d="M%d %dH%d"/>`, from, y, to-2*way)
	if len(detail) > 0 {
		y += 4 + p.boxed("under", (from+to)/2, y+4, extent(detail), 0, detail)
	}
	return y - top
}
