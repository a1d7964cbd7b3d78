package conformance

import (
	"github.com/gmmcheck/gmmcheck/model/capture"
)

// Result is the judgement of one input. Read is Judged plus all that is Skipped.
type Result struct {
	// Input is the format: "trace", "pcap", "pcapng" or "tshark JSON".
	Input string `json:"input"`
	// Verdict is the worst of any node's.
	Verdict  Verdict        `json:"verdict"`
	Read     int            `json:"read"`
	Judged   int            `json:"judged"`
	Skipped  []capture.Skip `json:"skipped"`
	Warnings []string       `json:"warnings"`
	// Unlisted counts the findings past the limits of the lists. Verdicts take them into account.
	Unlisted    int          `json:"unlisted"`
	Subscribers []Subscriber `json:"subscribers"`
}

// Subscriber is the judgement of one subscriber's messages.
type Subscriber struct {
	// Name is empty for the only subscriber of a trace file that names none.
	Name  string `json:"name"`
	Nodes []Node `json:"nodes"`
	// Findings are in the order of the input.
	Findings []Finding `json:"findings"`
}

// Node is the verdict on the MS, or on one SGSN, for one subscriber.
type Node struct {
	Name    string  `json:"name"`
	Role    Role    `json:"role"`
	Verdict Verdict `json:"verdict"`
	// Sent and Received count the messages that were judged.
	Sent     int `json:"sent"`
	Received int `json:"received"`
}

// Verdict is what can be said of a node.
type Verdict string

// The verdicts, from the least to the worst.
const (
	// NotJudged is the verdict on a node that sent nothing which the tables have.
	NotJudged Verdict = "not judged"
	Conforms  Verdict = "conforms"
	// Silent is the verdict on a node that got a message for which the texts give it no rule.
	Silent   Verdict = "text silent"
	Deviates Verdict = "deviates"
)

var ranks = map[Verdict]int{Conforms: 1, Silent: 2, Deviates: 3}

func (v *Verdict) worsen(to Verdict) {
	if ranks[to] > ranks[*v] {
		*v = to
	}
}

// Kind is a kind of finding. Only a Deviation or a Gap bears on a verdict.
type Kind string

// The kinds of finding.
const (
	// Deviation is a message that the tables do not allow there, or not yet.
	Deviation Kind = "deviation"
	// Gap is a message for which its receiver has no rule.
	Gap Kind = "gap"
	// Early is a message that comes before its timer can have run out, but that something unseen may have caused.
	Early Kind = "early"
	// Unanswered is a request that has no answer, though it was repeated or its timer has run out.
	Unanswered Kind = "unanswered"
	// Note says what had to be assumed, such as that two messages crossed.
	Note Kind = "note"
)

// Finding is something to say about one message.
type Finding struct {
	Kind Kind `json:"kind"`
	// Node is the node at fault, or concerned. It is empty in a note on the input.
	Node string `json:"node,omitempty"`
	// Line is set for a trace file, and Frame for a capture.
	Line  int `json:"line,omitempty"`
	Frame int `json:"frame,omitempty"`
	// Message is the name of the message there, and Text says in a sentence what is the matter.
	Message string `json:"message"`
	Text    string `json:"text"`
	// States lists the states that the node may be in, and After says how it got there.
	States []string `json:"states,omitempty"`
	After  string   `json:"after,omitempty"`
	// Allowed lists what the texts allow there, each with its clause.
	Allowed []string `json:"allowed,omitempty"`
	Clauses []string `json:"clauses,omitempty"`
}

// Place is where the finding's message stands in the input.
func (f Finding) Place() capture.Place {
	return capture.Place{Number: f.Line + f.Frame, Frame: f.Frame > 0}
}
