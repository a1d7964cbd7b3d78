package model

import (
	"strconv"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ggsn"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// unletteredSteps is for the Super-Charger text, which gives the VLR's exchange with the HLR as one step.
func unletteredSteps() map[fsm.Citation]fsm.Citation {
	steps := map[fsm.Citation]fsm.Citation{}
	for _, letter := range "abcdef" {
		steps[spec.CombinedIntra("4" + string(letter)).Citations[0]] = spec.CombinedIntra("4").Citations[0]
		steps[spec.CombinedInter("12" + string(letter)).Citations[0]] = spec.CombinedInter("12").Citations[0]
	}
	return steps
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
	steps[spec.L3("4.7.1.5.1").Citations[0]] = spec.L3("4.7.1.5.2").Citations[0]
	return steps
}

// umtsSources gives their own source to the shared rows for which renumbering would cite what TS 23.060 does not say.
func umtsSources() fsm.Change {
	asGSM := func(what string) fsm.Source {
		return fsm.Assume("TS 23.060 does not say " + what + ": this follows GSM 03.60.")
	}
	failedGGSN, failedSecurity := asGSM("what follows a failed update of the GGSN"), spec.UMTSUpdate("3")
	sources := map[string]fsm.Source{
		"sgsn-ggsn-not-updated": failedGGSN, "sgsn-give-up-ggsn": failedGGSN, "ggsn-update-fails": failedGGSN, "ggsn-delete": failedGGSN,
		"sgsn-authentication-failed":  failedSecurity.And(spec.L3("4.7.7.5")).Assuming("The Authentication Reject is the rejection. Any contexts stay."),
		"sgsn-authentication-timeout": failedSecurity.And(spec.L3("4.7.7.6", "b")).Assuming("The procedure that needed it ends too."),
		"context-request-undone":      failedSecurity.Assuming("What an earlier, acknowledged handover did still stands."),
		"context-request":             spec.UMTSUpdate("2").And(asGSM("where the old SGSN is to tunnel")),
		"cancel-removes":              spec.UMTSUpdate("10").And(spec.UMTSAttach("7c")).Assuming("The PDP contexts go with the MM context."),
		"data-held":                   asGSM("when the old SGSN stops sending"),
		"data-buffered":               asGSM("how an SGSN buffers PDUs"),
		"data-forwarding-ends":        fsm.Assume("Forwarding ends with the context, or when the MS comes back."),
	}
	var rows []fsm.Row
	for _, table := range append(sgsn.Tables(), ggsn.Table) {
		for _, r := range table.Rows {
			if source, ok := sources[r.ID]; ok {
				r.Spec = source
				rows = append(rows, r)
			}
		}
	}
	return fsm.Replace(rows...)
}
