package capture

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// Records lists the messages of a run in the order in which they were sent, as
// [Read] delivers them from the file that [Write] writes, but for their places.
func Records(run *trace.Trace) []Record {
	var records []Record
	for _, e := range transcribe(run) {
		if e.remark == "" {
			e.Place.Number = len(records) + 1
			records = append(records, e.Record)
		}
	}
	return records
}

// Write writes a run as a trace file under a header. What is no message, such as
// the expiry of a timer or a move of the MS, becomes a comment.
func Write(w io.Writer, run *trace.Trace, header string) error {
	var b strings.Builder
	comment := func(text string) {
		for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
			b.WriteString("# " + line + "\n")
		}
	}
	comment(header)
	for _, e := range transcribe(run) {
		if comment(e.remark); e.remark == "" {
			b.WriteString(e.String() + "\n")
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// entry is a line of a trace file: a remark, or else a record.
type entry struct {
	Record
	remark string
}

// transcript follows each message of a run from its sending to its arrival.
type transcript struct {
	entries []entry
	// flying lists the entries that are on a link, in the order of each link.
	flying []int
}

func transcribe(run *trace.Trace) []entry {
	var t transcript
	for i, step := range run.Steps {
		first := i == 0 || run.Steps[i-1].Number != step.Number
		if first && step.Number == run.Loop {
			t.remark("From here on, for ever:")
		}
		switch {
		case step.Received != nil:
			t.strike(step)
		case step.Kind == trace.Expiry:
			t.remark(fmt.Sprintf("%s expires at %s", step.Event, step.Node))
		case first && step.Environment:
			t.remark(step.Text)
		}
		if step.Table != "" {
			t.overtake(step.Node)
		}
		for _, m := range step.Sent {
			t.send(m)
		}
	}
	for _, i := range t.flying {
		t.mark(i, Lost)
	}
	return t.entries
}

func (t *transcript) remark(text string) {
	if text != "" {
		t.entries = append(t.entries, entry{remark: text})
	}
}

func (t *transcript) send(m trace.Message) {
	r := Record{From: m.From, To: m.To, Message: m.Name}
	for _, f := range m.Fields {
		field := Field{f.Name, strings.ToLower(f.Value)}
		if field.Value == "no" && slices.Contains(labels, f.Name) {
			field.Value = none
		}
		r.Fields = append(r.Fields, field)
	}
	if m.Dropped {
		r.Delivery = Lost
	} else {
		t.flying = append(t.flying, len(t.entries))
	}
	t.entries = append(t.entries, entry{Record: r})
}

// strike takes the step that delivers, loses, copies or holds back the first message of a link.
func (t *transcript) strike(step trace.Step) {
	onLink := func(i int) bool {
		return t.entries[i].From == step.Received.From && t.entries[i].To == step.Received.To
	}
	head := slices.IndexFunc(t.flying, onLink)
	if head < 0 {
		return
	}
	i := t.flying[head]
	switch step.Kind {
	case trace.Reorder:
		if next := slices.IndexFunc(t.flying[head+1:], onLink); next >= 0 {
			t.flying[head], t.flying[head+1+next] = t.flying[head+1+next], i
		}
	case trace.Duplicate:
		// The copy takes the place behind its original, on the link and in the file.
		twin := t.entries[i]
		twin.Delivery = Duplicate
		t.entries = slices.Insert(t.entries, i+1, twin)
		for n := range t.flying {
			if t.flying[n] > i {
				t.flying[n]++
			}
		}
		t.flying = slices.Insert(t.flying, head+1, i+1)
	case trace.Loss:
		t.mark(i, Lost)
		fallthrough
	default:
		t.flying = slices.Delete(t.flying, head, head+1)
	}
}

// overtake marks what is on its way to a node that does something else first.
func (t *transcript) overtake(node string) {
	for _, i := range t.flying {
		if t.entries[i].To == node {
			t.mark(i, Late)
		}
	}
}

func (t *transcript) mark(i int, fate Delivery) {
	if t.entries[i].Delivery != Duplicate {
		t.entries[i].Delivery = fate
	}
}
