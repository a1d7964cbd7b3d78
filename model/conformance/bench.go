package conformance

import (
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/replay"
	"github.com/gmmcheck/gmmcheck/model/capture"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// bench judges one role, and puts records into the terms of its tables.
type bench struct {
	role Role
	// node is the role as records spell it.
	node  string
	judge *replay.Judge
	// known is bounded by the vocabulary, as its keys hold no label.
	known map[string]translation
	key   []byte
}

// translation is a record in the tables' terms, or the reason why it has none.
type translation struct {
	message replay.Message
	skip    string
}

// The reasons for which a record is not judged.
const (
	notModelled = "not in the tables"
	notJudged   = "user data or GMM Status"
	otherRole   = "of no node that is judged"
)

// allocated stands for any temporary identity. The tables' own two values only tell an old one from a new one.
const allocated = "any"

var (
	// ignored fields hold a network's own numbers, which the model's few values cannot stand for.
	ignored = []string{"rai", "old-rai", "lai", "old-lai", "cell", "signature", "transaction", "data", "number"}
	// held lists the fields to which their sender is held.
	held = []string{"type", "result", "identity", "switch-off", "ptmsi", "tmsi", "outcome", "cause"}
	// freeCause lists the messages in which the texts ask only for "an appropriate cause".
	freeCause = names(msg.AttachReject, msg.RAUReject, msg.ServiceReject, msg.DetachRequest)
)

func (b *bench) shows(message, field string) bool {
	return slices.Contains(held, field) && (field != "cause" || !slices.Contains(freeCause, message)) &&
		(field != "ptmsi" || b.role == MS || !slices.Contains(gtpRequests, message))
}

var gtpRequests = names(msg.ContextRequest, msg.IdentificationRequest)

// abstract drops from a value what the tables cannot follow. It returns "" for an unknown one.
func abstract(f capture.Field) string {
	switch {
	case slices.Contains(ignored, f.Name):
		return ""
	case (f.Name == "ptmsi" || f.Name == "tmsi") && f.Value != msg.None:
		return allocated
	default:
		return f.Value
	}
}

func (b *bench) translate(r *capture.Record, sent bool) translation {
	peer, way := r.From, byte('<')
	if sent {
		peer, way = r.To, '>'
	}
	b.key = append(append(append(b.key[:0], roleOf(peer)...), way), r.Message...)
	for _, f := range r.Fields {
		if value := abstract(f); value != "" {
			b.key = append(append(append(append(b.key, ' '), f.Name...), '='), value...)
		}
	}
	t, ok := b.known[string(b.key)]
	if !ok {
		t = b.describe(r, sent, peer)
		b.known[string(b.key)] = t
	}
	return t
}

func (b *bench) describe(r *capture.Record, sent bool, peer string) translation {
	if slices.Contains(unseen, r.Message) {
		return translation{skip: notJudged}
	}
	domains := b.judge.Fields(r.Message, sent)
	if domains == nil {
		// A message that goes the wrong way is still one to judge.
		domains = b.judge.Fields(r.Message, !sent)
	}
	fields := map[string][]string{}
	for _, f := range r.Fields {
		if domain := domains[f.Name]; domain != nil && (!sent || b.shows(r.Message, f.Name)) {
			fields[f.Name] = valuesOf(f.Name, abstract(f), domain)
		}
	}
	describe := b.judge.Received
	if sent {
		describe = b.judge.Sent
	}
	m, err := describe(r.Message, fields, b.peersOf(peer)...)
	if err != nil {
		return translation{skip: notModelled}
	}
	return translation{message: m}
}

// valuesOf lists the values of a domain that a trace's value may be. None means any.
func valuesOf(field, value string, domain []string) []string {
	i := slices.IndexFunc(domain, func(v string) bool { return strings.EqualFold(v, value) })
	switch {
	case i >= 0:
		return domain[i : i+1]
	case value == allocated:
		return domain[1:]
	case value == msg.None, field == "cause" && value == "0":
		return domain[:1]
	case field == "cause":
		return []string{msg.OtherReason.String()}
	default:
		return nil
	}
}
