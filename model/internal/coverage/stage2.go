package coverage

import "github.com/gmmcheck/gmmcheck/model/spec"

const (
	thirdAttachType = "the type for an MS that is already IMSI-attached, which uses the combined type, as in TS 24.008"
	normalLUType    = "the normal location update for an MS that is already IMSI-attached"
	uplinkData      = "uplink N-PDUs and their acknowledgement"
	ciphering       = "ciphering"
	equipment       = "an EIR that refuses the IMEI"
)

func gsmText() text {
	return text{
		title: "GSM 03.60, edition gsm", document: spec.GSM, editions: []string{gsm},
		note: "This text has no detach, so the edition cites TS 23.060 6.6 for it.",
		items: list([]item{
			clause("6.5", "Attach").but("TLLIs, and an MS in mode C that changes between GPRS and CS"),
			step("1", "Attach Request").but(thirdAttachType),
			step("2", "Identification at the old SGSN"),
			step("3", "Identity Request"),
			step("4", "Authentication").but(ciphering),
			step("5", "Equipment check").but(equipment),
		}, hlrAttach("6"), vlrAttach("7"), []item{
			step("8", "Attach Accept"),
			step("9", "Attach Complete"),
			step("10", "TMSI confirmed to the VLR"),
			closing("Attach Reject"),

			clause("6.9.1.2.1", "Intra-SGSN update").inert("It only introduces its steps."),
			step("1", "RAU Request"),
			step("2", "Security functions"),
			step("3", "Checks and RAU Accept"),
			step("4", "RAU Complete"),
			closing("The MS after a failure"),
		}, interSGSN(), combined(func(number string) []item {
			first := map[string]string{"4": "6.9.1.3.1 4a", "12": "6.9.1.3.2 12a"}[number]
			return vlrUpdate(step(number, "The VLR informs the HLR").sameAs(first))
		})),
	}
}

func superChargerText() text {
	return text{
		title: "GSM 03.60, edition super-charger", document: spec.GSM, editions: []string{superCharger},
		note: "This text has no attach, no plain intra-SGSN update and no detach, so the edition takes those of gsm. " +
			"An N-PDU's own number stands for its LLC frame number, so LLC Ack has the rows of the Receive N-PDU Number.",
		items: list(interSGSN(), combined(func(number string) []item { return []item{step(number, "The VLR informs the HLR")} }), []item{
			heading("6.10", "Subscriber management"),
			clause("6.10.1", "Clearing the list; insertion and deletion"),
			clause("6.10.1.1", "Insert Subscriber Data").sameAs("6.10.1.1 1"),
			step("1", "The HLR sends the change"),
			step("2", "The SGSN stores it, and modifies or deactivates a PDP context"),
			clause("13.1", "What the HLR stores").but("MS Purged for GPRS, MNRG and the GGSN list, which no step of the texts reads"),
		}),
	}
}

func umtsText() text {
	return text{
		title: "TS 23.060, edition umts", document: spec.UMTS, editions: []string{umts},
		note: "The excerpt begins within the clause before 6.5.2, listed as 6.5.1. That number, and those of steps 2 and 4 to 7 of 6.9.2.1, are inferred.",
		items: list([]item{
			clause("6.5.1", "End of the attach for GSM access").inert("Only its last steps are in the excerpt.").inferred(),
			step("7f", "The VLR acknowledges the data").sameAs("6.5.2 8f"),
			step("7g", "Update Location Ack to the VLR").sameAs("6.5.2 8g"),
			step("7h", "Location Update Accept").sameAs("6.5.2 8h"),
			step("8", "Attach Accept").sameAs("6.5.2 9"),
			step("9", "Attach Complete").sameAs("6.5.2 10"),
			step("10", "TMSI confirmed to the VLR").sameAs("6.5.2 11"),
			closing("Attach Reject").sameAs("6.5.2 " + spec.Closing),
			step("C1", "CAMEL: attach").sameAs("6.5.2 C1"),

			clause("6.5.2", "Attach").but("an MS that cannot use PS and CS at once, and changes between them"),
			step("1", "Attach Request and follow-on request").but(thirdAttachType),
			step("2", "Decryption of the EMSI"),
			step("3", "Identification at the old SGSN"),
			step("4", "Identity Request"),
			step("5", "Authentication").but(ciphering),
			step("6", "Equipment check").but(equipment),
		}, hlrAttach("7"), vlrAttach("8"), []item{
			step("9", "Attach Accept"),
			step("10", "Attach Complete"),
			step("11", "TMSI confirmed to the VLR"),
			closing("Attach Reject"),
			step("C1", "CAMEL: attach"),

			clause("6.6", "Detach").but("implicit detach after a radio error"),

			clause("6.9.2.1", "Routeing area update").but("the steps of an SRNS relocation, which is one event"),
			step("1", "RAU Request and follow-on request"),
			step("2", "Context transfer").inferred(),
			step("2a", "SRNS context").but("the sequence numbers themselves"),
			step("3", "Security functions"),
			step("4", "Context Acknowledge and the invalid mark").inferred(),
			step("5", "Data Forward Command").inferred(),
			step("6", "The SRNS returns its PDUs").inferred(),
			step("7", "Forwarding to the new SGSN").inferred(),
			step("8", "Update of the GGSN"),
			step("9", "Update Location"),
			step("10", "Cancel Location"),
			step("10a", "Iu release"),
			step("11", "Insert Subscriber Data"),
			step("12", "Update Location Ack"),
			step("13", "Location Update Request"),
		}, vlrUpdate(step("14", "The VLR informs the HLR").sameAs("6.9.2.1 14a")), []item{
			step("15", "Location Update Accept"),
			step("16", "Checks and RAU Accept"),
			step("17", "RAU Complete"),
			step("18", "TMSI confirmed to the VLR"),
			closing("Rejects and failures"),
			step("C1", "CAMEL: PDP context disconnection"),
			step("C2", "CAMEL: detach"),
			step("C3", "CAMEL: update of the session"),
			step("C4", "CAMEL: update of a PDP context"),
		}),
	}
}

