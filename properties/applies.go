package properties

import (
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/model"
)

func allows(s model.Scenario, events ...string) bool {
	return s.Get("disturbances") != "0" && slices.ContainsFunc(strings.Split(s.Get("events"), ","), func(e string) bool { return slices.Contains(events, e) })
}

func startsAttached(s model.Scenario) bool {
	return s.Get("start") == "attached" || s.Get("start") == "connected"
}

// keepsRegistration holds where the MS is at some time expected to stay attached: from the start, or from a move.
func keepsRegistration(s model.Scenario) bool { return startsAttached(s) || s.Get("moves") != "0" }

func hasPDP(s model.Scenario) bool {
	return startsAttached(s) && s.Get("pdp") == "yes" || allows(s, "activate-pdp")
}

func combines(s model.Scenario) bool { return s.Get("network-mode") == "I" && s.Get("ms-mode") != "C" }

func hasPDUs(s model.Scenario) bool { return hasPDP(s) && s.Get("npdus") != "0" }

func changesSGSN(s model.Scenario) bool { return s.Get("sgsns") != "1" && s.Get("moves") != "0" }

// undisturbed holds where no message is lost and no lower layer fails.
func undisturbed(s model.Scenario) bool {
	return s.Get("losses") == "0" && !allows(s, "lower-layer-failure")
}
