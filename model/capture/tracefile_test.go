package capture_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
	"github.com/gmmcheck/gmmcheck/model/capture"
)

func tryRead(input []byte, decodeAs ...string) (records []capture.Record, sum capture.Summary, err error) {
	sum, err = capture.Read(context.Background(), "in", bytes.NewReader(input), capture.Options{DecodeAs: decodeAs}, func(r capture.Record) error {
		records = append(records, r)
		return nil
	})
	return records, sum, err
}

func read[T string | []byte](t *testing.T, input T, decodeAs ...string) ([]capture.Record, capture.Summary) {
	t.Helper()
	records, sum, err := tryRead([]byte(input), decodeAs...)
	require.NoError(t, err)
	require.Len(t, records, sum.Delivered)
	return records, sum
}

func gzipped(t *testing.T, data []byte) []byte {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, err := w.Write(data)
	require.NoError(t, errors.Join(err, w.Close()))
	return b.Bytes()
}

const plainTrace = `# A refusal.
1.5 MS -> SGSN-B: RAU Request type=combined-imsi-attach ptmsi=P1

2.25 SGSN-B -> MS: RAU Reject cause=13 # roaming
`

func ExampleRead() {
	_, err := capture.Read(context.Background(), "example", strings.NewReader("0,5  ms → sgsn: Routing Area Update Request type=Periodic"),
		capture.Options{}, func(r capture.Record) error {
			fmt.Println(r.Place, r.Time, r)
			return nil
		})
	fmt.Println(err)
	// Output:
	// line 1 500ms MS -> SGSN: RAU Request type=periodic
	// <nil>
}

func TestTraceAsPeopleSaveIt(t *testing.T) {
	want := []capture.Record{
		{Place: capture.Place{Number: 2}, Time: 1500 * time.Millisecond, Timed: true, From: "MS", To: "SGSN-B", Message: "RAU Request",
			Fields: capture.Fields{{"type", "combined-imsi-attach"}, {"ptmsi", "p1"}}},
		{Place: capture.Place{Number: 4}, Time: 2250 * time.Millisecond, Timed: true, From: "SGSN-B", To: "MS", Message: "RAU Reject",
			Fields: capture.Fields{{"cause", "13"}}},
	}
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plainTrace) }
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(with("\n", "\r\n", "->", "→"))
	require.NoError(t, err)
	for name, input := range map[string]string{
		"plain":          plainTrace,
		"Notepad":        utf16,
		"upper case":     strings.ToUpper(plainTrace),
		"lower case":     strings.ToLower(plainTrace),
		"tabs":           with(" ", "\t"),
		"extra spaces":   with(" ", "   ", "=", " = ", ":", " : ", "\n", " \n "),
		"no spaces":      with(" -> ", "->", ": ", ":"),
		"no colon":       with(":", ""),
		"Word":           with("->", "\uf0e0", "-", "\u2011", " ", "\u00a0", "P1", "“P1”"),
		"long arrow":     with("->", "-->"),
		"double arrow":   with("->", "=>"),
		"leftward arrow": with("SGSN-B -> MS", "MS <- SGSN-B"),
		"decimal comma":  with("1.5", "1,500", "2.25", "2,25"),
		"units":          with("1.5", "1.5s", "2.25", "2.25 s"),
		"time of day":    with("1.5", "00:00:01.5", "2.25", "0:02,25"),
		"date":           with("1.5", "2003-06-30 00:00:01.5", "2.25", "2003-06-30T00:00:02.25Z"),
		"protocol":       with("RAU Req", "GMM RAU Req", "RAU Rej", "GMM_RAU_Rej"),
		"long names":     with("RAU Req", "Routeing Area Update Req", "RAU Rej", "Routing Area Update Rej"),
		"short names":    with("Request", "Req", "Reject", "Rej", "MS ", "UE "),
		"brackets":       with("type", "(type", " ptmsi=P1", ", p-tmsi=P1)", "13", "0x0d"),
		"gzip":           string(gzipped(t, []byte(plainTrace))),
	} {
		t.Run(name, func(t *testing.T) {
			got, sum := read(t, input)
			assert.Equal(t, want, got)
			assert.Equal(t, capture.Summary{Format: "trace", Read: 2, Delivered: 2, Subscribers: []string{""}}, sum)
		})
	}
}

