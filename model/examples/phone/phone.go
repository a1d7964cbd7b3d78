// Package phone is an example: a small GPRS-only MS in ordinary Go, which imports
// nothing of gmmcheck. Its test connects it to the tables through an adapter.
package phone

// message is a GMM message, with the information elements that the phone knows.
type message struct {
	name, kind, ptmsi, rai string
	cause                  int
	switchOff              bool
}

type state int

const (
	off state = iota
	deregistered
	attaching
	registered
	updating
	detaching
)

// bug is a fault that can be put into the phone, to see what the test then says.
type bug string

const (
	givesUpEarly bug = "gives-up-early"
	keepsPTMSI   bug = "keeps-ptmsi"
	leavesT3330  bug = "leaves-t3330"
)

type phone struct {
	bug bug
	// cell is the routeing area that the phone camps in; rai and ptmsi are on its SIM.
	cell, rai, ptmsi string

	state   state
	updated bool
	// request is the message that waits for an answer, and repeats how often it was sent again.
	request                message
	repeats                int
	attachTries, rauTries  int
	oweDetach, owePeriodic bool
	running                map[string]bool
	outbox                 []message
}

func (p *phone) stop(timers ...string) {
	for _, t := range timers {
		delete(p.running, t)
	}
}

// send also restarts the READY timer, which holds back the periodic update.
func (p *phone) send(m message) {
	p.outbox = append(p.outbox, m)
	p.running["T3314"] = true
	p.stop("T3312")
}

// ask starts a procedure in the place of any other.
func (p *phone) ask(next state, timer string, m message) {
	p.stop("T3302", "T3310", "T3311", "T3321", "T3330")
	p.state, p.request, p.repeats, p.owePeriodic = next, m, 0, false
	p.running[timer] = true
	p.send(m)
}

func (p *phone) attach() {
	p.ask(attaching, "T3310", message{name: "Attach Request", kind: "gprs", ptmsi: p.ptmsi, rai: p.rai})
}

func (p *phone) update(kind string) {
	p.ask(updating, "T3330", message{name: "RAU Request", kind: kind, ptmsi: p.ptmsi, rai: p.rai})
}

func (p *phone) detach() {
	p.oweDetach = true
	p.ask(detaching, "T3321", message{name: "Detach Request", kind: "gprs"})
}

func (p *phone) deregister() {
	p.state, p.oweDetach, p.owePeriodic = deregistered, false, false
	clear(p.running)
}

func (p *phone) forgetIdentity() { p.ptmsi, p.rai, p.updated = "", "", false }

func (p *phone) switchOn() {
	p.attachTries, p.rauTries = 0, 0
	p.attach()
}

func (p *phone) switchOff() {
	if p.state > deregistered {
		p.send(message{name: "Detach Request", kind: "gprs", switchOff: true})
	}
	p.deregister()
	p.state = off
}

// enterArea is called once cell has changed.
func (p *phone) enterArea() {
	switch {
	case p.state == attaching:
		p.attach()
	case p.state == deregistered && (p.running["T3311"] || p.running["T3302"]):
		p.attachTries = 0
		p.attach()
	case p.state == detaching && p.rai == "":
		p.deregister()
	case p.state > attaching:
		if p.state == registered && !p.updated {
			p.rauTries = 0
		}
		p.updated = p.updated && p.state != updating
		p.update("ra")
	}
}

func (p *phone) receive(m message) {
	switch {
	case m.name == "Attach Accept" && p.state == attaching:
		p.stop("T3310")
		p.attachTries = 0
		p.accepted(m, "Attach Complete")
	case m.name == "RAU Accept" && p.state == updating:
		if p.bug != leavesT3330 {
			p.stop("T3330")
		}
		p.accepted(m, "RAU Complete")
	case m.name == "Attach Reject" && p.state == attaching:
		p.attachFailed()
	case m.name == "RAU Reject" && p.state == updating:
		p.updateRejected(m.cause)
	case m.name == "Detach Accept" && p.state == detaching:
		p.deregister()
	case m.name == "Detach Request" && p.state > deregistered:
		p.detachedByNetwork(m.kind == "reattach")
	case m.name == "Authentication and Ciphering Request" && p.state > deregistered:
		p.send(message{name: "Authentication and Ciphering Response"})
	case m.name == "Identity Request" && p.state > deregistered:
		p.send(message{name: "Identity Response"})
	default:
		p.outbox = append(p.outbox, message{name: "GMM Status"})
	}
}

func (p *phone) accepted(m message, complete string) {
	p.state, p.rai, p.updated, p.rauTries = registered, m.rai, true, 0
	if m.ptmsi != "" {
		p.ptmsi = m.ptmsi
		p.send(message{name: complete})
	}
	p.catchUp()
}

// catchUp starts what had to wait for normal service.
func (p *phone) catchUp() {
	if p.oweDetach {
		p.detach()
	} else if p.owePeriodic {
		p.update("periodic")
	}
}

func (p *phone) updateRejected(cause int) {
	const identityUnknown, implicitlyDetached = 9, 10
	if cause != identityUnknown && cause != implicitlyDetached {
		p.updateFailed()
		return
	}
	if cause == identityUnknown && p.bug != keepsPTMSI {
		p.forgetIdentity()
	}
	p.leave(!p.oweDetach)
}

func (p *phone) detachedByNetwork(reattach bool) {
	if p.state == attaching && reattach {
		return
	}
	p.send(message{name: "Detach Accept"})
	if p.state != detaching {
		p.leave(reattach && !p.oweDetach)
	}
}

func (p *phone) leave(attachAgain bool) {
	p.deregister()
	if attachAgain {
		p.attach()
	}
}

func (p *phone) attachFailed() {
	p.deregister()
	if p.attachTries++; p.attachTries < 5 {
		p.running["T3311"] = true
		return
	}
	p.forgetIdentity()
	p.running["T3302"] = true
}

func (p *phone) updateFailed() {
	p.stop("T3330")
	p.rauTries++
	p.state, p.updated = registered, p.updated && p.rai == p.cell && p.rauTries < 5
	if p.rauTries < 5 {
		p.running["T3311"] = true
	} else {
		p.running["T3302"] = true
	}
	if p.updated {
		p.catchUp()
	}
}

func (p *phone) expire(timer string) {
	if !p.running[timer] {
		return
	}
	p.stop(timer)
	switch timer {
	case "T3314":
		p.running["T3312"] = true
	case "T3312":
		if p.owePeriodic = true; p.state == registered && p.updated {
			p.update("periodic")
		}
	case "T3302", "T3311":
		p.tryAgain(timer == "T3302")
	default:
		p.unanswered(timer)
	}
}

func (p *phone) tryAgain(afresh bool) {
	switch {
	case p.state == deregistered && afresh:
		p.attachTries = 0
		p.attach()
	case p.state == deregistered:
		p.attach()
	case afresh:
		p.rauTries = 0
		p.update("ra")
	default:
		p.update(p.request.kind)
	}
}

// unanswered repeats a request four times, and gives it up on the fifth expiry.
func (p *phone) unanswered(timer string) {
	limit := 4
	if p.bug == givesUpEarly {
		limit = 1
	}
	switch {
	case p.repeats < limit:
		p.repeats++
		p.running[timer] = true
		p.send(p.request)
	case p.state == attaching:
		p.attachFailed()
	case p.state == updating:
		p.updateFailed()
	default:
		p.deregister()
	}
}
