package capture

import (
	"cmp"
	"strconv"

	"github.com/gmmcheck/gmmcheck/model/capture/internal/tshark"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// gtpType is a message type of 29.060 7.1. One without a name only ties tunnels to a subscriber.
type gtpType struct {
	name     string
	from, to string
	// request is the type of the request that the message is, or that it answers.
	request int64
}

const (
	gtpCreate         = 16
	gtpUpdate         = 18
	gtpIdentification = 48
	gtpContext        = 50
)

var gtpTypes = map[int64]gtpType{
	gtpCreate:             {"", sgsn, ggsn, gtpCreate},
	gtpCreate + 1:         {"", ggsn, sgsn, gtpCreate},
	gtpUpdate:             {updatePDPRequest, sgsn, ggsn, gtpUpdate},
	gtpUpdate + 1:         {updatePDPResponse, ggsn, sgsn, gtpUpdate},
	gtpIdentification:     {identificationRequest, sgsn, sgsn, gtpIdentification},
	gtpIdentification + 1: {identificationResponse, sgsn, sgsn, gtpIdentification},
	gtpContext:            {contextRequest, sgsn, sgsn, gtpContext},
	gtpContext + 1:        {contextResponse, sgsn, sgsn, gtpContext},
	gtpContext + 2:        {contextAcknowledge, sgsn, sgsn, gtpContext},
}

func (l *layers) readGTP(t *tshark.Tree) {
	code := t.Number("gtp.message")
	kind, ok := gtpTypes[code]
	if !ok || t.Number("gtp.flags.version") != 1 {
		return
	}
	s := l.add("gtp", gn)
	src, dst := s.leg.src, s.leg.dst
	s.name, s.from, s.to, s.digest = kind.name, party{kind.from, src}, party{kind.to, dst}, digestOf(t)
	s.imsi = t.Text("e212.imsi")

	asker, asked := src, dst
	if code == kind.request+1 {
		asker, asked = dst, src
	}
	transaction := key{transactionKey, asker + " " + asked + " " + t.Text("gtp.seq_number") + " " + strconv.FormatInt(kind.request, 10)}
	tunnel := func(use use, address, field string, in *tshark.Tree) {
		if teid := in.Number(field); teid > 0 {
			s.hint(use, tunnelKey, address, strconv.FormatInt(teid, 10))
		}
	}
	if code == kind.request+1 {
		s.clues = append(s.clues, clue{transaction, find})
		tunnel(otherwise, dst, "gtp.teid", t)
	} else {
		tunnel(find, dst, "gtp.teid", t)
	}
	if code == kind.request {
		s.clues = append(s.clues, clue{transaction, assign})
	} else {
		s.clues = append(s.clues, clue{transaction, otherwise})
	}
	tunnel(assign, src, "gtp.teid_cp", t)
	if own := t.Text("gtp.gsn_ipv4", "gtp.gsn_ipv6"); own != src {
		tunnel(assign, own, "gtp.teid_cp", t)
	}
	for i := range t.Kids {
		pdp := &t.Kids[i]
		tunnel(assign, pdp.Text("gtp.ggsn_address_for_control_plane.ipv4", "gtp.ggsn_address_for_control_plane.ipv6"), "gtp.uplink_teid_cp", pdp)
	}

	switch code {
	case gtpContext, gtpIdentification:
		rai := raiOf(t)
		ptmsi := cmp.Or(tmsiOf(t), ptmsiOfTLLI(t.Number("gtp.tlli")))
		s.hintPTMSI(otherwise, ptmsi, rai)
		s.set("old-rai", rai)
		s.set("ptmsi", ptmsi)
		s.set("signature", signatureOf(t, "gtp.ptmsi_sig"))
		if code == gtpContext {
			s.set("ms-validated", yesNo(t.Number("gtp.ms_valid") == 1))
		}
	case gtpCreate:
		s.transaction = transaction
	case gtpUpdate:
		s.transaction = transaction
		// Only the SGSN's request has a TEID for data (29.060 7.3.3).
		if !t.Has("gtp.teid_data") {
			s.skip = samePDP
		}
	default:
		if code == gtpUpdate+1 {
			s.transaction, s.answers = transaction, true
		}
		s.set("outcome", string(gtpOutcome(t.Number("gtp.cause"), code == gtpContext+1 || code == gtpIdentification+1)))
	}
}

// gtpOutcome sorts a cause of 29.060 7.7.1.
func gtpOutcome(cause int64, fromOldSGSN bool) msg.Answer {
	const firstAcceptance, firstRejection, imsiNotKnown, signatureMismatch = 128, 192, 194, 206
	switch {
	case cause < firstAcceptance:
		return ""
	case cause < firstRejection:
		return msg.Accepted
	case cause == imsiNotKnown && fromOldSGSN:
		return msg.NotKnown
	case cause == signatureMismatch && fromOldSGSN:
		return msg.Mismatch
	default:
		return msg.Refused
	}
}
