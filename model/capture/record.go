// Package capture reads mobility signalling from trace files, packet captures
// and tshark's JSON as one stream of records, each the message of one
// subscriber, and writes a run of the model as a trace file.
package capture

import (
	"strconv"
	"strings"
	"time"
)

// Record is one message between two nodes.
type Record struct {
	// Place is where the message stands in the input.
	Place Place
	// Time counts from the start of a capture, or is what a trace line gives.
	// It never runs backwards within a subscriber.
	Time time.Duration
	// Timed says that Time is known.
	Timed bool
	// Subscriber indexes [Summary.Subscribers]. Subscribers are numbered from 0 as they appear.
	Subscriber int
	// From and To name nodes, in upper case: MS, SGSN, SGSN-A, HLR, VLR, VLR-1, GGSN, SRNS, UIDN.
	From, To string
	// Message is the name that the model uses, such as "RAU Request".
	Message string
	// Fields holds the known fields. Records may share it: do not change it.
	Fields Fields
	// Delivery is what a trace file says of the message's fate.
	Delivery Delivery
	// Modem says that the message was logged at the radio (GSMTAP), where stamps are loose.
	Modem bool
	// Note says what the reader put right, such as a reply logged before its cause.
	Note string
}

// Delivery says how a message failed to arrive at once.
type Delivery string

// The fates of a message. The zero value is a message of which nothing is said.
const (
	// Lost is a message that never arrives.
	Lost Delivery = "lost"
	// Late is a message whose receiver does something else before it arrives.
	Late Delivery = "late"
	// Duplicate is a copy that the link made, which the sender did not send.
	Duplicate Delivery = "duplicate"
)

// Field is a parameter of a message as the trace format spells it, in lower case.
type Field struct{ Name, Value string }

// Fields are the known parameters of a message. One that is left out is unknown.
type Fields []Field

// Get returns the value of a field, or "" if it is unknown.
func (fs Fields) Get(name string) string {
	for _, f := range fs {
		if f.Name == name {
			return f.Value
		}
	}
	return ""
}

// String gives the message as a line of a trace file, without time and subscriber.
func (r Record) String() string {
	var b strings.Builder
	b.WriteString(r.From + " -> " + r.To + ": " + r.Message)
	for _, f := range r.Fields {
		b.WriteString(" " + f.Name + "=" + f.Value)
	}
	if r.Delivery != "" {
		b.WriteString(" delivery=" + string(r.Delivery))
	}
	return b.String()
}

// Summary accounts for the input: Read is Delivered plus Copies plus all that is Skipped.
type Summary struct {
	// Format is "trace", "pcap", "pcapng" or "tshark JSON".
	Format string
	// Read counts messages, and frames that hold none.
	Read int
	// Delivered counts records.
	Delivered int
	// Copies counts messages that were seen again on a second leg.
	Copies int
	// Skipped counts the rest by reason, most frequent first.
	Skipped []Skip
	// Subscribers has the best name for each subscriber, such as "IMSI 001010123456789".
	// The only subscriber of a trace file that names none is "".
	Subscribers []string
	// Warnings say why the records may not be the whole story, such as a cut-off file.
	Warnings []string
}

// Skip counts what was left out for one reason.
type Skip struct {
	Reason string `json:"reason"`
	Count  int    `json:"count"`
}

// Place is a line of a trace file or a frame of a capture, counted from 1.
type Place struct {
	Number int
	Frame  bool
}

// String gives "line 4" or "frame 37".
func (p Place) String() string {
	if p.Frame {
		return "frame " + strconv.Itoa(p.Number)
	}
	return "line " + strconv.Itoa(p.Number)
}
