package coverage

import (
	"fmt"
	"slices"
	"strings"
)

const introduction = `<!-- Written by go generate from model/internal/coverage. Do not edit. -->

# Coverage of the texts

Each clause, step and lettered case of the texts is listed here with the rows that follow it, or with the reason it has
none. The rows come from their own citations, in the text's edition and under any option of a reading. Rows of the
environment and of amendments do not count. ` + "`gmmcheck table`" + ` prints the rows themselves.

` + "`go test ./model/internal/coverage`" + ` fails if an entry has neither rows nor a reason, if it has both, or if a row cites
something that its edition lacks. No test can tell whether the rows say all that their clause says. The topics, the
reasons and the parts noted as not modelled are model-labelled, from reading the rows beside the texts.

| Entry | Meaning |
|---|---|
| Modelled | Rows cite it, it repeats a step that rows cite, or it defines a state that rows enter. |
| In part | So too, but some behaviour of it has no row. |
| Left out | It has behaviour and no row. |
| No behaviour | It is a heading, a void clause or a field that nothing reads. |

`

// page writes docs/coverage.md.
func page(all []text, rows []row) string {
	var b strings.Builder
	b.WriteString(introduction)
	b.WriteString("| Text | Entries | Modelled | In part | Left out | No behaviour |\n|---|--:|--:|--:|--:|--:|\n")
	for _, t := range all {
		count, partial := map[kind]int{}, 0
		for _, i := range t.items {
			if i.lacks != "" {
				partial++
			} else {
				count[i.kind]++
			}
		}
		fmt.Fprintf(&b, "| %s | %d | %d | %d | %d | %d |\n", t.title, len(t.items), count[modelled], partial, count[omitted], count[inert])
	}
	fmt.Fprintf(&b, "\nRows also cite parts of these clauses, which are not listed: %s.\n", strings.Join(supporting, ", "))
	for _, t := range all {
		fmt.Fprintf(&b, "\n## %s\n\n%s\n\n| Clause | Topic | Rows, or why there are none |\n|---|---|---|\n", t.title, t.note)
		for _, i := range t.items {
			name := i.String()
			if i.step == "" {
				name = "**" + name + "**"
			}
			fmt.Fprintf(&b, "| %s | %s | %s |\n", name, i.topic, t.account(i, rows))
		}
	}
	return b.String()
}

func (t text) account(i item, rows []row) string {
	switch i.kind {
	case inert:
		return "No behaviour. " + i.reason
	case omitted:
		return "**Left out.** " + i.reason
	}
	var parts []string
	if i.state != "" {
		parts = append(parts, fmt.Sprintf("The state %s of table `%s`.", i.state, i.table))
	}
	if ids := t.citing(rows, i.place); len(ids) > 0 {
		parts = append(parts, "`"+strings.Join(slices.Sorted(slices.Values(ids)), "`, `")+"`.")
	}
	if len(i.same) > 0 {
		var places []string
		for _, p := range i.same {
			places = append(places, p.String())
		}
		parts = append(parts, "Same as "+strings.Join(places, " and ")+".")
	}
	if i.lacks != "" {
		parts = append(parts, "**Not modelled:** "+i.lacks+".")
	}
	return strings.Join(parts, " ")
}
