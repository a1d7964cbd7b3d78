package replay_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/replay"
)

// findings replays messages written as "ask", "ask:large", "answer@2.5", "answer?" (late) or "answer!" (prompt).
func findings(t *testing.T, j *replay.Judge, script string) (found []replay.Finding) {
	t.Helper()
	run := j.Follow(func(f replay.Finding) { found = append(found, f) })
	for i, word := range strings.Fields(script) {
		o := replay.Observation{Place: i + 1}
		if strings.HasSuffix(word, "?") {
			o.Delivery = replay.Late
		} else if strings.HasSuffix(word, "!") {
			o.Delivery = replay.Prompt
		}
		word, at, timed := strings.Cut(strings.TrimRight(word, "?!"), "@")
		seconds, _ := strconv.ParseFloat(at, 64)
		o.Time, o.Timed = time.Duration(seconds*float64(time.Second)), timed

		fields, peer, describe := map[string][]string{}, fsm.NodeID("server"), j.Received
		name, value, ok := strings.Cut(word, ":")
		if ok {
			fields["kind"] = []string{value}
		}
		if strings.HasPrefix(name, "log") {
			peer = "store"
		}
		if j.Fields(name, true) != nil {
			describe = j.Sent
		}
		var err error
		o.Message, err = describe(name, fields, peer)
		require.NoError(t, err)
		run.Add(o)
	}
	run.End()
	return found
}

func verdict(t *testing.T, j *replay.Judge, script string) string {
	t.Helper()
	var parts []string
	for _, f := range findings(t, j, script) {
		parts = append(parts, fmt.Sprint(f.Kind, " ", f.Place))
	}
	return strings.Join(parts, ", ")
}

func judgeOf(t *testing.T, o replay.Options, systems ...fsm.System) *replay.Judge {
	t.Helper()
	o.Node = "client"
	j, err := replay.New(o, systems...)
	require.NoError(t, err)
	return j
}

func TestVerdicts(t *testing.T) {
	j := judgeOf(t, replay.Options{}, asking())
	for name, c := range map[string]struct{ script, want string }{
		"all links seen":               {"ask answer log logged thank ask", ""},
		"a link hidden":                {"ask answer thank ask", ""},
		"start cut off":                {"logged thank ask", ""},
		"start cut off before a reply": {"thank ask", ""},
		"end cut off":                  {"ask answer", ""},
		"a seen link is not hidden":    {"ask answer log thank", "deviation 4"},
		"a link seen only later":       {"ask answer thank ask answer log", "deviation 3"},
		"one retry too many":           {"ask ask ask ask", "deviation 4"},
		"picks up again":               {"ask ask ask ask ask ask ask", "deviation 4, deviation 7"},
		"an unknown variable is kept":  {"ask:large answer thank ask:small", "deviation 4"},
		"a field left out":             {"ask:large answer thank ask", ""},
		"no row":                       {"ask poll thank", "gap 2"},
		"on time":                      {"ask@0 ask@10 ask@19", ""},
		"too early":                    {"ask@0 ask@10 ask@12", "early 3"},
		"crossing":                     {"ask@0 answer@9.5 ask@10 thank@11", "crossed 2"},
		"too long in flight to cross":  {"ask@0 answer@1 ask@10 thank@11", "lost 2, deviation 4"},
		"lost, as the retry shows":     {"ask@0 refuse@1 ask@10 answer@11 thank@12", "lost 2"},
		"no retry, so not lost":        {"ask@0 refuse@1 ask@40", "deviation 3"},
		"lost, as its repeat shows":    {"thank@0 poll@5 poll@20 thank@21", "lost 2"},
		"no times to tell":             {"ask refuse ask", "crossed 2"},
		"known to be prompt":           {"ask refuse! ask", "deviation 3"},
		"prompt, but for the retry":    {"ask@0 refuse@1! ask@10 answer@11 thank@12", "lost 2"},
		"prompt, and no retry is due":  {"ask@0 refuse@1! ask@19", "deviation 3"},
		"known to be late":             {"ask answer? ask ask thank", ""},
		"an answer is owed":            {"thank@0 poll@5 answer@20 ask@30", "deviation 3"},
		"longer than the log":          {strings.Repeat("ask answer thank ", 40) + "thank", "deviation 121"},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, c.want, verdict(t, j, c.script)) })
	}
}

func TestOptions(t *testing.T) {
	for name, c := range map[string]struct {
		options               replay.Options
		script, with, without string
	}{
		"FromStart": {replay.Options{FromStart: true}, "ask:large", "deviation 1", ""},
		"Fixed":     {replay.Options{Fixed: []string{"large"}}, "ask:large", "deviation 1", ""},
		"Free":      {replay.Options{Free: []string{"large"}}, "ask:large ask:small", "", "deviation 2"},
		"Asides":    {replay.Options{Asides: map[string]string{"thank": "poll"}}, "ask@0 thank@1 poll@9 ask@10", "", "deviation 2, crossed 3"},
		"Optional":  {replay.Options{Optional: []string{"thank"}}, "thank@0 poll@5 ask@50", "", "deviation 3"},
		"Untimed":   {replay.Options{Untimed: []string{"retry"}}, "ask@0 ask@1", "", "early 2"},
		"Shows":     {replay.Options{Shows: func(string, string) bool { return false }}, "ask:large ask:small", "", "deviation 2"},
		"Link": {replay.Options{Link: func(peer fsm.NodeID, message string) string {
			return map[bool]string{true: string(peer)}[message != "thank"]
		}}, "ask@0 answer@1 ask@50", "", "deviation 3"},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, c.with, verdict(t, judgeOf(t, c.options, asking()), c.script))
			assert.Equal(t, c.without, verdict(t, judgeOf(t, replay.Options{}, asking()), c.script))
		})
	}
}

