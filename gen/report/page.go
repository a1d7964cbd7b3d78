package report

import (
	"bytes"
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// view is what page.html shows.
type view struct {
	*findings.Report
	Scope, Tally, HarmlessNote string
	Cards                      []card
	Clauses, Editions, Kinds   []string
	Diagrams                   []template.HTML
	Data                       scriptData
	Style                      template.CSS
	Script                     template.JS
	// ScriptHash lets the page's content security policy allow Script and no other.
	ScriptHash string
}

// card is a finding on the page.
type card struct {
	findings.Finding
	Rank                  int
	Gist                  []string
	Consequences, Grounds []fact
	// Culprits are the finding's Rows.
	Culprits  []link
	TraceNote string
	Chart     template.HTML
}

// link leads to one of scriptData.Rows.
type link struct {
	ID  string
	Row int
}

// scriptData is what page.js reads.
type scriptData struct {
	Rows     []row    `json:"rows"`
	Findings []script `json:"findings"`
}

// script is what page.js knows of one card.
type script struct {
	Kind     findings.Kind `json:"kind"`
	Clauses  []string      `json:"clauses"`
	Editions []string      `json:"editions"`
	Run      *run          `json:"run"`
}

func page(ctx context.Context, r *findings.Report) ([]byte, error) {
	hash := sha256.Sum256([]byte(pageJS))
	v := view{Report: r, Scope: scope(r), Tally: tally(r), HarmlessNote: harmlessNote,
		Style: template.CSS(pageCSS), Script: template.JS(pageJS), ScriptHash: base64.StdEncoding.EncodeToString(hash[:])}
	var shelf atlas
	for _, f := range r.Findings {
		v.add(f, &shelf)
	}
	v.Clauses, v.Editions, v.Kinds = distinct(v.Clauses), distinct(v.Editions), distinct(v.Kinds)
	collate.New(language.Und, collate.Numeric).SortStrings(v.Clauses)
	v.Data.Rows, v.Diagrams = shelf.rows, shelf.draw(ctx)
	t, err := template.New("page").Funcs(template.FuncMap{"join": strings.Join, "comma": humanize.Comma,
		"meaning": meaning, "outcome": outcome, "editions": editionsOf, "count": text.Count[int]}).Parse(pageHTML)
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = t.Execute(&html, v)
	return html.Bytes(), err
}

func (v *view) add(f findings.Finding, shelf *atlas) {
	shelf.tables = map[string][]*fsm.Table{}
	c := card{Finding: f, Rank: len(v.Cards) + 1, Gist: gist(f), Consequences: consequences(f), Grounds: grounds(f)}
	for _, id := range f.Rows {
		if i := shelf.locate(f.System, lastTaking(f, id).Node, id); i != nowhere {
			c.Culprits = append(c.Culprits, link{id, i})
		}
	}
	s := script{Kind: f.Kind, Clauses: f.Clauses, Editions: editionsOf(f)}
	if f.Trace != nil {
		c.TraceNote, c.Chart, s.Run = traceNote(f), template.HTML(chartOf(f).SVG()), runOf(f, shelf)
	}
	v.Cards, v.Data.Findings = append(v.Cards, c), append(v.Data.Findings, s)
	v.Clauses, v.Editions, v.Kinds = slices.Concat(v.Clauses, s.Clauses), slices.Concat(v.Editions, s.Editions), append(v.Kinds, string(f.Kind))
}
