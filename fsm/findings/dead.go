package findings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// deadRows reports the rows that cite a clause and that no search took, one finding
// for each table and clause. A row that only an option has is the model's, and a catch-all is no branch.
func deadRows(studies []*study) []*cause {
	taken := map[string]bool{}
	for _, s := range studies {
		for _, id := range s.Taken {
			taken[id] = true
		}
	}
	var dead []*deadRow
	for _, s := range studies {
		rows := rowsOf(s.System)
		for _, r := range rows {
			if taken[r.ID] || r.table.Environment || r.Otherwise || len(r.Spec.Citations) == 0 {
				continue
			}
			i := slices.IndexFunc(dead, func(d *deadRow) bool { return d.ID == r.ID })
			if i < 0 {
				i, dead = len(dead), append(dead, &deadRow{nearness: -1})
			}
			dead[i].meet(s, r, rows)
		}
	}
	slices.SortStableFunc(dead, func(a, b *deadRow) int { return cmp.Compare(b.nearness, a.nearness) })
	var causes []*cause
	for len(dead) > 0 {
		var group []*deadRow
		first := dead[0]
		dead = slices.DeleteFunc(dead, func(d *deadRow) bool {
			same := d.table.Name == first.table.Name && d.clause() == first.clause()
			if same {
				group = append(group, d)
			}
			return same
		})
		causes = append(causes, describeDead(group, studies))
	}
	return causes
}

type deadRow struct {
	tableRow
	editions []string
	// home is the subject that takes the most other rows of the same clause or event; nearness counts them.
	home     *study
	nearness int
}

func (r tableRow) clause() string {
	if len(r.Spec.Citations) == 0 {
		return ""
	}
	return fsm.Citation{Document: r.Spec.Citations[0].Document, Clause: r.Spec.Citations[0].Clause}.String()
}

func (d *deadRow) meet(s *study, r tableRow, rows []tableRow) {
	d.editions = appendNew(d.editions, s.edition())
	nearness := 0
	for _, o := range rows {
		if _, taken := slices.BinarySearch(s.Taken, o.ID); taken && (o.On == r.On || o.clause() == r.clause()) {
			nearness++
		}
	}
	if nearness > d.nearness {
		d.tableRow, d.home, d.nearness = r, s, nearness
	}
}

func describeDead(group []*deadRow, studies []*study) *cause {
	d := group[0]
	c := &cause{home: d.home, Finding: Finding{
		ID: slug(string(DeadRow), d.ID), Kind: DeadRow, Severity: fsm.Low.String(),
		Title:   fmt.Sprintf("No run reaches the branch in which the %s %s", d.table.Role, cmp.Or(d.Text, "takes "+d.ID)),
		Edition: d.home.edition(), Scenario: d.home.Scenario, System: d.home.System,
		Conditions: d.home.conditions(d.home.Searches[0]), Reproduce: d.home.command(nil, "--row", d.ID),
	}}
	var sentences []string
	for _, r := range group {
		c.Rows, c.Editions = append(c.Rows, r.ID), appendNew(c.Editions, r.editions...)
		c.citeSource(r.Spec)
		text := Describe(r.Row)
		needs := appendNew(nil, text.On, text.From, text.If)
		sentences = append(sentences, fmt.Sprintf("Row %s%s is never taken.", r.ID, bracket(strings.Join(needs, "; "))))
	}
	searches, partial := 0, ""
	for _, s := range studies {
		searches += len(s.Searches)
		if s.Partial {
			partial = " Not every combination of readings was among them."
		}
	}
	c.Text = fmt.Sprintf("%s This is so in all %d searches, each complete within its bounds; wider bounds may reach more.%s",
		strings.Join(sentences, " "), searches, partial)
	return c
}
