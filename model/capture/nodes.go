package capture

import (
	"cmp"
	"slices"
	"strconv"
)

// node is an SGSN. It has another address on each kind of link, and no frame says which
// belong together: that is inferred from the procedures in which they take part.
type node struct {
	// became is the node that this one turned out to be.
	became *node
	links  link
	// peers are the SGSNs that it has exchanged a context with, and so cannot be.
	peers []*node
	name  string
}

func (n *node) self() *node {
	for n != nil && n.became != nil {
		n = n.became
	}
	return n
}

func (n *node) isPeer(other *node) bool {
	return slices.ContainsFunc(n.self().peers, func(p *node) bool { return p.self() == other.self() })
}

// join makes one node of two, unless they are known to differ.
func join(a, b *node) {
	if a, b = a.self(), b.self(); a == nil || b == nil || a == b || a.isPeer(b) {
		return
	}
	if a.name == "" && b.name != "" || a.links == air {
		a, b = b, a
	}
	a.links |= b.links
	a.peers = append(a.peers, b.peers...)
	*b = node{became: a}
}

// guess joins two nodes on weaker evidence: not if each has its own address on one kind of link.
func guess(a, b *node) {
	if a != nil && b != nil && a.self().links&b.self().links == 0 {
		join(a, b)
	}
}

// whereabouts says which SGSN serves a subscriber.
type whereabouts struct {
	serving, previous *node
	// arriving says that the serving SGSN has yet to answer an attach or update.
	arriving  bool
	lastFrame int
}

func (w *whereabouts) move(to *node) {
	if w.serving.self() != to.self() {
		w.previous, w.serving = w.serving, to
	}
}

// follow adds what was known earlier, under another name.
func (w *whereabouts) follow(earlier whereabouts) {
	switch {
	case w.serving == nil:
		w.serving, w.previous, w.arriving = earlier.serving, earlier.previous, earlier.arriving
	case w.previous == nil && w.serving.self() != earlier.serving.self():
		w.previous = earlier.serving
	}
}

// network knows the nodes of a capture by their addresses.
type network struct {
	sgsns map[string]*node
	// roles remembers whether a client of the HLR is an SGSN or a VLR, which few GSUP messages say.
	roles map[string]string
	// named lists the SGSNs in the order in which they were named.
	named []*node
}

// settleRole fills in the role of the HLR's client.
func (n *network) settleRole(s *sighting) {
	client := &s.from
	if client.role == hlr {
		client = &s.to
	}
	client.role = cmp.Or(client.role, n.roles[client.address], sgsn)
	n.roles[client.address] = client.role
}

// at returns the SGSN at one end of a message, or nil if another kind of node is there.
func (n *network) at(p party, s *sighting, w *whereabouts) *node {
	switch {
	case p.role != sgsn:
		return nil
	case s.link == air && w.serving != nil && s.name != attachRequest && s.name != rauRequest:
		return w.serving
	case s.link == air:
		return &node{links: air}
	}
	if n.sgsns[p.address] == nil {
		n.sgsns[p.address] = &node{}
	}
	found := n.sgsns[p.address].self()
	found.links |= s.link
	return found
}

// infer draws from a message which addresses belong to one SGSN.
func (w *whereabouts) infer(s *sighting, from, to *node) {
	own := cmp.Or(from, to)
	switch s.name {
	case attachRequest, rauRequest:
		w.move(own)
		w.arriving = true
	case contextRequest, identificationRequest:
		if from != to && !from.isPeer(to) {
			from.peers, to.peers = append(from.peers, to), append(to.peers, from)
		}
		if w.arriving && w.serving.self() != to && w.serving.self().links&^gn != 0 {
			join(w.serving, from)
		}
		w.move(from)
		guess(w.previous, to)
		w.previous, w.arriving = to, true
	case contextResponse, contextAcknowledge, identificationResponse, cancelLocationAck:
	case cancelLocation:
		if s.fields.Get("type") == "withdrawn" {
			guess(w.serving, own)
		} else if own != w.serving.self() {
			guess(w.previous, own)
		}
	default:
		w.inferServing(s, own)
	}
}

// inferServing takes a message that the serving SGSN sends or receives, as a rule.
func (w *whereabouts) inferServing(s *sighting, own *node) {
	switch {
	case own == nil:
		return
	case w.serving == nil:
		w.serving = own
	case own == w.previous.self() && s.name != updateLocation:
		// The old SGSN has not heard of the move.
		return
	case w.arriving && own != w.previous.self():
		join(w.serving, own)
	case s.name == updateLocation || s.name == updatePDPRequest:
		w.move(own)
	default:
		guess(w.serving, own)
	}
	switch s.name {
	case attachAccept, attachReject, rauAccept, rauReject:
		w.arriving = false
	case updateLocationAck:
		// With the radio link unseen, this is the last that shows of the procedure.
		w.arriving = w.arriving && w.serving.self().links&(air|gb|iu) != 0
	}
}

// name returns SGSN for the only one, or else SGSN-A, SGSN-B and so on as they appear.
func (n *network) name(sg *node) string {
	const letters = 26
	sg = sg.self()
	if sg.name != "" {
		return sg.name
	}
	// A modem's log does not show which SGSN answers.
	if sg.links == air && len(n.sgsns) == 0 {
		return sgsn
	}
	if sg.links == air && len(n.named) > 0 {
		return n.named[len(n.named)-1].self().name
	}
	alone := len(n.named) == 0
	for _, other := range n.sgsns {
		if alone = alone && other.self() == sg; !alone {
			break
		}
	}
	switch i := len(n.named); {
	case alone:
		sg.name = sgsn
	case i < letters:
		sg.name = sgsn + "-" + string(rune('A'+i))
	default:
		sg.name = sgsn + "-" + strconv.Itoa(i+1)
	}
	n.named = append(n.named, sg)
	return sg.name
}
