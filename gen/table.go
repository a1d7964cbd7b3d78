package gen

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// TableText prints the table for a terminal of the given width (100 if zero): a paragraph for each row, by procedure.
func TableText(t *fsm.Table, width int) string {
	width = max(cmp.Or(width, 100), 40)
	var w strings.Builder
	w.WriteString(text.Hang("", fmt.Sprintf("Table %s: %s, %s", t.Name, titleOf(t), text.Count(len(t.Rows), "row")), width))
	w.WriteString(text.Hang("States: ", stateList(t), width))
	for _, procedure := range Procedures(t) {
		w.WriteString("\n" + text.Hang("== ", procedure, width))
		for _, r := range rowsOf(t, procedure) {
			w.WriteString("\n" + text.Hang("", text.Join(": ", r.ID, r.Text), width))
			for _, part := range text.Parts(findings.Describe(r)) {
				w.WriteString(text.Hang(fmt.Sprintf("  %-7s", part.Name), part.Value, width))
			}
		}
	}
	return w.String()
}

func stateList(t *fsm.Table) string {
	names := make([]string, len(t.States))
	for i, s := range t.States {
		if names[i] = string(s); i == 0 {
			names[i] += " (initial)"
		}
	}
	return strings.Join(names, ", ")
}

// TableMarkdown prints the table as a Markdown page, with a section for each procedure.
func TableMarkdown(t *fsm.Table) string {
	var w strings.Builder
	md := text.Markdown
	fmt.Fprintf(&w, "# %s\n\nTable %s, %s. States: %s.\n", md(titleOf(t)), md(t.Name), text.Count(len(t.Rows), "row"), md(stateList(t)))
	for _, procedure := range Procedures(t) {
		fmt.Fprintf(&w, "\n## %s\n\n| Row | From | On | If | Do | To | Source |\n|---|---|---|---|---|---|---|\n", md(procedure))
		for _, r := range rowsOf(t, procedure) {
			row := findings.Describe(r)
			name := text.Join("<br>", "**"+md(r.ID)+"**", md(r.Text))
			cells := []string{name, md(cmp.Or(row.From, "any state")), md(row.On), md(text.Join(": ", row.Mark, row.If)), md(row.Do), md(row.To), md(row.Spec)}
			w.WriteString("| " + strings.Join(cells, " | ") + " |\n")
		}
	}
	return w.String()
}

// TableCSV prints a header and a record for each row. A cell that a
// spreadsheet would take for a formula starts with an apostrophe.
func TableCSV(t *fsm.Table) string {
	records := [][]string{{"id", "procedure", "from", "on", "if", "do", "to", "mark", "text", "source"}}
	for _, r := range t.Rows {
		row := findings.Describe(r)
		record := []string{r.ID, r.Procedure, row.From, row.On, row.If, row.Do, row.To, row.Mark, row.Text, row.Spec}
		for i := range record {
			record[i] = text.Cell(record[i])
		}
		records = append(records, record)
	}
	var w strings.Builder
	_ = csv.NewWriter(&w).WriteAll(records) // a Builder cannot fail
	return w.String()
}
