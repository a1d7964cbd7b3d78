package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/pbnjay/memory"
)

// cost is what a process took, from its start to its end.
type cost struct {
	wall, cpu time.Duration
	// peak is the most resident memory, in bytes.
	peak int64
}

func (c cost) String() string {
	return fmt.Sprintf("%.2f s (%.2f s of CPU), %s", c.wall.Seconds(), c.cpu.Seconds(), mebibytes(c.peak))
}

// starved reports that the process had less than nine tenths of a core.
func (c cost) starved() bool { return c.cpu < c.wall*9/10 }

// add takes in another run: the least time counts, and the highest peak.
func (c *cost) add(run cost) {
	if c.wall == 0 || run.wall < c.wall {
		c.wall, c.cpu = run.wall, run.cpu
	}
	c.peak = max(c.peak, run.peak)
}

// time runs a command in the benchmark's folder, and returns its cost and its output.
func (b *bench) time(cores int, command ...string) (cost, string, error) {
	cmd := exec.CommandContext(b.ctx, command[0], command[1:]...)
	cmd.Dir = b.dir
	cmd.Env = append(cmd.Environ(), fmt.Sprint("GOMAXPROCS=", cores))
	start := time.Now()
	out, err := capture(cmd)
	if err != nil {
		return cost{}, "", err
	}
	state := cmd.ProcessState
	return cost{time.Since(start), state.UserTime() + state.SystemTime(), peakMemory(state)}, string(out), nil
}

func (b *bench) output(program string, args ...string) ([]byte, error) {
	return capture(exec.CommandContext(b.ctx, program, args...))
}

func capture(cmd *exec.Cmd) ([]byte, error) {
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, bytes.TrimSpace(complaints.Bytes()))
	}
	return out, nil
}

func (b *bench) version(program, flag string) string {
	out, err := b.output(program, flag)
	if err != nil {
		return program
	}
	line, _, _ := strings.Cut(string(out), "\n")
	return line
}

func machine() string {
	processor := runtime.GOARCH
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if m := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); m != nil {
			processor = string(m[1])
		}
	}
	return fmt.Sprintf("%s, %d cores, %s, %s; %s", processor, runtime.NumCPU(), humanize.IBytes(memory.TotalMemory()), runtime.GOOS, runtime.Version())
}
