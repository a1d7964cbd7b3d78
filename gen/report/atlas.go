package report

import (
	"cmp"
	"context"
	"fmt"
	"html/template"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/gen/graphviz"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// atlas collects the rows that findings refer to and the diagrams that show them.
// Most are the same in every edition and under every reading; each is kept once.
type atlas struct {
	rows []row
	dots []string
	// tables has those of the finding in hand, by the options taken.
	tables map[string][]*fsm.Table
	// filed has the index in dots of each procedure seen.
	filed map[procedure]int
}

type procedure struct {
	table *fsm.Table
	name  string
}

// row is a row in words, and its place.
type row struct {
	ID    string      `json:"id"`
	Text  string      `json:"text"`
	Parts []text.Part `json:"parts"`
	place
}

// place is a diagram, and the class of what stands for a row in it.
type place struct {
	Diagram int    `json:"diagram"`
	Class   string `json:"class"`
}

const nowhere = -1

// tablesAt returns a system's tables under the readings that one node takes.
func (a *atlas) tablesAt(s fsm.System, node string) []*fsm.Table {
	own := map[string]string{}
	for _, r := range s.Readings {
		own[r.Name] = cmp.Or(s.Choices[r.Name+"@"+node], s.Choice(r))
	}
	key := fmt.Sprint(own)
	if _, ok := a.tables[key]; !ok {
		s.Choices = own
		a.tables[key], _ = s.Tables() // a system that was searched is valid
	}
	return a.tables[key]
}

// locate returns the index in a.rows of a row as a node has it, or nowhere.
func (a *atlas) locate(s fsm.System, node, id string) int {
	for _, t := range a.tablesAt(s, node) {
		i := slices.IndexFunc(t.Rows, func(r fsm.Row) bool { return r.ID == id })
		if i < 0 {
			continue
		}
		r := row{ID: id, Text: t.Rows[i].Text, Parts: text.Parts(findings.Describe(t.Rows[i])), place: a.place(t, t.Rows[i])}
		return intern(&a.rows, r, func(q row) bool {
			return q.ID == r.ID && q.place == r.place && q.Text == r.Text && slices.Equal(q.Parts, r.Parts)
		})
	}
	return nowhere
}

func (a *atlas) place(t *fsm.Table, r fsm.Row) place {
	if a.filed == nil {
		a.filed = map[procedure]int{}
	}
	key := procedure{t, r.Procedure}
	if _, ok := a.filed[key]; !ok {
		d, _ := gen.Procedure(t, r.Procedure) // the row itself shows that there is one
		dot := d.DOT()
		a.filed[key] = intern(&a.dots, dot, func(other string) bool { return other == dot })
	}
	return place{a.filed[key], text.Class(r.ID)}
}

// intern returns the index of the first element that is the same as v, adding v if there is none.
func intern[T any](list *[]T, v T, same func(T) bool) int {
	if i := slices.IndexFunc(*list, same); i >= 0 {
		return i
	}
	*list = append(*list, v)
	return len(*list) - 1
}

// draw puts the error in the place of a diagram that Graphviz cannot lay out: that must not cost the report.
func (a *atlas) draw(ctx context.Context) []template.HTML {
	drawings := make([]template.HTML, len(a.dots))
	for i, dot := range a.dots {
		svg, err := graphviz.SVG(ctx, dot)
		if drawings[i] = template.HTML(svg); err != nil {
			drawings[i] = template.HTML(`<p class="warning">This diagram cannot be drawn: ` + text.XML(err.Error()) + "</p>")
		}
	}
	return drawings
}
