package phone

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
)

// adapter translates between the tables' names and the phone's.
type adapter struct{ *phone }

// newAdapter starts a phone that is switched off, with the SIM that the scenario gives it.
func newAdapter(start fsmtest.Values, b bug) adapter {
	return adapter{&phone{
		bug: b, running: map[string]bool{},
		cell: start["cell"], rai: present(start["RAI"]), ptmsi: present(start["P-TMSI"]),
	}}
}

func (a adapter) Deliver(m fsmtest.Message) []fsmtest.Message {
	cause, _ := strconv.Atoi(m.Fields["cause"]) // "none" gives 0.
	a.receive(message{name: m.Name, kind: m.Fields["type"], ptmsi: present(m.Fields["ptmsi"]), rai: m.Fields["rai"], cause: cause})
	return a.sent()
}

func (a adapter) Expire(timer string) []fsmtest.Message {
	a.expire(timer)
	return a.sent()
}

func (a adapter) Signal(name string, _ fsmtest.Values) []fsmtest.Message {
	switch name {
	case "switch on":
		a.switchOn()
	case "switch off":
		a.switchOff()
	case "new RA":
		a.enterArea()
	case "detach wanted":
		a.detach()
	case "GPRS wanted":
		a.attach()
	}
	return a.sent()
}

func (a adapter) Set(variable, value string) {
	if variable == "cell" {
		a.cell = value
	}
}

// sent empties the phone's outbox. The fields that it leaves out are not compared.
func (a adapter) sent() (messages []fsmtest.Message) {
	for _, m := range a.outbox {
		var fields fsmtest.Values
		switch m.name {
		case "Attach Request", "RAU Request":
			fields = fsmtest.Values{"type": m.kind, "ptmsi": cmp.Or(m.ptmsi, "none"), "old-rai": cmp.Or(m.rai, "none")}
		case "Detach Request":
			fields = fsmtest.Values{"type": m.kind, "switch-off": map[bool]string{true: "yes", false: "no"}[m.switchOff]}
		}
		messages = append(messages, fsmtest.Message{Name: m.name, Fields: fields})
	}
	a.outbox = nil
	return messages
}

func present(value string) string { return strings.TrimPrefix(value, "none") }
