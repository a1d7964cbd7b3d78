package capture

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// carry gives a GMM or MM message what its lower layers know, and returns its direction.
func (l *layers) carry(m *nas, kind nasType) direction {
	var way direction
	switch {
	case l.bssgp != nil:
		m.sighting, m.cell = l.add("gb", gb), raiOf(l.bssgp)
		m.imsi = l.bssgp.Text("e212.imsi")
		way = wayOf(l.bssgp.Number("bssgp.pdu_type") != 0)
	case l.connection != nil:
		m.sighting, m.cell = l.connection, raiOf(l.ranap)
		if l.ranap != nil {
			// Only the downlink has a SAPI (25.413 9.1.34).
			way = wayOf(!l.ranap.Has("ranap.SAPI"))
		}
	case l.gsmtap != nil:
		m.sighting = l.add("gsmtap "+l.gsmtap.Text("gsmtap.type"), air)
		way = wayOf(l.gsmtap.Number("gsmtap.uplink") == 1)
		if l.rrc != nil {
			way = wayOf(strings.HasPrefix(l.rrc.Key, "rrc.UL"))
		}
		l.followRadio(m.sighting, kind.name)
	default:
		m.sighting = l.add("", 0)
		m.skip = "on a link that is not covered"
		return either
	}
	if way = cmp.Or(kind.way, way); way == either {
		m.skip = noDirection
	}
	return way
}

func wayOf(uplink bool) direction {
	if uplink {
		return up
	}
	return down
}

// followRadio takes a modem's log for that of one MS. A BTS or a receiver, whose
// frames bear a TDMA frame number, shows many: one to a dedicated channel.
func (l *layers) followRadio(s *sighting, name string) {
	const um = 1
	source := cmp.Or(s.leg.src, "?")
	if t := l.gsmtap; t.Number("gsmtap.type") == um && t.Number("gsmtap.frame_nr") > 0 {
		use := find
		if slices.Contains([]string{locationUpdatingRequest, cmServiceRequest, cmReestablishment, imsiDetachIndication, pagingResponse}, name) {
			use = assign
		}
		// LAPDm echoes the first message on the downlink, which makes that a second leg.
		s.leg.tap += " " + t.Text("gsmtap.uplink")
		s.hint(use, connectionKey, source, t.Text("gsmtap.arfcn"), t.Text("gsmtap.ts"), t.Text("gsmtap.sub_slot"))
		return
	}
	s.hint(find, modemKey, source)
}

// followTLLI ties a message on Gb to its TLLI, and the TLLI to the P-TMSI that it comes from or gives way to.
func (m nas) followTLLI(tlli int64) {
	at := m.from.address + m.to.address
	ptmsi := ptmsiOfTLLI(tlli)
	switch {
	case tlli < 0:
	case ptmsi == "":
		m.hint(find, connectionKey, at, fmt.Sprint(tlli))
	case m.name == attachRequest || m.name == rauRequest:
		// The P-TMSI is of the old routeing area, and this SGSN may have given the same to another MS.
		m.hintPTMSI(otherwise, ptmsi, m.fields.Get("old-rai"))
		m.hint(assign, connectionKey, at, fmt.Sprint(tlli))
	default:
		m.hint(find, connectionKey, at, fmt.Sprint(tlli))
		m.hintPTMSI(otherwise, ptmsi, "")
	}
	if allocated := m.element(0, 0x18).Number("3gpp.tmsi", "gsm_a.tmsi"); allocated >= 0 && m.to.role == ms {
		m.hint(assign, connectionKey, at, fmt.Sprint(allocated|localTLLI))
	}
}

// localTLLI is the bits that make a local TLLI, which every P-TMSI has set.
const localTLLI = 0xc0000000

// ptmsiOfTLLI returns the P-TMSI that a local or foreign TLLI was made from (23.003 2.6), or "".
func ptmsiOfTLLI(tlli int64) string {
	if tlli < 0x80000000 {
		return ""
	}
	return fmt.Sprintf("0x%08x", tlli|localTLLI)
}

func (s *sighting) hintPTMSI(use use, ptmsi, rai string) {
	s.hint(use, ptmsiKey+inArea, ptmsi, rai)
	s.hint(use, ptmsiKey, ptmsi)
}

// reference is the number by which one end of an SCCP connection knows it.
type reference struct{ owner, peer, number string }

func (r *reference) key() key { return key{connectionKey, r.owner + " " + r.peer + " " + r.number} }

// sccpConnection reads a message of an SCCP or SUA connection. Each end has its
// own reference, and a message bears only the receiver's.
func (l *layers) sccpConnection() *sighting {
	source := l.sccp.Text("sccp.slr", "sua.source_reference_number")
	destination := l.sccp.Text("sccp.dlr", "sua.destination_reference_number")
	if source == "" && destination == "" {
		return nil
	}
	s := l.add("sccp", iu)
	src, dst := l.ends()
	if source != "" {
		s.opens = &reference{src, dst, source}
		s.clues = append(s.clues, clue{s.opens.key(), assign})
	}
	if destination != "" {
		s.refers = &reference{dst, src, destination}
		s.clues = append(s.clues, clue{s.refers.key(), find})
	}
	return s
}

// ruaConnection reads a message between a home NodeB and its gateway.
func (l *layers) ruaConnection() *sighting {
	const connect = 1
	context := l.rua.Text("rua.Context_ID")
	if context == "" {
		return nil
	}
	s, use := l.add("rua", iu), find
	if l.rua.Number("rua.procedureCode") == connect {
		use = assign
	}
	src, dst := l.ends()
	s.hint(use, connectionKey, min(src, dst), max(src, dst), context, l.rua.Text("rua.CN_DomainIndicator"))
	return s
}

// readRANAP takes the IMSI that Common ID and the like give for a connection.
func (l *layers) readRANAP() {
	if l.connection != nil {
		l.connection.imsi = l.ranap.Find("ranap.PermanentNAS_UE_ID_tree").Text("e212.imsi")
	}
}
