// Package conformance judges the records of a trace or capture by the 3GPP tables:
// for each subscriber, the MS and each SGSN conforms, deviates, or meets a place where the text is silent.
//
// A trace conforms if some edition and some reading allow it, with any hidden steps
// between its messages. See docs/replay.md for what that can and cannot show.
package conformance

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// Role is a kind of node that can be judged.
type Role string

// The roles.
const (
	MS   Role = "ms"
	SGSN Role = "sgsn"
)

// Options narrow what is judged and what is allowed. The zero value judges both roles and allows the most.
type Options struct {
	// Role, if set, is the only one that is judged.
	Role Role
	// Settings may fix edition, network-mode and ms-mode, and Readings the option of any reading.
	Settings, Readings map[string]string
	// Amendments names those of the model that the nodes are meant to follow.
	Amendments []string
}

// Judge holds the tables, and remembers the steps that its runs have taken. It and its runs are for one goroutine.
type Judge struct {
	// benches has one entry for each role that is judged.
	benches []*bench
}

// New prepares the tables.
func New(o Options) (*Judge, error) {
	roles := []Role{MS, SGSN}
	if role := Role(strings.ToLower(string(o.Role))); slices.Contains(roles, role) {
		roles = []Role{role}
	} else if role != "" {
		return nil, fsm.Unknown("role", string(o.Role), []string{string(MS), string(SGSN)})
	}
	t, err := newTables(o)
	if err != nil {
		return nil, err
	}
	j := &Judge{benches: make([]*bench, len(roles))}
	errs := make([]error, len(roles))
	var wg sync.WaitGroup
	for i, role := range roles {
		wg.Go(func() { j.benches[i], errs[i] = t.bench(role) })
	}
	wg.Wait()
	return j, errors.Join(errs...)
}

// roleOf gives "SGSN" for SGSN-A, "VLR" for VLR-1, and any other node's own name.
func roleOf(node string) string {
	role, _, _ := strings.Cut(node, "-")
	return role
}
