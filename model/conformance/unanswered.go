package conformance

import (
	"fmt"
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/capture"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// exchange is a request and what ends it. The tables let any request go unanswered, since a message
// can be lost after the point of capture. So this is no deviation, and is followed beside them.
type exchange struct {
	answers []string
	// patience is how long the sender waits.
	patience time.Duration
	source   fsm.Source
	// expects, if set, says whether this request calls for an answer.
	expects func(capture.Fields) bool
}

// corePatience is long for any node of the core network. No text gives a value.
const corePatience = 30 * time.Second

var exchanges = func() map[string]*exchange {
	allocates := func(f capture.Fields) bool { return f.Get("ptmsi") != "" && f.Get("ptmsi") != msg.None }
	staysOn := func(f capture.Fields) bool { return f.Get("switch-off") == "no" }
	return map[string]*exchange{
		msg.AttachRequest.String():       {names(msg.AttachAccept, msg.AttachReject, msg.AuthReject), gmm.T3310.Duration(), spec.L3s("4.7.3.1.3", "4.7.3.1.4"), nil},
		msg.RAURequest.String():          {names(msg.RAUAccept, msg.RAUReject, msg.AuthReject), gmm.T3330.Duration(), spec.L3s("4.7.5.1.3", "4.7.5.1.4"), nil},
		msg.DetachRequest.String():       {names(msg.DetachAccept), gmm.T3321.Duration(), spec.L3("4.7.4.1.2"), staysOn},
		msg.LURequest.String():           {append(names(msg.LUAccept, msg.LUReject), "Authentication Reject"), mm.T3210.Duration(), spec.L3s("4.4.4.6", "4.4.4.7"), nil},
		msg.AttachAccept.String():        {names(msg.AttachComplete), sgsn.T3350.Duration(), spec.L3("4.7.3.1.3"), allocates},
		msg.RAUAccept.String():           {names(msg.RAUComplete), sgsn.T3350.Duration(), spec.L3("4.7.5.1.3"), allocates},
		msg.ReallocationCommand.String(): {names(msg.ReallocationComplete), sgsn.T3350.Duration(), spec.L3("4.7.6.2"), nil},
		msg.AuthRequest.String():         {names(msg.AuthResponse), sgsn.T3360.Duration(), spec.L3("4.7.7.2"), nil},
		msg.IdentityRequest.String():     {names(msg.IdentityResponse), sgsn.T3370.Duration(), spec.L3("4.7.8.2"), nil},

		msg.IdentificationRequest.String(): {names(msg.IdentificationResponse), corePatience, spec.Attach("2"), nil},
		msg.ContextRequest.String():        {names(msg.ContextResponse), corePatience, spec.Inter("2"), nil},
		msg.UpdatePDPRequest.String():      {names(msg.UpdatePDPResponse), corePatience, spec.Inter("6"), nil},
		msg.UpdateLocation.String():        {names(msg.UpdateLocationAck), corePatience, spec.Inter("10"), nil},
		msg.CancelLocation.String():        {names(msg.CancelLocationAck), corePatience, spec.Inter("8"), nil},
	}
}()

// request is one that awaits its answer.
type request struct {
	*exchange
	name, from, to    string
	first, last, sent int
	// at is the time of the last sending, if it is timed.
	at    time.Duration
	timed bool
	// prompted says that its receiver has since sent its sender something else.
	prompted bool
}

// maxRequests bounds the requests that are followed for one subscriber.
const maxRequests = 16

// match takes a record as an answer to earlier requests, and as a request of its own.
func (r *Run) match(s *subscriber, m *capture.Record) {
	s.requests = slices.DeleteFunc(s.requests, func(q request) bool {
		if q.from == m.To && q.to == m.From && slices.Contains(q.answers, m.Message) {
			return true
		}
		// A later answer would belong to a later attempt.
		const attempts = 5
		stale := q.timed && m.Timed && m.Time-q.at > attempts*q.patience
		if stale {
			r.abandon(s, q, m.Time)
		}
		return stale
	})
	for i, q := range s.requests {
		s.requests[i].prompted = q.prompted || q.from == m.To && q.to == m.From
	}
	e := exchanges[m.Message]
	if e == nil || m.Delivery == capture.Lost || m.Delivery == capture.Duplicate || e.expects != nil && !e.expects(m.Fields) {
		return
	}
	i := slices.IndexFunc(s.requests, func(q request) bool { return q.exchange == e && q.from == m.From && q.to == m.To })
	if i < 0 {
		if len(s.requests) == maxRequests {
			r.abandon(s, s.requests[0], m.Time)
			s.requests = slices.Delete(s.requests, 0, 1)
		}
		i, s.requests = len(s.requests), append(s.requests, request{exchange: e, name: m.Message, from: m.From, to: m.To, first: m.Place.Number})
	}
	q := &s.requests[i]
	r.checkFirstRepeat(s, *q, m)
	q.last, q.sent, q.at, q.timed, q.prompted = m.Place.Number, q.sent+1, m.Time, m.Timed, false
}

// checkFirstRepeat reports an Accept that is repeated too soon as a trace opens. The tables cannot,
// as the first Accept may itself have answered a repeated request while T3350 ran (24.008 4.7.3.1.6 d.1).
func (r *Run) checkFirstRepeat(s *subscriber, q request, m *capture.Record) {
	elapsed := m.Time - q.at
	if q.name != msg.AttachAccept.String() || q.sent != 1 || q.prompted || !q.timed || !m.Timed || elapsed >= q.patience*4/5 {
		return
	}
	r.list(s, Early, func() Finding {
		return r.at(m.Place.Number, Finding{Node: q.from, Message: q.name, Clauses: []string{spec.L3("4.7.3.1.6", "c").String()},
			Text: tooEarly(the(q.from), q.name, sgsn.T3350.String(), elapsed, q.patience, r.place(q.last)) + "; only an Accept before the trace began would allow that"})
	})
}

// abandon reports a request, unless the input may just have ended before its answer.
func (r *Run) abandon(s *subscriber, q request, now time.Duration) {
	if q.sent == 1 && (!q.timed || now-q.at <= q.patience) {
		return
	}
	r.list(s, Unanswered, func() Finding {
		f := r.at(q.first, Finding{Node: q.to, Message: q.name, Text: fmt.Sprintf("%s never answers the %s of %s", the(q.to), q.name, the(q.from))})
		if q.sent > 1 {
			f.Text += fmt.Sprintf(", which is sent %d times, last at %s", q.sent, r.place(q.last))
		}
		for _, c := range q.source.Citations {
			f.Clauses = append(f.Clauses, c.String())
		}
		return f
	})
}
