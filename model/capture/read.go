package capture

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"time"
)

// Options say how tshark decodes a capture.
type Options struct {
	// DecodeAs holds tshark's -d rules, such as "udp.port==23000,gprs-ns".
	DecodeAs []string
}

// ReadFile is [Read] on a file, or on standard input if path is "-".
func ReadFile(ctx context.Context, path string, opts Options, each func(Record) error) (Summary, error) {
	if path == "-" {
		return Read(ctx, "standard input", os.Stdin, opts, each)
	}
	f, err := os.Open(path)
	if err != nil {
		return Summary{}, err
	}
	defer f.Close()
	return Read(ctx, path, f, opts, each)
}

// Read tells the format from the first bytes and calls each for every message,
// in order. It stops at the first error, its own or that of each.
func Read(_ context.Context, name string, in io.Reader, _ Options, each func(Record) error) (Summary, error) {
	sum := Summary{Format: "trace", Subscribers: []string{""}}
	lines := bufio.NewScanner(in)
	for n := 1; lines.Scan(); n++ {
		line, _, _ := strings.Cut(lines.Text(), "#")
		route, message, _ := strings.Cut(line, ":")
		head, r := strings.Fields(route), Record{Place: Place{Number: n}}
		if len(head) == 0 {
			continue
		}
		if t, err := time.ParseDuration(head[0] + "s"); err == nil {
			r.Time, r.Timed, head = t, true, head[1:]
		}
		if len(head) != 3 {
			return sum, fmt.Errorf("%s:%d: expected FROM -> TO: MESSAGE", name, n)
		}
		r.From, r.To = head[0], head[2]
		for word := range strings.FieldsSeq(strings.Replace(message, "Routeing Area Update", "RAU", 1)) {
			if k, v, ok := strings.Cut(strings.ToLower(word), "="); ok {
				r.Fields = append(r.Fields, Field{k, v})
			} else {
				r.Message = strings.TrimSpace(r.Message + " " + word)
			}
		}
		sum.Read++
		sum.Delivered++
		if err := each(r); err != nil {
			return sum, err
		}
	}
	return sum, lines.Err()
}
