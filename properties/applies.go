package properties

import (
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/model"
)

func allows(s model.Scenario, events ...string) bool {
	return s.Get("disturbances") != "0" && lists(s, "events", events...)
}

func lists(s model.Scenario, setting string, values ...string) bool {
	return slices.ContainsFunc(strings.Split(s.Get(setting), ","), func(v string) bool { return slices.Contains(values, v) })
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

// mayRetry holds where a VLR's refusal can have #16, #17 or #22: if it is listed, or as the usual cause if none that fits is.
func mayRetry(s model.Scenario) bool {
	return lists(s, "causes", "16", "17", "22") || !lists(s, "causes", "0", "2", "111")
}
