package model

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/env"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/hlr"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// The editions of stage 2. The tables as written follow gsm.
const (
	gsm          = "gsm"
	superCharger = "super-charger"
	umts         = "umts"
)

type edition struct {
	fsm.Amendment
	readings []fsm.Reading
}

func editionOf(name string) edition {
	e := edition{fsm.Amendment{Name: name}, slices.Concat(sgsn.Readings(), gmm.Readings(), []fsm.Reading{unansweredRequest()})}
	switch name {
	case superCharger:
		e.Text = "GSM 03.60 with the Super-Charger: the HLR lets SGSNs retain subscriber data."
		e.Changes = slices.Concat(sgsn.SuperCharger(), hlr.SuperCharger(), []fsm.Change{env.SubscriptionChanges(), fsm.Recite(unletteredSteps())})
		e.readings = append(e.readings, sgsn.RegionalCheck(), sgsn.VLRWithoutInsert())
	case umts:
		e.Text = "TS 23.060 in Iu mode."
		e.Changes = append(sgsn.UMTS(), env.Relocation(), env.UIDNRefusal(), umtsSources(), fsm.Recite(umtsSteps()))
		e.readings = append(e.readings, sgsn.ConnectedInStep8())
	default:
		e.Text = "GSM 03.60."
	}
	return e
}

// Readings lists the choices that the texts leave open, in any edition.
func Readings() []fsm.Reading {
	return append(editionOf(superCharger).readings, sgsn.ConnectedInStep8())
}

// unansweredRequest alone does not default to its most literal option, under which any loss hangs a node and hides what else it does.
func unansweredRequest() fsm.Reading {
	return fsm.Reading{
		Name:     "unanswered-request",
		Question: "No core text limits the wait for another core node. What do the SGSN and the HLR do when no answer comes?",
		Spec:     spec.Inter("2", "6", "7", "8", "9"),
		Options: []fsm.Amendment{
			{Name: "give-up", Text: "A core node gives up on a request that gets no answer."},
			{Name: "retransmit", Text: "The SGSN repeats an unanswered GTP request or Update Location once, then gives up.", Changes: sgsn.Retransmit()},
			{Name: "wait", Text: "A core node waits for ever for an answer.", Changes: []fsm.Change{sgsn.WaitForEver(), hlr.WaitForEver()}},
		},
	}
}
