package model

import (
	"slices"
	"strconv"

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
		e.Changes = slices.Concat(sgsn.SuperCharger(), hlr.SuperCharger(), []fsm.Change{env.SubscriptionChanges()})
		e.readings = append(e.readings, sgsn.RegionalCheck())
	case umts:
		e.Text = "TS 23.060 in Iu mode."
		e.Changes = append(sgsn.UMTS(), env.Relocation(), env.UIDNRefusal(), fsm.Recite(umtsSteps()))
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

func unansweredRequest() fsm.Reading {
	return fsm.Reading{
		Name:     "unanswered-request",
		Question: "No core text limits the wait for another core node. Do the SGSN and the HLR give up?",
		Spec:     spec.Inter("2", "6", "7", "8", "9").And(spec.Delivery()),
		Options: []fsm.Amendment{
			{Name: "give-up", Text: "Yes, as GTP and MAP have them do."},
			{Name: "wait", Text: "No: they wait for ever.", Changes: []fsm.Change{sgsn.WaitForEver(), hlr.WaitForEver()}},
		},
	}
}

// umtsSteps gives, for each step of GSM 03.60, the step of TS 23.060 that says the same.
func umtsSteps() map[fsm.Citation]fsm.Citation {
	steps := map[fsm.Citation]fsm.Citation{}
	same := func(from, to func(...string) fsm.Source, pairs map[string]string) {
		steps[from().Citations[0]] = to().Citations[0]
		steps[from(spec.Closing).Citations[0]] = to(spec.Closing).Citations[0]
		for old, step := range pairs {
			for _, letter := range []string{"", "a", "b", "c", "d", "e", "f", "g", "h"} {
				steps[from(old + letter).Citations[0]] = to(step + letter).Citations[0]
			}
		}
	}
	attach := map[string]string{"1": "1"}
	for step := 2; step <= 10; step++ {
		attach[strconv.Itoa(step)] = strconv.Itoa(step + 1)
	}
	same(spec.Attach, spec.UMTSAttach, attach)
	same(spec.Intra, spec.UMTSUpdate, map[string]string{"1": "1", "2": "3", "3": "16", "4": "17"})
	same(spec.Inter, spec.UMTSUpdate, map[string]string{
		"1": "1", "2": "2", "3": "3", "4": "4", "5": "7", "6": "8", "7": "9", "8": "10", "9": "11", "10": "12", "11": "16", "12": "17",
	})
	same(spec.CombinedIntra, spec.UMTSUpdate, map[string]string{"1": "1", "3": "13", "4": "14", "5": "15", "6": "16", "7": "17", "8": "18"})
	same(spec.CombinedInter, spec.UMTSUpdate, map[string]string{"1": "1", "11": "13", "12": "14", "13": "15", "14": "16", "15": "17", "16": "18"})
	return steps
}
