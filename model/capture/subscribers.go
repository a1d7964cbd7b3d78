package capture

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

// keyKind is a kind of name by which a network knows a subscriber.
type keyKind uint8

const (
	imsiKey keyKind = iota
	modemKey
	connectionKey
	tunnelKey
	transactionKey
	ptmsiKey
	_
	tmsiKey

	// inArea, added to ptmsiKey or tmsiKey, is the identity with the area in which it is unique.
	inArea keyKind = 1
)

// keysKept is how many keys of one kind a subscriber keeps. The oldest gives way.
const keysKept = 12

type key struct {
	kind keyKind
	text string
}

// use says how far a key can be trusted.
type use uint8

const (
	// find: whoever holds the key is the message's subscriber.
	find use = iota
	// otherwise: the same, but only the first such key that is held counts.
	otherwise
	// assign: the key is new, whoever held it before.
	assign
)

// clue is a key in a message. Whatever its use, the message's subscriber holds it afterwards.
type clue struct {
	key
	use use
}

// subscriber is what is known of one MS.
type subscriber struct {
	// became is the subscriber that this one turned out to be.
	became *subscriber
	imsi   string
	// alias is the first temporary identity seen, in words.
	alias string
	keys  []key
	// number is one more than the index under which its records are delivered, or 0 before the first.
	number int

	whereabouts
	exchanges
	// clock is the time of the last record delivered, and unanswered the causes that await a reply.
	clock      time.Duration
	unanswered uint32
}

func (s *subscriber) self() *subscriber {
	for s != nil && s.became != nil {
		s = s.became
	}
	return s
}

func (s *subscriber) name() string {
	if s.imsi != "" {
		return "IMSI " + s.imsi
	}
	return s.alias
}

// register tells subscribers apart and follows them.
type register struct {
	holders map[key]*subscriber
	// unconfirmed lists, for each pair of ends, the SCCP connections of which only the caller's reference is known.
	unconfirmed map[[2]string][]caller
	// split counts subscribers that were delivered as two before they turned out to be one.
	split int
}

type caller struct {
	number string
	// answered says that data has come back, so that the confirmation must be missing from the capture.
	answered bool
	last     time.Duration
}

// holder returns the subscriber that the keys of a sighting point to, or nil.
func (r *register) holder(s *sighting) *subscriber {
	var who *subscriber
	imsi := s.imsi
	if imsi != "" {
		who = r.holders[key{imsiKey, imsi}].self()
	}
	try := func(k key) bool {
		other := r.holders[k].self()
		// A key of someone with another IMSI has been reused.
		if other == nil || imsi != "" && other.imsi != "" && other.imsi != imsi {
			return false
		}
		who, imsi = r.merge(who, other), cmp.Or(imsi, other.imsi)
		return true
	}
	for _, c := range s.clues {
		if c.use == find {
			try(c.key)
		}
	}
	if k, ok := r.pair(s); ok {
		try(k)
	}
	if who == nil || who.name() == "" || who.imsi == "" && s.imsi != "" {
		_ = slices.ContainsFunc(s.clues, func(c clue) bool {
			return c.use == otherwise && !r.namesake(s, c.key) && try(c.key)
		})
	}
	return who
}

// namesake reports whether the holder of a temporary identity has it from one area, while the
// message gives another. To take one MS for two does less harm than to take two for one.
func (r *register) namesake(s *sighting, identity key) bool {
	holder := r.holders[identity]
	if holder == nil || identity.kind != ptmsiKey && identity.kind != tmsiKey {
		return false
	}
	placed := func(k key) bool { return k.kind == identity.kind+inArea && strings.HasPrefix(k.text, identity.text) }
	return slices.ContainsFunc(s.clues, func(c clue) bool { return placed(c.key) }) && slices.ContainsFunc(holder.keys, placed)
}

