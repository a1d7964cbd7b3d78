package capture

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/model/capture/internal/tshark"
)

const (
	// lookahead is how many messages wait for later ones to show whose they are.
	lookahead = 20_000
	// nearby is how many messages and how much time may lie between a message and its copy, or a reply and its cause.
	nearby     = 2_000
	nearbyTime = time.Second
	// transit is how long a node may take to pass a message on between addresses that are not known to be its own.
	transit = 20 * time.Millisecond
)

// stream turns frames into records.
type stream struct {
	out *output
	register
	network
	waiting []*message
	// frames counts the frames taken, and last is the number of the latest.
	frames, last int
}

// message is a sighting that waits to be delivered.
type message struct {
	*sighting
	who              *subscriber
	sender, receiver *node
	// copies lists the other legs on which it was seen.
	copies []leg
	note   string
}

func newStream(out *output) *stream {
	return &stream{
		out:      out,
		register: register{holders: map[key]*subscriber{}, unconfirmed: map[[2]string][]caller{}},
		network:  network{sgsns: map[string]*node{}, roles: map[string]string{}},
	}
}

func (st *stream) frame(frame *tshark.Tree) error {
	st.frames, st.last = st.frames+1, int(frame.Number("frame.number"))
	counted := false
	for _, s := range sightings(frame) {
		st.take(s)
		counted = counted || s.name != "" || s.skip != ""
	}
	if !counted {
		st.out.skipped[notMobility]++
	}
	return st.drain(lookahead)
}

func (st *stream) take(s *sighting) {
	who := st.holder(s)
	if s.leg.carrier == "gsup" {
		st.settleRole(s)
	}
	original := st.original(s, who)
	switch {
	case original != nil:
		who = st.merge(who, original.who.self())
		s.name, s.from.role, s.to.role = original.name, original.from.role, original.to.role
	case who != nil:
	case s.name == "" && s.imsi == "" && (s.opens == nil || s.refers != nil), s.skip != "":
		// Nothing would come of following it.
		if s.name == "" && s.answers {
			s.skip = noRequest
		}
		if s.skip != "" {
			st.out.skipped[s.skip]++
		}
		return
	default:
		who = &subscriber{clock: math.MinInt64}
	}
	st.learn(who, s)
	m := &message{sighting: s, who: who}
	if original == nil {
		who.match(s)
	}
	if s.name != "" {
		m.sender, m.receiver = st.at(s.from, s, &who.whereabouts), st.at(s.to, s, &who.whereabouts)
	}
	switch {
	case original != nil:
		original.copies = append(original.copies, s.leg)
		// A gateway stands for the SGSN behind it.
		join(original.sender, m.sender)
		join(original.receiver, m.receiver)
		st.out.Copies++
	case s.skip != "":
		st.out.skipped[s.skip]++
	case s.name != "":
		who.lastFrame = s.frame
		who.infer(s, m.sender, m.receiver)
		st.waiting = append(st.waiting, m)
	}
}

// original returns the message of which s is a copy on another leg, or nil.
// The same message on the same leg is a retransmission.
func (st *stream) original(s *sighting, who *subscriber) *message {
	if s.digest == 0 {
		return nil
	}
	var best *message
	apart := func(m *message) time.Duration { return (m.time - s.time).Abs() }
	for _, m := range slices.Backward(st.waiting[max(0, len(st.waiting)-nearby):]) {
		if m.time < s.time-10*nearbyTime {
			break
		}
		if m.digest != s.digest || apart(m) > nearbyTime || m.leg == s.leg || slices.Contains(m.copies, s.leg) {
			continue
		}
		if s.from.role != "" && (m.from.role != s.from.role || m.to.role != s.to.role) {
			continue
		}
		other := m.who.self()
		if other == who && (relayed(m.leg, s.leg) || apart(m) <= transit) {
			return m
		}
		// Two handsets often send the same bytes, so this serves only for one that is known by nothing else.
		nameless := (who == nil || who.name() == "") && s.imsi == "" || other.name() == ""
		if nameless && relayed(m.leg, s.leg) && (best == nil || apart(m) < apart(best)) {
			best = m
		}
	}
	return best
}

// relayed reports whether one message can have passed over both legs: in
// another protocol, by way of a node between them, or past two taps.
func relayed(a, b leg) bool {
	return a.carrier != b.carrier || a.dst == b.src || a.src == b.dst || a.src == b.src && a.dst == b.dst
}

