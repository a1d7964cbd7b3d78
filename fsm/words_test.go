package fsm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gmmcheck/gmmcheck/fsm"
)

func TestWords(t *testing.T) {
	either := fsm.Any(dialBusy, dialTimer.Running())
	for want, v := range map[string]fmt.Stringer{
		"heard is ringing or engaged":                   dialHeard.Is("ringing", "engaged"),
		"heard is not received tone":                    dialHeard.Ne(dialTone),
		"tries+1 < 2":                                   dialTries.Plus(1).Below(2),
		"tries ≥ 2":                                     fsm.Not(dialTries.Below(2)),
		"T1 is not running and not in CALL":             fsm.All(fsm.Not(dialTimer.Running()), nil, fsm.Not(fsm.State("CALL").Active())),
		"busy and (busy or T1 is running)":              fsm.All(dialBusy, either),
		"(busy or T1 is running) and busy":              fsm.All(fsm.Not(fsm.Not(either)), dialBusy),
		"not (busy or T1 is running)":                   fsm.Not(either),
		"(busy or T1 is running) at phone":              either.At("phone"),
		"occupied and the system is at rest":            fsm.All(either.Named("occupied"), fsm.Quiescent),
		"(the sender if busy, else this node)":          fsm.If(dialBusy, fsm.Sender, fsm.Self),
		"the tone for tries":                            fsm.Map("the tone for", dialTries, dialTones, nil),
		"a message is in flight from phone to exchange": fsm.InFlight("phone", dialExchange),

		"busy := yes; reset heard; start T1":       fsm.Do(dialBusy.Set(true), fsm.Effect{}, dialHeard.Reset(), dialTimer.Start()),
		"send Answer (tone=heard) to the sender":   dialAnswer.Send(fsm.Sender, dialTone.From(dialHeard)),
		"if busy: [signal log; stop T1]":           fsm.When(dialBusy, dialLog.Raise(), dialTimer.Stop()),
		"at phone: [T1 expires]":                   dialTimer.Expire().At("phone"),
		"give up":                                  fsm.Do(dialTimer.Stop(), dialTries.Reset()).Named("give up"),
		"Q.1 2":                                    dialSpec.Step(),
		"Q.1 2 step 4; Q.1 2 c":                    dialSpec.Step("4", "c"),
		"Q.1 2; Q.2 1; assumed: Lines jam. Often.": dialSpec.Assuming("Lines jam.").And(dialSpec, fsm.Document("Q.2").Clause("1"), fsm.Assume("Often.")),
	} {
		assert.Equal(t, want, v.String())
	}
}

func TestSendsLooksIntoEveryEffect(t *testing.T) {
	e := fsm.Do(fsm.When(dialBusy, dialCall.Send(fsm.Self)), dialLog.Raise(), dialAnswer.Send(fsm.Self).At("phone").Named("reply"))
	assert.Equal(t, []string{"Call", "Answer"}, e.Sends())
}

func TestAStateContainsOnlyItsSubstates(t *testing.T) {
	for other, want := range map[fsm.State]bool{"CALL": true, "CALL.A.B": true, "CALLED": false, "CAL": false} {
		assert.Equal(t, want, fsm.State("CALL").Contains(other), other)
	}
}

func TestUnknownSuggestsOrLists(t *testing.T) {
	known := []string{"attach", "detach"}
	assert.EqualError(t, fsm.Unknown("row", "ATACH", known), `unknown row "ATACH"; did you mean "attach"?`)
	assert.EqualError(t, fsm.Unknown("row", "x", known), `unknown row "x"; there are: attach, detach`)
	assert.EqualError(t, fsm.Unknown("row", "x", nil), `unknown row "x"`)
	assert.Less(t, len(fsm.Unknown("row", strings.Repeat("é", 1<<20), known).Error()), 300)
}
