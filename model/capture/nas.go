package capture

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gmmcheck/gmmcheck/model/capture/internal/tshark"
)

// direction says who sends a message on the radio link.
type direction uint8

const (
	either direction = iota
	up
	down
)

// nasType is a message type of 24.008 10.4.
type nasType struct {
	name string
	way  direction
	// read takes the fields that matter, if there are any.
	read func(nas)
}

var gmmTypes = map[int64]nasType{
	0x01: {attachRequest, up, nas.attachRequest},
	0x02: {attachAccept, down, nas.attachAccept},
	0x03: {attachComplete, up, nil},
	0x04: {attachReject, down, nas.cause},
	0x05: {detachRequest, either, nas.detachRequest},
	0x06: {detachAccept, either, nil},
	0x08: {rauRequest, up, nas.rauRequest},
	0x09: {rauAccept, down, nas.rauAccept},
	0x0a: {rauComplete, up, nil},
	0x0b: {rauReject, down, nas.cause},
	0x0c: {serviceRequest, up, nas.serviceRequest},
	0x0d: {serviceAccept, down, nil},
	0x0e: {serviceReject, down, nas.cause},
	0x10: {ptmsiCommand, down, nas.allocate},
	0x11: {ptmsiComplete, up, nil},
	0x12: {cipheringRequest, down, nil},
	0x13: {cipheringResponse, up, nil},
	0x14: {cipheringReject, down, nil},
	0x15: {identityRequest, down, nas.identityRequest},
	0x16: {identityResponse, up, nas.identityResponse},
	0x1c: {cipheringFailure, up, nas.cause},
	0x20: {gmmStatus, either, nas.cause},
	0x21: {gmmInformation, down, nil},
}

var mmTypes = map[int64]nasType{
	0x01: {imsiDetachIndication, up, nas.identify},
	0x02: {locationUpdatingAccept, down, nas.allocateTMSI},
	0x04: {locationUpdatingReject, down, nas.cause},
	0x08: {locationUpdatingRequest, up, nas.locationUpdatingRequest},
	0x11: {authenticationReject, down, nil},
	0x12: {authenticationRequest, down, nil},
	0x14: {authenticationResponse, up, nil},
	0x18: {identityRequest, down, nil},
	0x19: {identityResponse, up, nas.identify},
	0x1a: {tmsiCommand, down, nas.allocateTMSI},
	0x1b: {tmsiComplete, up, nil},
	0x1c: {authenticationFailure, up, nas.cause},
	0x21: {cmServiceAccept, down, nil},
	0x22: {cmServiceReject, down, nas.cause},
	0x23: {cmServiceAbort, up, nil},
	0x24: {cmServiceRequest, up, nas.identify},
	0x28: {cmReestablishment, up, nas.identify},
	0x29: {mmAbort, down, nas.cause},
	0x31: {mmStatus, either, nas.cause},
	0x32: {mmInformation, down, nil},
}

// The messages of radio resource management (44.018 10.4) that bear on mobility.
const (
	rrPagingResponse = 0x27
	rrSuspension     = 0x34
)

// nas is a GMM or MM message being read.
type nas struct {
	*sighting
	tree *tshark.Tree
	// cell is the routeing area that the lower layers report.
	cell string
}

func (l *layers) readNAS(tree *tshark.Tree) {
	core, kind := sgsn, gmmTypes[tree.Number("gsm_a.dtap.msg_gmm_type")]
	if mm, ok := mmTypes[tree.Number("gsm_a.dtap.msg_mm_type")]; ok {
		core, kind = vlr, mm
	}
	switch tree.Number("gsm_a.dtap.msg_rr_type") {
	case rrSuspension:
		kind = nasType{suspensionRequest, up, nas.suspension}
	case rrPagingResponse:
		core, kind = vlr, nasType{pagingResponse, up, nas.identify}
	}
	if kind.name == "" {
		return
	}
	m := nas{tree: tree}
	way := l.carry(&m, kind)
	if m.skip != "" {
		return
	}
	m.name, m.digest = kind.name, digestOf(tree)
	m.from, m.to = party{role: ms}, party{role: core}
	if m.link != air {
		src, dst := l.ends()
		if m.to.address = dst; way == down {
			m.to.address = src
		}
	}
	if way == down {
		m.from, m.to = m.to, m.from
	}
	if kind.read != nil {
		kind.read(m)
	}
	if m.link == gb {
		m.followTLLI(l.bssgp.Number("gsm_a.rr.tlli"))
	}
	if tree.Has("gsm_a.gm.missing_mandatory_element", "gsm_a.dtap.missing_mandatory_element") {
		m.skip = malformed
	}
}

