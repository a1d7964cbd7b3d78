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

// compare times the programs in turns, so that a change in the machine's speed meets them all.
func (b *bench) compare(w work, runs int) (row comparison, err error) {
	row.title = w.title()
	command, err := w.ours(b)
	if err != nil {
		return row, err
	}
	pan, err := b.compile(w)
	if err != nil {
		return row, err
	}
	for range runs {
		var answers [len(row.ours)]answer
		for i := range row.ours {
			var c cost
			if c, answers[i], err = b.search(command, i+1); err != nil {
				return row, err
			}
			fmt.Fprintf(b.log, "%s: %d states on %d worker(s): %s\n", row.title, answers[i].states, i+1, c)
			row.ours[i].add(c)
		}
		c, report, err := b.verify(pan, answers[0].states)
		if err != nil {
			return row, err
		}
		fmt.Fprintf(b.log, "%s: %d states in SPIN: %s\n", row.title, report.States, c)
		row.spin.add(c)
		row.states, row.stateBytes = report.States, report.StateBytes
		if err := agree(w, answers[:], report); err != nil {
			return row, err
		}
	}
	return row, nil
}

func agree(w work, answers []answer, report spin.Report) error {
	verdicts, err := w.verdicts(report)
	if err != nil {
		return err
	}
	for _, ours := range answers {
		if theirs := (answer{report.States, strings.Join(verdicts, " ")}); ours != theirs {
			return fmt.Errorf("the search finds %v, but SPIN finds %v", ours, theirs)
		}
	}
	return nil
}

// search times one of our commands. Its garbage collector gets no core beside those of the workers.
func (b *bench) search(command []string, workers int) (cost, answer, error) {
	c, output, err := b.time(workers, append(command, strconv.Itoa(workers))...)
	if err != nil {
		return c, answer{}, err
	}
	count, verdicts, _ := strings.Cut(strings.TrimSpace(output), " ")
	states, err := strconv.ParseInt(count, 10, 64)
	return c, answer{states, verdicts}, err
}

// verifier is SPIN's program for one work, and the least stack that has not proved too small for it.
type verifier struct {
	path  string
	depth int
}

func (b *bench) compile(w work) (*verifier, error) {
	model, err := w.promela(b)
	if err != nil {
		return nil, err
	}
	path, err := spin.Compile(b.ctx, b.dir, model, []string{"-DWITNESSES"}, []string{"-O2", "-DSAFETY", "-DNOREDUCE", "-DMEMLIM=12000"})
	return &verifier{path, 10_000}, err
}

// verify times SPIN, with a hash table and a stack that fit the search.
func (b *bench) verify(pan *verifier, states int64) (cost, spin.Report, error) {
	for ; pan.depth <= 100_000_000; pan.depth *= 10 {
		// -b makes it an error to outgrow the stack, so that a run with too small a one ends early.
		c, output, err := b.time(1, pan.path, "-n", "-b", "-c200", fmt.Sprint("-w", bits.Len64(uint64(states))), fmt.Sprint("-m", pan.depth))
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
