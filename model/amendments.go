package model

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ggsn"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/hlr"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
)

// Amendments lists 3GPP's later corrections, then this project's repairs. One that changes
// rows of a single edition makes a system of another edition invalid.
func Amendments() []fsm.Amendment {
	ordered := fsm.Amendment{
		Name: "ordered-updates",
		Text: "The MS numbers its requests, and SGSNs, the GGSN, the HLR and the MS itself refuse an older number. The old SGSN marks " +
			"its data invalid at step 2. Insert Subscriber Data for an SGSN's own update withdraws a deferred Cancel Location.",
		Changes: slices.Concat(gmm.NumberRequests(), sgsn.OrderUpdates(), hlr.OrderUpdates(), ggsn.OrderUpdates()),
	}
	return slices.Concat(gmm.Corrections(), []fsm.Amendment{ordered, hlr.HeedRetained()}, sgsn.Repairs())
}