func (m nas) attachRequest() {
	m.choose("type", "gsm_a.gm.gmm.type_of_attach", "gprs", "gprs", "gprs", "combined")
	m.present()
	m.choose("identity", "gsm_a.ie.mobileid.type", identities...)
}

// identities goes by the codes of 24.008 10.5.1.4.
var identities = []string{"", "imsi", "imei", "imei", "p-tmsi"}

func (m nas) identityRequest() { m.choose("identity", "gsm_a.gm.gmm.type_of_identity", identities...) }

func (m nas) identityResponse() {
	m.choose("identity", "gsm_a.ie.mobileid.type", identities...)
	m.identify()
}

func (m nas) rauRequest() {
	m.choose("type", "gsm_a.gm.gmm.update_type", "ra", "combined", "combined-imsi-attach", "periodic")
	m.present()
}

// present reads how an MS introduces itself to an SGSN.
func (m nas) present() {
	oldRAI := raiOf(m.tree)
	m.set("old-rai", oldRAI)
	m.set("cell", m.cell)
	m.signature()
	own := m.element(0, 0x18)
	m.identity(own, ptmsiKey, oldRAI)
	m.set("ptmsi", tmsiOf(own))
	// An MS that comes from LTE presents a mapped identity, and its own P-TMSI beside it.
	m.identity(m.element(0x1a), ptmsiKey, raiOf(m.tagged(0x1b)))
}

func (m nas) attachAccept() {
	m.choose("result", "gsm_a.gm.gmm.res_of_attach", "", "gprs", "", "combined")
	m.accept()
}

func (m nas) rauAccept() {
	// The values 4 and 5 add only that ISR is active.
	m.choose("result", "gsm_a.gm.gmm.update_result", "ra", "combined", "", "", "ra", "combined")
	m.accept()
	m.set("npdu-numbers", yesNo(m.tagged(0x26) != nil))
}

func (m nas) accept() {
	m.cause()
	m.allocate()
	rai := raiOf(m.tree)
	m.grant("tmsi", m.element(0x23), tmsiKey, rai[:max(0, strings.LastIndexByte(rai, '-'))])
}

func (m nas) allocate() {
	rai := raiOf(m.tree)
	m.set("rai", rai)
	m.grant("ptmsi", m.element(0, 0x18), ptmsiKey, rai)
	m.signature()
}

func (m nas) detachRequest() {
	if m.from.role != ms {
		m.choose("type", "gsm_a.gm.gmm.type_of_detach", "no-reattach", "reattach", "no-reattach", "imsi")
		// Where tshark took the message for the MS's, it did not look for a cause.
		if !m.tree.Has("gsm_a.gm.gmm.power_off") {
			m.cause()
		}
		return
	}
	m.choose("type", "gsm_a.gm.gmm.type_of_detach", "combined", "gprs", "imsi", "combined")
	// Where tshark takes the message for the network's, as on Iu and GSMTAP, it shows the bit as spare.
	if off := m.tree.Find("Detach Type").Number("gsm_a.gm.gmm.power_off", "gsm_a.spare_bits"); off >= 0 {
		m.set("switch-off", yesNo(off == 1))
	}
	m.identify()
}

func (m nas) serviceRequest() {
	m.choose("type", "gsm_a.gm.gmm.serv_type", "signalling", "data", "paging-response")
	m.identify()
}

func (m nas) suspension() {
	m.hintPTMSI(otherwise, ptmsiOfTLLI(m.tree.Number("gsm_a.rr.tlli")), raiOf(m.tree))
}

func (m nas) locationUpdatingRequest() {
	m.choose("type", "gsm_a.dtap.updating_type", "normal", "periodic", "imsi-attach")
	m.set("old-lai", laiOf(m.tree))
	m.identity(m.element(0), tmsiKey, laiOf(m.tree))
}

