package capture

import (
	"cmp"
	"hash/fnv"
	"io"
	"strings"
	"time"

	"github.com/gmmcheck/gmmcheck/model/capture/internal/tshark"
)

const (
	// signalling is the display filter that spares tshark from printing user data.
	signalling = "gsm_a.dtap || ranap || sccp || sua || tcap || gsup || (gtp && gtp.message != 255) || (llcgprs.sapib == 1 && llcgprs.e == 1)"
	// osmocomGb decodes Gb on the port that Osmocom uses.
	osmocomGb = "udp.port==23000,gprs-ns"
)

// The reasons to skip a frame or a message.
const (
	notMobility = "not mobility management"
	ciphered    = "ciphered"
	malformed   = "malformed or cut short"
	undecodedGb = "Gb that tshark did not decode"
	noDirection = "direction unknown"
	noRequest   = "an answer whose request is not in the capture"
	samePDP     = "a PDP update that moves no tunnel, or a further PDP context"
	moreData    = "a further part of the subscriber data"
)

// The roles of nodes.
const (
	ms   = "MS"
	sgsn = "SGSN"
	hlr  = "HLR"
	vlr  = "VLR"
	ggsn = "GGSN"
)

// link is a kind of link. An SGSN may have another address on each.
type link uint8

const (
	air link = 1 << iota
	gb
	iu
	gn
	gr
)

// party is one end of a message. Its address may be unknown.
type party struct{ role, address string }

// sighting is what one frame shows of one message. Without a name it is no
// message, but may still tie a connection to a subscriber.
type sighting struct {
	frame    int
	time     time.Duration
	timed    bool
	name     string
	fields   Fields
	from, to party
	link     link
	// skip says why a message is left out.
	skip string

	// leg tells apart the places at which one message may be seen, and digest the messages.
	leg    leg
	digest uint64

	imsi  string
	clues []clue
	// opens and refers are the reference that an SCCP connection starts with, and the one that a later message bears.
	opens, refers *reference
	// transaction joins an answer to its request, where the answer does not say what it answers.
	transaction key
	answers     bool
}

// leg is a hop as one tap sees it.
type leg struct{ carrier, src, dst, tap string }

func (s *sighting) set(field, value string) {
	if value != "" {
		s.fields = append(s.fields, Field{field, value})
	}
}

// hint adds a clue to the subscriber, unless a part of it is missing.
func (s *sighting) hint(use use, kind keyKind, parts ...string) {
	for _, p := range parts {
		if p == "" {
			return
		}
	}
	s.clues = append(s.clues, clue{key{kind, strings.Join(parts, " ")}, use})
}

// layers holds the latest layer of each protocol while a frame is walked.
type layers struct {
	base                                      sighting
	gsmtap, rrc, bssgp, mtp, sccp, rua, ranap *tshark.Tree
	tcap                                      *tshark.Tree
	srcPort, dstPort                          string
	// connection is what the layers under RANAP said, until a message takes it.
	connection *sighting
	seen       []*sighting
}

// sightings lists what a frame shows. A frame may carry several messages, each after its own lower layers.
func sightings(frame *tshark.Tree) []*sighting {
	head := frame.Find("frame")
	l := layers{base: sighting{frame: int(head.Number("frame.number"))}}
	if t, err := time.ParseDuration(head.Text("frame.time_relative") + "s"); err == nil {
		l.base.time, l.base.timed = t, true
	}
	l.base.leg.tap = head.Text("frame.interface_id")
	for i := range frame.Kids {
		// What follows is a packet quoted in an error, as when nothing listens for GSMTAP.
		if strings.HasPrefix(frame.Kids[i].Key, "icmp") {
			break
		}
		l.take(&frame.Kids[i])
	}
	// tshark reports a failure once for the frame, after the layer that it struck.
	if frame.Has("_ws.malformed", "_ws.short") && len(l.seen) > 0 {
		if last := l.seen[len(l.seen)-1]; last.name != "" {
			last.doubt()
		}
	}
	return l.seen
}

// doubt makes unknown what a message seems to lack, since it was not decoded to its end.
func (s *sighting) doubt() {
	var sure Fields
	for _, f := range s.fields {
		if f.Value != none {
			sure = append(sure, f)
		}
	}
	s.fields = sure
}

func (l *layers) take(layer *tshark.Tree) {
	switch layer.Key {
	case "sll", "vlan":
		l.base.leg.tap += " " + layer.Text("sll.pkttype", "vlan.id") + layer.Text("sll.ifindex")
	case "ip", "ipv6":
		l.base.leg.src, l.base.leg.dst = layer.Text("ip.src", "ipv6.src"), layer.Text("ip.dst", "ipv6.dst")
		l.base.leg.tap += " " + layer.Text("ip.ttl", "ipv6.hlim")
	case "udp", "tcp", "sctp":
		l.srcPort, l.dstPort = layer.Text(layer.Key+".srcport"), layer.Text(layer.Key+".dstport")
		l.base.leg.tap += " " + l.srcPort + " " + l.dstPort
	case "data":
		if l.bssgp == nil && (l.srcPort == "23000" || l.dstPort == "23000") {
			l.add("", 0).skip = undecodedGb
		}
	case "gsmtap":
		l.gsmtap = layer
	case "bssgp":
		l.bssgp = layer
	case "llcgprs":
		if layer.Number("llcgprs.sapib") == 1 && layer.Number("llcgprs.e") == 1 {
			l.add("", 0).skip = ciphered
		}
	case "m3ua", "mtp3":
		l.mtp = layer
	case "sccp", "sua":
		l.sccp, l.rua, l.ranap = layer, nil, nil
		l.connection = l.sccpConnection()
	case "rua":
		l.rua, l.sccp, l.ranap = layer, nil, nil
		l.connection = l.ruaConnection()
	case "ranap":
		l.ranap = layer
		l.readRANAP()
	case "gtp":
		l.readGTP(layer)
	case "tcap":
		l.tcap = layer
	case "gsm_map":
		l.readMAP(layer)
	case "gsup":
		l.readGSUP(layer)
	}
	if strings.HasPrefix(layer.Key, "rrc.") {
		l.rrc = layer
	}
	layer.Each("gsm_a.dtap", l.readNAS)
}

// add starts a sighting from what the lower layers said.
func (l *layers) add(carrier string, on link) *sighting {
	s := l.base
	s.leg.carrier, s.link = carrier, on
	l.seen = append(l.seen, &s)
	return &s
}

// ends gives the addresses of the frame's sender and receiver: point codes where there are any.
func (l *layers) ends() (src, dst string) {
	if opc := l.mtp.Text("mtp3.opc"); opc != "" {
		return "pc " + opc, "pc " + l.mtp.Text("mtp3.dpc")
	}
	return cmp.Or(l.base.leg.src, "?"), cmp.Or(l.base.leg.dst, "?")
}

// digestOf sums up a message's content, leaving out what tshark adds from other frames.
func digestOf(t *tshark.Tree) uint64 {
	h := fnv.New64a()
	var walk func(t *tshark.Tree)
	walk = func(t *tshark.Tree) {
		if strings.HasPrefix(t.Key, "e212.assoc") || strings.HasPrefix(t.Key, "gtp.response_") || t.Key == "gtp.time" {
			return
		}
		_, _ = io.WriteString(h, t.Value) // A hash takes everything.
		for i := range t.Kids {
			walk(&t.Kids[i])
		}
	}
	walk(t)
	return h.Sum64()
}
