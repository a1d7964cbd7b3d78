package tshark

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Options choose what tshark decodes and reports.
type Options struct {
	// DecodeAs holds the rules of tshark's -d.
	DecodeAs []string
	// Filter is the display filter that a frame must pass.
	Filter string
}

// frameCount finds the number of frames at each root of the table of -z io,phs, which no filter narrows.
var frameCount = regexp.MustCompile(`(?m)^\S+ +frames:(\d+)`)

// Run has tshark decode a capture and calls each for the frames that pass the filter.
// It returns the number of all frames, or 0 if tshark does not say.
func Run(ctx context.Context, capture io.Reader, opts Options, each func(frame *Tree) error) (int, error) {
	path, err := exec.LookPath("tshark")
	if err != nil {
		return 0, errors.New("reading a capture needs tshark, which is not on PATH; install it with " +
			"`apt install tshark`, `dnf install wireshark-cli` or `brew install wireshark`, or with Wireshark from wireshark.org")
	}
	// The capture comes on standard input, so that no file name can be taken for an option or an interface.
	args := []string{"-n", "-r", "-", "-T", "json", "-Y", opts.Filter, "-z", "io,phs"}
	for _, rule := range opts.DecodeAs {
		args = append(args, "-d", rule)
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	var complaints head
	cmd := exec.CommandContext(running, path, args...)
	cmd.Stdin, cmd.Stderr, cmd.WaitDelay = capture, &complaints, time.Second
	out, err := cmd.StdoutPipe()
	if err != nil {
		return 0, err
	}
	if err := cmd.Start(); err != nil {
		return 0, fmt.Errorf("tshark does not start: %w", err)
	}
	frames := 0
	rest, readErr := ReadJSON(out, each)
	if readErr == nil {
		table, _ := io.ReadAll(rest) // A failure shows in tshark's exit status.
		for _, m := range frameCount.FindAllSubmatch(table, -1) {
			n, _ := strconv.Atoi(string(m[1]))
			frames += n
		}
	} else if !errors.Is(readErr, ErrCutOff) {
		stop()
		_ = cmd.Wait() // It was killed.
		return 0, readErr
	}
	exitErr := cmd.Wait()
	switch complaint := complaints.String(); {
	case ctx.Err() != nil:
		return frames, ctx.Err()
	case strings.Contains(complaint, "cut short"), errors.Is(exitErr, io.ErrUnexpectedEOF):
		return frames, ErrCutOff
	case frames > 0 && strings.Contains(complaint, "damaged or corrupt"):
		return frames, ErrDamaged
	case exitErr != nil:
		return frames, fmt.Errorf("tshark: %s", cmp.Or(complaint, exitErr.Error()))
	case readErr != nil:
		return frames, errors.New("tshark wrote no whole list of frames")
	}
	return frames, nil
}

// ErrDamaged says that tshark gave up in the middle. The frames before that point were delivered.
var ErrDamaged = errors.New("the file is damaged")

// head keeps the start of what is written to it.
type head struct{ text []byte }

func (h *head) Write(p []byte) (int, error) {
	const size = 4096
	h.text = append(h.text, p[:min(len(p), size-len(h.text))]...)
	return len(p), nil
}

// String gives tshark's first complaint, without the lists of valid names that may follow it.
func (h *head) String() string {
	for line := range strings.Lines(string(h.text)) {
		if complaint, ok := strings.CutPrefix(strings.TrimSpace(line), "tshark: "); ok {
			return complaint
		}
	}
	return ""
}
