package main

import (
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/spin"
)

// comparison is one work's measurements.
type comparison struct {
	title              string
	states, stateBytes int64
	spin               cost
	ours               [2]cost // on 1 and 2 workers
}

// answer is what a search found.
type answer struct {
	states   int64
	verdicts string
}

func (b *bench) compare(w work, runs int) (row comparison, err error) {
	row.title = w.title()
	command, err := w.ours(b)
	if err != nil {
		return row, err
	}
	var answers [len(row.ours)]answer
	for i := range row.ours {
		if row.ours[i], answers[i], err = b.search(command, i+1, runs); err != nil {
			return row, err
		}
		fmt.Fprintf(b.log, "%s: %d states on %d worker(s): %s\n", row.title, answers[i].states, i+1, row.ours[i])
	}
	row.states = answers[0].states

	model, err := w.promela(b)
	if err != nil {
		return row, err
	}
	var report spin.Report
	if row.spin, report, err = b.verify(model, row.states, runs); err != nil {
		return row, err
	}
	fmt.Fprintf(b.log, "%s: %d states in SPIN: %s\n", row.title, report.States, row.spin)
	row.stateBytes = report.StateBytes
	verdicts, err := w.verdicts(report)
	if err != nil {
		return row, err
	}
	for _, ours := range answers {
		if theirs := (answer{report.States, strings.Join(verdicts, " ")}); ours != theirs {
			return row, fmt.Errorf("the search finds %v, but SPIN finds %v", ours, theirs)
		}
	}
	return row, nil
}

func (b *bench) search(command []string, workers, runs int) (cost, answer, error) {
	c, output, err := b.fastest(runs, append(command, strconv.Itoa(workers))...)
	if err != nil {
		return c, answer{}, err
	}
	count, verdicts, _ := strings.Cut(strings.TrimSpace(output), " ")
	states, err := strconv.ParseInt(count, 10, 64)
	return c, answer{states, verdicts}, err
}

// verify times SPIN's verifier, with a hash table and a stack that fit the search.
func (b *bench) verify(model []byte, states int64, runs int) (cost, spin.Report, error) {
	pan, err := spin.Compile(b.ctx, b.dir, model, []string{"-DWITNESSES"}, []string{"-O2", "-DSAFETY", "-DNOREDUCE", "-DMEMLIM=12000"})
	if err != nil {
		return cost{}, spin.Report{}, err
	}
	for depth := 10_000; depth <= 100_000_000; depth *= 10 {
		// -b makes it an error to outgrow the stack, so that a run with too small a one ends early.
		c, output, err := b.fastest(runs, pan, "-n", "-b", "-c200", fmt.Sprint("-w", bits.Len64(uint64(states))), fmt.Sprint("-m", depth))
		if err != nil {
			return c, spin.Report{}, err
		}
		if strings.Contains(output, "search depth too small") {
			continue
		}
		r, err := spin.Parse(output)
		if err == nil && !r.Complete {
			err = fmt.Errorf("SPIN did not finish:\n%s", output)
		}
		return c, r, err
	}
	return cost{}, spin.Report{}, errors.New("the search is too deep for SPIN")
}
