package findings

import (
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// Describe puts a row into words.
func Describe(r fsm.Row) RowText {
	text := RowText{If: r.Guard(), Do: r.Do.String(), To: string(r.To), Text: r.Text, Spec: r.Spec.String()}
	var from, marks []string
	for _, s := range r.Origins() {
		from = append(from, string(s))
	}
	if r.On != nil {
		text.On = r.On.String()
	}
	if _, ok := r.On.(*fsm.Timer); ok {
		text.On += " expires"
	}
	if r.May {
		marks = append(marks, "may")
	}
	if r.Otherwise {
		marks = append(marks, "otherwise")
	}
	text.From, text.Mark = strings.Join(from, ", "), strings.Join(marks, ", ")
	return text
}

// tableRow is a row with the table that holds it.
type tableRow struct {
	fsm.Row
	table *fsm.Table
}

// rowsOf lists the rows of a system that is known to be valid.
func rowsOf(s fsm.System) []tableRow {
	tables, _ := s.Tables()
	var rows []tableRow
	for _, t := range tables {
		for _, r := range t.Rows {
			rows = append(rows, tableRow{r, t})
		}
	}
	return rows
}

func rowByID(rows []tableRow, id string) (tableRow, bool) {
	if i := slices.IndexFunc(rows, func(r tableRow) bool { return r.ID == id }); i >= 0 {
		return rows[i], true
	}
	return tableRow{}, false
}

// changedRows lists the rows that read differently in the two systems.
func changedRows(before, after fsm.System) []RowChange {
	was, is := rowsOf(before), rowsOf(after)
	var changes []RowChange
	for _, r := range was {
		change := RowChange{Table: r.table.Name, ID: r.ID, Before: new(Describe(r.Row))}
		if now, ok := rowByID(is, r.ID); ok {
			change.After = new(Describe(now.Row))
		}
		if change.After == nil || *change.After != *change.Before {
			changes = append(changes, change)
		}
	}
	for _, r := range is {
		if _, ok := rowByID(was, r.ID); !ok {
			changes = append(changes, RowChange{Table: r.table.Name, ID: r.ID, After: new(Describe(r.Row))})
		}
	}
	return changes
}
