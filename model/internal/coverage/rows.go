package coverage

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model"
)

// row is a row of the tables as one edition has it.
type row struct {
	fsm.Row
	edition, table string
	// counts is false for a row that cannot cover a step: the environment's, which only
	// brings a case about, and an amendment's, which departs from the text.
	counts bool
}

// tableRows gives the rows of each edition, under each option of each reading and each amendment.
func tableRows() ([]row, error) {
	var rows []row
	for _, edition := range []string{gsm, superCharger, umts} {
		scenario := model.Scenarios()[0]
		if err := scenario.Set("edition", edition); err != nil {
			return nil, err
		}
		system, err := scenario.System()
		if err != nil {
			return nil, err
		}
		seen := map[[2]string]bool{}
		add := func(s fsm.System) error {
			tables, err := s.Tables()
			for _, t := range tables {
				for _, r := range t.Rows {
					if key := [2]string{r.ID, r.Spec.String()}; !seen[key] {
						seen[key] = true
						rows = append(rows, row{r, edition, t.Name, !t.Environment && len(s.Amendments) == 0})
					}
				}
			}
			return err
		}
		for _, reading := range system.Readings {
			for _, option := range reading.Options {
				read := system
				read.Choices = map[string]string{reading.Name: option.Name}
				if err := add(read); err != nil {
					return nil, err
				}
			}
		}
		for _, a := range model.Amendments() {
			system.Amendments = []fsm.Amendment{a}
			_ = add(system) // Some amendments fit one edition only.
		}
	}
	return rows, nil
}

func (t text) rowsWhere(rows []row, keep func(row) bool) []string {
	var ids []string
	for _, r := range rows {
		if r.counts && slices.Contains(t.editions, r.edition) && keep(r) && !slices.Contains(ids, r.ID) {
			ids = append(ids, r.ID)
		}
	}
	return ids
}

// citing lists the rows that cite a place of the text.
func (t text) citing(rows []row, p place) []string {
	c := fsm.Citation{Document: t.document, Clause: p.clause, Step: p.step}
	return t.rowsWhere(rows, func(r row) bool { return slices.Contains(r.Spec.Citations, c) })
}

// entering lists the rows that lead into the state that an item defines.
func (t text) entering(rows []row, i item) []string {
	return t.rowsWhere(rows, func(r row) bool { return r.table == i.table && i.state.Contains(r.To) })
}
