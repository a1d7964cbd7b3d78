package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/spin"
)

// twoPhase is two-phase commit, for which SPIN has a model of its own.
type twoPhase struct {
	managers int
	// script writes the Promela.
	script string
}

func newTwoPhase(managers, peers string) (w twoPhase, err error) {
	if w.managers, err = strconv.Atoi(managers); err != nil || w.managers < 1 {
		return w, fmt.Errorf("twophase: %q is not a number of managers", managers)
	}
	w.script = filepath.Join(peers, "twophase.py")
	if _, err := os.Stat(w.script); err != nil {
		return w, fmt.Errorf("--peers: %w", err)
	}
	return w, nil
}

func (w twoPhase) title() string { return fmt.Sprintf("Two-phase commit, %d managers", w.managers) }

func (w twoPhase) ours(b *bench) ([]string, error) {
	program := filepath.Join(b.dir, "twophase")
	_, err := b.output("go", "build", "-o", program, "github.com/gmmcheck/gmmcheck/fsm/examples/twophase")
	return []string{program, strconv.Itoa(w.managers)}, err
}

func (w twoPhase) promela(b *bench) ([]byte, error) {
	return b.output("python3", w.script, strconv.Itoa(w.managers))
}

// verdicts lists none, because the example prints a count only if its one property holds.
func (twoPhase) verdicts(r spin.Report) ([]string, error) {
	if len(r.Failed) > 0 {
		return nil, errors.New("SPIN finds two-phase commit inconsistent")
	}
	return nil, nil
}
