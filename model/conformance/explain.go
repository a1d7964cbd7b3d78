package conformance

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm/replay"
	"github.com/gmmcheck/gmmcheck/model/capture"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
)

func (r *Run) place(number int) capture.Place { return capture.Place{Number: number, Frame: r.frames} }

// the gives "the MS", but "SGSN-A".
func the(node string) string {
	if roleOf(node) == node {
		return "the " + node
	}
	return node
}

var (
	modelPTMSI = regexp.MustCompile(`ptmsi=P\d(\|P\d)?`)
	firstField = regexp.MustCompile(` [a-z-]+=.*`)
)

// plain hides the model's own values for a P-TMSI, which mean nothing in a trace.
func plain(message string) string { return modelPTMSI.ReplaceAllString(message, "ptmsi=(set)") }

func seconds(d time.Duration) string { return fmt.Sprintf("%g s", d.Round(time.Millisecond).Seconds()) }

func tooEarly(who, message, timer string, elapsed, duration time.Duration, since capture.Place) string {
	return fmt.Sprintf("%s sends %s too early: %s, started at %s, has run for at most %s of its %s", who, message, timer, since, seconds(elapsed), seconds(duration))
}

// explain puts a finding into words.
func (r *Run) explain(node string, kind Kind, f replay.Finding) Finding {
	who, message, other := the(node), plain(f.Message.String()), r.place(place(f.Other).number())
	out := r.at(place(f.Place).number(), Finding{Node: node, Message: firstField.ReplaceAllString(message, "")})
	e := f.Explain()
	switch {
	case f.Kind == replay.Crossed:
		out.Text = fmt.Sprintf("this %s fits only if it crossed the message that %s sends at %s", out.Message, who, other)
		return out
	case f.Kind == replay.Lost:
		out.Text = fmt.Sprintf("%s goes on as if this %s had not reached it", who, out.Message)
		return out
	case f.Timer != "":
		out.Text = tooEarly(who, message, f.Timer, f.Elapsed, f.Duration, other)
		if kind == Early {
			out.Text += "; only something unseen, such as a change of routeing area or a restart, would allow that"
		}
		out.States, out.Clauses = statesOf(e, out.Message), clausesOf(e.Needs)
		out.Allowed = []string{fmt.Sprintf("send it when %s expires%s", f.Timer, cite(out.Clauses))}
		return out
	case f.Kind == replay.Gap:
		out.Text = fmt.Sprintf("%s gets %s, for which the texts give it no rule in this state", who, message)
	case len(e.Owed) > 0:
		out.Text = fmt.Sprintf("%s has not sent the %s that is due before this %s", who, strings.Join(e.Owed, " or "), out.Message)
	case len(e.Needs) == 0:
		out.Text = fmt.Sprintf("%s sends %s, which no row has it send", who, message)
	default:
		out.Text = fmt.Sprintf("%s sends %s, which the texts do not allow here", who, message)
	}
	out.States = statesOf(e, out.Message)
	if rows := common(e.After); len(rows) > 0 && f.Other >= 0 {
		var texts []string
		for _, row := range rows {
			texts = append(texts, row.Text)
		}
		out.After, out.Clauses = fmt.Sprintf("at %s it %s", other, strings.Join(texts, "; ")), clausesOf(rows)
	}
	out.Allowed = allowed(e.Allowed)
	var awaited []replay.Row
	for _, o := range e.Allowed {
		if o.Awaited {
			awaited = append(awaited, o.Row)
		}
	}
	for _, rows := range [][]replay.Row{awaited, e.Needs} {
		if len(out.Clauses) == 0 {
			out.Clauses = clausesOf(rows)
		}
	}
	return out
}

// maxAllowed is the length past which a list of what is allowed no longer helps.
const maxAllowed = 10

// allowed gives a line for each thing that the node may do or await, and one for all that needs something unseen first.
func allowed(options []replay.Option) (lines []string) {
	var later []string
	for _, o := range options {
		name := firstField.ReplaceAllString(o.Sends, "")
		if o.On != "" && name != "" && slices.ContainsFunc(options, func(now replay.Option) bool {
			return now.On == "" && !now.Later && firstField.ReplaceAllString(now.Sends, "") == name
		}) {
			continue // It may send that without waiting.
		}
		if o.Later && !slices.Contains(later, name) {
			later = append(later, name)
		} else if line := option(o); !o.Later && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	if len(lines) > maxAllowed {
		lines = append(lines[:maxAllowed-1], fmt.Sprintf("or one of %d more, as the messages so far do not settle the state", len(lines)-maxAllowed+1))
	}
	if len(later) > 0 {
		slices.Sort(later)
		lines = append(lines, "only after something unseen, such as a restart, a move or an operator's act: "+strings.Join(later, ", "))
	}
	return lines
}

// statesOf lists the states of the table that a reader expects: MM's for its own messages, and else GMM's.
func statesOf(e replay.Explanation, message string) []string {
	tables := []string{gmm.Table.Name, sgsn.Table.Name}
	if strings.HasPrefix(message, "Location Updating") || strings.HasPrefix(message, "TMSI") || strings.HasPrefix(message, "IMSI") {
		tables[0] = mm.Table.Name
	}
	var states []string
	for _, t := range e.States {
		if slices.Contains(tables, t.Table) {
			states = t.States
		}
	}
	return states
}

// common returns the rows that each way takes or, if there are none, those of the ways that begin as the longest does. A way that only ignores its message counts last.
func common(ways [][]replay.Row) []replay.Row {
	if acting := slices.DeleteFunc(slices.Clone(ways), func(w []replay.Row) bool { return w[0].Otherwise }); len(acting) > 0 {
		ways = acting
	} else if len(ways) == 0 {
		return nil
	}
	shortest := slices.MinFunc(ways, func(a, b []replay.Row) int { return len(a) - len(b) })
	shared := slices.DeleteFunc(slices.Clone(shortest), func(row replay.Row) bool {
		return slices.ContainsFunc(ways, func(way []replay.Row) bool {
			return !slices.ContainsFunc(way, func(r replay.Row) bool { return r.ID == row.ID })
		})
	})
	if len(shared) == 0 {
		first := slices.MaxFunc(ways, func(a, b []replay.Row) int { return len(a) - len(b) })[0].ID
		return common(slices.DeleteFunc(slices.Clone(ways), func(w []replay.Row) bool { return w[0].ID != first }))
	}
	return shared
}

// clausesOf gives the clauses that all the rows cite or, if there are none, those that any does.
func clausesOf(rows []replay.Row) []string {
	var some, all []string
	for _, row := range rows {
		for _, c := range row.Clauses {
			if slices.Contains(some, c) {
				continue
			}
			if some = append(some, c); !slices.ContainsFunc(rows, func(r replay.Row) bool { return !slices.Contains(r.Clauses, c) }) {
				all = append(all, c)
			}
		}
	}
	if len(all) > 0 {
		return all
	}
	return some
}

func cite(clauses []string) string {
	if len(clauses) == 0 {
		return ""
	}
	return " (" + strings.Join(clauses, "; ") + ")"
}

func option(o replay.Option) string {
	var text string
	switch {
	case o.Awaited:
		text = "wait for " + o.On
	case o.Sends == "":
		text = fmt.Sprintf("on %s, it %s", o.On, o.Row.Text)
	case o.On == "":
		text = "send " + plain(o.Sends)
	default:
		text = fmt.Sprintf("on %s, send %s", o.On, plain(o.Sends))
	}
	const most = 2
	return text + cite(o.Row.Clauses[:min(most, len(o.Row.Clauses))])
}