// causes gives, for each reply that only one kind of message calls for, that message.
var causes = [...]struct{ reply, cause string }{
	{attachAccept, attachRequest},
	{attachComplete, attachAccept},
	{rauAccept, rauRequest},
	{rauComplete, rauAccept},
	{detachAccept, detachRequest},
	{cipheringResponse, cipheringRequest},
	{authenticationResponse, authenticationRequest},
	{identityResponse, identityRequest},
	{ptmsiComplete, ptmsiCommand},
	{tmsiComplete, tmsiCommand},
	{tmsiComplete, locationUpdatingAccept},
	{locationUpdatingAccept, locationUpdatingRequest},
}

// pairsOf returns, as bits, the entries of causes in which a message is the reply and those in which it is the cause.
func pairsOf(name string) (reply, cause uint32) {
	for i, c := range causes {
		if c.reply == name {
			reply |= 1 << i
		}
		if c.cause == name {
			cause |= 1 << i
		}
	}
	return reply, cause
}

// causeLoggedLater returns the place in the queue of the cause of its first message, or 0.
// It believes the order of a single wire, where a reply before its cause is a fault.
func (st *stream) causeLoggedLater() int {
	reply := st.waiting[0]
	who := reply.who.self()
	wanted, _ := pairsOf(reply.name)
	if wanted == 0 || who.unanswered&wanted != 0 {
		return 0
	}
	found := 0
	for i, m := range st.waiting[:min(nearby, len(st.waiting))] {
		if i == 0 || m.who.self() != who {
			continue
		}
		_, gives := pairsOf(m.name)
		isCause := gives&wanted != 0 && m.from.role == reply.to.role
		loose := reply.link == air || m.time < reply.time
		switch {
		case found != 0 && isCause:
			return found
		case m.name == reply.name:
			// The cause has its own reply.
			return 0
		case isCause && loose && (m.time-reply.time).Abs() <= nearbyTime:
			found = i
		case isCause:
			return 0
		}
	}
	return found
}

// drain delivers messages until no more than keep wait.
func (st *stream) drain(keep int) error {
	for len(st.waiting) > keep {
		if i := st.causeLoggedLater(); i > 0 {
			reply, cause := st.waiting[0], st.waiting[i]
			reply.note = fmt.Sprintf("frames %d and %d are logged in reverse order: the %s is taken after the %s that it answers",
				reply.frame, cause.frame, reply.name, cause.name)
			copy(st.waiting, st.waiting[1:i+1])
			st.waiting[i] = reply
			continue
		}
		m := st.waiting[0]
		st.waiting[0], st.waiting = nil, st.waiting[1:]
		if err := st.deliver(m); err != nil {
			return err
		}
	}
	return nil
}

func (st *stream) deliver(m *message) error {
	who := m.who.self()
	if who.number == 0 {
		index, err := st.out.enrol(fmt.Sprintf("the MS of frame %d", m.frame))
		if err != nil {
			return err
		}
		who.number = index + 1
	}
	if name := who.name(); name != "" {
		st.out.Subscribers[who.number-1] = name
	}
	answered, asks := pairsOf(m.name)
	who.unanswered = who.unanswered&^answered | asks
	r := Record{
		Place: Place{m.frame, true}, Time: m.time, Timed: m.timed, Subscriber: who.number - 1,
		From: m.from.role, To: m.to.role, Message: m.name, Fields: m.fields, Modem: m.link == air, Note: m.note,
	}
	// The receiver is named first, so that the old SGSN of a context transfer is SGSN-A.
	if m.receiver != nil {
		r.To = st.name(m.receiver)
	}
	if m.sender != nil {
		r.From = st.name(m.sender)
	}
	steady(&r, &who.clock)
	return st.out.deliver(r)
}

// finish delivers what waits and says what the records lack. Of all the frames, those that were not taken failed the filter.
func (st *stream) finish(all int) error {
	if err := st.drain(0); err != nil {
		return err
	}
	out := st.out
	if all > st.frames {
		out.skipped[notMobility] += all - st.frames
	}
	if n := out.skipped[ciphered]; n > 0 {
		out.warn("GMM frames on Gb are ciphered and cannot be read (%d); a procedure may seem to lack a message", n)
	}
	if n := out.skipped[malformed]; n > 0 {
		out.warn("messages are malformed or cut short by the capture's length limit (%d); a procedure may seem to lack one", n)
	}
	if out.skipped[undecodedGb] > 0 {
		out.warn("UDP port 23000 was not decoded; for Osmocom's Gb, run tshark with -d %s", osmocomGb)
	}
	if st.split > 0 {
		out.warn("subscribers were identified too late to join their records (%d); each counts as two", st.split)
	}
	if out.Delivered == 0 && len(out.skipped) > 0 {
		out.warn("no mobility signalling was found; if it runs on an unusual port, give a decode-as rule such as udp.port==2158,gprs-ns")
	}
	return nil
}
