package capture

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/internal/text"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// messageKind is a message as a trace file may write it.
type messageKind struct {
	name   string
	fields []string
	values map[string][]string
}

// vocabulary has each message under its name and under its name's [nameKey].
var vocabulary = sync.OnceValue(func() map[string]*messageKind {
	kinds := map[string]*messageKind{}
	kind := func(name string) *messageKind {
		if kinds[name] == nil {
			kinds[name] = &messageKind{name: name, values: map[string][]string{}}
			kinds[nameKey(name)] = kinds[name]
		}
		return kinds[name]
	}
	for _, m := range modelled {
		k := kind(m.String())
		for field, values := range m.Fields() {
			k.fields, k.values[field] = append(k.fields, field), values
		}
	}
	for _, name := range bystanders {
		kind(name).fields = []string{"cause"}
	}
	for name, fields := range unmodelled {
		k := kind(name)
		for _, field := range fields {
			if !slices.Contains(k.fields, field) {
				k.fields, k.values[field] = append(k.fields, field), unmodelledValues[field]
			}
		}
	}
	return kinds
})

var (
	words = map[string]string{
		"routeing": "routing", "&": "and", "req": "request", "resp": "response", "rsp": "response", "rej": "reject",
		"acknowledge": "ack", "acknowledgement": "ack", "acknowledgment": "ack", "auth": "authentication",
	}
	// protocols are what logs put before a message's name.
	protocols = []string{"GMM", "MM", "SM", "GTP", "MAP", "GSUP", "BSSAP+", "RANAP"}
	phrases   = strings.NewReplacer("routingareaupdate", "rau", "routingareaupdating", "rau", "updategprslocation", "updatelocation")
)

// nameKey gives one spelling for all the ways to write a message's name.
func nameKey(name string) string {
	var b strings.Builder
	for word := range strings.FieldsFuncSeq(strings.ToLower(name), func(r rune) bool { return r == ' ' || r == '-' || r == '_' }) {
		if same, ok := words[word]; ok {
			word = same
		}
		b.WriteString(word)
	}
	return phrases.Replace(b.String())
}

// messageNamed finds a message, on the radio link or off it.
func messageNamed(name string, radio bool) (*messageKind, error) {
	kinds := vocabulary()
	if radio && strings.Contains(strings.ToLower(name), "location") {
		// Location Update is the name on the Gs interface, and what everyone calls MM's Location Updating.
		name = strings.Replace(nameKey(name), "locationupdate", "locationupdating", 1)
	}
	if kind := kinds[name]; kind != nil {
		return kind, nil
	}
	if kind := kinds[nameKey(name)]; kind != nil {
		return kind, nil
	}
	if protocol, rest, _ := strings.Cut(strings.ReplaceAll(name, "_", " "), " "); slices.Contains(protocols, strings.ToUpper(protocol)) {
		if kind, err := messageNamed(rest, radio); err == nil {
			return kind, nil
		}
	}
	known := map[string]bool{}
	for _, kind := range kinds {
		known[kind.name], known[strings.Replace(kind.name, "RAU", "Routeing Area Update", 1)] = true, true
	}
	return nil, fsm.Unknown("message", name, slices.Sorted(maps.Keys(known)))
}

// labels are the fields whose values are whatever the network or the writer chose.
var labels = []string{"ptmsi", "tmsi", "signature", "rai", "old-rai", "lai", "old-lai", "cell"}

// field checks a field that is written in lower case, and gives it its one spelling.
func (k *messageKind) field(name, value string) (Field, error) {
	i := indexOf(k.fields, name)
	if i < 0 && name == "number" {
		// The ordered-updates amendment adds this field to many messages.
		return Field{name, value}, nil
	} else if i < 0 && len(k.fields) == 0 {
		return Field{}, fmt.Errorf("%s has no fields, found %s", k.name, text.Quote(name))
	} else if i < 0 {
		return Field{}, fsm.Unknown("field of "+k.name, name, k.fields)
	}
	name = k.fields[i]
	switch values := k.values[name]; {
	case slices.Contains(labels, name) && value == "no":
		return Field{name, none}, nil
	case slices.Contains(labels, name), name == "cause" && value == none:
		return Field{name, value}, nil
	case name == "cause":
		digits, base := value, 10
		if hex, ok := strings.CutPrefix(value, "0x"); ok {
			digits, base = hex, 16
		}
		n, err := strconv.ParseUint(digits, base, 8)
		if err != nil {
			return Field{}, fmt.Errorf("bad cause %s; write a number up to 255, or none", text.Quote(value))
		}
		return Field{name, strconv.FormatUint(n, 10)}, nil
	default:
		if flag, ok := flags[value]; ok && slices.Contains(values, flag) {
			value = flag
		} else if name == "identity" && value == "imeisv" {
			value = "imei" // The tables do not tell the two apart.
		}
		if i = indexOf(values, value); i < 0 {
			return Field{}, fsm.Unknown(name+" of "+k.name, value, values)
		}
		return Field{name, strings.ToLower(values[i])}, nil
	}
}

var (
	flags     = map[string]string{"true": "yes", "1": "yes", "false": "no", "0": "no"}
	noHyphens = strings.NewReplacer("-", "", "_", "")
)

// indexOf finds a word whatever its case and hyphens.
func indexOf(known []string, word string) int {
	if i := slices.Index(known, word); i >= 0 {
		return i
	}
	word = noHyphens.Replace(word)
	return slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(noHyphens.Replace(k), word) })
}

var (
	roles       = []string{ms, sgsn, hlr, vlr, ggsn, string(msg.SRNS), string(msg.UIDN)}
	roleAliases = map[string]string{"UE": ms, "MSC": vlr, "MSC/VLR": vlr, "RNC": string(msg.SRNS), "SRNC": string(msg.SRNS)}
)

// nodeName reads a role, which for an SGSN or a VLR may have a label after a hyphen.
func nodeName(s string) (string, error) {
	name := strings.ToUpper(strings.Trim(s, ` "'`))
	if role := strings.TrimRight(name, "0123456789"); role != name && (role == sgsn || role == vlr) {
		name = role + "-" + name[len(role):]
	}
	role, label, labelled := strings.Cut(name, "-")
	if same, ok := roleAliases[role]; ok {
		role, name = same, same+name[len(role):]
	}
	switch {
	case name == "":
		return "", fmt.Errorf("a node is missing beside the arrow; there are: %s", strings.Join(roles, ", "))
	case !labelled && slices.Contains(roles, role):
		return name, nil
	case role == ms:
		return "", fmt.Errorf("unknown node %s; write MS, and tell subscribers apart with subscriber=NAME", text.Quote(s))
	case (role == sgsn || role == vlr) && label != "" && len(label) <= maxLabel && strings.Trim(label, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == "":
		return name, nil
	default:
		return "", fsm.Unknown("node", s, append([]string{"SGSN-A", "SGSN-B"}, roles...))
	}
}