func hlrAttach(n string) []item {
	return []item{
		step(n, "Whether the HLR is informed"),
		step(n+"a", "Update Location"),
		step(n+"b", "Cancel Location"),
		step(n+"c", "The old SGSN removes the contexts"),
		step(n+"d", "Insert Subscriber Data"),
		step(n+"e", "Checks of the subscription"),
		step(n+"f", "Update Location Ack, or a reject"),
	}
}

func vlrAttach(n string) []item {
	return []item{
		step(n, "Whether the VLR is updated"),
		step(n+"a", "Location Update Request").but(normalLUType),
		step(n+"b", "Update Location from the VLR"),
		step(n+"c", "Cancel Location to the old VLR"),
		step(n+"d", "The old VLR acknowledges"),
		step(n+"e", "Insert Subscriber Data to the VLR"),
		step(n+"f", "The VLR acknowledges the data"),
		step(n+"g", "Update Location Ack to the VLR"),
		step(n+"h", "Location Update Accept"),
	}
}

func vlrUpdate(whole item) []item {
	n := whole.step
	return []item{
		whole,
		step(n+"a", "Update Location from the VLR"),
		step(n+"b", "Cancel Location to the old VLR"),
		step(n+"c", "The old VLR acknowledges"),
		step(n+"d", "Insert Subscriber Data to the VLR"),
		step(n+"e", "The VLR acknowledges the data"),
		step(n+"f", "Update Location Ack to the VLR"),
	}
}

// transfer gives steps 2 to 10 of an inter-SGSN update, which the combined update repeats.
func transfer() []item {
	return []item{
		step("2", "Context transfer"),
		step("3", "Security functions").but(ciphering),
		step("4", "Context Acknowledge and the invalid mark"),
		step("5", "Forwarding of N-PDUs"),
		step("6", "Update of the GGSN"),
		step("7", "Update Location"),
		step("8", "Cancel Location"),
		step("9", "Insert Subscriber Data"),
		step("10", "Update Location Ack"),
	}
}

func interSGSN() []item {
	return list([]item{
		clause("6.9.1.2.2", "Inter-SGSN update").inert("It only introduces its steps."),
		step("1", "RAU Request"),
	}, transfer(), []item{
		step("11", "Checks and RAU Accept").but(uplinkData),
		step("12", "RAU Complete; duplicates discarded"),
		closing("Rejects, a failed GGSN update, expiry of the timer"),
	})
}

// combined gives the combined updates. The editions differ in how much they say of the VLR's dialogue with the HLR.
func combined(withHLR func(step string) []item) []item {
	repeated := transfer()
	for n, i := range repeated {
		repeated[n] = i.sameAs("6.9.1.2.2 " + i.step)
	}
	return list([]item{
		clause("6.9.1.3", "When an update is combined").sameAs("6.9.1.3.1 1"),
		clause("6.9.1.3.1", "Combined intra-SGSN update").inert("It only introduces its steps."),
		step("1", "RAU Request"),
		step("2", "Security functions").sameAs("6.9.1.2.2 3"),
		step("3", "Location Update Request"),
	}, withHLR("4"), []item{
		step("5", "Location Update Accept"),
		step("6", "Checks and RAU Accept").sameAs("6.9.1.2.1 3"),
		step("7", "RAU Complete"),
		step("8", "TMSI confirmed to the VLR"),
		closing("Failures, and a reject by the VLR").sameAs("6.9.1.2.2 " + spec.Closing),

		clause("6.9.1.3.2", "Combined inter-SGSN update").inert("It only introduces its steps."),
		step("1", "RAU Request"),
	}, repeated, []item{
		step("11", "Location Update Request"),
	}, withHLR("12"), []item{
		step("13", "Location Update Accept"),
		step("14", "Checks and RAU Accept").sameAs("6.9.1.2.2 11").but(uplinkData),
		step("15", "RAU Complete; duplicates discarded").sameAs("6.9.1.2.2 12"),
		step("16", "TMSI confirmed to the VLR"),
		closing("Rejects, failures, and a reject by the VLR").sameAs("6.9.1.2.2 " + spec.Closing),
	})
}
