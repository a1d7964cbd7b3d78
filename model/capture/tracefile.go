package capture

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/internal/text"
)

// maxLabel is the length of the longest name of a subscriber or node, and of the longest value.
const maxLabel = 100

// traceReader reads the lines of a trace file.
type traceReader struct {
	out         *output
	subscribers map[string]int
	// clocks has the latest time of each subscriber.
	clocks []time.Duration
	// nameless and pointed are the first lines without a subscriber and with a decimal point.
	nameless, pointed int
	// backwards says that a time has run backwards.
	backwards bool
	// firstDay is the first date in the file, from which times count, and day how long after it the latest one began.
	firstDay time.Time
	day      time.Duration
}

func readTrace(name string, in io.Reader, out *output) error {
	t := traceReader{out: out, subscribers: map[string]int{}}
	return text.Lines(name, in, func(number int, line string) error {
		line, _, _ = strings.Cut(line, "#")
		if line = strings.TrimSpace(line); line == "" {
			return out.ctx.Err()
		}
		r, err := t.record(number, line)
		if err != nil {
			return fmt.Errorf("%s:%d: %w", name, number, err)
		}
		return out.deliver(r)
	})
}

// record reads [TIME] FROM -> TO: MESSAGE FIELD=VALUE...
func (t *traceReader) record(number int, line string) (r Record, err error) {
	r.Place.Number = number
	before, after, leftward, ok := cutArrow(line)
	if !ok {
		return r, fmt.Errorf("expected a message such as \"MS -> SGSN: RAU Request\", found %s; start a comment with #", text.Quote(line))
	}
	before = t.cutDate(before)
	if first, rest, _ := strings.Cut(before, " "); first != "" && strings.ContainsAny(first[:1], "0123456789.,+-") {
		if r.Time, err = t.time(number, first); err != nil {
			return r, err
		}
		r.Time += t.day
		r.Timed, before = true, strings.TrimPrefix(strings.TrimSpace(rest), "s ")
	}
	end := strings.IndexAny(after, ": ")
	if end < 0 {
		end = len(after)
	}
	if r.From, err = nodeName(before); err != nil {
		return r, err
	}
	if r.To, err = nodeName(after[:end]); err != nil {
		return r, err
	}
	if r.From == r.To {
		return r, fmt.Errorf("%s sends to itself; tell nodes of one kind apart, as in SGSN-A and SGSN-B", r.From)
	}
	if leftward {
		r.From, r.To = r.To, r.From
	}
	subscriber, err := readMessage(&r, strings.TrimLeft(after[end:], ": "))
	if err != nil {
		return r, err
	}
	if r.Subscriber, err = t.subscriber(number, subscriber); err != nil {
		return r, err
	}
	t.keepTime(&r)
	return r, nil
}

// cutArrow cuts a line at its arrow, which may be as long as the writer likes.
func cutArrow(line string) (before, after string, leftward, ok bool) {
	const shaft = "-="
	head := strings.IndexAny(line, "<>")
	if head < 0 {
		return "", "", false, false
	}
	before, after, leftward = line[:head], line[head+1:], line[head] == '<'
	if leftward {
		after = strings.TrimLeft(after, shaft)
	} else {
		before = strings.TrimRight(before, shaft)
	}
	return strings.TrimSpace(before), strings.TrimSpace(after), leftward, len(before)+len(after) < len(line)-1
}

// cutDate takes a date such as 2003-06-30, and the space or T after it, off the start of s.
func (t *traceReader) cutDate(s string) string {
	const n = len(time.DateOnly)
	if len(s) <= n || s[4] != '-' || s[n] != ' ' && s[n] != 'T' {
		return s
	}
	date, err := time.Parse(time.DateOnly, s[:n])
	if err != nil {
		return s
	}
	if t.firstDay.IsZero() {
		t.firstDay = date
	}
	t.day = date.Sub(t.firstDay)
	return strings.TrimSpace(s[n+1:])
}

// time reads seconds, or hours, minutes and seconds, with a decimal point or comma.
func (t *traceReader) time(number int, s string) (time.Duration, error) {
	whole, fraction, point := strings.Cut(strings.TrimRight(s, "sSZ"), ".")
	if point {
		t.pointed = cmp.Or(t.pointed, number)
	} else if whole, fraction, _ = strings.Cut(whole, ","); len(fraction) == 3 && t.pointed != 0 {
		return 0, fmt.Errorf("the comma in the time %s may mark decimals or thousands, since line %d has a decimal point; write a point or no mark",
			text.Quote(s), t.pointed)
	}
	var seconds uint64
	valid := whole+fraction != "" && strings.Count(whole, ":") <= 2 && strings.Trim(fraction, "0123456789") == ""
	for part := range strings.SplitSeq(cmp.Or(whole, "0"), ":") {
		n, err := strconv.ParseUint(part, 10, 32)
		seconds, valid = seconds*60+n, valid && err == nil
	}
	d, err := time.ParseDuration(strconv.FormatUint(seconds, 10) + "." + fraction + "s")
	if !valid || err != nil {
		return 0, fmt.Errorf("bad time %s; write seconds, as in 15.4, or a time of day, as in 09:30:15.4", text.Quote(s))
	}
	return d, nil
}

