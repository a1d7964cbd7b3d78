package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/env"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// Setting is something that a scenario fixes and that a user can change.
type Setting struct {
	Name, Text string
	// Values lists what the setting may be. It is empty for a number, which runs from Min to Max.
	Values   []string
	Min, Max int
	// List says that the setting takes several of Values, with commas between them, or "none".
	List bool
	// Default is the value in a scenario that does not give one.
	Default string
}

const (
	yes, no = "yes", "no"
	none    = msg.None
)

func oneOf(name, text string, values ...string) Setting {
	return Setting{Name: name, Text: text, Values: values, Default: values[0]}
}

func number(name, text string, limit int) Setting {
	return Setting{Name: name, Text: text, Max: limit, Default: "0"}
}

func listOf[T any](name, text, byDefault string, values []T) Setting {
	s := Setting{Name: name, Text: text, List: true, Default: byDefault}
	for _, v := range values {
		s.Values = append(s.Values, fmt.Sprint(v))
	}
	return s
}

// Settings lists the settings.
func Settings() []Setting {
	areas := msg.RAs.Values()[1:]
	causes := listOf("causes", "The causes that a refusal or a detach may give; 0 is none and 111 any other. If none fits, it gives the usual one.", none, msg.Reasons.Values())
	causes.Values[0] = "0"
	return []Setting{
		oneOf("edition", "The stage-2 text that the network follows.", gsm, superCharger, umts),
		{Name: "sgsns", Text: "How many SGSNs the MS can visit.", Min: 1, Max: 3, Default: "2"},
		listOf("areas", "Further routeing areas that the MS can visit: A2 is in A's location area, A3 in the other; both are SGSN-A's.", none, areas[1:3]),
		number("moves", "How often the MS may change routeing area.", env.MaxBudget),
		listOf("route", "The areas visited, from A on. Any further moves are free.", none, areas),
		oneOf("move-when", "How early the MS may move: once timers have ended, once it has its Accept, whenever no core message is in flight, or once its request has arrived.",
			string(env.Settled), string(env.Accepted), string(env.CoreQuiet), string(env.AnyTime)),
		number("losses", "How many messages may be lost.", env.MaxBudget),
		number("duplicates", "How many messages may arrive twice.", env.MaxBudget),
		oneOf("faulty-links", "Where messages may be lost or repeated.", "all", "core", "radio"),
		oneOf("step-2-timer", "Whether the old SGSN's timer outlasts every message in flight, or may expire at any moment.", "slow", "racing"),
		oneOf("network-mode", "The network operation mode.", "II", "I", "III"),
		oneOf("ms-mode", "The MS operation mode. An MS in mode C uses GPRS only.", "C", "A", "B"),
		oneOf("start", "The MS at the start, in SGSN-A's area: attached; attached with radio access bearers (umts); switched off after a detach; or off and never attached.",
			attached, connected, detached, fresh),
		oneOf("pdp", "Whether an MS that starts attached has a PDP context.", yes, no),
		number("npdus", "How many downlink N-PDUs there are.", msg.MaxPDUs),
		listOf("events", "The kinds of disturbance that may happen.", none, env.Events()),
		number("disturbances", "How many disturbances may happen.", env.MaxBudget),
		oneOf("event-when", "Whether a disturbance waits until timers have ended.", string(env.Settled), string(env.AnyTime)),
		causes,
		oneOf("security", "When an SGSN runs the security functions that the text makes optional.", "never", "optional", "always"),
		oneOf("options", "Whether an SGSN may check the equipment, keep a P-TMSI, and release a connection at once.", no, yes),
		oneOf("force-to-standby", "Whether an SGSN forces the MS to STANDBY.", no, yes),
		listOf("super-charged", "The nodes that support the Super-Charger, in that edition.", "HLR,A,B,C", []string{"HLR", "A", "B", "C"}),
		oneOf("emsi", "Whether the MS gives its EMSI for its IMSI (umts).", no, yes),
		oneOf("follow-on", "Whether the MS sets the follow-on request (umts).", no, yes),
		oneOf("camel", "Whether the subscriber has GPRS-CSI (umts).", no, yes),
	}
}

// The values of "start".
const (
	attached  = "attached"
	connected = "connected"
	detached  = "detached"
	fresh     = "new"
)

// find returns the item of that name, in any letter case.
func find[T any](kind, name string, items []T, nameOf func(T) string) (T, error) {
	var names []string
	for _, item := range items {
		if strings.EqualFold(nameOf(item), strings.TrimSpace(name)) {
			return item, nil
		}
		names = append(names, nameOf(item))
	}
	var zero T
	return zero, fsm.Unknown(kind, name, names)
}

// parse checks a value and gives its one spelling.
func (s Setting) parse(value string) (string, error) {
	value = strings.TrimSpace(value)
	if s.Values == nil {
		n, err := strconv.Atoi(value)
		if err != nil || n < s.Min || n > s.Max {
			return "", fmt.Errorf("%s must be a number from %d to %d, not %.60q", s.Name, s.Min, s.Max, value)
		}
		return strconv.Itoa(n), nil
	}
	words := []string{value}
	if s.List {
		if strings.EqualFold(value, none) {
			return none, nil
		}
		words = strings.Split(value, ",")
	}
	for i, w := range words {
		var err error
		if words[i], err = find("value of "+s.Name, w, s.Values, func(v string) string { return v }); err != nil {
			return "", err
		}
	}
	if s.Name == "route" {
		return strings.Join(words, ","), checkRoute(words)
	}
	return strings.Join(words, ","), nil
}

func checkRoute(areas []string) error {
	switch route := strings.Join(areas, ","); {
	case areas[0] != "A":
		return fmt.Errorf("route %s must start with A, where the MS is", route)
	case len(areas) > env.MaxRoute+1:
		return fmt.Errorf("a route has at most %d moves, and this one has %d", env.MaxRoute, len(areas)-1)
	case len(slices.Compact(slices.Clone(areas))) < len(areas):
		return fmt.Errorf("route %s names one area twice in a row", route)
	}
	return nil
}
