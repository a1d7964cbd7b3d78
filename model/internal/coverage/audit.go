package coverage

import (
	"fmt"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// audit lists where the list and the rows disagree.
func audit(all []text, rows []row) []string {
	var faults []string
	for _, t := range all {
		for _, i := range t.items {
			if fault := t.fault(i, rows); fault != "" {
				faults = append(faults, fmt.Sprintf("%s, %s: %s", t.title, i.place, fault))
			}
		}
	}
	for _, r := range rows {
		for _, c := range r.Spec.Citations {
			if !exists(all, r.edition, c) {
				faults = append(faults, fmt.Sprintf("row %s cites %s, which the %s edition does not have", r.ID, c, r.edition))
			}
		}
	}
	return faults
}

func (t text) fault(i item, rows []row) string {
	for _, p := range i.same {
		if len(t.citing(rows, p)) == 0 {
			return fmt.Sprintf("it is the same as %s, which no row cites", p)
		}
	}
	if i.state != "" && len(t.entering(rows, i)) == 0 {
		return fmt.Sprintf("no row of table %s enters %s", i.table, i.state)
	}
	cited := t.citing(rows, i.place)
	switch covered := len(cited) > 0 || len(i.same) > 0 || i.state != ""; {
	case covered && i.kind != modelled:
		return fmt.Sprintf("it has both rows %v and a reason to have none", cited)
	case !covered && i.reason == "":
		return "it has neither a row nor a reason"
	}
	return ""
}

func exists(all []text, edition string, c fsm.Citation) bool {
	if isSupporting(c) {
		return true
	}
	lent := slices.Contains(borrowed[edition], string(c.Document)+" "+c.Clause)
	return slices.ContainsFunc(all, func(t text) bool {
		_, found := t.find(place{c.Clause, c.Step})
		return found && t.document == c.Document && (lent || slices.Contains(t.editions, edition))
	})
}

func isSupporting(c fsm.Citation) bool {
	return slices.ContainsFunc(supporting, func(clause string) bool { return within(c, clause) })
}
