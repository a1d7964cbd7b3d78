// Package spin runs the SPIN model checker, for the tests and the benchmark
// that compare it with [fsm.Check]. It needs spin and gcc on PATH.
package spin

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Compile builds SPIN's verifier for a model in dir, and returns its path.
func Compile(ctx context.Context, dir string, model []byte, spinFlags, gccFlags []string) (string, error) {
	if err := os.WriteFile(filepath.Join(dir, "model.pml"), model, 0o600); err != nil {
		return "", err
	}
	if _, err := run(ctx, dir, "spin", append(spinFlags[:len(spinFlags):len(spinFlags)], "-a", "model.pml")...); err != nil {
		return "", err
	}
	_, err := run(ctx, dir, "gcc", append([]string{"-w", "-o", "pan", "pan.c"}, gccFlags...)...)
	return filepath.Join(dir, "pan"), err
}

func run(ctx context.Context, dir, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, out)
	}
	return string(out), nil
}

// Report is what a verifier printed.
type Report struct {
	States, Depth int64
	// StateBytes is the size of SPIN's state vector.
	StateBytes int64
	// Failed lists the assertions that failed.
	Failed []string
	// Cycle says that the search found an acceptance cycle.
	Cycle bool
	// Complete says that the search ran to its end.
	Complete bool
}

var (
	summary   = regexp.MustCompile(`(?s)State-vector (\d+) byte, depth reached (\d+).*?(\S+) states, stored`)
	assertion = regexp.MustCompile(`assertion violated (.*) \(at depth`)
	cutShort  = regexp.MustCompile(`Search not completed|max search depth too small|out of memory|MEMLIM bound`)
)

// Parse reads a verifier's output. SPIN rounds a count of 100 million states or more to eight digits.
func Parse(output string) (Report, error) {
	figures := summary.FindStringSubmatch(output)
	if figures == nil {
		return Report{}, fmt.Errorf("the verifier printed no count of states:\n%s", output)
	}
	r := Report{Cycle: strings.Contains(output, "acceptance cycle (at depth"), Complete: !cutShort.MatchString(output)}
	for i, to := range []*int64{&r.StateBytes, &r.Depth, &r.States} {
		n, err := strconv.ParseFloat(figures[i+1], 64)
		if err != nil {
			return Report{}, err
		}
		*to = int64(n)
	}
	for _, m := range assertion.FindAllStringSubmatch(output, -1) {
		r.Failed = append(r.Failed, m[1])
	}
	return r, nil
}
