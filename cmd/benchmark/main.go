// Command benchmark times the search and SPIN on the same state spaces, and
// prints a Markdown table. Run it from the top of a checkout, on an idle
// machine; docs/performance.md gives the method.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"slices"

	"github.com/alecthomas/kong"
)

type cli struct {
	Compare compareCmd `cmd:"" default:"withargs" help:"Time the search and SPIN (the default)."`
	Scale   scaleCmd   `cmd:"" help:"Time the search alone on 1, 10 and 100 million states."`
	Orders  ordersCmd  `cmd:"" help:"Measure what a partial-order reduction could save."`

	// The benchmark runs these in processes of their own, so that each has its own peak of memory.
	Search searchCmd `cmd:"" hidden:""`
	Export exportCmd `cmd:"" hidden:""`
}

// bench is one run of the benchmark.
type bench struct {
	ctx context.Context
	// self is this program, and dir a folder for what it builds.
	self, dir string
	out, log  io.Writer
}

func main() {
	if err := run(kong.Parse(&cli{}, kong.Name("benchmark"))); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

func run(command *kong.Context) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	b := &bench{ctx: ctx, out: os.Stdout, log: os.Stderr}
	if b.self, err = os.Executable(); err != nil {
		return err
	}
	return command.Run(b)
}

type compareCmd struct {
	Works []string `arg:"" optional:"" name:"work" help:"What to time, such as 'twophase 7' or 'lifecycle moves=2' (default: the documented three)."`
	Runs  int      `default:"3" help:"Time each program this often, and keep its fastest run."`
	Peers string   `default:"../shared/peers" help:"The folder that holds twophase.py."`
}

func (c *compareCmd) Run(b *bench) (err error) {
	if c.Runs < 1 {
		return errors.New("--runs: must be 1 or more")
	}
	if len(c.Works) == 0 {
		c.Works = compared
	}
	works := make([]work, len(c.Works))
	for i, text := range c.Works {
		if works[i], err = parseWork(text, c.Peers); err != nil {
			return err
		}
	}
	for _, tool := range []string{"spin", "gcc"} {
		if _, err := exec.LookPath(tool); err != nil {
			return err
		}
	}
	if b.dir, err = os.MkdirTemp("", "gmmcheck-benchmark"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.dir) }()
	rows := make([]comparison, len(works))
	for i, w := range works {
		if rows[i], err = b.compare(w, c.Runs); err != nil {
			return fmt.Errorf("%s: %w", c.Works[i], err)
		}
	}
	printComparisons(b.out, rows)
	fmt.Fprintf(b.out, "\nFastest of %d runs; %s; %s; %s.\n", c.Runs, machine(), b.version("spin", "-V"), b.version("gcc", "--version"))
	if slices.ContainsFunc(rows, func(r comparison) bool { return r.spin.starved() || r.ours[0].starved() }) {
		fmt.Fprintln(b.out, busy)
	}
	return nil
}

const busy = "\nThe machine was busy: a search waited for its core. Do not quote these times."

type scaleCmd struct {
	Scenario scenario `arg:"" optional:"" help:"What to time, such as 'lifecycle moves=4' (default: the documented one)."`
	States   []int64  `default:"1000000,10000000,100000000" help:"Stop a search at each of these counts."`
	Workers  int      `default:"2" help:"Cores to use."`
}

func (c *scaleCmd) Run(b *bench) error {
	if c.Workers < 1 || slices.ContainsFunc(c.States, func(n int64) bool { return n < 1 }) {
		return errors.New("--workers and --states must be 1 or more")
	}
	s := cmp.Or(c.Scenario, scaled)
	var rows []scaling
	for _, limit := range c.States {
		cost, found, err := b.search(append(s.command(b), fmt.Sprint("--max-states=", limit)), c.Workers)
		if err != nil {
			return fmt.Errorf("%s: %w", s, err)
		}
		fmt.Fprintf(b.log, "%s: %d states: %s\n", s.title(), found.states, cost)
		rows = append(rows, scaling{s.title(), found.states, cost})
	}
	printScalings(b.out, rows)
	fmt.Fprintf(b.out, "\n%d workers; %s.\n", c.Workers, machine())
	if slices.ContainsFunc(rows, scaling.starved) {
		fmt.Fprintln(b.out, busy)
	}
	return nil
}
