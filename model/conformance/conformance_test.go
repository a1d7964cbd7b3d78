package conformance_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
	"github.com/gmmcheck/gmmcheck/model/capture"
	"github.com/gmmcheck/gmmcheck/model/conformance"
)

// usual is shared, as it remembers its steps. So no test here is parallel.
var usual = sync.OnceValues(func() (*conformance.Judge, error) { return conformance.New(conformance.Options{}) })

func judgeWith(t testing.TB, j *conformance.Judge, input string) *conformance.Result {
	t.Helper()
	run := j.Follow()
	summary, err := capture.Read(t.Context(), "input", strings.NewReader(input), capture.Options{}, run.Add)
	require.NoError(t, err)
	result := run.End(summary)
	accounted := result.Judged
	for _, s := range result.Skipped {
		accounted += s.Count
	}
	require.Equal(t, result.Read, accounted)
	return result
}

func judge(t testing.TB, input string) *conformance.Result {
	t.Helper()
	j, err := usual()
	require.NoError(t, err)
	return judgeWith(t, j, input)
}

func judgeFile(t *testing.T, path string) (content string, only conformance.Subscriber) {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	result := judge(t, string(data))
	require.Len(t, result.Subscribers, 1)
	return string(data), result.Subscribers[0]
}

// brief gives the findings other than notes, as in "SGSN deviation 4, MS early 6".
func brief(subscribers ...conformance.Subscriber) string {
	var parts []string
	for _, s := range subscribers {
		for _, f := range s.Findings {
			if f.Kind != conformance.Note {
				parts = append(parts, fmt.Sprint(f.Node, " ", f.Kind, " ", f.Place().Number))
			}
		}
	}
	return strings.Join(parts, ", ")
}

func sharedTraces(t *testing.T, folder string) []string {
	paths, err := filepath.Glob(filepath.Join(need.Shared(t, "traces"), folder, "*"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return paths
}

func TestSharedConformingTraces(t *testing.T) {
	for _, path := range sharedTraces(t, "conforming") {
		_, s := judgeFile(t, path)
		assert.Empty(t, s.Findings, path)
		assert.GreaterOrEqual(t, len(s.Nodes), 2, path)
		for _, n := range s.Nodes {
			assert.Equal(t, conformance.Conforms, n.Verdict, path)
		}
	}
}

func TestSharedFaultyTraces(t *testing.T) {
	statement := regexp.MustCompile(`The (\w+) deviates at line (\d+).*\((.+)\)`)
	for _, path := range sharedTraces(t, "faulty") {
		content, s := judgeFile(t, path)
		stated := statement.FindStringSubmatch(content)
		require.NotNil(t, stated, path)
		for _, n := range s.Nodes {
			assert.Equal(t, n.Name == stated[1], n.Verdict == conformance.Deviates, "%s: %s", path, n.Name)
		}
		for _, f := range s.Findings {
			if f.Kind == conformance.Deviation {
				assert.Equal(t, stated[2], strconv.Itoa(f.Line), path)
				assert.Contains(t, strings.Join(f.Clauses, "; "), stated[3], path)
				assert.Len(t, f.States, 1, path)
				assert.NotEmpty(t, f.Allowed, path)
			}
		}
	}
}

func TestSharedCaptures(t *testing.T) {
	need.Tool(t, "tshark")
	_, phone := judgeFile(t, need.Shared(t, "captures/phone-2g-3g.pcap"))
	assert.Equal(t, conformance.Node{Name: "MS", Role: conformance.MS, Verdict: conformance.Conforms, Sent: 20, Received: 10}, phone.Nodes[0])
	require.Len(t, phone.Findings, 1)
	assert.Contains(t, phone.Findings[0].Text, "frames 37 and 38 are logged in reverse order")

	_, iu := judgeFile(t, need.Shared(t, "captures/iu-retransmissions.pcap"))
	assert.Equal(t, conformance.Node{Name: "MS", Role: conformance.MS, Verdict: conformance.Conforms, Sent: 14, Received: 5}, iu.Nodes[0])
	assert.Equal(t, "VLR unanswered 1, SGSN unanswered 31", brief(iu))
}

// Each case of the file is a paragraph whose first line gives a name and, after "=>", the findings.
func TestCases(t *testing.T) {
	data, err := os.ReadFile("testdata/cases.txt")
	require.NoError(t, err)
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(string(data), "\r", ""), "\n\n") {
		head, trace, _ := strings.Cut(paragraph, "\n")
		name, want, _ := strings.Cut(strings.TrimPrefix(head, "# "), " =>")
		t.Run(name, func(t *testing.T) {
			result := judge(t, trace)
			assert.Equal(t, strings.TrimSpace(want), brief(result.Subscribers...), "%+v", result.Subscribers)
			assert.NotEqual(t, conformance.NotJudged, result.Verdict)
		})
	}
}

func TestFlagsNarrowWhatConforms(t *testing.T) {
	const repeated = `MS -> SGSN: Attach Request type=combined
SGSN -> MS: Attach Accept result=combined ptmsi=P1
MS -> SGSN: Attach Complete
SGSN -> MS: Attach Accept result=combined ptmsi=P1
MS -> SGSN: Attach Complete
`
	for want, o := range map[string]conformance.Options{
		"":               {Readings: map[string]string{"repeated-accept": "completed"}},
		"MS deviation 5": {Readings: map[string]string{"repeated-accept": "unforeseen"}},
		"MS deviation 1": {Settings: map[string]string{"ms-mode": "C"}},
	} {
		o.Role = conformance.MS
		j, err := conformance.New(o)
		require.NoError(t, err)
		assert.Equal(t, want, brief(judgeWith(t, j, repeated).Subscribers...))
	}
}

func TestListsAreBoundedAndVerdictsAreNot(t *testing.T) {
	result := judge(t, strings.Repeat("MS -> SGSN: Attach Complete\n", 300))
	assert.Equal(t, conformance.Deviates, result.Verdict)
	assert.Len(t, result.Subscribers[0].Findings, 100)
	assert.Positive(t, result.Unlisted)
}

func TestANodeThatSentNothingIsNotJudged(t *testing.T) {
	result := judge(t, "HLR -> SGSN: Cancel Location\n")
	assert.Equal(t, conformance.NotJudged, result.Verdict)
}

func TestAnExplanationKeepsToTheLikelyCourse(t *testing.T) {
	f := judge(t, "MS -> SGSN: Attach Request type=gprs\nSGSN -> MS: Attach Accept result=combined\n").Subscribers[0].Findings[0]
	assert.Equal(t, "at line 1 it starts the attach", f.After)
	assert.Contains(t, f.Allowed, "send Attach Accept result=gprs")
	assert.NotContains(t, strings.Join(f.Allowed, "\n"), ", send Attach Accept")
}

func TestWhatIsAllowedInAnUnknownStateIsCutShort(t *testing.T) {
	f := judge(t, "SGSN -> MS: Attach Request\n").Subscribers[0].Findings
	require.NotEmpty(t, f)
	for _, f := range f {
		assert.LessOrEqual(t, len(f.Allowed), 11)
	}
	assert.Contains(t, fmt.Sprint(f), "or one of")
}