func (m nas) allocateTMSI() {
	m.set("lai", laiOf(m.tree))
	m.grant("tmsi", m.element(0, 0x17), tmsiKey, laiOf(m.tree))
}

// identify takes the identity in a message from the MS as a clue.
func (m nas) identify() {
	kind := ptmsiKey
	if m.to.role == vlr {
		kind = tmsiKey
	}
	m.identity(m.element(0, 0x18), kind, "")
}

func (m nas) identity(element *tshark.Tree, kind keyKind, area string) {
	if imsi := element.Text("e212.imsi"); imsi != "" {
		m.imsi = imsi
	}
	m.hint(otherwise, kind+inArea, tmsiOf(element), area)
	m.hint(otherwise, kind, tmsiOf(element))
}

// grant reads a temporary identity that the network may allocate.
func (m nas) grant(field string, element *tshark.Tree, kind keyKind, area string) {
	value := tmsiOf(element)
	m.hint(assign, kind+inArea, value, area)
	m.hint(assign, kind, value)
	if value == "" {
		value = none
	}
	m.set(field, value)
}

func (m nas) cause() {
	cause := none
	if n := m.tree.Number("gsm_a.gm.gmm.cause", "gsm_a.dtap.rej_cause"); n >= 0 {
		cause = strconv.FormatInt(n, 10)
	}
	m.set("cause", cause)
}

func (m nas) signature() { m.set("signature", signatureOf(m.tree, "gsm_a.gm.gmm.ptmsi_sig")) }

// choose sets a field to the value that a code stands for. A code past the values leaves it unknown.
func (m nas) choose(field, key string, values ...string) {
	m.set(field, pick(m.tree.Number(key), values...))
}

func pick(code int64, values ...string) string {
	if code < 0 || code >= int64(len(values)) {
		return ""
	}
	return values[code]
}

// element returns the first mobile identity with one of the identifiers; 0 stands for a mandatory one, which has none.
func (m nas) element(ids ...int64) *tshark.Tree {
	for _, id := range ids {
		for i := range m.tree.Kids {
			if e := &m.tree.Kids[i]; e.Has("gsm_a.ie.mobileid.type") && max(0, idOf(e)) == id {
				return e
			}
		}
	}
	return nil
}

// tagged returns the optional element with an identifier.
func (m nas) tagged(id int64) *tshark.Tree {
	for i := range m.tree.Kids {
		if e := &m.tree.Kids[i]; len(e.Kids) > 0 && idOf(e) == id {
			return e
		}
	}
	return nil
}

func idOf(element *tshark.Tree) int64 {
	return element.Number("gsm_a.common.elem_id", "gsm_a.gm.elem_id", "gsm_a.dtap.elem_id")
}

func tmsiOf(element *tshark.Tree) string {
	n := element.Number("3gpp.tmsi", "gsm_a.tmsi")
	if n < 0 {
		return ""
	}
	return fmt.Sprintf("0x%08x", n)
}

func signatureOf(t *tshark.Tree, key string) string {
	n := t.Number(key)
	if n < 0 {
		return none
	}
	return fmt.Sprintf("0x%06x", n)
}

// laiOf gives the first location area under t as MCC-MNC-LAC.
func laiOf(t *tshark.Tree) string {
	mcc, mnc := t.Number("e212.rai.mcc", "e212.lai.mcc"), t.Number("e212.rai.mnc", "e212.lai.mnc")
	lac := t.Number("gsm_a.lac", "ranap.lAC", "gtp.lac")
	if min(mcc, mnc, lac) < 0 {
		return ""
	}
	return fmt.Sprintf("%03d-%02d-%d", mcc, mnc, lac)
}

// raiOf gives the first routeing area under t as MCC-MNC-LAC-RAC.
func raiOf(t *tshark.Tree) string {
	lai, rac := laiOf(t), t.Number("gsm_a.gm.gmm.rac", "ranap.RAC", "gtp.rai_rac")
	if lai == "" || rac < 0 {
		return ""
	}
	return fmt.Sprintf("%s-%d", lai, rac)
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}
