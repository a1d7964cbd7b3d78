package judgement

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
	"github.com/gmmcheck/gmmcheck/model/capture"
	"github.com/gmmcheck/gmmcheck/model/conformance"
)

const (
	// maxRecords is how much of an input a page can draw on.
	maxRecords = 200_000
	// A subscriber with more than wholeChart messages is drawn only within margin messages of its start and of each finding.
	wholeChart, margin = 200, 8
)

// Page collects the records of an input, to draw them once they are judged. The zero value is ready for use.
type Page struct {
	records       map[int][]capture.Record
	kept, dropped int
}

// Add takes the next record.
func (p *Page) Add(r capture.Record) {
	if p.records == nil {
		p.records = map[int][]capture.Record{}
	}
	if p.kept == maxRecords {
		p.dropped++
		return
	}
	p.records[r.Subscriber], p.kept = append(p.records[r.Subscriber], r), p.kept+1
}

//go:embed page.html
var source string

// HTML gives a page that works offline, with a sequence chart for each subscriber and the findings marked in it.
func (p *Page) HTML(name string, r *conformance.Result) ([]byte, error) {
	type section struct {
		conformance.Subscriber
		Chart template.HTML
	}
	data := struct {
		Name     string
		Verdict  conformance.Verdict
		Account  []string
		Sections []section
	}{Name: text.Plain(name), Verdict: r.Verdict, Account: account(name, r)}
	if p.dropped > 0 {
		data.Account = append(data.Account, "The charts draw only on the first "+text.Count(maxRecords, "message")+".")
	}
	for _, i := range shown(r) {
		s := r.Subscribers[i]
		data.Sections = append(data.Sections, section{s, template.HTML(chart(p.records[i], s.Findings).SVG())})
	}
	t, err := template.New("page").Funcs(template.FuncMap{"details": details, "plain": text.Plain}).Parse(source)
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	err = t.Execute(&b, data)
	return b.Bytes(), err
}

func chart(records []capture.Record, findings []conformance.Finding) gen.Chart {
	events, near := make([]gen.ChartEvent, len(records)), make([]bool, len(records))
	var nodes []string
	for i, r := range records {
		events[i] = event(r, findings)
		if i == 0 || events[i].Aside != "" {
			for k := max(0, i-margin); k < min(len(near), i+margin+1); k++ {
				near[k] = true
			}
		}
		for _, n := range []string{r.From, r.To} {
			if !slices.Contains(nodes, n) {
				nodes = append(nodes, n)
			}
		}
	}
	slices.SortFunc(nodes, func(a, b string) int { return cmp.Or(column(a)-column(b), cmp.Compare(a, b)) })
	c, left := gen.Chart{Nodes: nodes}, 0
	for i, e := range events {
		if near[i] || len(events) <= wholeChart {
			c.Events = append(c.Events, e)
		} else if left++; i+1 == len(events) || near[i+1] {
			c.Events, left = append(c.Events, gen.ChartEvent{Text: text.Count(left, "message") + " with no finding"}), 0
		}
	}
	return c
}

func column(node string) int {
	role, _, _ := strings.Cut(node, "-")
	return slices.Index([]string{"MS", "SRNS", "SGSN", "GGSN", "VLR", "HLR", "UIDN"}, role)
}

func event(r capture.Record, findings []conformance.Finding) gen.ChartEvent {
	e := gen.ChartEvent{Label: fmt.Sprint(r.Place.Number), From: r.From, To: r.To, Text: r.Message}
	var detail, said, clauses []string
	if r.Timed {
		detail = append(detail, fmt.Sprintf("%.3f s", r.Time.Seconds()))
	}
	for _, f := range r.Fields {
		detail = append(detail, f.Name+"="+f.Value)
	}
	if r.Delivery == capture.Lost {
		e.Mark = gen.Lost
	}
	for _, f := range findings {
		// One frame may hold several messages.
		if f.Place() != r.Place || f.Message != r.Message && r.Place.Frame {
			continue
		}
		said, clauses = append(said, string(f.Kind)+": "+f.Text), append(clauses, f.Clauses...)
		if f.Kind == conformance.Deviation {
			e.Mark = gen.Deviation
		} else if e.Mark == gen.Plain {
			e.Mark = gen.Remark
		}
	}
	if e.Detail = strings.Join(detail, " "); len(said) > 0 {
		e.Aside = strings.Join(said, ". ") + "\n" + strings.Join(clauses, "; ")
	}
	return e
}
