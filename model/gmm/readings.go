package gmm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// Readings returns the choices that the texts leave open for the MS.
func Readings() []fsm.Reading {
	stage2 := spec.Inter(spec.Closing).And(spec.Intra(spec.Closing))
	return []fsm.Reading{{
		Name:     "failed-update",
		Question: "After five failed updates or a reject, does the MS follow TS 24.008, or enter IDLE as stage 2 says?",
		Spec:     spec.L3s("4.7.5.1.4", "4.7.5.1.5").And(stage2),
		Options: []fsm.Amendment{
			{Name: "stage-3", Text: "The MS stays registered after five failed updates, as TS 24.008 says."},
			{Name: "stage-2", Text: "The MS enters IDLE after a reject or five failed updates, as stage 2 says.", Changes: []fsm.Change{
				fsm.Remove("rau-failed-plmn-search"),
				fsm.Replace(fsm.Row{
					ID: "rau-failed-limit", On: rauFailed, If: RAUAttempts.Is(5),
					Do: fsm.Do(Status.Set("GU2"), release, T3302.Start()), To: AttemptingToAttach,
					Text: "enters IDLE after the fifth failure",
					Spec: stage2.Assuming("The MS attaches again when T3302 expires."),
				}, fsm.Row{
					ID: "rau-reject-other", From: RAUInitiated, On: msg.RAUReject, If: fsm.Not(rauCauses),
					Do: release, To: DeregisteredNormal,
					Text: "enters IDLE after the reject",
					Spec: stage2,
				}, fsm.Row{
					ID: "cause-no-roaming-registered", On: refused, If: fsm.All(msg.Cause.Is(13, 15), staysRegistered),
					Do:   refused.Raise(msg.Cause.Echo()),
					Text: "enters IDLE after the reject",
					Spec: stage2,
				}),
			}},
		},
	}, {
		Name:     "other-cause",
		Question: "An Accept for GPRS only with another cause, or none, is both followed and failed. Does the MS store what it holds?",
		Spec:     gprsOnlyClauses,
		Options: []fsm.Amendment{
			{Name: "stored", Text: "The MS stores an Accept with another cause before it counts a failure."},
			{Name: "discarded", Text: "The MS stores nothing from an Accept with another cause.", Changes: []fsm.Change{fsm.Replace(fsm.Row{
				ID: "attach-accept-other-cause", From: RegisteredInitiated, On: msg.AttachAccept,
				If: fsm.All(attachGPRSOnly, fsm.Not(listedCause)), Do: attachFails.Raise(),
				Text: "stores nothing from an Accept with another cause or none",
				Spec: spec.L3("4.7.3.2.3.2"),
			}, fsm.Row{
				ID: "rau-accept-other-cause", From: RAUInitiated, On: msg.RAUAccept,
				If: fsm.All(rauGPRSOnly, fsm.Not(listedCause)), Do: rauFails.Raise(),
				Text: "stores nothing from an Accept with another cause or none",
				Spec: spec.L3("4.7.5.2.3.2"),
			})}},
		},
	}, {
		Name:     "repeated-accept",
		Question: "The network repeats an Accept whose Complete was lost. Does an MS that is already registered answer it?",
		Spec:     spec.L3("8.4").And(spec.L3("4.7.3.1.6", "c"), spec.L3("4.7.5.1.6", "c")),
		Options: []fsm.Amendment{
			{Name: "unforeseen", Text: "The MS answers a repeated Accept with GMM Status."},
			{Name: "completed", Text: "The MS answers a repeated Accept with another Complete.", Changes: []fsm.Change{
				fsm.Add(Table, fsm.Procedure("unforeseen messages", fsm.Row{
					ID: "attach-accept-repeated", From: inService, On: msg.AttachAccept,
					Do:   fsm.Do(storeAccept, fsm.When(newIdentity, send(msg.AttachComplete))),
					Text: "answers the repeated Attach Accept",
					Spec: spec.L3("4.7.3.1.3"),
				}, fsm.Row{
					ID: "rau-accept-repeated", From: inService, On: msg.RAUAccept,
					Do:   fsm.Do(storeAccept, fsm.When(fsm.Any(newIdentity, msg.NPDUNumbers), completeRAU)),
					Text: "answers the repeated RAU Accept",
					Spec: spec.L3("4.7.5.1.3"),
				})...),
			}},
		},
	}}
}
