package conformance_test

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/model/capture"
	"github.com/gmmcheck/gmmcheck/model/conformance"
)

// What an attached subscriber does, each from and to normal service. Here and there stand for the two SGSNs;
// a line's number is the seconds since the one before.
var episodes = []string{
	`0 MS -> here: RAU Request type=periodic
	0 here -> MS: RAU Accept result=ra ptmsi=none`,

	`0 MS -> here: RAU Request type=ra
	15 MS -> here: RAU Request type=ra
	0 here -> MS: Authentication and Ciphering Request
	1 MS -> here: Authentication and Ciphering Response
	0 here -> MS: RAU Accept result=ra ptmsi=fresh
	6 here -> MS: RAU Accept result=ra ptmsi=fresh
	1 MS -> here: RAU Complete`,

	`0 MS -> here: Detach Request type=gprs switch-off=yes
	60 MS -> here: Attach Request type=gprs identity=p-tmsi
	0 here -> MS: Identity Request identity=imei
	1 MS -> here: Identity Response identity=imei
	0 here -> MS: Attach Accept result=gprs ptmsi=fresh
	1 MS -> here: Attach Complete`,

	`0 here -> MS: P-TMSI Reallocation Command ptmsi=fresh
	1 MS -> here: P-TMSI Reallocation Complete`,

	`0 MS -> there: RAU Request type=ra
	0 there -> here: SGSN Context Request
	0 here -> there: SGSN Context Response outcome=accepted
	0 there -> here: SGSN Context Acknowledge
	0 there -> GGSN: Update PDP Context Request
	0 GGSN -> there: Update PDP Context Response outcome=accepted
	0 there -> HLR: Update Location
	0 HLR -> here: Cancel Location type=update
	0 here -> HLR: Cancel Location Ack
	0 HLR -> there: Insert Subscriber Data
	0 there -> HLR: Insert Subscriber Data Ack
	0 HLR -> there: Update Location Ack outcome=accepted
	0 there -> MS: RAU Accept result=ra ptmsi=fresh
	1 MS -> there: RAU Complete`,
}

// traffic writes a trace in which the subscribers' messages are interleaved, and each picks its episodes at random.
func traffic(w io.Writer, subscribers, messages int) error {
	type step struct {
		delay int
		text  string
	}
	var scripts [2][][]step
	for at, names := range [][]string{{"here", "SGSN-A", "there", "SGSN-B"}, {"here", "SGSN-B", "there", "SGSN-A"}} {
		for _, episode := range episodes {
			var script []step
			for line := range strings.Lines(strings.NewReplacer(names...).Replace(episode)) {
				var s step
				if _, err := fmt.Sscan(line, &s.delay); err != nil {
					return err
				}
				_, s.text, _ = strings.Cut(strings.TrimSpace(line), " ")
				script = append(script, s)
			}
			scripts[at] = append(scripts[at], script)
		}
	}
	all := make([]struct {
		at, clock int
		left      []step
	}, subscribers)
	out, random := bufio.NewWriter(w), rand.New(rand.NewPCG(1, 1))
	for n := range messages {
		s := &all[n%subscribers]
		if len(s.left) == 0 {
			pick := random.IntN(len(episodes))
			if s.left, s.clock = scripts[s.at][pick], s.clock+100; pick == len(episodes)-1 {
				s.at = 1 - s.at
			}
		}
		s.clock += s.left[0].delay
		fmt.Fprintf(out, "%d %s imsi=00101%010d\n", s.clock, s.left[0].text, n%subscribers)
		s.left = s.left[1:]
	}
	return out.Flush()
}

// BenchmarkReplay reads and judges a trace file of ten thousand subscribers, from the building of the tables on.
// The CPU time includes the making of the trace. The peak is the process's, so run one size at a time.
func BenchmarkReplay(b *testing.B) {
	for _, millions := range []int{1, 10} {
		b.Run(fmt.Sprintf("%dM", millions), func(b *testing.B) {
			before := usage(b)
			for b.Loop() {
				j, err := conformance.New(conformance.Options{})
				require.NoError(b, err)
				r, w := io.Pipe()
				go func() { w.CloseWithError(traffic(w, 10_000, millions*1_000_000)) }()
				run := j.Follow()
				summary, err := capture.Read(b.Context(), "traffic", r, capture.Options{}, run.Add)
				require.NoError(b, err)
				result := run.End(summary)
				require.Equal(b, conformance.Conforms, result.Verdict, "%+v", result.Subscribers[0])
				require.Equal(b, millions*1_000_000, result.Judged)
			}
			after := usage(b)
			cpu := time.Duration(after.Utime.Nano() + after.Stime.Nano() - before.Utime.Nano() - before.Stime.Nano())
			b.ReportMetric(cpu.Seconds()/float64(b.N), "CPU-s/op")
			b.ReportMetric(float64(after.Maxrss)*1024/1e6, "peak-MB")
		})
	}
}

func usage(b *testing.B) (u syscall.Rusage) {
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &u))
	return u
}
