package capture_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
	"github.com/gmmcheck/gmmcheck/model/capture"
	f "github.com/gmmcheck/gmmcheck/model/capture/internal/frames"
)

func sharedCapture(t *testing.T, name string) []byte {
	t.Parallel()
	need.Tool(t, "tshark")
	data, err := os.ReadFile(filepath.Join(need.Shared(t, "captures"), name))
	require.NoError(t, err)
	return data
}

func convert(t *testing.T, pcap []byte, args ...string) []byte {
	cmd := exec.CommandContext(t.Context(), need.Tool(t, "tshark"), append([]string{"-n", "-r", "-"}, args...)...)
	cmd.Stdin = bytes.NewReader(pcap)
	out, err := cmd.Output()
	require.NoError(t, err)
	return out
}

func framesOf(records []capture.Record, message string) (frames []int) {
	for _, r := range records {
		if r.Message == message {
			frames = append(frames, r.Place.Number)
		}
	}
	return frames
}

func TestPhoneLog(t *testing.T) {
	records, sum := read(t, sharedCapture(t, "phone-2g-3g.pcap"))
	assert.Equal(t, capture.Summary{Format: "pcap", Read: 63, Delivered: 63, Subscribers: []string{"IMSI 001010000000001"}}, sum)
	var moved []int
	for i, r := range records {
		assert.True(t, r.Modem && r.Timed)
		assert.GreaterOrEqual(t, r.Time, records[max(0, i-1)].Time)
		if r.Place.Number != i+1 {
			moved = append(moved, r.Place.Number)
		}
	}
	assert.Equal(t, []int{38, 37}, moved)
	assert.Contains(t, records[37].Note, "frames 37 and 38 are logged in reverse order")
	assert.Equal(t, none, records[51].Fields.Get("ptmsi"))
	assert.Equal(t, "208-10-33000-164", records[53].Fields.Get("old-rai"), "not the additional RAI")
}

const none = "none"

func TestIuCopiesGoAndRetransmissionsStay(t *testing.T) {
	records, sum := read(t, sharedCapture(t, "iu-retransmissions.pcap"))
	assert.Equal(t, capture.Summary{Format: "pcap", Read: 50, Delivered: 19, Copies: 15,
		Skipped: []capture.Skip{{"not mobility management", 16}}, Subscribers: []string{"IMSI 001010000000001"}}, sum)
	assert.Equal(t, []int{16, 18}, framesOf(records, "Attach Accept"))
	assert.Equal(t, []int{31, 34, 36, 40, 43}, framesOf(records, "RAU Request"))
	for _, r := range records {
		assert.Contains(t, []string{"SGSN", "VLR", "MS"}, r.To)
	}
}

func TestIuWithoutConnectionConfirms(t *testing.T) {
	records, sum := read(t, convert(t, sharedCapture(t, "iu-retransmissions.pcap"), "-Y", "sua", "-T", "json"))
	assert.Len(t, sum.Subscribers, 1)
	assert.Len(t, records, 15)
}

func TestEveryFormatGivesTheSameRecords(t *testing.T) {
	t.Parallel()
	pcap := twoPhonesOnIu()
	merged := convert(t, pcap, "-T", "json", "--no-duplicate-keys", "-x")
	want, _ := read(t, pcap)
	for _, c := range []struct {
		format string
		input  []byte
	}{
		{"pcapng", gzipped(t, convert(t, pcap, "-F", "pcapng", "-w", "-"))},
		{"tshark JSON", convert(t, pcap, "-T", "json")},
		{"tshark JSON", merged},
		{"tshark JSON", append([]byte("\ufeff"), merged...)},
	} {
		got, sum := read(t, c.input)
		assert.Equal(t, want, got)
		assert.Equal(t, c.format, sum.Format)
	}

	got, sum := read(t, merged[:len(merged)-100])
	assert.Equal(t, want[:len(want)-1], got)
	assert.Equal(t, []string{"the file is cut off after frame 5; it is read as far as it goes"}, sum.Warnings)
}

func TestCutOffCapture(t *testing.T) {
	c := newCapture(t)
	c.UDP(bss, sgsnA, 4729, f.GSMTAP(true, f.RAURequest(3, f.RAI(1))))
	c.UDP(bss, sgsnA, 4729, f.GSMTAP(false, f.RAUAccept(f.RAI(1))))
	pcap := c.Bytes()
	records, sum := read(t, pcap[:len(pcap)-5])
	assert.Len(t, records, 1)
	assert.Equal(t, []string{"the file is cut off after frame 1; it is read as far as it goes"}, sum.Warnings)

	records, sum = read(t, append(pcap, bytes.Repeat([]byte{0x7f}, 64)...))
	assert.Len(t, records, 2)
	assert.Equal(t, []string{"the file is damaged after frame 2; it is read as far as it goes"}, sum.Warnings)
}