func TestOneReadingHoldsForAWholeTrace(t *testing.T) {
	s := asking()
	s.Readings = []fsm.Reading{{Name: "poll", Options: []fsm.Amendment{{Name: "thank"}, {Name: "ask", Changes: []fsm.Change{
		fsm.AddStates(client, "POLLED"),
		fsm.Replace(fsm.Row{ID: "polled", From: fsm.State("IDLE"), On: poll, Do: log.Send(fsm.NodeID("store")), To: "POLLED", Spec: manual.Clause("7")}),
		fsm.Add(client, fsm.Row{ID: "poll-logged", From: fsm.State("POLLED"), On: logged, To: "IDLE", Spec: manual.Clause("7")}),
	}}}}}
	open := judgeOf(t, replay.Options{}, s)
	assert.Empty(t, verdict(t, open, "poll! thank poll! thank"))
	assert.Empty(t, verdict(t, open, "poll! log logged! poll! log"))
	assert.Equal(t, "deviation 5", verdict(t, open, "poll! log logged! poll! thank"))

	s.Choices = map[string]string{"poll": "thank"}
	assert.Equal(t, "deviation 3", verdict(t, judgeOf(t, replay.Options{}, s), "thank poll! log"))
}

func TestAnyOfTheSystemsWillDo(t *testing.T) {
	patient := asking()
	patient.Nodes = slices.Delete(patient.Nodes, 2, 3)
	patient.Edition = fsm.Amendment{Changes: []fsm.Change{fsm.Remove("answered"),
		fsm.Replace(fsm.Row{ID: "give-up", From: fsm.State("ASKING"), On: retry, Do: request, Spec: manual.Clause("3")})}}
	j := judgeOf(t, replay.Options{}, patient, asking())
	assert.Empty(t, verdict(t, j, "ask ask ask ask ask"))
	assert.Empty(t, verdict(t, j, "ask answer log logged thank"))
	assert.Equal(t, "deviation 7", verdict(t, j, "ask answer! thank ask ask ask ask"))
}

func TestHastyWhereSomethingUnseenExplainsIt(t *testing.T) {
	s := asking()
	s.Edition.Changes = []fsm.Change{fsm.Add(client, fsm.Row{ID: "again", From: fsm.State("ASKING"), On: need, Do: request, Spec: manual.Clause("9")})}
	found := findings(t, judgeOf(t, replay.Options{}, s), "ask@0 ask@3")
	require.Len(t, found, 1)
	f, e := found[0], found[0].Explain()
	assert.Equal(t, "hasty 2 1 retry 3s 10s", fmt.Sprint(f.Kind, " ", f.Place, f.Other, " ", f.Timer, " ", f.Elapsed, f.Duration))
	assert.Equal(t, "retry", e.Needs[0].ID)
	assert.Equal(t, "again", e.Instead[0][1].ID)
}

func TestExplanationSaysWhatIsAllowed(t *testing.T) {
	found := findings(t, judgeOf(t, replay.Options{}, asking()), "ask:large thank")
	require.Len(t, found, 1)
	e := found[0].Explain()
	assert.Equal(t, []replay.TableStates{{Table: "client", States: []string{"ASKING"}}}, e.States)
	var allowed []string
	for _, o := range e.Allowed {
		allowed = append(allowed, fmt.Sprintf("%s/%s/%t/%s", o.Sends, o.On, o.Awaited, o.Row.ID))
	}
	assert.Equal(t, []string{"ask kind=large/retry/false/retry", "/retry/false/give-up", "/answer/true/answered", "/refuse/true/refused"}, allowed)
	assert.Len(t, e.Needs, 2)
}

func TestBadInput(t *testing.T) {
	_, err := replay.New(replay.Options{Node: "client"})
	assert.ErrorContains(t, err, "1 to 64 systems")
	_, err = replay.New(replay.Options{Node: "clint"}, asking())
	assert.ErrorContains(t, err, `"client"`)
	wide := asking()
	wide.Edition.Changes = []fsm.Change{fsm.Extend(fsm.UpTo(64).Var("client", "wide").Inc(), "ask")}
	_, err = replay.New(replay.Options{Node: "client"}, wide)
	assert.ErrorContains(t, err, "wide has more")

	j := judgeOf(t, replay.Options{}, asking())
	_, err = j.Sent("beg", nil, "server")
	assert.ErrorContains(t, err, `no message "beg"`)
	_, err = j.Sent("ask", nil, "sever")
	assert.ErrorContains(t, err, `"server"`)
	_, err = j.Sent("ask", map[string][]string{"kin": nil}, "server")
	assert.ErrorContains(t, err, `"kind"`)
	_, err = j.Sent("ask", map[string][]string{"kind": {"huge"}}, "server")
	assert.ErrorContains(t, err, `"huge"`)
}
