package conformance

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm/replay"
	"github.com/gmmcheck/gmmcheck/model/capture"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// The limits of a run. They keep its memory from growing with the number of messages.
const (
	maxNodes       = 100 // of one subscriber
	maxOwnFindings = 100 // of one subscriber
	maxFindings    = 10_000
)

// Run judges one input.
type Run struct {
	judge       *Judge
	subscribers []*subscriber
	frames      bool
	// latest is the last time in the input.
	latest           time.Duration
	judged           int
	skipped          map[string]int
	listed, unlisted int
}

type subscriber struct {
	nodes    []*node
	findings []Finding
	requests []request
	// cell and sgsn are those of the MS's last GMM message.
	cell, sgsn string
	// reallocating says that a TMSI Reallocation Command awaits its Complete.
	reallocating bool
}

type node struct {
	Node
	run *replay.Run
}

// Follow starts an input. Give it each record with [Run.Add], and then call [Run.End].
func (j *Judge) Follow() *Run { return &Run{judge: j, skipped: map[string]int{}} }

// Add takes the next record.
func (r *Run) Add(record capture.Record) error {
	for len(r.subscribers) <= record.Subscriber {
		r.subscribers = append(r.subscribers, &subscriber{})
	}
	s := r.subscribers[record.Subscriber]
	if r.frames = record.Place.Frame; record.Timed {
		r.latest = max(r.latest, record.Time)
	}
	if record.Note != "" {
		r.list(s, Note, func() Finding { return r.at(record.Place.Number, Finding{Message: record.Message, Text: record.Note}) })
	}
	if !s.modelled(&record) {
		r.skipped[notModelled]++
		return nil
	}
	r.match(s, &record)

	at, judged, skip := s.locate(&record), false, otherRole
	for _, b := range r.judge.benches {
		for i, name := range [...]string{record.From, record.To} {
			sent := i == 0
			if roleOf(name) != b.node || sent && record.Delivery == capture.Duplicate || !sent && record.Delivery == capture.Lost {
				continue
			}
			t := b.translate(&record, sent)
			if t.skip != "" {
				skip = t.skip
				continue
			}
			n, err := r.node(s, b, name)
			if err != nil {
				return fmt.Errorf("%s: %w", record.Place, err)
			}
			if judged = true; sent {
				n.Sent++
			} else {
				n.Received++
			}
			n.run.Add(replay.Observation{Message: t.message, Place: int(at), Time: record.Time, Timed: record.Timed, Delivery: delivery(&record)})
		}
	}
	if judged {
		r.judged++
	} else {
		r.skipped[skip]++
	}
	return nil
}

var (
	tmsiComplete      = msg.TMSIComplete.String()
	identityMessages  = names(msg.IdentityRequest, msg.IdentityResponse, msg.Paging)
	sessionRequests   = names(msg.UpdatePDPRequest, msg.DeletePDPRequest, msg.ModifyPDPRequest, msg.DeactivatePDPRequest)
	updatePDPResponse = msg.UpdatePDPResponse.String()
)

// modelled reports whether a record may stand for a message of the tables, and gives it that message's name.
// MM's common procedures do not, though they share some names with GMM's. Nor does session management that the MS or the GGSN starts.
func (s *subscriber) modelled(r *capture.Record) bool {
	if (r.From == string(msg.MS) || r.From == string(msg.GGSN)) && slices.Contains(sessionRequests, r.Message) ||
		r.To == string(msg.GGSN) && r.Message == updatePDPResponse {
		return false
	}
	switch r.Message {
	case "Authentication and Ciphering Failure":
		// It answers the challenge as a Response does, and leaves the next step to the network (24.008 4.7.7.5.1).
		r.Message, r.Fields = msg.AuthResponse.String(), nil
	case "TMSI Reallocation Command":
		s.reallocating = true
	case msg.LUAccept.String():
		s.reallocating = s.reallocating && r.Fields.Get("tmsi") == msg.None
	case tmsiComplete:
		if s.reallocating && r.From == string(msg.MS) {
			s.reallocating = false
			return false
		}
	}
	return roleOf(r.From) != "VLR" && roleOf(r.To) != "VLR" || !slices.Contains(identityMessages, r.Message)
}

func delivery(r *capture.Record) replay.Delivery {
	switch {
	case r.Delivery != "":
		return replay.Late
	case r.Message == msg.CancelLocation.String() && r.Fields.Get("type") == "withdrawn":
		// The SGSN detaches the MS before it acts on this, in a procedure that the texts leave out.
		return replay.Late
	case r.Modem && r.To == string(msg.MS):
		return replay.Prompt
	default:
		return replay.Unsure
	}
}

// place is the number of a line or frame, with what its message shows of the MS's movement.
type place int

const (
	stayed place = 1 << iota
	moved
	placeUnit
)

