package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/gen/judgement"
	"github.com/gmmcheck/gmmcheck/model/capture"
	"github.com/gmmcheck/gmmcheck/model/conformance"
)

type replayCmd struct {
	File     string        `arg:"" help:"A trace file, a pcap or pcapng capture, or tshark's JSON; - for standard input."`
	Role     string        `placeholder:"ms|sgsn" help:"Judge only this role (default: both)."`
	DecodeAs []string      `short:"d" sep:"none" placeholder:"RULE" help:"A decode-as rule for tshark, such as udp.port==2158,gprs-ns. Repeatable."`
	Output   string        `short:"o" placeholder:"FILE.html" help:"Also write a page with the sequence chart."`
	JSON     bool          `name:"json" help:"Print JSON."`
	Set      []string      `group:"Tables:" sep:"none" placeholder:"KEY=VALUE" help:"Fix edition, network-mode or ms-mode (default: any). Repeatable."`
	Reading  []string      `group:"Tables:" sep:"none" placeholder:"NAME=OPTION" help:"Fix the option of a reading (default: any). Repeatable."`
	Amend    []string      `group:"Tables:" placeholder:"NAME" help:"Judge by the amended tables. Repeatable."`
	Timeout  time.Duration `placeholder:"DURATION" help:"Stop after this long, such as 30s, and judge what was read."`
}

func (*replayCmd) Help() string {
	return examples("replay phone.pcap --role ms", "replay gb.pcapng -d udp.port==2158,gprs-ns -o chart.html", "replay trace.txt --set edition=umts --json")
}

func (cmd *replayCmd) Run(ctx context.Context, c *console) error {
	ctx, _, stop, err := (&limitFlags{Timeout: cmd.Timeout}).limit(ctx)
	if err != nil {
		return err
	}
	defer stop()
	if err := cmd.checkOutput(); err != nil {
		return err
	}
	judge, err := cmd.judge()
	if err != nil {
		return err
	}
	var page judgement.Page
	run, read := judge.Follow(), int64(0)
	input, err := capture.ReadFile(ctx, cmd.File, capture.Options{DecodeAs: cmd.DecodeAs}, func(r capture.Record) error {
		if read++; read%50_000 == 0 {
			c.progress(humanize.Comma(read) + " messages")
		}
		if cmd.Output != "" {
			page.Add(r)
		}
		return run.Add(r)
	})
	c.progress("")
	cutShort := err != nil && ctx.Err() != nil
	if cutShort {
		input.Warnings = append(input.Warnings, "replay was stopped before the end of the input")
	} else if err != nil {
		return err
	}
	result := run.End(input)
	if err := cmd.write(c, result, &page); err != nil {
		return err
	}
	switch {
	case result.Verdict == conformance.Deviates:
		return exitViolation
	case cutShort:
		return exitCutShort
	case result.Verdict == conformance.NotJudged:
		return fmt.Errorf("%s: nothing was judged, as no %s in it sends a message that the tables have", cmd.name(), cmd.roles())
	}
	return nil
}

func (cmd *replayCmd) name() string {
	if cmd.File == "-" {
		return "standard input"
	}
	return cmd.File
}

func (cmd *replayCmd) roles() string {
	if cmd.Role == "" {
		return "MS or SGSN"
	}
	return strings.ToUpper(cmd.Role)
}

func (cmd *replayCmd) checkOutput() error {
	if ext := strings.ToLower(filepath.Ext(cmd.Output)); cmd.Output != "" && ext != ".html" && ext != ".htm" {
		return fmt.Errorf("-o: %.200q must end in .html", cmd.Output)
	}
	in, inErr := os.Stat(cmd.File)
	if out, outErr := os.Stat(cmd.Output); inErr == nil && outErr == nil && os.SameFile(in, out) {
		return errors.New("-o: the page would replace the input")
	}
	return nil
}

func (cmd *replayCmd) judge() (*conformance.Judge, error) {
	o := conformance.Options{Role: conformance.Role(cmd.Role), Settings: map[string]string{}, Readings: map[string]string{}, Amendments: cmd.Amend}
	into := func(m map[string]string) func(key, value string) error {
		return func(key, value string) error {
			m[key] = value
			return nil
		}
	}
	if err := errors.Join(eachPair("--set", "KEY=VALUE", cmd.Set, into(o.Settings)), eachPair("--reading", "NAME=OPTION", cmd.Reading, into(o.Readings))); err != nil {
		return nil, err
	}
	return conformance.New(o)
}

func (cmd *replayCmd) write(c *console, result *conformance.Result, page *judgement.Page) error {
	if cmd.Output != "" {
		html, err := page.HTML(cmd.name(), result)
		if err != nil {
			return err
		} else if err := gen.WriteFile(cmd.Output, html); err != nil {
			return err
		}
	}
	if !cmd.JSON {
		c.printf("%s", judgement.Text(cmd.name(), result, c.coloured()))
		return nil
	}
	return c.json(struct {
		Format int    `json:"format"`
		File   string `json:"file"`
		*conformance.Result
	}{findings.Format, cmd.File, result})
}
