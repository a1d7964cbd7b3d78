package capture

import (
	"cmp"
	"slices"

	"github.com/gmmcheck/gmmcheck/model/msg"
)

// exchanges remembers a subscriber's latest requests in the core network.
type exchanges struct {
	asked []request
	// tunnelEnd is the address of the SGSN that last created or updated a PDP context.
	tunnelEnd string
	// updating says that an Update Location awaits its answer, and inserted that subscriber data has come for it.
	updating, inserted bool
}

type request struct {
	transaction key
	name, skip  string
	from, to    party
}

// match names an answer after its request, and skips both where the texts show one exchange
// for what a network does in several: for each PDP context, or for each part of the data.
func (e *exchanges) match(s *sighting) {
	i := slices.IndexFunc(e.asked, func(r request) bool { return r.transaction == s.transaction })
	if s.answers {
		e.answer(s, i)
		return
	}
	resent := i >= 0 && e.asked[i].name == s.name
	switch {
	case s.name == contextRequest:
		e.tunnelEnd = ""
	case s.name == updatePDPRequest && resent:
		s.skip = e.asked[i].skip
	case s.link == gn && s.transaction != key{} && s.skip == "":
		if s.name != "" && e.tunnelEnd == s.from.address {
			s.skip = samePDP
		}
		e.tunnelEnd = s.from.address
	case s.name == updateLocation:
		e.updating, e.inserted = true, false
	case s.name == insertData && s.transaction != key{}:
		if e.updating && e.inserted {
			s.skip = moreData
		}
		e.inserted = true
	}
	if s.transaction != (key{}) {
		if i >= 0 {
			e.asked = slices.Delete(e.asked, i, i+1)
		}
		e.asked = append(e.asked[max(0, len(e.asked)-keysKept):], request{s.transaction, s.name, s.skip, s.from, s.to})
	}
}

func (e *exchanges) answer(s *sighting, i int) {
	if i < 0 {
		if s.name == "" {
			s.skip = noRequest
		}
		return
	}
	asked := e.asked[i]
	for _, op := range mapOperations {
		if op.request == asked.name {
			s.name = cmp.Or(s.name, op.answer)
		}
	}
	s.from.role, s.to.role = asked.to.role, asked.from.role
	// A refusal matters, whichever part it answers.
	if s.fields.Get("outcome") == string(msg.Accepted) || asked.name == updatePDPRequest {
		s.skip = asked.skip
	}
	if s.name == updateLocationAck {
		e.updating = false
	}
}