func (p place) number() int { return int(p / placeUnit) }

func (s *subscriber) locate(r *capture.Record) place {
	p := place(r.Place.Number) * placeUnit
	if r.From != string(msg.MS) {
		return p
	}
	// Another SGSN is another cell.
	cell := r.Fields.Get("cell")
	switch {
	case cell != "" && cell == s.cell:
		p |= stayed
	case cell != "" && s.cell != "", s.sgsn != "" && s.sgsn != r.To && roleOf(r.To) == "SGSN":
		p |= moved
	}
	if roleOf(r.To) == "SGSN" {
		s.cell, s.sgsn = cell, r.To
	}
	return p
}

func (r *Run) node(s *subscriber, b *bench, name string) (*node, error) {
	for _, n := range s.nodes {
		if n.Name == name {
			return n, nil
		}
	}
	if len(s.nodes) == maxNodes {
		return nil, fmt.Errorf("one subscriber meets more nodes than the limit of %d", maxNodes)
	}
	n := &node{Node: Node{Name: name, Role: b.role, Verdict: NotJudged}}
	n.run = b.judge.Follow(func(f replay.Finding) { r.found(s, n, f) })
	s.nodes = append(s.nodes, n)
	return n, nil
}

func (r *Run) found(s *subscriber, n *node, f replay.Finding) {
	kind := Note
	switch at := place(f.Place); f.Kind {
	case replay.Deviation, replay.Early:
		kind = Deviation
	case replay.Gap:
		kind = Gap
	case replay.Hasty:
		// Only a new routeing area has the MS start an update afresh before T3330 has run out (24.008 4.7.5.1.5).
		if kind = Early; at&moved != 0 && n.Role == MS {
			return
		} else if at&stayed != 0 && f.Timer == gmm.T3330.String() {
			kind = Deviation
		}
	}
	n.Verdict.worsen(map[Kind]Verdict{Deviation: Deviates, Gap: Silent}[kind])
	r.list(s, kind, func() Finding { return r.explain(n.Name, kind, f) })
}

// list keeps a finding unless the lists are full. Half of the room is for deviations alone.
func (r *Run) list(s *subscriber, kind Kind, finding func() Finding) {
	share := 2
	if kind == Deviation {
		share = 1
	}
	if r.listed >= maxFindings/share || len(s.findings) >= maxOwnFindings/share {
		r.unlisted++
		return
	}
	f := finding()
	f.Kind = kind
	s.findings, r.listed = append(s.findings, f), r.listed+1
}

func (r *Run) at(number int, f Finding) Finding {
	if r.frames {
		f.Frame = number
	} else {
		f.Line = number
	}
	return f
}

// End judges what is left, and joins the reader's account of the input to its own.
func (r *Run) End(input capture.Summary) *Result {
	result := &Result{Input: input.Format, Verdict: NotJudged, Read: input.Read, Judged: r.judged,
		Skipped: append([]capture.Skip{}, input.Skipped...), Warnings: append([]string{}, input.Warnings...), Subscribers: []Subscriber{}}
	if input.Copies > 0 {
		r.skipped["seen again on a second leg"] = input.Copies
	}
	for _, reason := range slices.Sorted(maps.Keys(r.skipped)) {
		result.Skipped = append(result.Skipped, capture.Skip{Reason: reason, Count: r.skipped[reason]})
	}
	slices.SortStableFunc(result.Skipped, func(a, b capture.Skip) int { return b.Count - a.Count })
	for i, s := range r.subscribers {
		out := r.close(s)
		if i < len(input.Subscribers) {
			out.Name = input.Subscribers[i]
		}
		for _, n := range out.Nodes {
			result.Verdict.worsen(n.Verdict)
		}
		result.Subscribers = append(result.Subscribers, out)
	}
	result.Unlisted = r.unlisted
	return result
}

func (r *Run) close(s *subscriber) Subscriber {
	out := Subscriber{Nodes: []Node{}}
	for _, n := range s.nodes {
		if n.run.End(); n.Sent > 0 {
			n.Verdict.worsen(Conforms)
		}
		out.Nodes = append(out.Nodes, n.Node)
	}
	for _, q := range s.requests {
		r.abandon(s, q, r.latest)
	}
	out.Findings = slices.DeleteFunc(append([]Finding{}, s.findings...), func(f Finding) bool {
		return f.Kind == Early && slices.ContainsFunc(s.findings, func(g Finding) bool { return g.Kind == Deviation && g.Place() == f.Place() && g.Node == f.Node })
	})
	slices.SortFunc(out.Nodes, func(a, b Node) int { return cmp.Compare(a.Name, b.Name) })
	slices.SortStableFunc(out.Findings, func(a, b Finding) int { return a.Place().Number - b.Place().Number })
	*s = subscriber{}
	return out
}