func TestTraceAsAnSGSNLogsIt(t *testing.T) {
	got, sum := read(t, `2003-06-30 23:59:59 SGSN1 -> MS: Identity Request identity=IMEISV
2003-07-01 00:00:01 MS -> SGSN1: Activate PDP Context Request`)
	require.Len(t, got, 2)
	assert.Equal(t, "SGSN-1 -> MS: Identity Request identity=imei", got[0].String())
	assert.Equal(t, "Activate PDP Context Request", got[1].Message)
	assert.Equal(t, 2*time.Second, got[1].Time-got[0].Time)
	assert.Empty(t, sum.Warnings)
}

var badTraces = map[string]string{
	"MS SGSN RAU Request":                        `in:1: expected a message such as`,
	"MS > SGSN: RAU Request":                     `in:1: expected a message such as`,
	"\n\nMS -> SGSM: RAU Request":                `in:3: unknown node "SGSM"; did you mean "SGSN"?`,
	"-> SGSN: RAU Request":                       `a node is missing`,
	"MS-2 -> SGSN: RAU Request":                  `subscriber=NAME`,
	"SGSN -> SGSN: SGSN Context Request":         `SGSN sends to itself`,
	"MS -> SGSN:":                                `the name of the message is missing`,
	"MS -> SGSN: Atach Request":                  `did you mean "Attach Request"?`,
	"MS -> SGSN: Routeing Area Updte Request":    `did you mean "Routeing Area Update Request"?`,
	"MS -> SGSN: RAU Request tpye=ra":            `unknown field of RAU Request "tpye"; did you mean "type"?`,
	"MS -> SGSN: RAU Request type=periodc":       `did you mean "periodic"?`,
	"MS -> SGSN: RAU Request type=ra type=ra":    `the field "type" is given twice`,
	"MS -> SGSN: RAU Request type=combined imsi": `expected FIELD=VALUE, found "imsi"`,
	"MS -> SGSN: RAU Request type= ptmsi=P1":     `the field "type" has no value`,
	"MS -> SGSN: Attach Complete type=gprs":      `Attach Complete has no fields`,
	"SGSN -> MS: RAU Reject cause=#11":           `a # starts a comment`,
	"SGSN -> MS: RAU Reject cause=256":           `bad cause "256"`,
	"SGSN -> MS: Detach Accept delivery=lots":    `did you mean "lost"?`,
	"1.2.3 MS -> SGSN: RAU Request":              `bad time "1.2.3"`,
	"-1 MS -> SGSN: RAU Request":                 `bad time "-1"`,
	"1,000.5 MS -> SGSN: RAU Request":            `bad time`,
	"99999999999999 MS -> SGSN: RAU Request":     `bad time`,
	"PK\x03\x04":                                 `save a trace as plain text`,
	"\x7fELF\x02\x00":                            `in:1: this is not plain text`,

	"999.5 MS -> SGSN: RAU Request\n1,014 MS -> SGSN: RAU Request":                           `in:2: the comma in the time "1,014" may mark decimals or thousands`,
	"MS -> SGSN: RAU Request imsi=1\nSGSN -> MS: RAU Accept\nMS -> SGSN: RAU Request imsi=2": `in:3: the file has several subscribers, and line 2 names none`,
	"MS -> SGSN: RAU Request ptmsi=" + strings.Repeat("f", 101):                              `longer than the limit`,
}

func TestBadTraces(t *testing.T) {
	for input, want := range badTraces {
		_, _, err := tryRead([]byte(input))
		assert.ErrorContains(t, err, want, input)
	}
}

func TestMissingFileAndFolder(t *testing.T) {
	dir := t.TempDir()
	_, err := capture.ReadFile(t.Context(), filepath.Join(dir, "absent"), capture.Options{}, nil)
	assert.ErrorIs(t, err, os.ErrNotExist)
	_, err = capture.ReadFile(t.Context(), dir, capture.Options{}, nil)
	assert.EqualError(t, err, dir+": this is a folder, not a file")
}

