package fsmtest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/port"
)

// report lists a failed trial as the code saw it, and then what the tables permit at its last step.
func (r *trial) report() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s departs from its tables at step %d, in %s:\n", r.Nodes[r.Node].Name, len(r.exchanges), cmp.Or(r.Name, "the system"))
	for i, e := range r.exchanges {
		var inputs []string
		for _, in := range e.inputs {
			inputs = append(inputs, r.input(in))
		}
		fmt.Fprintf(&b, "%3d. %s\n       %s%s\n", i+1, strings.Join(inputs, "; "), cmp.Or(e.panicked, r.sends(e.sent, e.sent)), citeBriefly(e.rows))
	}
	last := r.exchanges[len(r.exchanges)-1]
	var options []string
	for _, t := range r.permitted {
		want, rows := r.course(t)
		option := r.sends(want, last.sent) + cite(rows)
		if len(t.Firings) == 0 && t.Cause == ir.Expiry {
			option += ": the timer is not running" + cite(r.lastToStop(t.Index))
		}
		if !slices.Contains(options, option) {
			options = append(options, option)
		}
	}
	fmt.Fprintf(&b, "By the tables it\n       %s", strings.Join(options, "\n    or "))
	for _, m := range last.sent {
		if err := misnamed(r.Program, m); err != nil {
			fmt.Fprintf(&b, "\nCheck the adapter: %v", err)
		}
	}
	return b.String()
}

// course gives what the node sends in t and in the rows that it must then take unprompted.
func (r *trial) course(t ir.Transition) (sent []Message, rows []*ir.Row) {
	for seen := map[string]bool{}; ; {
		for _, o := range r.Outputs(&t) {
			sent = append(sent, Message{o.Name, o.To, o.Fields})
		}
		taken, _ := r.Taken(&t)
		if rows = append(rows, taken...); t.Next == nil || len(t.Firings) == 0 || seen[t.Next.Key()] {
			return sent, rows
		}
		seen[t.Next.Key()] = true
		own := r.Nodes[r.Node].Spontaneous
		i := slices.IndexFunc(own, func(row int) bool { return r.Rows[row].Obliged() && r.Applies(row, t.Next, nil) })
		if i < 0 {
			return sent, rows
		}
		t = r.Program.Take(t.Next, own[i])[0]
	}
}

// lastToStop finds the latest row of the run that can stop the timer.
func (r *trial) lastToStop(timer int) []*ir.Row {
	var stops func(ir.Effect) bool
	stops = func(e ir.Effect) bool {
		return e.Op == ir.Assign && e.N == r.Timers[timer].Var || slices.ContainsFunc(e.Then, stops)
	}
	for _, e := range slices.Backward(r.exchanges) {
		for _, row := range slices.Backward(e.rows) {
			if slices.ContainsFunc(row.Effects, stops) {
				return []*ir.Row{row}
			}
		}
	}
	return nil
}

func cite(rows []*ir.Row) string {
	if len(rows) == 0 {
		return ""
	}
	return " [" + strings.Join(port.Sources(rows), "; ") + "]"
}

// citeBriefly gives only the first source of each row, for the steps that lead up to the failure.
func citeBriefly(rows []*ir.Row) string {
	var brief []*ir.Row
	for _, r := range rows {
		brief = append(brief, &ir.Row{Clauses: r.Clauses[:min(1, len(r.Clauses))], Assumption: r.Assumption})
	}
	return cite(brief)
}

func (r *trial) input(in port.Input) string {
	switch in.Kind {
	case port.Deliver:
		return "receives " + in.Name + r.fields(in.Fields, nil) + " from " + in.From
	case port.Expire:
		return in.Name + " expires"
	case port.Set:
		return "set" + r.fields(in.Fields, func(string, string) bool { return true })
	}
	return in.Name + r.fields(in.Fields, nil)
}

// sends lists messages. It shows a field at its default only where one of the others has it otherwise.
func (r *trial) sends(messages, others []Message) string {
	var parts []string
	for _, m := range messages {
		text := m.Name + r.fields(m.Fields, func(name, value string) bool {
			return slices.ContainsFunc(others, func(o Message) bool { return o.Name == m.Name && cmp.Or(o.Fields[name], value) != value })
		})
		if m.Peer != "" {
			text += " to " + m.Peer
		}
		parts = append(parts, text)
	}
	return "sends " + cmp.Or(strings.Join(parts, ", then "), "nothing")
}

// fields lists the values that are not at their default, and those to keep.
func (r *trial) fields(values Values, keep func(name, value string) bool) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		isDefault := func(f ir.Field) bool { return f.Name == name && f.Domain.Values[0] == values[name] }
		if !slices.ContainsFunc(r.Fields, isDefault) || keep != nil && keep(name, values[name]) {
			parts = append(parts, name+"="+values[name])
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
}