// pair follows SCCP connections whose confirmation is not in the capture. It returns the key of
// the one connection that a message with an unknown reference can belong to.
func (r *register) pair(s *sighting) (key, bool) {
	const patience, most = 30 * time.Second, 64
	switch {
	case s.refers == nil && s.opens != nil:
		ends := [2]string{s.opens.owner, s.opens.peer}
		callers := slices.DeleteFunc(r.unconfirmed[ends], func(c caller) bool { return c.number == s.opens.number || s.time-c.last > patience })
		r.unconfirmed[ends] = append(callers[max(0, len(callers)-most):], caller{number: s.opens.number, last: s.time})
	case s.refers != nil && r.holders[s.refers.key()] != nil:
		ends := [2]string{s.refers.owner, s.refers.peer}
		callers := r.unconfirmed[ends]
		if i := slices.IndexFunc(callers, func(c caller) bool { return c.number == s.refers.number }); i >= 0 && s.opens != nil {
			r.unconfirmed[ends] = slices.Delete(callers, i, i+1)
		} else if i >= 0 {
			callers[i].answered, callers[i].last = true, s.time
		}
	case s.refers != nil:
		ends := [2]string{s.refers.peer, s.refers.owner}
		callers := r.unconfirmed[ends]
		fits := func(c caller) bool { return c.answered && s.time-c.last <= patience }
		if i := slices.IndexFunc(callers, fits); i >= 0 && !slices.ContainsFunc(callers[i+1:], fits) {
			known := reference{ends[0], ends[1], callers[i].number}
			r.unconfirmed[ends] = slices.Delete(callers, i, i+1)
			return known.key(), true
		}
	}
	return key{}, false
}

// learn gives a subscriber the IMSI and the keys of a sighting.
func (r *register) learn(who *subscriber, s *sighting) {
	if s.imsi != "" && who.imsi == "" {
		who.imsi = s.imsi
		r.give(who, key{imsiKey, s.imsi})
	}
	for _, c := range s.clues {
		// A key that was not needed may be another's: the same P-TMSI in another area, say.
		if c.use != otherwise || r.holders[c.key] == nil {
			r.give(who, c.key)
		}
		if who.alias == "" && c.kind == ptmsiKey {
			who.alias = "P-TMSI " + c.text
		} else if who.alias == "" && c.kind == tmsiKey {
			who.alias = "TMSI " + c.text
		}
	}
	if s.fields.Get("ptmsi") == none {
		r.rehome(who, ptmsiKey, s.fields.Get("rai"))
	}
	if s.fields.Get("tmsi") == none {
		r.rehome(who, tmsiKey, s.fields.Get("lai"))
	}
}

// rehome moves a temporary identity that an Accept leaves unchanged to the new area.
func (r *register) rehome(who *subscriber, kind keyKind, area string) {
	for _, k := range slices.Backward(who.keys) {
		if k.kind == kind+inArea && area != "" {
			identity, _, _ := strings.Cut(k.text, " ")
			r.give(who, key{k.kind, identity + " " + area})
			return
		}
	}
}

func (r *register) give(who *subscriber, k key) {
	r.holders[k] = who
	who.keys = append(slices.DeleteFunc(who.keys, func(held key) bool { return held == k }), k)
	oldest, count := 0, 0
	for i, held := range slices.Backward(who.keys) {
		if held.kind == k.kind {
			oldest, count = i, count+1
		}
	}
	if count > keysKept {
		if old := who.keys[oldest]; r.holders[old] == who {
			delete(r.holders, old)
		}
		who.keys = slices.Delete(who.keys, oldest, oldest+1)
	}
}

// merge makes one subscriber of two, of which the first may be nil.
func (r *register) merge(a, b *subscriber) *subscriber {
	if a == nil || a == b {
		return b
	}
	if a.number != 0 && b.number != 0 {
		r.split++
	}
	// The one with the later message knows better where the MS is.
	if a.lastFrame > b.lastFrame {
		a, b = b, a
	}
	if b.number == 0 {
		b.number, b.clock, b.unanswered = a.number, a.clock, a.unanswered
	}
	b.imsi, b.alias = cmp.Or(b.imsi, a.imsi), cmp.Or(a.alias, b.alias)
	b.follow(a.whereabouts)
	later := b.keys
	b.keys = nil
	for _, k := range slices.Concat(a.keys, later) {
		if holder := r.holders[k]; holder == a || holder == b {
			r.give(b, k)
		}
	}
	*a = subscriber{became: b}
	return b
}