func TestLocationUpdateFromTheMSIsMMs(t *testing.T) {
	records, _ := read(t, "MS -> MSC: Location Update Request\nSGSN -> VLR: Location Update Request")
	assert.Equal(t, "MS -> VLR: Location Updating Request", records[0].String())
	assert.Equal(t, "SGSN -> VLR: Location Update Request", records[1].String())
}

func TestEachSubscriberHasItsOwnClock(t *testing.T) {
	records, sum := read(t, `
		10 MS -> SGSN: RAU Request subscriber=Ann
		 1 MS -> SGSN: RAU Request subscriber=bob
		 9 SGSN -> MS: RAU Accept subscriber=ann
		 2 MS -> SGSN: RAU Complete subscriber=ann`)
	assert.Equal(t, []string{"ann", "bob"}, sum.Subscribers)
	var got []string
	for _, r := range records {
		got = append(got, fmt.Sprint(r.Subscriber, r.Time, r.Timed))
	}
	assert.Equal(t, []string{"0 10s true", "1 1s true", "0 10s true", "0 10s false"}, got)
	assert.Equal(t, []string{"time runs backwards, first at line 4; messages are taken in the order of their lines"}, sum.Warnings)
}

func TestReadStops(t *testing.T) {
	stop := errors.New("stop")
	sum, err := capture.Read(t.Context(), "in", strings.NewReader(plainTrace), capture.Options{}, func(capture.Record) error { return stop })
	assert.Equal(t, stop, err)
	assert.Equal(t, 1, sum.Delivered)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = capture.Read(ctx, "in", strings.NewReader(plainTrace), capture.Options{}, nil)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestSharedTraces(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(need.Shared(t, "traces"), "*", "*.txt"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		records, _ := read(t, data)
		assert.Len(t, records, bytes.Count(data, []byte("->")), path)
	}
}

func TestEveryMessageOfTheModelCanBeWritten(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join("..", "msg", "*.go"))
	require.NoError(t, err)
	var source []byte
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		source = append(source, data...)
	}
	declared := regexp.MustCompile(`NewMessage\("([^"]+)"`).FindAllSubmatch(source, -1)
	require.NotEmpty(t, declared)
	for _, m := range declared {
		records, _, err := tryRead(append([]byte("SGSN -> HLR: "), m[1]...))
		if assert.NoError(t, err, "add the message to modelled in names.go") {
			assert.Equal(t, string(m[1]), records[0].Message)
		}
	}
}

// FuzzTrace checks that whatever is accepted reads the same once it is printed.
func FuzzTrace(f *testing.F) {
	f.Add(plainTrace)
	f.Add("\xff\xfe#\x00\r\x00")
	f.Add("1:2:3,4 ue <== msc-1 location update accept (tmsi = “no”; imsi=7) delivery=late")
	for input := range badTraces {
		f.Add(input)
	}
	f.Fuzz(func(t *testing.T, input string) {
		records, sum, err := tryRead([]byte("#   \n" + input))
		if err != nil {
			require.Regexp(t, `^in:\d+: `, err.Error())
			return
		}
		for _, r := range records {
			require.Less(t, r.Subscriber, len(sum.Subscribers))
			again, _ := read(t, r.String())
			require.Equal(t, r.Message, again[0].Message)
			require.Len(t, again[0].Fields, len(r.Fields))
		}
	})
}

func BenchmarkMillionLines(b *testing.B) {
	var round bytes.Buffer
	for _, message := range []string{"MS -> SGSN: Routeing Area Update Request type=periodic", "SGSN -> MS: RAU Accept result=ra ptmsi=none"} {
		for n := range 10_000 {
			fmt.Fprintf(&round, "12.5 %s subscriber=%d\n", message, n)
		}
	}
	for b.Loop() {
		rounds := make([]io.Reader, 50)
		for i := range rounds {
			rounds[i] = bytes.NewReader(round.Bytes())
		}
		sum, err := capture.Read(b.Context(), "in", io.MultiReader(rounds...), capture.Options{}, func(capture.Record) error { return nil })
		require.NoError(b, err)
		require.Equal(b, 1_000_000, sum.Delivered)
	}
}
