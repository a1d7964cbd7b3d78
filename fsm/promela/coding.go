package promela

import (
	"fmt"
	"math"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// coding gives each message of one type on one link a number, so that a queue is
// a short array of bytes. A Promela channel would spend a byte on each field.
// The numbers start at first and count through the fields that vary.
type coding struct {
	first, count int
	// These name macros: the number for given fields, the test for the type, and each field that varies.
	writer, tester string
	readers        []string
}

// queue is a link in Promela.
type queue struct {
	ir.Link
	slots, length string
	// These name macros. Only a link that can go down has drop.
	put, shift, drop string
	codes            int
}

// number settles the coding of each message and signal.
func (x *exporter) number() (err error) {
	x.queues = make([]*queue, len(x.Links))
	for i, l := range x.Links {
		if !x.used[i] {
			continue
		}
		name := x.Nodes[l.From].Name + " to " + x.Nodes[l.To].Name
		q := &queue{Link: l, slots: x.identifier(name, "slots"), length: x.identifier(name, "length"),
			put: x.identifier(name, "put"), shift: x.identifier(name, "shift")}
		if l.While != nil && !x.must(l.While, nil) {
			q.drop = x.identifier(name, "drop if down")
		}
		x.queues[i] = q
		for _, a := range x.on(i) {
			if q.codes, err = x.code(a, name, q.codes); err != nil {
				return err
			}
		}
	}
	next := 1 // 0 is no signal
	for _, a := range x.on(signalled) {
		if next, err = x.code(a, x.Nodes[a.node].Name, next); err != nil {
			return err
		}
	}
	return nil
}

// code numbers an arrival from first on, and returns the next free number.
func (x *exporter) code(a *arrival, place string, first int) (int, error) {
	event := x.Events[a.event]
	a.coding = coding{first: first, count: 1, readers: make([]string, len(a.fields)),
		writer: x.identifier(place, event.Name), tester: x.identifier(place, "is "+event.Name)}
	for i, values := range a.fields {
		if values.fixed() {
			continue
		}
		if a.count > (math.MaxInt32-1-first)/span(values) {
			return 0, fmt.Errorf("%s: the fields of %s have more combinations than a Promela int can number", place, event.Name)
		}
		a.count *= span(values)
		a.readers[i] = x.identifier(place, event.Name, x.Fields[event.Fields[i]].Name)
	}
	return first + a.count, nil
}

func span(s set) int { return s.last() - s[0] + 1 }

func (x *exporter) defineCoding(p *page, a *arrival) {
	var parameters []string
	number, weight := fmt.Sprint(a.first), 1
	for i, values := range a.fields {
		if !values.fixed() {
			parameter := fmt.Sprintf("f%d_%s", i+1, word(x.Fields[x.Events[a.event].Fields[i]].Name))
			parameters = append(parameters, parameter)
			number += fmt.Sprintf(" + %d * ((%s)%s)", weight, parameter, offset(-values[0]))
			p.line("#define %s ((step_event%s) / %d %% %d%s)", a.readers[i], offset(-a.first), weight, span(values), offset(values[0]))
			weight *= span(values)
		}
	}
	p.line("#define %s(%s) (%s)", a.writer, strings.Join(parameters, ", "), number)
	p.line("#define %s %s", a.tester, between(a, a))
}

// between tests that the event in hand is of a type from a to b.
func between(a, b *arrival) string {
	if a == b && a.count == 1 {
		return fmt.Sprintf("(step_event == %d)", a.first)
	}
	return fmt.Sprintf("(step_event >= %d && step_event < %d)", a.first, b.first+b.count)
}

// encode writes the number of the event that an effect sends by a route.
func (x *exporter) encode(e *ir.Effect, in *arrival, by route) string {
	a := x.arrivals[by]
	var args []string
	for i, f := range x.Events[e.N].Fields {
		if !a.fields[i].fixed() {
			args = append(args, x.value(e.Args[i], in, x.Fields[f].Domain).text)
		}
	}
	return a.writer + "(" + strings.Join(args, ", ") + ")"
}
