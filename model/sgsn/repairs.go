package sgsn

import "github.com/gmmcheck/gmmcheck/fsm"

// Repairs returns the amendments that change only the SGSN.
func Repairs() []fsm.Amendment {
	return []fsm.Amendment{{
		Name:    "withdraw-cancel",
		Text:    "Insert Subscriber Data for an SGSN's own update withdraws a deferred Cancel Location.",
		Changes: []fsm.Change{withdrawCancel()},
	}}
}
