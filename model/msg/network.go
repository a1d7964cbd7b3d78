// Package msg names the nodes, the areas and the messages between the nodes.
// A message has only the fields that change some node's behaviour.
package msg

import "github.com/gmmcheck/gmmcheck/fsm"

// The nodes. Env is the user, the operator and the passing of time.
const (
	MS    fsm.NodeID = "MS"
	SGSNA fsm.NodeID = "SGSN-A"
	SGSNB fsm.NodeID = "SGSN-B"
	SGSNC fsm.NodeID = "SGSN-C"
	HLR   fsm.NodeID = "HLR"
	GGSN  fsm.NodeID = "GGSN"
	VLR1  fsm.NodeID = "VLR-1"
	VLR2  fsm.NodeID = "VLR-2"
	SRNS  fsm.NodeID = "SRNS"
	UIDN  fsm.NodeID = "UIDN"
	Env   fsm.NodeID = "ENV"
)

// SGSNs lists the SGSNs.
func SGSNs() []fsm.NodeID { return []fsm.NodeID{SGSNA, SGSNB, SGSNC} }

// VLRs lists the VLRs.
func VLRs() []fsm.NodeID { return []fsm.NodeID{VLR1, VLR2} }

// RA is a routeing area. SGSN-A serves A, A2 and A3; SGSN-B serves B and SGSN-C serves C.
type RA string

// LA is a location area: LA1, of VLR-1, holds A and A2; LA2, of VLR-2, holds the rest.
type LA string

// None is the first value of most domains: nothing is stored, or the field is absent.
const None = "none"

// The domains of areas.
var (
	RAs = fsm.Enum[RA](None, "A", "A2", "A3", "B", "C")
	LAs = fsm.Enum[LA](None, "LA1", "LA2")
)

// SGSNOf is the SGSN that serves a routeing area.
func SGSNOf(ra fsm.Value[RA]) fsm.Expr[fsm.NodeID] {
	return fsm.Map("the SGSN of", ra, fsm.Nodes, map[RA]fsm.NodeID{"A": SGSNA, "A2": SGSNA, "A3": SGSNA, "B": SGSNB, "C": SGSNC})
}

// LAOf is the location area that holds a routeing area.
func LAOf(ra fsm.Value[RA]) fsm.Expr[LA] {
	return fsm.Map("the LA of", ra, LAs, map[RA]LA{"A": "LA1", "A2": "LA1", "A3": "LA2", "B": "LA2", "C": "LA2"})
}

// VLROf is the VLR that serves a location area.
func VLROf(la fsm.Value[LA]) fsm.Expr[fsm.NodeID] {
	return fsm.Map("the VLR of", la, fsm.Nodes, map[LA]fsm.NodeID{"LA1": VLR1, "LA2": VLR2})
}

// Access is the radio access, for the clauses of TS 24.008 that say "in GSM" or "in UMTS".
type Access string

// The kinds of access.
const (
	GSM  Access = "GSM"
	UMTS Access = "UMTS"
)

// Accesses is the domain of Access.
var Accesses = fsm.Enum(GSM, UMTS)
