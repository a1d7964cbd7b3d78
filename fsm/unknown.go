package fsm

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Unknown returns the error for a mistyped name of some kind, such as a "row".
// It suggests the nearest known name or, if none is near and they are few, lists them.
func Unknown(kind, name string, known []string) error {
	const longest, few = 200, 30
	if len(name) > longest {
		name = strings.ToValidUTF8(name[:longest], "") + "…"
	}
	best, distance := "", len(name)/3+2
	for _, k := range known {
		d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(k))
		if d < distance && d < len(k) {
			best, distance = k, d
		}
	}
	switch {
	case best != "":
		return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, best)
	case len(known) > 0 && len(known) <= few:
		return fmt.Errorf("unknown %s %q; there are: %s", kind, name, strings.Join(known, ", "))
	default:
		return fmt.Errorf("unknown %s %q", kind, name)
	}
}
