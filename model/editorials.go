package model

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// Editorial is a fault that only reading shows. Editorials are written, not searched for.
type Editorial struct {
	ID, Title, Text, Edition string
	Spec                     fsm.Source
}

// Editorials lists the faults of wording and reference in the core texts.
func Editorials() []Editorial {
	return []Editorial{{
		"umts-attach-step-8-reference", "Attach step 8 refers to a step that does not exist",
		"It starts the location update on the Insert Subscriber Data of step 6 d). Step 6 is the equipment check and has no parts: 7 d) is meant.",
		umts, spec.UMTSAttach("8"),
	}, {
		"umts-rau-step-13-reference", "Update step 13 refers to the wrong step",
		"It starts the location update on the Insert Subscriber Data of step 8, which updates the GGSN. Step 11 is meant.",
		umts, spec.UMTSUpdate("13"),
	}, {
		"umts-rau-note-reference", "The note makes the VLR's steps depend on the wrong step",
		"Steps 14, 15 and 18 are tied to step 12, the HLR's acknowledgement, so an intra-SGSN combined update would get no answer from the VLR. Step 13 is meant.",
		umts, spec.UMTSUpdate("18"),
	}, {
		"umts-attach-reject-imsi", "Attach Reject must carry an IMSI that the SGSN does not have",
		"After a negative answer from the UIDN the reject has the IMSI as a parameter, but that answer means that the IMSI is unknown.",
		umts, spec.UMTSAttach("2"),
	}, {
		"gsm-attach-types", "The attach has two types in its introduction and three in step 1",
		"Step 1 adds a GPRS attach by an MS that is already IMSI-attached.",
		gsm, spec.Attach("1"),
	}, {
		"gsm-context-constructed-twice", "The MM context is constructed twice, and also not at all",
		"Steps 9 and 11 each construct it. The closing paragraphs forbid constructing it after a reject, but step 11 can reject after step 9 has done so.",
		gsm, spec.Inter("9", "11", spec.Closing),
	}, {
		"t3350-without-new-identity", "The network supervises an Accept that needs no Complete",
		"4.7.5.1.3 starts T3350 for every RAU Accept, yet the MS answers only one that brings a new identity or N-PDU numbers. The table of timers has the condition.",
		gsm, spec.L3s("4.7.5.1.3", "11.2.2"),
	}, {
		"pdp-context-status-presence", "PDP context status is both optional and mandatory in the RAU Accept",
		"Table 9.4.15 marks the element as optional, while 9.4.15.10 demands it with no condition.",
		gsm, spec.L3("9.4.15.10"),
	}}
}