func TestDecodeAs(t *testing.T) {
	c := newCapture(t)
	c.UDP(bss, sgsnA, 24001, f.GbUp(0xc0000001, f.RAI(1), f.RAURequest(3, f.RAI(1))))
	records, sum := read(t, c.Bytes())
	assert.Empty(t, records)
	assert.Equal(t, 1, sum.Read)
	assert.Contains(t, strings.Join(sum.Warnings, ""), "decode-as")

	records, _ = read(t, c.Bytes(), "udp.port==24001,gprs-ns")
	assert.Len(t, records, 1)

	_, _, err := tryRead(c.Bytes(), "udp.port==24001,gprs-ns; echo x")
	assert.ErrorContains(t, err, `in: tshark: Unknown protocol -- "gprs-ns; echo x"`)
}

func TestInstallHint(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, _, err := tryRead(new(f.Capture).Bytes())
	assert.ErrorContains(t, err, "apt install tshark")
}

// modemJSON is a frame of a modem's log as tshark prints it, less all that the reader does not need.
func modemJSON(number int, at time.Duration, gmmType int) string {
	return fmt.Sprintf(`{"_source":{"layers":{"frame":{"frame.number":"%d","frame.time_relative":"%f"},"gsmtap":{"gsmtap.type":"2"},`+
		`"gsm_a.dtap":{"gsm_a.dtap.msg_gmm_type":"%d"}}}}`, number, at.Seconds(), gmmType)
}

func TestAReplyMovesOnlyBehindACauseThatLacksOne(t *testing.T) {
	const request, accept, complete = 8, 9, 10
	for name, c := range map[string]struct {
		types []int
		gap   time.Duration
		want  []int
	}{
		"reversed":              {[]int{request, complete, accept}, 0, []int{1, 3, 2}},
		"too far apart":         {[]int{request, complete, accept}, 2 * time.Second, []int{1, 2, 3}},
		"crossed with a resend": {[]int{request, accept, complete, accept}, 0, []int{1, 2, 3, 4}},
		"start cut off":         {[]int{accept, request, accept}, 0, []int{1, 2, 3}},
	} {
		var frames []string
		for i, kind := range c.types {
			frames = append(frames, modemJSON(i+1, time.Duration(i)*c.gap, kind))
		}
		records, _ := read(t, "["+strings.Join(frames, ",")+"]")
		var got []int
		for _, r := range records {
			got = append(got, r.Place.Number)
		}
		assert.Equal(t, c.want, got, name)
	}
}

var badJSON = map[string]string{
	`{"index":{}}`: "not a list of frames",
	`[{"_source":{"layers":{"frame.number":["1"]}}}]`: "without -e or -j",
	`[{"a" 1}]`:               "bad JSON",
	strings.Repeat("[", 5000): "nested deeper than the limit",
}

func TestBadJSON(t *testing.T) {
	for input, want := range badJSON {
		_, _, err := tryRead([]byte(input))
		assert.ErrorContains(t, err, want)
	}
	_, _, err := tryRead(slices.Concat([]byte(`[{"a":"`), bytes.Repeat([]byte("x"), 17<<20)))
	assert.ErrorContains(t, err, "larger than the limit of 16 MiB")
}

// FuzzJSON feeds the reader what no tshark would print.
func FuzzJSON(fuzz *testing.F) {
	for input := range badJSON {
		fuzz.Add(input)
	}
	fuzz.Add("[" + modemJSON(1, 0, 3) + "," + modemJSON(2, 0, 2) + "]")
	for _, layers := range []string{
		`"bssgp":{"gsm_a.rr.tlli":"0x80000001"},"gsm_a.dtap":{"gsm_a.dtap.msg_gmm_type":"8"},"gtp":{"gtp.flags.version":"1","gtp.message":"50","gtp.tlli":"0x80000001"}`,
		`"sccp":[{"sccp.slr":"1"},{"sccp.dlr":"1"}],"ranap":{},"gsm_a.dtap":[{"gsm_a.dtap.msg_gmm_type":"5"},{"gsm_a.dtap.msg_mm_type":"8"}]`,
		`"tcap":{"tcap.otid":"1"},"gsm_map":{"gsm_old.invoke_element":{"gsm_old.opCode_tree":{"gsm_old.localValue":"23"}}},` +
			`"tcap":{"tcap.dtid":"1"},"gsm_map":{"gsm_old.returnError_element":{}},"gsup":{"gsup.msg_type":"28","e212.imsi":"1"}`,
	} {
		fuzz.Add(`[{"layers":{"frame":{"frame.number":"1"},"ip":{"ip.src":"a","ip.dst":"b"},` + layers + `}}]`)
	}
	fuzz.Fuzz(func(t *testing.T, input string) {
		if !strings.HasPrefix(input, "[") {
			return
		}
		records, sum, _ := tryRead([]byte(input))
		for _, r := range records {
			require.Less(t, r.Subscriber, len(sum.Subscribers))
			require.NotContains(t, []string{r.From, r.To, r.Message}, "")
		}
	})
}
