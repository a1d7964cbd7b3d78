package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen/report"
	"github.com/gmmcheck/gmmcheck/model"
)

type diffCmd struct {
	Scenarios []string `arg:"" optional:"" name:"scenario|file" help:"Built-in scenarios or YAML files (default: every scenario in each of its editions)."`
	JSON      bool     `name:"json" help:"Print JSON."`
	scenarioFlags
	surveyFlags
}

func (*diffCmd) Help() string {
	return "The amendments of --amend are compared with their absence. Those of a scenario file apply on both sides.\n\n" +
		examples("diff --amend cr1253 gprs-only-accept", "diff --amend ordered-updates", "diff --amend cr2254 --amend cr2277 --json")
}

func (cmd *diffCmd) Run(ctx context.Context, c *console) error {
	amendments, err := cmd.amendments()
	if err != nil {
		return err
	}
	before := scenarioFlags{Set: cmd.Set, Reading: cmd.Reading}
	subjects, o, err := before.subjects(cmd.Scenarios, c)
	if err != nil {
		return err
	}
	ctx, stop, err := cmd.steer(ctx, &o, c)
	if err != nil {
		return err
	}
	defer stop()
	d, err := findings.Compare(ctx, subjects, o, amendments...)
	if c.progress(""); err != nil {
		return err
	}
	if cmd.JSON {
		err = c.json(d)
	} else {
		c.printf("%s", report.DiffText(d, c.coloured()))
	}
	switch {
	case err != nil:
		return err
	case len(d.Introduced) > 0:
		return exitViolation
	case !d.Complete:
		return exitCutShort
	}
	return nil
}

// amendments gives those that --amend names, each once and in the order in which check applies them.
func (cmd *diffCmd) amendments() ([]fsm.Amendment, error) {
	if len(cmd.Amend) == 0 {
		return nil, errors.New("diff needs --amend NAME; `gmmcheck list amendments` has the names")
	}
	var s model.Scenario
	for _, name := range cmd.Amend {
		if err := s.Amend(name); err != nil {
			return nil, fmt.Errorf("--amend: %w", err)
		}
	}
	return slices.DeleteFunc(model.Amendments(), func(a fsm.Amendment) bool { return !slices.Contains(s.Args(), a.Name) }), nil
}
