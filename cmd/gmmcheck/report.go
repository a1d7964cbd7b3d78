package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/gen"
	"github.com/gmmcheck/gmmcheck/gen/report"
)

type reportCmd struct {
	Scenarios []string `arg:"" optional:"" name:"scenario|file" help:"Built-in scenarios or YAML files (default: every scenario in each of its editions)."`
	Output    string   `short:"o" default:"report" placeholder:"DIR" help:"Where to write index.html, findings.md and findings.json (default: report)."`
	Top       int      `default:"10" placeholder:"N" help:"How many findings to print (default: 10)."`
	JSON      bool     `name:"json" help:"Print findings.json in place of the top findings."`
	Shard     string   `group:"Splitting across jobs:" xor:"split" placeholder:"I/N" help:"Run only share I of N of the searches, and write it to DIR/shard-I-of-N.json."`
	Merge     []string `group:"Splitting across jobs:" xor:"split" sep:"none" placeholder:"PATH" help:"Make the report from a shard file, or a directory of them. Repeatable. Give the same scenarios and flags as to the shards."`
	scenarioFlags
	surveyFlags
}

func (*reportCmd) Help() string {
	return examples("report", "report rau-back-to-old-sgsn -o back", "report --shard 1/2 -o shards", "report --merge shards")
}

func (cmd *reportCmd) Run(ctx context.Context, c *console) error {
	if info, err := os.Stat(cmd.Output); cmd.Output == "" || err == nil && !info.IsDir() {
		return fmt.Errorf("-o: %q is not a directory", cmd.Output)
	} else if cmd.Top < 0 {
		return errors.New("--top: must not be negative")
	}
	subjects, o, err := cmd.subjects(cmd.Scenarios, c)
	if err != nil {
		return err
	}
	ctx, stop, err := cmd.steer(ctx, &o, c)
	if err != nil {
		return err
	}
	defer stop()
	if cmd.Shard != "" {
		return cmd.shard(ctx, c, subjects, o)
	}
	r, err := cmd.survey(ctx, subjects, o)
	if err == nil {
		c.progress("writing the report")
		err = report.Write(ctx, cmd.Output, r)
	}
	if c.progress(""); err != nil {
		return err
	}
	if cmd.JSON {
		err = c.json(r)
	} else {
		c.printf("%s\nOpen %s. Beside it are findings.md and findings.json.\n",
			report.Summary(r, cmd.Top, c.coloured()), printable(filepath.Join(cmd.Output, "index.html")))
	}
	if err == nil && !r.Complete {
		return exitCutShort
	}
	return err
}

func (cmd *reportCmd) survey(ctx context.Context, subjects []findings.Subject, o findings.Options) (*findings.Report, error) {
	if len(cmd.Merge) == 0 {
		return findings.Survey(ctx, subjects, o)
	}
	shards, err := readShards(cmd.Merge)
	if err != nil {
		return nil, fmt.Errorf("--merge: %w", err)
	}
	return findings.Merge(ctx, subjects, o, shards)
}

func (cmd *reportCmd) shard(ctx context.Context, c *console, subjects []findings.Subject, o findings.Options) error {
	i, n, _ := strings.Cut(cmd.Shard, "/")
	index, _ := strconv.Atoi(i)
	count, _ := strconv.Atoi(n)
	if index < 1 || index > count {
		return fmt.Errorf("--shard: %.200q is not of the form I/N, with I from 1 to N", cmd.Shard)
	}
	shard, err := findings.SurveyShard(ctx, subjects, o, index, count)
	if c.progress(""); err != nil {
		return err
	}
	data, err := json.Marshal(shard)
	if err != nil {
		return err
	}
	path := filepath.Join(cmd.Output, fmt.Sprintf("shard-%d-of-%d.json", index, count))
	if err := gen.WriteFile(path, data); err != nil {
		return err
	}
	if cmd.JSON {
		err = c.json(shard)
	} else {
		c.printf("Wrote %s.\n", printable(path))
	}
	if err == nil && !shard.Complete() {
		fmt.Fprintln(c.err, "gmmcheck: a search of this shard was cut short")
		return exitCutShort
	}
	return err
}

func readShards(paths []string) ([]findings.Shard, error) {
	var shards []findings.Shard
	for _, path := range paths {
		files := []string{path}
		if entries, err := os.ReadDir(path); err == nil {
			files = nil
			for _, e := range entries {
				if ok, _ := filepath.Match("shard-*-of-*.json", e.Name()); ok {
					files = append(files, filepath.Join(path, e.Name()))
				}
			}
			if files == nil {
				return nil, fmt.Errorf("%s holds no file named shard-I-of-N.json", path)
			}
		}
		for _, file := range files {
			shard, err := readShard(file)
			if err != nil {
				return nil, err
			}
			shards = append(shards, shard)
		}
	}
	return shards, nil
}

func readShard(path string) (shard findings.Shard, err error) {
	const largest = 256 << 20
	f, err := os.Open(path)
	if err != nil {
		return shard, err
	}
	defer func() { _ = f.Close() }()
	if err := json.NewDecoder(io.LimitReader(f, largest)).Decode(&shard); err != nil {
		return shard, fmt.Errorf("%s: cannot be read as a shard of at most 256 MiB: %w", path, err)
	}
	return shard, nil
}
