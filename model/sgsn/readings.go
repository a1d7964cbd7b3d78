package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// Readings returns the choices that every edition leaves open for the SGSN.
func Readings() []fsm.Reading {
	busy := Running.IsNot(msg.None)
	return []fsm.Reading{{
		Name:     "deferred-cancel",
		Question: "What does the MS's return do to a Cancel Location that waits for the timer?",
		Spec:     spec.Inter("8"),
		Options: []fsm.Amendment{
			{Name: "stands", Text: "A deferred Cancel Location still applies after the MS has come back."},
			{Name: "withdrawn", Text: "The MS's return withdraws a deferred Cancel Location.", Changes: []fsm.Change{
				fsm.Add(ContextTable, fsm.Row{
					ID: "cancel-withdrawn", On: cameBack, Do: Cancelled.Reset(), Procedure: "removing the contexts",
					Text: "calls off the deferred removal, as the MS is back",
					Spec: spec.Inter("8").Assuming("The removal was meant for contexts that the MS had left behind."),
				}),
				fsm.Extend(fsm.When(Cancelled, cameBack.Raise()), "sgsn-rau-intra", "sgsn-rau-return", "sgsn-rau-inter", "sgsn-attach-new-sgsn", "sgsn-attach-same-sgsn"),
			}},
		},
	}, {
		Name:     "expiry-without-cancel",
		Question: "The timer expires and no Cancel Location has come. What becomes of the contexts that were handed over?",
		Spec:     spec.Inter(spec.Closing),
		Options: []fsm.Amendment{
			{Name: "keep", Text: "The old SGSN keeps the contexts when its timer expires with no Cancel Location."},
			{Name: "delete", Text: "The old SGSN deletes the contexts when its timer expires with no Cancel Location.", Changes: []fsm.Change{
				fsm.Add(ContextTable, fsm.Row{
					ID: "timer-deletes", From: HandedOver, On: Timer, If: fsm.Not(Cancelled), Do: remove, To: NoContext, Procedure: "removing the contexts",
					Text: "removes the contexts though no Cancel Location has come",
					Spec: spec.Inter(spec.Closing).Assuming("Contexts that were handed over are of no use once the timer has expired."),
				}),
			}},
		},
	}, {
		Name:     "cancel-during-procedure",
		Question: "A Cancel Location finds a procedure in progress and the timer not running. Are the contexts removed at once?",
		Spec:     spec.Inter("8").And(spec.Attach("6c")),
		Options: []fsm.Amendment{
			{Name: "removes", Text: "A Cancel Location removes the contexts in the middle of a procedure."},
			{Name: "waits", Text: "A Cancel Location waits until the procedure in progress has finished.", Changes: []fsm.Change{
				fsm.Add(ContextTable, fsm.Procedure("removing the contexts", fsm.Row{
					ID: "cancel-waits", From: removable, On: msg.CancelLocation, If: fsm.All(fsm.Not(Timer.Running()), busy),
					Do:   fsm.Do(ackCancel, Cancelled.Set(true)),
					Text: "will remove the contexts when its procedure has finished",
					Spec: spec.Attach("6c"),
				}, fsm.Row{
					ID: "cancel-after-procedure", If: fsm.All(Cancelled, fsm.Not(Timer.Running()), fsm.Not(busy)), Do: remove, To: NoContext,
					Text: "removes the contexts now that its procedure has finished",
					Spec: spec.Attach("6c"),
				})...),
				fsm.Restrict(fsm.Not(busy), "cancel-removes"),
			}},
		},
	}, {
		Name:     "attach-without-data",
		Question: "The MS attaches at the SGSN that it last used, which has since dropped its data. Is the HLR informed?",
		Spec:     spec.Attach("6"),
		Options: []fsm.Amendment{
			{Name: "not-informed", Text: "An attach at the same SGSN skips the HLR though the data has been dropped."},
			{Name: "informed", Text: "An SGSN that has no subscription data always informs the HLR of an attach.", Changes: []fsm.Change{
				fsm.Add(Table, fsm.Row{
					ID: "sgsn-attach-without-data", On: attachChecked, If: fsm.All(sameSGSN, lacksData), Procedure: "attach",
					Do:   fsm.Do(deleteOldContexts, updateHLR.Raise()),
					Text: "informs the HLR, as it has no subscription data",
					Spec: spec.Attach("6").Assuming("An SGSN with no data treats the attach as a first one."),
				}),
				fsm.Restrict(fsm.Not(lacksData), "sgsn-attach-same-sgsn"),
			}},
		},
	}}
}

var (
	cameBack  = fsm.NewSignal("MS came back")
	lacksData = fsm.Any(Data.Is(msg.None), fsm.Not(HasContext)).Named("there is no subscription data")
)

// WaitForEver is the SGSN's part of a reading in which no core node gives up on a request.
func WaitForEver() fsm.Change {
	wait := func(id string, from fsm.State) fsm.Row {
		return fsm.Row{
			ID: id, From: from, On: Guard,
			Text: "goes on waiting",
			Spec: fsm.Assume("No core text limits the wait for a core node."),
		}
	}
	return fsm.Replace(wait("sgsn-give-up", Awaiting), wait("sgsn-give-up-ggsn", AwaitingGGSN), wait("sgsn-give-up-vlr", AwaitingVLR))
}
