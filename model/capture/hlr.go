package capture

import (
	"cmp"

	"github.com/gmmcheck/gmmcheck/model/capture/internal/tshark"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// operation is an exchange between the HLR and an SGSN or VLR.
type operation struct {
	request, answer string
	fromHLR         bool
}

var (
	opUpdate   = operation{updateLocation, updateLocationAck, false}
	opCancel   = operation{cancelLocation, cancelLocationAck, true}
	opInsert   = operation{insertData, insertDataAck, true}
	opDelete   = operation{deleteData, deleteDataAck, true}
	opAuthInfo = operation{sendAuthInfo, sendAuthInfoAck, false}
	opPurge    = operation{purgeMS, purgeMSAck, false}

	// mapOperations goes by the codes of 29.002 17.5: 2 is the VLR's update and 23 the SGSN's.
	mapOperations = map[int64]operation{2: opUpdate, 23: opUpdate, 3: opCancel, 7: opInsert, 8: opDelete, 56: opAuthInfo, 67: opPurge}
	// gsupOperations goes by the type of the request. The error's is one more, and the result's two.
	gsupOperations = map[int64]operation{4: opUpdate, 28: opCancel, 16: opInsert, 20: opDelete, 8: opAuthInfo, 12: opPurge}
)

// direct names a message of an operation and says who sends it.
func (s *sighting) direct(op operation, answer bool, role string) {
	s.name, s.from.role, s.to.role = op.request, role, hlr
	if answer {
		s.name = op.answer
	}
	if op.fromHLR != answer {
		s.from.role, s.to.role = hlr, role
	}
}

// readMAP reads one component. A result or an error need not name its operation,
// and none but the first invocation of a dialogue need name the subscriber.
func (l *layers) readMAP(t *tshark.Tree) {
	const vlrUpdate, vlrSubsystem, mscSubsystem = 2, 7, 8
	invoke, failure := t.Has("gsm_old.invoke_element"), t.Find("gsm_old.returnError_element")
	code := t.Find("gsm_old.opCode_tree").Number("gsm_old.localValue")
	op, known := mapOperations[code]
	if code >= 0 && !known || !invoke && failure == nil && !t.Has("gsm_old.returnResultLast_element") {
		return
	}
	s := l.add("map", gr)
	src, dst := l.ends()
	s.from.address = cmp.Or(l.sccp.Text("sccp.calling.digits", "sua.source.global_title_digits"), src)
	s.to.address = cmp.Or(l.sccp.Text("sccp.called.digits", "sua.destination.global_title_digits"), dst)
	s.imsi, s.digest = t.Text("e212.imsi"), digestOf(t)

	origin, destination := l.tcap.Text("tcap.otid"), l.tcap.Text("tcap.dtid")
	s.digest ^= digestOf(&tshark.Tree{Value: origin + "/" + destination})
	s.hint(find, transactionKey, s.to.address, destination)
	// A transfer point may have translated the address.
	s.hint(otherwise, transactionKey, destination)
	s.hint(assign, transactionKey, s.from.address, origin)
	s.hint(assign, transactionKey, origin)

	role := sgsn
	for _, ssn := range []int64{l.sccp.Number("sccp.calling.ssn", "sua.source.ssn"), l.sccp.Number("sccp.called.ssn", "sua.destination.ssn")} {
		if ssn == vlrSubsystem || ssn == mscSubsystem || code == vlrUpdate {
			role = vlr
		}
	}
	if known {
		s.direct(op, !invoke, role)
	}
	id := " " + t.Text("gsm_old.invokeID")
	if invoke {
		s.transaction = key{transactionKey, origin + id}
		if op == opCancel {
			s.set("type", pick(t.Number("gsm_map.ms.cancellationType"), "update", "withdrawn", "update"))
		}
		if t.Has("gsm_map.ms.superChargerSupportedInServingNetworkEntity") && op == opUpdate {
			s.set("super-charger", "yes")
			s.set("retained", yesNo(t.Has("gsm_map.ms.subscriberDataStored")))
		}
		return
	}
	s.transaction, s.answers = key{transactionKey, destination + id}, true
	const areaRestricted = 0
	switch {
	case failure != nil:
		s.set("outcome", string(msg.Refused))
	case t.Number("gsm_map.ms.regionalSubscriptionResponse") == areaRestricted && op == opInsert:
		s.set("outcome", string(msg.Restricted))
	default:
		s.set("outcome", string(msg.Accepted))
	}
}

// readGSUP reads Osmocom's protocol for the HLR, in which every message names its subscriber.
func (l *layers) readGSUP(t *tshark.Tree) {
	const request, failure, circuitSwitched = 0, 1, 2
	code := t.Number("gsup.msg_type")
	op, ok := gsupOperations[code&^3]
	if !ok || code&3 == 3 {
		return
	}
	s := l.add("gsup", gr)
	// An MSC and an SGSN often share a host.
	s.from.address, s.to.address = s.leg.src+" "+l.srcPort, s.leg.dst+" "+l.dstPort
	s.imsi, s.digest = t.Text("e212.imsi"), digestOf(t)
	s.leg.src, s.leg.dst = s.from.address, s.to.address
	role := ""
	if domain := t.Number("gsup.cn_domain"); domain == circuitSwitched {
		role = vlr
	} else if domain >= 0 {
		role = sgsn
	}
	s.direct(op, code&3 != request, role)
	switch {
	case code&3 == failure:
		s.set("outcome", string(msg.Refused))
	case code&3 != request:
		s.set("outcome", string(msg.Accepted))
	case op == opCancel:
		s.set("type", pick(t.Number("gsup.cancel_type"), "update", "withdrawn"))
	}
}
