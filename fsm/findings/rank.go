package findings

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

var (
	severityPoints = map[string]int{"high": 8, "medium": 4}
	triggerPoints  = map[Trigger]int{NoRace: 4, Race: 3, Disorder: 1}
	recoveryPoints = map[Recovery]int{Heals: -2, MayHeal: -1}
	// What follows a gap is also reported as a violation, which comes first.
	kindPoints = map[Kind]int{Gap: -5, Overlap: -1}
)

// points weighs the harm, and how far it spreads, against how much it takes: a race or a fault,
// and each further thing that must happen. What needs a reading other than the most literal comes after all that does not.
func (c *cause) points() int {
	if c.Kind == DeadRow {
		return math.MinInt
	}
	s := c.lead()
	spread := min(len(c.Also), 2) + min(len(c.Editions), 2)
	demands := 2*max(s.ingredients(), 1) + 20*len(s.study.departures(s.search.Choices))
	return severityPoints[c.Severity] + triggerPoints[c.Trigger] + recoveryPoints[c.Recovery] + kindPoints[c.Kind] + spread - demands
}

func rank(causes []*cause) {
	slices.SortStableFunc(causes, func(a, b *cause) int {
		return cmp.Or(cmp.Compare(b.points(), a.points()), cmp.Compare(len(b.Properties), len(a.Properties)),
			cmp.Compare(len(b.Scenarios), len(a.Scenarios)), cmp.Compare(a.ID, b.ID))
	})
}

// tellApart makes IDs and titles unique, by the first detail that differs among those that clash.
func tellApart(causes []*cause) {
	details := []func(*cause) string{
		func(c *cause) string {
			if c.Kind == Defect {
				return "whatever the reading"
			} else if c.Kind != Ambiguity {
				return ""
			}
			return enumerate(c.lead().unsafe.pairs(), "and")
		},
		func(c *cause) string { return c.Property },
		func(c *cause) string { return c.Edition },
		func(c *cause) string { return c.Scenario },
		func(c *cause) string { return fmt.Sprint(1 + slices.Index(causes, c)) },
	}
	qualify := func(field func(*cause) *string, join func(text, detail string) string) {
		for _, detail := range details {
			clashes := map[string][]*cause{}
			for _, c := range causes {
				clashes[*field(c)] = append(clashes[*field(c)], c)
			}
			for _, same := range clashes {
				if slices.ContainsFunc(same, func(c *cause) bool { return detail(c) != detail(same[0]) }) {
					for _, c := range same {
						*field(c) = join(*field(c), detail(c))
					}
				}
			}
		}
	}
	qualify(func(c *cause) *string { return &c.ID }, func(id, detail string) string { return slug(id, detail) })
	qualify(func(c *cause) *string { return &c.Title }, func(title, detail string) string { return title + bracket(detail) })
}
