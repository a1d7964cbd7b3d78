// Package judgement writes the result of a replay for readers: as text, and as a page with sequence charts.
package judgement

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/gmmcheck/gmmcheck/gen/internal/text"
	"github.com/gmmcheck/gmmcheck/model/conformance"
)

const (
	// maxShown is how many subscribers are given in full.
	maxShown = 50
	// maxStates is the longest list of states that says anything.
	maxStates = 4
	width     = 110
)

// Text gives, for a terminal, the verdicts and findings of each subscriber, and then the account of the input.
func Text(name string, r *conformance.Result, colour bool) string {
	paint := func(code, s string) string {
		if !colour || code == "" {
			return s
		}
		return "\x1b[" + code + "m" + s + "\x1b[0m"
	}
	const red, green, yellow = "31", "32", "33"
	verdicts := map[conformance.Verdict]string{conformance.Conforms: green, conformance.Silent: yellow, conformance.Deviates: red}
	kinds := map[conformance.Kind]string{conformance.Deviation: red, conformance.Gap: yellow, conformance.Early: yellow, conformance.Unanswered: yellow}

	var b strings.Builder
	for _, i := range shown(r) {
		s := r.Subscribers[i]
		if s.Name != "" {
			b.WriteString(text.Plain(s.Name) + "\n")
		}
		for _, n := range s.Nodes {
			fmt.Fprintf(&b, "%-7s %s (%d sent, %d received)\n", n.Name, paint(verdicts[n.Verdict], string(n.Verdict)), n.Sent, n.Received)
		}
		for _, f := range s.Findings {
			fmt.Fprintf(&b, "\n  %s: %s: %s\n", f.Place(), paint(kinds[f.Kind], string(f.Kind)), f.Text)
			for _, part := range details(f) {
				for k, line := range text.Wrap(part.Value, width) {
					if k > 0 {
						part.Name, line = "", "  "+line
					}
					fmt.Fprintf(&b, "    %-8s %s\n", part.Name, line)
				}
			}
		}
		b.WriteString("\n")
	}
	for _, line := range account(name, r) {
		b.WriteString(text.Plain(line) + "\n")
	}
	return b.String()
}

// shown picks the subscribers to give in full. Of many, these are the ones with findings, the worst first.
func shown(r *conformance.Result) []int {
	weights := make([]int, len(r.Subscribers))
	var picked []int
	for i, s := range r.Subscribers {
		for _, f := range s.Findings {
			weights[i] = max(weights[i], 1+slices.Index([]conformance.Kind{conformance.Note, conformance.Early, conformance.Unanswered, conformance.Gap, conformance.Deviation}, f.Kind))
		}
		if weights[i] > 0 || len(r.Subscribers) <= maxShown && len(s.Nodes) > 0 {
			picked = append(picked, i)
		}
	}
	if len(picked) > maxShown {
		slices.SortStableFunc(picked, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
	}
	return picked[:min(len(picked), maxShown)]
}

func details(f conformance.Finding) []text.Part {
	state := strings.Join(f.States, " or ")
	if len(f.States) > maxStates {
		state = fmt.Sprintf("any of %d, as the messages so far do not settle it", len(f.States))
	}
	parts := []text.Part{{Name: "state", Value: state}, {Name: "because", Value: f.After}}
	for i, line := range f.Allowed {
		if parts = append(parts, text.Part{Value: line}); i == 0 {
			parts[len(parts)-1].Name = "allowed"
		}
	}
	return text.Filled(append(parts, text.Part{Name: "clause", Value: strings.Join(f.Clauses, "; ")})...)
}

// account says what was read, judged and skipped, and sums up the verdicts.
func account(name string, r *conformance.Result) []string {
	number := func(n int) string { return humanize.Comma(int64(n)) }
	lines := []string{fmt.Sprintf("%s (%s): %s read, %s judged, %s skipped; %s", name, r.Input,
		number(r.Read), number(r.Judged), number(r.Read-r.Judged), text.Count(len(r.Subscribers), "subscriber"))}
	for _, s := range r.Skipped {
		lines = append(lines, fmt.Sprintf("  skipped %s: %s", number(s.Count), s.Reason))
	}
	if len(r.Subscribers) > 1 {
		for _, role := range []conformance.Role{conformance.MS, conformance.SGSN} {
			if tally := tally(r, role); tally != "" {
				lines = append(lines, strings.ToUpper(string(role))+" verdicts: "+tally)
			}
		}
	}
	if n := len(shown(r)); len(r.Subscribers) > maxShown {
		lines = append(lines, fmt.Sprintf("Only subscribers with findings are shown, at most %d (here %d); --json lists all.", maxShown, n))
	}
	if r.Unlisted > 0 {
		lines = append(lines, "Past the limit of the lists, and counted in the verdicts: "+text.Count(r.Unlisted, "finding"))
	}
	for _, w := range r.Warnings {
		lines = append(lines, "warning: "+w)
	}
	return lines
}

func tally(r *conformance.Result, role conformance.Role) string {
	counts := map[conformance.Verdict]int64{}
	for _, s := range r.Subscribers {
		for _, n := range s.Nodes {
			if n.Role == role {
				counts[n.Verdict]++
			}
		}
	}
	var parts []string
	for _, v := range []conformance.Verdict{conformance.Deviates, conformance.Silent, conformance.Conforms, conformance.NotJudged} {
		if counts[v] > 0 {
			parts = append(parts, fmt.Sprintf("%s %s", v, humanize.Comma(counts[v])))
		}
	}
	return strings.Join(parts, ", ")
}
