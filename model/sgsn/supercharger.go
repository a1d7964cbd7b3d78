package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// SuperCharged says that the SGSN supports the Super-Charger.
var SuperCharged = fsm.Bool.Var(Role, "supports Super-Charger")

// SuperCharger returns what the Super-Charger edition changes at the SGSN.
func SuperCharger() []fsm.Change {
	update := fsm.Do(Data.Copy(msg.Subscription), msg.InsertDataAck.Send(msg.HLR, msg.Changed.Echo()))
	active := fsm.All(PDPActive, Serving.Active()).Named("the PDP context is active")
	return []fsm.Change{
		fsm.Replace(fsm.Row{
			ID: "sgsn-update-location", On: updateHLR,
			Do: fsm.Do(msg.UpdateLocation.Send(msg.HLR, tag,
				msg.SuperCharger.From(SuperCharged), msg.Retained.From(fsm.All(SuperCharged, Data.IsNot(msg.None)))), Guard.Start()),
			To:   AwaitingHLR,
			Text: "informs the HLR, and says whether it has retained subscriber data",
			Spec: spec.Inter("7").And(spec.Attach("6a")).Assuming("An attach reports the same, as the HLR cannot tell the two apart."),
		}),
		fsm.Add(ContextTable, fsm.Procedure("subscriber management", []fsm.Row{
			{
				ID: "data-changed", From: removable, On: msg.InsertData,
				If: fsm.Any(msg.Changed.Is(msg.General), fsm.All(msg.Changed.IsNot(msg.None), fsm.Not(active))), Do: update,
				Text: "stores the changed subscription data",
				Spec: spec.Insertion("2"),
			}, {
				ID: "data-changed-qos", From: Serving, On: msg.InsertData, If: fsm.All(msg.Changed.Is(msg.QoS), active),
				Do:   fsm.Do(update, toMS(msg.ModifyPDPRequest)),
				Text: "stores the new QoS and modifies the PDP context",
				Spec: spec.Insertion("2"),
			}, {
				ID: "data-changed-vplmn", From: Serving, On: msg.InsertData, If: fsm.All(msg.Changed.Is(msg.VPLMNBarred), active),
				Do:   fsm.Do(update, deactivatePDP),
				Text: "stores the change and deactivates the PDP context, whose GGSN is no longer allowed",
				Spec: spec.Insertion("2"),
			}, {
				ID: "data-deleted", From: removable, On: msg.DeleteData,
				Do:   fsm.Do(Data.Copy(msg.Subscription), msg.DeleteDataAck.Send(msg.HLR), fsm.When(active, deactivatePDP)),
				Text: "removes the withdrawn subscription and deactivates its PDP context",
				Spec: spec.Management().Assuming("The procedure's steps are not in the text; it mirrors the insertion."),
			},
		}...)...),
		fsm.Restrict(msg.Changed.Is(msg.None), "sgsn-late-insert-subscriber-data"),
	}
}

// RegionalCheck is the reading of a Super-Charger update in which no Insert Subscriber Data comes.
func RegionalCheck() fsm.Reading {
	restricted := fsm.All(RefusesAt.Is(Regional), Running.IsNot(Intra))
	return fsm.Reading{
		Name:     "regional-check",
		Question: "The HLR skips Insert Subscriber Data. Does the SGSN still check regional subscription?",
		Spec:     spec.Inter("9", "11"),
		Options: []fsm.Amendment{
			{Name: "with-insert", Text: "Regional subscription is checked only when Insert Subscriber Data comes."},
			{Name: "always", Text: "Regional subscription is also checked against retained data.", Changes: []fsm.Change{
				fsm.Add(Table, fsm.Row{
					ID: "sgsn-area-restricted-retained", From: AwaitingHLR, On: msg.UpdateLocationAck, If: fsm.All(ours, accepted, restricted),
					Do: refuse, Procedure: "registration at the HLR",
					Text: "finds in its retained data that the MS is barred from this RA",
					Spec: spec.Inter("9"),
				}),
				fsm.Restrict(fsm.Not(restricted), "sgsn-hlr-updated"),
			}},
		},
	}
}

// VLRWithoutInsert is the reading of a combined Super-Charger update in which no Insert Subscriber Data comes.
func VLRWithoutInsert() fsm.Reading {
	return fsm.Reading{
		Name:     "vlr-without-insert",
		Question: "The location update starts on the first Insert Subscriber Data, and the HLR skips that message. Is the VLR updated?",
		Spec:     spec.CombinedInter("9", "11"),
		Options: []fsm.Amendment{
			{Name: "after-ack", Text: "The SGSN updates the VLR on the Update Location Ack when no Insert Subscriber Data comes."},
			{Name: "never", Text: "The location update waits for an Insert Subscriber Data that the HLR skips.", Changes: []fsm.Change{
				fsm.Add(Table, fsm.Row{
					ID: "sgsn-vlr-not-started", From: AwaitingHLR, On: msg.UpdateLocationAck, If: fsm.All(ours, accepted, vlrDue, RefusesAt.IsNot(Regional)),
					Do: fsm.Do(clearMark, located.Raise()), Procedure: "registration at the HLR",
					Text: "has had no Insert Subscriber Data, so starts no location update",
					Spec: spec.CombinedInter("11").Assuming("With no reject from a VLR, the Accept says that the combined update succeeded."),
				}),
				fsm.Restrict(fsm.Any(fsm.Not(vlrDue), RefusesAt.Is(Regional)), "sgsn-hlr-updated"),
			}},
		},
	}
}
