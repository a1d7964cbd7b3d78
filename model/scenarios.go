package model

import (
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
)

// witness proves that a scenario does what its name says: some run must take one of the rows.
type witness struct {
	name, text string
	rows       []string
	// when, if set, must hold as the row is taken.
	when fsm.Cond
}

func shows(name, text string, rows ...string) witness {
	return witness{name: name, text: text, rows: rows}
}

// scenario takes its settings as they are written after --set, with spaces between them.
func scenario(name, text string, editions []string, fixed string, witnesses ...witness) Scenario {
	s := Scenario{Name: name, Text: text, editions: editions, witnesses: witnesses, fixed: settings{}}
	for pair := range strings.FieldsSeq(fixed) {
		key, value, _ := strings.Cut(pair, "=")
		s.fixed[key] = value
	}
	return s
}

var (
	everyEdition = []string{gsm, superCharger, umts}
	// The Super-Charger text has no attach and no detach of its own.
	gsmAndUMTS = []string{gsm, umts}

	updates    = shows("update-completes", "An update runs to its Complete.", "sgsn-rau-complete")
	handsOver  = shows("contexts-move", "The old SGSN hands the contexts over.", "context-handed-over")
	attaches   = shows("attach-completes", "An attach runs to its Complete.", "sgsn-attach-complete")
	comesBack  = shows("ms-returns", "The MS comes back to an SGSN that has marked its data invalid.", "sgsn-rau-return")
	abandons   = shows("update-abandoned", "The MS leaves in the middle of an update.", "rau-restart-new-ra")
	associates = shows("vlr-associates", "A VLR accepts a location update through the SGSN.", "gs-accepted")
	changesVLR = shows("vlr-changes", "The HLR cancels the old VLR.", "hlr-cs-cancelled")
	detaches   = shows("ms-detaches", "The SGSN accepts the MS's detach.", "detach-accept")
	isDetached = shows("network-detaches", "The MS accepts the network's detach.", "sgsn-network-detach-accepted")
)

