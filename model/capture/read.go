package capture

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/model/capture/internal/tshark"
	"github.com/gmmcheck/gmmcheck/model/internal/text"
)

// maxSubscribers bounds the memory of a reader, which otherwise keeps nothing of what it has delivered.
const maxSubscribers = 1_000_000

var errTooManySubscribers = fmt.Errorf("more subscribers than the limit of %d", maxSubscribers)

// Options say how tshark decodes a capture.
type Options struct {
	// DecodeAs holds tshark's -d rules, such as "udp.port==2158,gprs-ns".
	DecodeAs []string
}

// ReadFile is [Read] on a file, or on standard input if path is "-".
func ReadFile(ctx context.Context, path string, opts Options, each func(Record) error) (Summary, error) {
	if path == "-" {
		// The pipe lets ctx end a read that waits for the user.
		r, w := io.Pipe()
		defer context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })()
		defer func() { _ = r.Close() }()
		go func() {
			_, err := io.Copy(w, os.Stdin)
			w.CloseWithError(err)
		}()
		return Read(ctx, "standard input", r, opts, each)
	}
	f, err := text.Open(path)
	if err != nil {
		return Summary{}, err
	}
	defer func() { _ = f.Close() }()
	return Read(ctx, path, f, opts, each)
}

// Read calls each for every message of a trace file, a pcap or pcapng capture or
// tshark's JSON, gzipped or not. It tells the format from the first bytes, and
// stops at the first error, which starts with name unless it is that of each.
func Read(ctx context.Context, name string, in io.Reader, opts Options, each func(Record) error) (Summary, error) {
	r := bufio.NewReader(in)
	out := &output{ctx: ctx, each: each, skipped: map[string]int{}}
	if head, _ := r.Peek(2); string(head) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(r)
		if err != nil {
			return Summary{}, fmt.Errorf("%s: %w", name, err)
		}
		r = bufio.NewReader(unzipped)
	}
	err := read(ctx, name, r, opts, out)
	return out.summary(), cmp.Or(out.err, err)
}

func read(ctx context.Context, name string, r *bufio.Reader, opts Options, out *output) error {
	head, _ := r.Peek(4) // An error comes again with the first read.
	switch string(head) {
	case "\xa1\xb2\xc3\xd4", "\xd4\xc3\xb2\xa1", "\xa1\xb2\x3c\x4d", "\x4d\x3c\xb2\xa1", "\x34\xcd\xb2\xa1":
		out.Format = "pcap"
	case "\n\r\r\n":
		out.Format = "pcapng"
	case "PK\x03\x04", "\xd0\xcf\x11\xe0", "%PDF", `{\rt`:
		return fmt.Errorf("%s: this is a document or an archive; save a trace as plain text", name)
	default:
		r = text.Decode(r)
		out.Format = "tshark JSON"
		if !isJSON(r) {
			out.Format = "trace"
			return readTrace(name, r, out)
		}
	}

	s := newStream(out)
	var frames int
	var err error
	if out.Format == "tshark JSON" {
		_, err = tshark.ReadJSON(r, s.frame)
	} else {
		decode := tshark.Options{DecodeAs: append([]string{osmocomGb}, opts.DecodeAs...), Filter: signalling}
		frames, err = tshark.Run(ctx, r, decode, s.frame)
	}
	if errors.Is(err, tshark.ErrCutOff) || errors.Is(err, tshark.ErrDamaged) {
		out.warn("%v after frame %d; it is read as far as it goes", err, max(frames, s.last))
		err = nil
	}
	if err == nil {
		err = s.finish(frames)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

func isJSON(r *bufio.Reader) bool {
	head, _ := r.Peek(256)
	head = bytes.Join(bytes.Fields(head), nil)
	return string(head) == "[" || slices.ContainsFunc([]string{"[{", "[]", "[[", `{"`}, func(start string) bool {
		return bytes.HasPrefix(head, []byte(start))
	})
}

// output hands records to the caller and keeps the account.
type output struct {
	Summary
	ctx     context.Context
	each    func(Record) error
	err     error
	skipped map[string]int
}

func (o *output) deliver(r Record) error {
	if o.err = o.ctx.Err(); o.err == nil {
		o.Delivered++
		o.err = o.each(r)
	}
	return o.err
}

// enrol gives a new subscriber its number.
func (o *output) enrol(name string) (int, error) {
	if len(o.Subscribers) == maxSubscribers {
		return 0, errTooManySubscribers
	}
	o.Subscribers = append(o.Subscribers, strings.Clone(name))
	return len(o.Subscribers) - 1, nil
}

func (o *output) warn(format string, args ...any) {
	o.Warnings = append(o.Warnings, fmt.Sprintf(format, args...))
}

func (o *output) summary() Summary {
	sum := o.Summary
	sum.Read = sum.Delivered + sum.Copies
	for reason, count := range o.skipped {
		sum.Read += count
		sum.Skipped = append(sum.Skipped, Skip{reason, count})
	}
	slices.SortFunc(sum.Skipped, func(a, b Skip) int {
		return cmp.Or(b.Count-a.Count, strings.Compare(a.Reason, b.Reason))
	})
	return sum
}
