// Package spec cites the texts that the tables follow. Each function takes the
// steps or lettered cases that a row comes from, if the clause has any.
package spec

import "github.com/gmmcheck/gmmcheck/fsm"

// The documents. Rows that stage 2 shares between editions cite GSM; the umts edition renumbers them.
const (
	Layer3 fsm.Document = "24.008" // V5.7.0
	GSM    fsm.Document = "03.60"
	UMTS   fsm.Document = "23.060"
	GTP    fsm.Document = "29.060" // V19.0.0
)

// Closing stands for the paragraphs after a clause's last step.
const Closing = "closing paragraphs"

func cite(d fsm.Document, clause string, steps []string) fsm.Source {
	if len(steps) == 0 {
		return d.Clause(clause)
	}
	return d.Clause(clause).Step(steps...)
}

// L3 cites a clause of TS 24.008.
func L3(clause string, cases ...string) fsm.Source { return cite(Layer3, clause, cases) }

// L3s cites several clauses of TS 24.008.
func L3s(clauses ...string) fsm.Source {
	var s fsm.Source
	for _, c := range clauses {
		s = s.And(L3(c))
	}
	return s
}

// Attach cites the attach function of GSM 03.60.
func Attach(steps ...string) fsm.Source { return cite(GSM, "6.5", steps) }

// Intra cites the intra-SGSN routeing area update.
func Intra(steps ...string) fsm.Source { return cite(GSM, "6.9.1.2.1", steps) }

// Inter cites the inter-SGSN routeing area update. The combined update repeats its steps 1 to 10.
func Inter(steps ...string) fsm.Source { return cite(GSM, "6.9.1.2.2", steps) }

// CombinedIntra cites the combined intra-SGSN RA/LA update.
func CombinedIntra(steps ...string) fsm.Source { return cite(GSM, "6.9.1.3.1", steps) }

// CombinedInter cites the combined inter-SGSN RA/LA update.
func CombinedInter(steps ...string) fsm.Source { return cite(GSM, "6.9.1.3.2", steps) }

// Management cites the subscriber management procedures of the Super-Charger edition.
func Management() fsm.Source { return GSM.Clause("6.10.1") }

// Insertion cites the Insert Subscriber Data procedure of the Super-Charger edition.
func Insertion(steps ...string) fsm.Source { return cite(GSM, "6.10.1.1", steps) }

// UMTSAttach cites the PS attach function of TS 23.060.
func UMTSAttach(steps ...string) fsm.Source { return cite(UMTS, "6.5.2", steps) }

// UMTSDetach cites the detach function of TS 23.060.
func UMTSDetach() fsm.Source { return UMTS.Clause("6.6") }

// UMTSUpdate cites the routeing area update of TS 23.060.
func UMTSUpdate(steps ...string) fsm.Source { return cite(UMTS, "6.9.2.1", steps) }

// Delivery cites GTP's rules for requests and responses.
func Delivery() fsm.Source { return GTP.Clause("7.6") }

// Repair is the source of a row that one of this project's amendments adds.
func Repair(name string) fsm.Source { return fsm.Assume("The amendment " + name + " adds this row.") }
