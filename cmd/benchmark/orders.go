package main

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/stubborn"
)

// ordersCmd measures what a partial-order reduction could save.
type ordersCmd struct {
	Scenarios []scenario `arg:"" optional:"" name:"scenario" help:"What to measure, such as 'lifecycle moves=1' (default: the documented two)."`
}

// ordered are the compared scenarios with one move less, since the measurement is slow and needs the whole graph.
var ordered = []scenario{"inter-sgsn-rau sgsns=3 moves=3 move-when=any-time", "lifecycle moves=2"}

const mostOrdered = 3_000_000

func (c *ordersCmd) Run(b *bench) error {
	if len(c.Scenarios) == 0 {
		c.Scenarios = ordered
	}
	table := "| Work | States | With stubborn sets | Time to choose, a state | With hindsight |\n|---|--:|--:|--:|--:|\n"
	for _, s := range c.Scenarios {
		system, err := s.system()
		if err != nil {
			return fmt.Errorf("%s: %w", s, err)
		}
		gain, err := stubborn.Measure(b.ctx, system, mostOrdered)
		if err != nil {
			return fmt.Errorf("%s: %w", s, err)
		}
		left := func(states int) string {
			return fmt.Sprintf("%s (%.0f%%)", humanize.Comma(int64(states)), 100*float64(states)/float64(gain.Full))
		}
		table += fmt.Sprintf("| %s | %s | %s | %d µs | %s |\n",
			s.title(), humanize.Comma(int64(gain.Full)), left(gain.Stubborn), gain.Choosing.Microseconds(), left(gain.Hindsight))
	}
	_, err := fmt.Fprint(b.out, table)
	return err
}
