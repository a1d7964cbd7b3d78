package main

import (
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/spin"
)

// compared have 5 million states or more each.
var compared = []string{
	"twophase 9",
	"inter-sgsn-rau sgsns=3 moves=4 move-when=any-time",
	"lifecycle moves=3",
}

// scaled is the scenario of the scale run, which stops it at each count of states.
const scaled scenario = "inter-sgsn-rau sgsns=3 moves=6 move-when=any-time"

// work is a state space that both sides search.
type work interface {
	title() string
	// ours returns a command that takes a number of workers as a last argument.
	// It prints the number of states, then the verdict on each property, if it lists them.
	ours(b *bench) ([]string, error)
	promela(b *bench) ([]byte, error)
	// verdicts lists SPIN's verdicts as ours prints them.
	verdicts(r spin.Report) ([]string, error)
}

// parseWork reads "twophase MANAGERS" or a scenario.
func parseWork(text, peers string) (work, error) {
	if managers, ok := strings.CutPrefix(text, "twophase"); ok {
		return newTwoPhase(strings.TrimSpace(managers), peers)
	}
	_, err := scenario(text).system()
	return scenario(text), err
}
