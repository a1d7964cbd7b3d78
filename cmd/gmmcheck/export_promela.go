package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/promela"
)

type promelaCmd struct {
	Scenario string `arg:"" name:"scenario|file" help:"A built-in scenario or a YAML file."`
	Output   string `short:"o" placeholder:"FILE" help:"Write to this file, not to standard output."`
	Whole    bool   `help:"Do not search first. The model keeps the rows that are never taken and the spare slots of links, so it can be edited."`
	scenarioFlags
	limitFlags
}

// fitLimit is the default of --max-states, so that a scenario too large to search is still exported soon.
const fitLimit = 20_000_000

func (*promelaCmd) Help() string {
	return "The model is fitted to what a search meets, if that search ends within " + humanize.Comma(fitLimit) + " states or the limits given.\n\n" +
		examples("export promela rau-back-to-old-sgsn -o model.pml", "export promela lifecycle --amend ordered-updates --whole")
}

func (cmd *promelaCmd) Run(ctx context.Context, c *console) error {
	system, err := cmd.system(cmd.Scenario)
	if err != nil {
		return err
	}
	text, err := cmd.export(ctx, c, system)
	if err != nil {
		return err
	}
	return c.emit(cmd.Output, text)
}

func (cmd *promelaCmd) export(ctx context.Context, c *console, system fsm.System) ([]byte, error) {
	limited, options, stop, err := cmd.limit(ctx)
	if err != nil {
		return nil, err
	}
	defer stop()
	if cmd.Whole {
		return promela.Export(system)
	}
	if options.MaxStates == 0 {
		options.MaxStates = fitLimit
	}
	options.Progress = func(p fsm.Progress) { c.progress("fitting the model: " + humanize.Comma(p.States) + " states") }
	text, err := promela.Fit(limited, system, options)
	c.progress("")
	switch {
	case !errors.Is(err, promela.ErrIncomplete):
		return text, err
	case ctx.Err() != nil:
		fmt.Fprintln(c.err, "gmmcheck: interrupted; nothing is written")
		return nil, exitCutShort
	}
	fmt.Fprintf(c.err, "gmmcheck: %v; writing the whole model\n", err)
	return promela.Export(system)
}