// readMessage reads a message's name and fields, and returns the subscriber that they name.
func readMessage(r *Record, s string) (subscriber string, err error) {
	const separators = " ,;()"
	name, rest := s, ""
	if equals := strings.IndexByte(s, '='); equals >= 0 {
		start := strings.LastIndexAny(strings.TrimRight(s[:equals], " "), separators) + 1
		name, rest = s[:start], strings.ToLower(s[start:])
	}
	if name = strings.Trim(name, separators+`"'`); name == "" {
		return "", errors.New("the name of the message is missing")
	}
	kind, err := messageNamed(name, r.From == ms || r.To == ms)
	if err != nil {
		return "", err
	}
	r.Message = kind.name
	for ; rest != ""; rest = strings.TrimLeft(rest, separators) {
		key, value, ok := strings.Cut(rest, "=")
		if key = strings.TrimSpace(key); !ok || strings.ContainsAny(key, separators) {
			return "", fmt.Errorf("expected FIELD=VALUE, found %s; join the words of a value with hyphens", text.Quote(rest))
		}
		value, rest = strings.TrimLeft(value, " "), ""
		if end := strings.IndexAny(value, separators); end >= 0 {
			value, rest = value[:end], value[end:]
		}
		switch value = strings.Trim(value, `"'`); {
		case value == "" || strings.Contains(value, "="):
			return "", fmt.Errorf("the field %s has no value (a # starts a comment); leave out a field that is unknown", text.Quote(key))
		case len(value) > maxLabel:
			return "", fmt.Errorf("the value of %s is longer than the limit of %d bytes", text.Quote(key), maxLabel)
		case key == "subscriber" || key == "imsi":
			if subscriber != "" {
				return "", errors.New("the line names its subscriber twice")
			}
			subscriber = value
		case key == "delivery":
			if r.Delivery = Delivery(value); r.Delivery != Lost && r.Delivery != Late && r.Delivery != Duplicate {
				return "", fsm.Unknown("delivery", value, []string{string(Lost), string(Late), string(Duplicate)})
			}
		default:
			field, err := kind.field(key, value)
			if err != nil {
				return "", err
			}
			if r.Fields.Get(field.Name) != "" {
				return "", fmt.Errorf("the field %q is given twice", field.Name)
			}
			r.Fields = append(r.Fields, field)
		}
	}
	return subscriber, nil
}

// subscriber numbers a line's subscriber. A line need not name it while the file has only one.
func (t *traceReader) subscriber(number int, name string) (int, error) {
	index, known := t.subscribers[name]
	if name == "" {
		t.nameless = cmp.Or(t.nameless, number)
	} else if !known {
		index = len(t.subscribers)
	}
	if index == len(t.clocks) {
		if _, err := t.out.enrol(""); err != nil {
			return 0, err
		}
		t.clocks = append(t.clocks, 0)
	}
	if name != "" && !known {
		name = strings.Clone(name)
		t.subscribers[name], t.out.Subscribers[index] = index, name
	}
	if t.nameless != 0 && len(t.subscribers) > 1 {
		return 0, fmt.Errorf("the file has several subscribers, and line %d names none; add subscriber=NAME to every line", t.nameless)
	}
	return index, nil
}

// keepTime trusts the order of the lines over their times.
func (t *traceReader) keepTime(r *Record) {
	if !steady(r, &t.clocks[r.Subscriber]) && !t.backwards {
		t.backwards = true
		t.out.warn("time runs backwards, first at %s; messages are taken in the order of their lines", r.Place)
	}
}

// jitter is how far the stamps of one log may disagree with its order.
const jitter = 2 * time.Second

// steady keeps a subscriber's clock from running backwards, and reports whether the record's time stands.
// After a step back that is more than jitter, times are unknown until they catch up.
func steady(r *Record, clock *time.Duration) bool {
	switch {
	case !r.Timed:
		return true
	case r.Time >= *clock:
		*clock = r.Time
		return true
	}
	r.Timed, r.Time = *clock-r.Time <= jitter, *clock
	return false
}