// Scenarios lists the built-in scenarios.
func Scenarios() []Scenario {
	return []Scenario{
		scenario("inter-sgsn-rau", "The MS moves to another SGSN with a PDP context active. Nothing goes wrong.", everyEdition,
			"moves=1", handsOver, updates),
		scenario("intra-sgsn-rau", "The MS moves within one SGSN and makes periodic updates, and a message may be lost.", gsmAndUMTS,
			"sgsns=1 areas=A2 moves=2 move-when=any-time event-when=any-time losses=1 security=optional options=yes events=periodic,common-procedure disturbances=1",
			updates, shows("periodic-update", "The MS makes a periodic update.", "rau-periodic")),
		scenario("rau-back-to-old-sgsn", "The MS moves to another SGSN and comes back while the old SGSN's timer still runs.", everyEdition,
			"moves=2 route=A,B,A move-when=accepted", updates,
			witness{name: "ms-returns", text: "The MS moves back while the old SGSN's timer runs.", rows: []string{"move-to-a"}, when: sgsn.Timer.Running().At(msg.SGSNA)}),
		scenario("rau-back-before-accept", "The MS turns back at any moment of its update to another SGSN.", everyEdition,
			"moves=2 route=A,B,A move-when=any-time", comesBack, abandons),
		scenario("timer-expiry-no-cancel", "A message of an inter-SGSN update is lost, so that the old SGSN's timer can expire with no Cancel Location.", everyEdition,
			"moves=1 losses=1", shows("expires-without-cancel", "The timer expires and no Cancel Location has come.", "timer-without-cancel", "timer-deletes")),
		scenario("rau-to-third-sgsn", "The MS moves on to a third SGSN at any moment of its update to the second.", everyEdition,
			"sgsns=3 moves=2 route=A,B,C move-when=any-time", updates, abandons),
		scenario("rau-refused", "An inter-SGSN update meets a restriction, a wrong key or signature, or a GGSN that refuses.", everyEdition,
			"moves=2 route=A,B,A security=optional events=regional-refusal,subscription-refusal,ggsn-refusal,wrong-key,wrong-signature disturbances=1 causes=11,12,13",
			shows("region-refused", "The new SGSN rejects the update for regional subscription.", "sgsn-area-restricted"),
			shows("ms-validated", "The new SGSN asks again with MS Validated.", "sgsn-context-request-validated"),
			shows("authentication-fails", "The old SGSN goes on as if it had had no request.", "context-request-undone"),
			shows("ggsn-not-updated", "The GGSN cannot be updated.", "sgsn-ggsn-not-updated")),
		scenario("attach", "The MS is switched on, at the SGSN that it last used or at another, which may have dropped its data.", gsmAndUMTS,
			"start=detached moves=1 security=optional options=yes events=purge,wrong-signature disturbances=1", attaches,
			shows("old-sgsn-identifies", "The old SGSN gives the IMSI.", "sgsn-identified-by-old-sgsn"),
			shows("ms-identifies", "The MS gives its IMSI.", "sgsn-identified"),
			shows("equipment-checked", "The SGSN checks the equipment.", "sgsn-equipment-checked")),
		scenario("first-attach", "An MS with no P-TMSI attaches and may move at any moment, and a message may be lost.", gsmAndUMTS,
			"start=new moves=1 move-when=any-time losses=1", attaches,
			shows("attach-restarts", "The MS changes RA during the attach.", "attach-new-ra")),
		scenario("attach-refused", "An attach meets a restriction, a wrong key or an HLR that refuses.", gsmAndUMTS,
			"start=detached moves=2 security=optional events=regional-refusal,subscription-refusal,hlr-refusal,wrong-key disturbances=1",
			shows("hlr-rejects", "The HLR rejects the Update Location.", "sgsn-hlr-rejects-attach"),
			shows("check-fails", "The subscription does not allow the attach.", "sgsn-subscription-check-fails")),
		scenario("combined-attach", "An MS in mode A attaches for GPRS and CS, at its last VLR or at another.", gsmAndUMTS,
			"start=detached network-mode=I ms-mode=A moves=1 security=optional", attaches, associates, changesVLR),
		scenario("combined-rau", "An MS in mode A makes combined updates within and between SGSNs and VLRs.", everyEdition,
			"network-mode=I ms-mode=A areas=A2,A3 moves=2", updates, associates, changesVLR),
		scenario("combined-rau-abandoned", "An MS in mode A moves on at any moment of a combined update.", []string{gsm},
			"network-mode=I ms-mode=A areas=A3 moves=2 move-when=any-time", associates, abandons),
		scenario("gprs-only-accept", "Combined updates succeed for GPRS only, with each cause or none.", gsmAndUMTS,
			"network-mode=I ms-mode=A sgsns=1 areas=A3 moves=1 events=gs-refusal,periodic disturbances=2 causes=0,2,16,17,22,111",
			shows("retries", "The MS asks for the IMSI attach again.", "gprs-only-t3311"),
			shows("imsi-unknown", "The cause is #2.", "gprs-only-imsi-unknown"),
			shows("other-cause", "The Accept has another cause, or none.", "rau-accept-other-cause")),
		scenario("gprs-only-attach", "A combined attach succeeds for GPRS only, with each cause or none.", gsmAndUMTS,
			"start=detached network-mode=I ms-mode=A sgsns=1 areas=A3 moves=1 move-when=accepted events=gs-refusal,periodic disturbances=2 causes=0,2,16,17,22,111",
			shows("attached-for-gprs", "The attach succeeds for GPRS only.", "attach-accept-gprs-only"),
			shows("other-cause", "The Accept has another cause, or none.", "attach-accept-other-cause")),
		scenario("detach", "Either side detaches, with each type, and a message may be lost.", gsmAndUMTS,
			"network-mode=I ms-mode=A sgsns=1 losses=1 events=detach,imsi-detach,switch-off,network-detach,network-imsi-detach,implicit-detach disturbances=2 causes=0,2,7",
			detaches, isDetached, shows("implicit-detach", "The SGSN detaches a silent MS.", "mobility-implicit-detach")),
		scenario("collisions", "Detach from either side, common procedures and a move cross each other.", gsmAndUMTS,
			"sgsns=1 areas=A2 moves=1 move-when=any-time event-when=any-time events=detach,switch-off,power-loss,network-detach,common-procedure disturbances=2 causes=0",
			shows("detaches-cross", "Both sides detach at once.", "detach-collision"),
			shows("detach-meets-update", "The network's detach crosses an update.", "sgsn-rau-during-detach"),
			shows("reallocation-meets-update", "A P-TMSI reallocation crosses a procedure of the MS.", "reallocate-ignored")),
		scenario("cs-collisions", "An IMSI detach from either side crosses an attach, an update or a Service Request.", []string{umts},
			"network-mode=I ms-mode=A sgsns=1 areas=A2 moves=1 move-when=any-time event-when=any-time events=imsi-detach,network-detach,uplink,new-capability,power-loss disturbances=2 causes=2",
			shows("imsi-detach-repeated", "The MS repeats its IMSI detach after an update.", "detach-repeat-imsi"),
			shows("service-aborted", "The network's detach ends a Service Request.", "service-aborted")),
		scenario("attach-abandoned", "A first attach is given up, by the user or the lower layers, while the network may be refusing it.", []string{gsm},
			"start=new sgsns=1 areas=A2 moves=1 move-when=any-time event-when=any-time security=always events=detach,lower-layer-failure,wrong-key,sgsn-refusal,common-procedure disturbances=2",
			shows("reject-comes-late", "An Attach Reject finds the attach already given up.", "unforeseen-attach-reject")),
		scenario("repeated-messages", "A message of a combined inter-SGSN update, or of a change of subscription, arrives twice.", everyEdition,
			"network-mode=I ms-mode=A moves=1 duplicates=1 events=gs-refusal,subscription-change disturbances=1 causes=2", updates,
			shows("copy-discarded", "An SGSN discards a second answer.", "sgsn-late-update-pdp-context-response")),
		scenario("no-answer", "The radio link loses a request and all four repeats.", []string{gsm},
			"start=detached sgsns=1 losses=5 faulty-links=radio force-to-standby=yes events=detach,common-procedure disturbances=1",
			shows("attach-times-out", "T3310 expires five times.", "attach-timeout"), shows("detach-times-out", "T3321 expires five times.", "detach-timeout")),
		scenario("reject-causes", "The SGSN rejects an update or an attach, or detaches the MS, with each cause.", gsmAndUMTS,
			"network-mode=I ms-mode=A sgsns=1 areas=A2,A3 moves=2 events=sgsn-refusal,network-detach,periodic disturbances=2 causes=0,3,6,7,8,9,10,11,12,13,14,15,17",
			shows("update-rejected", "The MS acts on the cause of a RAU Reject.", "rau-reject"),
			shows("attach-fails-five-times", "The attach attempt counter reaches 5.", "attach-failed-limit")),
		scenario("ms-restart", "The MS loses power at any moment of a move, and comes back.", gsmAndUMTS,
			"moves=1 event-when=any-time events=power-loss disturbances=1", attaches,
			shows("old-contexts-deleted", "The SGSN deletes the contexts of the earlier attach.", "context-detached")),
		scenario("sgsn-restart", "An SGSN loses its contexts, and the MS finds out by an update or by paging.", gsmAndUMTS,
			"moves=1 events=sgsn-restart,periodic disturbances=2", attaches,
			shows("ms-not-known", "An update is rejected as the MS is not known.", "sgsn-rau-unknown"),
			shows("paged-by-imsi", "The MS is paged by its IMSI.", "paging-by-imsi")),
		scenario("cs-call", "An MS in mode B moves during a call, in network mode I.", []string{gsm},
			"network-mode=I ms-mode=B areas=A3 moves=1 events=call,detach,unknown-in-vlr disturbances=2",
			shows("suspends", "The MS suspends GPRS.", "suspend"), shows("resumes", "GPRS is resumed.", "sgsn-resume")),
		scenario("location-update", "An MS in mode A runs MM procedures of its own, in network mode II.", []string{gsm},
			"ms-mode=A sgsns=1 areas=A3 moves=1 losses=1 events=periodic,vlr-refusal,imsi-detach,switch-off disturbances=2 causes=2,12,13,17",
			shows("location-updated", "MM updates the location.", "lu-accept"), shows("location-refused", "The VLR rejects it.", "lu-reject")),
		scenario("mode-b-update", "An MS in mode B suspends GPRS for location updates that may fail, in network mode II.", []string{gsm},
			"start=detached ms-mode=B sgsns=1 areas=A2 moves=1 move-when=any-time losses=1 faulty-links=radio events=vlr-refusal,lower-layer-failure disturbances=2 causes=12",
			shows("suspends", "The MS suspends GPRS for a location update.", "suspend-for-update"),
			shows("retry-waits", "T3311 expires while GPRS is suspended.", "rau-retry-delayed")),
		scenario("mode-b-fallback", "The combined procedures of an MS in mode B fail five times, and it may turn to MM procedures.", []string{gsm},
			"network-mode=I ms-mode=B sgsns=1 events=sgsn-refusal,network-detach,periodic disturbances=3 causes=17",
			shows("falls-back", "The MS turns to MM procedures.", "mm-act-alone"), shows("declines", "The MS does not.", "mm-decline-to-act-alone")),
		scenario("early-retry", "An attach or update is barred or fails, and a new cell or a call brings the next attempt forward.", []string{gsm},
			"start=detached network-mode=I ms-mode=A sgsns=1 areas=A2 moves=1 event-when=any-time events=barring,lower-layer-failure,new-cell,call disturbances=2",
			shows("retry-in-new-cell", "A new cell brings the attempt forward.", "attach-retry-new-cell", "rau-retry-new-cell"),
			shows("retry-for-call", "A call brings the attempt forward.", "attach-retry-for-call", "rau-retry-for-call")),
		scenario("radio-trouble", "The MS loses coverage, is barred, and has its lower layers fail.", []string{gsm},
			"network-mode=I ms-mode=A sgsns=1 areas=A2 moves=1 events=coverage-loss,barring,lower-layer-failure,periodic,new-cell,new-capability,detach disturbances=2",
			shows("update-delayed", "A periodic update waits for coverage.", "rau-periodic-delayed"),
			shows("update-barred", "An update waits for access.", "rau-barred")),
		scenario("data-forwarding", "Downlink N-PDUs arrive while the MS moves to another SGSN.", []string{gsm, superCharger},
			"moves=1 move-when=accepted npdus=2 step-2-timer=racing events=standby",
			shows("pdus-forwarded", "The old SGSN tunnels N-PDUs to the new.", "data-forwarded"),
			shows("ms-paged", "An MS in STANDBY is paged for its data.", "mobility-page")),
		scenario("super-charger", "The MS moves between SGSNs that retain its data, while the data is dropped or changed.", []string{superCharger},
			"moves=2 events=purge,subscription-change disturbances=1",
			shows("cancel-skipped", "The HLR skips the Cancel Location.", "hlr-skip-cancel"),
			shows("insert-skipped", "The HLR skips the Insert Subscriber Data.", "hlr-skip-insert"),
			shows("subscription-changes", "A change reaches the serving SGSN.", "hlr-change-acknowledged")),
		scenario("super-charger-mixed", "The MS moves between an SGSN that has the Super-Charger and one that lacks it.", []string{superCharger},
			"moves=3 super-charged=HLR,A events=subscription-change disturbances=1",
			shows("cancel-skipped", "The HLR skips the Cancel Location.", "hlr-skip-cancel"),
			shows("cancel-sent", "The HLR cancels an SGSN that is not listed.", "hlr-cancel")),
		scenario("umts-attach", "An MS attaches with its EMSI and a follow-on request, and detaches.", []string{umts},
			"start=new emsi=yes follow-on=yes camel=yes options=yes moves=1 duplicates=1 events=uidn-refusal,switch-off,purge disturbances=2", attaches,
			shows("emsi-decrypted", "The UIDN gives the IMSI.", "sgsn-emsi-decrypted"),
			shows("emsi-not-decrypted", "The UIDN gives a negative response.", "sgsn-emsi-not-decrypted")),
		scenario("umts-rau", "An MS with radio access bearers updates after a relocation, from PMM-IDLE, or over a new Iu connection.", []string{umts},
			"start=connected npdus=1 camel=yes options=yes security=optional moves=1 events=relocation,reestablish,wrong-key disturbances=1", updates,
			shows("srns-forwards", "The old SRNS returns its PDUs.", "srns-forward"),
			shows("new-iu", "An update arrives over a new Iu connection.", "sgsn-rau-intra-new-iu"),
			shows("after-relocation", "An update follows a relocation.", "sgsn-rau-after-relocation")),
		scenario("umts-service", "An MS in PMM-IDLE asks for service or is paged, and may be refused.", []string{umts},
			"sgsns=1 npdus=1 losses=1 events=uplink,sgsn-refusal,sgsn-restart,network-detach,lower-layer-failure event-when=any-time disturbances=2 causes=7,40",
			shows("service-granted", "A Service Request succeeds.", "service-secured"), shows("service-refused", "A Service Request is rejected.", "service-reject")),
		scenario("umts-service-gprs-only", "An MS that is updated for GPRS only asks for service, or detaches, while a packet is on its way.", []string{umts},
			"network-mode=I ms-mode=A sgsns=1 areas=A3 moves=1 npdus=1 event-when=any-time events=gs-refusal,uplink,detach disturbances=2",
			shows("served-without-cs", "A Service Request ends with the IMSI attach still to be repeated.", "service-ends-without-cs")),
		scenario("lifecycle", "The MS starts switched off. Attach, moves, periodic updates, detach from either side and a loss interleave freely.", gsmAndUMTS,
			"start=detached moves=1 move-when=any-time losses=1 event-when=any-time events=activate-pdp,periodic,detach,switch-off,network-detach disturbances=2 causes=0",
			attaches, handsOver, detaches, isDetached, shows("periodic-update", "The MS makes a periodic update.", "rau-periodic")),
	}
}
