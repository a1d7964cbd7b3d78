package main

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/vectors"
)

type vectorsCmd struct {
	Scenario string `arg:"" name:"scenario|file" help:"A built-in scenario or a YAML file."`
	Machine  string `default:"MS" placeholder:"NAME" help:"A table, such as gmm, or a role, such as SGSN, for all of its tables (default: MS)."`
	Output   string `short:"o" placeholder:"FILE" help:"Write to this file, not to standard output."`
	JSON     bool   `hidden:"" help:"Has no effect: vectors are always JSON."`
	scenarioFlags
	limitFlags
}

func (*vectorsCmd) Help() string {
	return "The vectors take every row of the machine that the scenario can reach. docs/vectors.md describes the format.\n\n" +
		examples("export vectors lifecycle -o ms.json", "export vectors inter-sgsn-rau --machine SGSN --set losses=1")
}

func (cmd *vectorsCmd) Run(ctx context.Context, c *console) error {
	system, err := cmd.system(cmd.Scenario)
	if err != nil {
		return err
	}
	limited, options, stop, err := cmd.limit(ctx)
	if err != nil {
		return err
	}
	defer stop()
	options.Progress = func(p fsm.Progress) { c.progress("searching: " + humanize.Comma(p.States) + " states") }
	set, err := vectors.Derive(limited, system, cmd.Machine, options)
	c.progress("")
	if err != nil {
		return err
	} else if ctx.Err() != nil {
		fmt.Fprintln(c.err, "gmmcheck: interrupted; nothing is written")
		return exitCutShort
	}
	data, err := json.MarshalIndent(set, "", "  ")
	if err != nil {
		return err
	}
	if err := c.emit(cmd.Output, append(data, '\n')); err != nil {
		return err
	}
	if !set.Complete {
		fmt.Fprintf(c.err, "gmmcheck: the vectors may miss rows that can be reached: %s\n", set.Reason)
		return exitCutShort
	} else if len(set.Vectors) == 0 {
		fmt.Fprintf(c.err, "gmmcheck: %s takes no row of %s, so there are no vectors\n", system.Name, cmd.Machine)
	}
	return nil
}
