package model_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/model"
)

const sampleFile = `extends: inter-sgsn-rau
sgsns: 3
route: A,B,C
move-when: any-time
options: yes
readings: {deferred-cancel: withdrawn}
amend: [ordered-updates]
`

// load gives errors with "s.yaml" for the file's path.
func load(t *testing.T, content string) (model.Scenario, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.yaml")
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	s, err := model.Load(path)
	if err != nil {
		return s, strings.Replace(err.Error(), path, "s.yaml", 1)
	}
	return s, ""
}

func asUTF16(s string) string {
	b := []byte{0xff, 0xfe}
	for _, u := range utf16.Encode([]rune(s)) {
		b = append(b, byte(u), byte(u>>8))
	}
	return string(b)
}

func sampleWith(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sampleFile) }

var savedFiles = map[string]string{
	"plain":               sampleFile,
	"byte-order mark":     "\ufeff" + sampleFile,
	"UTF-16 and CRLF":     asUTF16(sampleWith("\n", "\r\n")),
	"Windows-1252":        "# f\xfcr Gn\n" + sampleWith("move-when", "move\x96when"),
	"upper case":          strings.ToUpper(sampleFile),
	"tabs and spaces":     sampleWith(": ", " :\t", "\n", " \t\n\n"),
	"indented":            "  " + sampleWith("\n", "\n  "),
	"no space":            sampleWith(": ", ":"),
	"from Word":           sampleWith("-", "\u2011", "A,B,C", "A → B → C", "yes", "“yes”", ": ", ":\u00a0"),
	"underscore":          sampleWith("move-when", "move_when"),
	"extends last":        sampleWith("extends: inter-sgsn-rau\n", "") + "extends: inter-sgsn-rau",
	"document marks":      "---\n" + sampleFile + "...\n",
	"from Markdown":       "```yaml\n" + sampleFile + "```\n",
	"block style":         sampleWith("A,B,C", "\n- A\n- B\n- C", "{", "\n\t", "}", "", "[", "\n  - ", "]", ""),
	"as on command lines": sampleWith("{deferred-cancel: withdrawn}", "[deferred-cancel=withdrawn]", "[ordered-updates]", "ordered-updates"),
	"JSON": `{"extends": "inter-sgsn-rau", "sgsns": 3, "route": ["A", "B", "C"], "move-when": "any-time", "options": true,
		"readings": {"deferred-cancel": "withdrawn"}, "amend": ["ordered-updates"]}`,
}

func TestAFileGivesTheSameScenarioHoweverItIsSaved(t *testing.T) {
	const want = "--set move-when=any-time --set options=yes --set route=A,B,C --set sgsns=3 --reading deferred-cancel=withdrawn --amend ordered-updates"
	for name, content := range savedFiles {
		s, err := load(t, content)
		assert.Empty(t, err, name)
		assert.Equal(t, "inter-sgsn-rau", s.Name, name)
		assert.Equal(t, want, strings.Join(s.Args(), " "), name)
	}
}

func TestAFileTakesEverySetting(t *testing.T) {
	for _, setting := range model.Settings() {
		s, err := load(t, "extends: inter-sgsn-rau\n"+setting.Name+": "+setting.Default)
		assert.Empty(t, err)
		assert.Equal(t, []string{"--set", setting.Name + "=" + setting.Default}, s.Args())
	}
}

func TestWhatAFileChanges(t *testing.T) {
	for content, want := range map[string]string{
		"events: []":                                     "--set events=none",
		"causes: 16, 17 # 22 is for later":               "--set causes=16,17",
		"amend:\nreadings:":                              "",
		"emsi: yes\nedition: umts":                       "--set edition=umts --set emsi=yes",
		"readings:\n  deferred-cancel@sgsn-a: withdrawn": "--reading deferred-cancel@SGSN-A=withdrawn",
	} {
		s, err := load(t, "extends: detach\n"+content)
		assert.Empty(t, err, content)
		assert.Equal(t, want, strings.Join(s.Args(), " "))
	}
}

const extends = "extends: inter-sgsn-rau\n"

var badFiles = []struct{ content, want string }{
	{"", `s.yaml:1: the file must name a built-in scenario to start from, as in "extends: inter-sgsn-rau"`},
	{"moves: 1", "s.yaml:1: the file must name a built-in scenario"},
	{"moves: 1\nextend: attach", `s.yaml:2: unknown key "extend"; did you mean "extends"?`},
	{"\nextends: atach", `s.yaml:2: unknown scenario "atach"; did you mean "attach"?`},
	{"extends: [attach, detach]", `s.yaml:1: "extends" takes a single value`},
	{extends + "mvoes: 2", `s.yaml:2: unknown key "mvoes"; did you mean "moves"?`},
	{extends + "amendments: [cr1253]", `s.yaml:2: unknown key "amendments"; did you mean "amend"?`},
	{extends + "deferred-cancel: stands", `s.yaml:2: deferred-cancel is a reading: indent it under "readings:"`},
	{extends + "moves: 1.5", "s.yaml:2: moves must be a number from 0 to"},
	{extends + "moves: 99999999999999999999", "s.yaml:2: moves must be a number from 0 to"},
	{extends + "moves:", `s.yaml:2: "moves" has no value`},
	{extends + "events:", `s.yaml:2: "events" has no value`},
	{extends + "moves: 1\nMoves: 2", `s.yaml:3: "moves" is given twice, first on line 2`},
	{extends + "move-when: anytime", `s.yaml:2: unknown value of move-when "anytime"; did you mean "any-time"?`},
	{extends + "events:\n- detach\n- purg", `s.yaml:4: unknown value of events "purg"; did you mean "purge"?`},
	{extends + "events: {detach: yes}", `s.yaml:2: "events" takes a list, not a mapping`},
	{extends + "causes: 16, #17", `s.yaml:2: "#" starts a comment`},
	{extends + "causes:\n- 16\n- #17", `s.yaml:4: "#" starts a comment`},
	{extends + "route: [B, A]", "s.yaml:2: route B,A must start with A"},
	{extends + "route: A,B,C\nsgsns: 2\nlosses: 1", "s.yaml:3: route A,B,C needs 3 SGSNs, but sgsns is 2"},
	{extends + "camel: yes\nlosses: 1", "s.yaml:2: camel=yes needs edition=umts"},
	{extends + "readings: withdrawn", `s.yaml:2: "readings" takes pairs of NAME: VALUE, not "withdrawn"`},
	{extends + "readings:\n  defered-cancel: stands", `s.yaml:3: unknown reading "defered-cancel"; did you mean "deferred-cancel"?`},
	{extends + "readings:\n  deferred-cancel: stand", `s.yaml:3: unknown option of deferred-cancel "stand"; did you mean "stands"?`},
	{extends + "readings:\n- deferred-cancel: stands\n- deferred-cancel: withdrawn", `s.yaml:4: "deferred-cancel" is given twice`},
	{extends + "amend:\n- cr1253\n- ordered", `s.yaml:4: unknown amendment "ordered"`},
	{extends + "moves: 1\n  losses: 1", "s.yaml:3: bad YAML"},
	{"PK\x03\x04\x14\x00", "s.yaml:1: this is not plain text"},
}

func TestABadFileGetsItsLineAndCause(t *testing.T) {
	for _, c := range badFiles {
		_, err := load(t, c.content)
		assert.Contains(t, err, c.want)
	}
}

func TestLimitsOfAFile(t *testing.T) {
	for content, want := range map[string]string{
		strings.Repeat("# a comment\n", 100_000):      "s.yaml: the file is larger than the limit of 256 KiB",
		extends + "# " + strings.Repeat("x", 70_000):  "s.yaml:2: the line is longer than the limit of 64 KiB",
		extends + "a: " + strings.Repeat("[", 50_000): "nested deeper than the limit of 8 levels",
	} {
		_, err := load(t, content)
		assert.Contains(t, err, want)
	}
	for _, key := range []string{"moves", "edition", "readings", "amend"} {
		_, err := load(t, extends+key+": "+strings.Repeat("x", 50_000))
		assert.Contains(t, err, "s.yaml:2: ")
		assert.Less(t, len(err), 500, "the error repeats all of a long value of %s", key)
	}
}

func TestAPathThatIsNoFile(t *testing.T) {
	dir := t.TempDir()
	_, err := model.Load(dir)
	require.EqualError(t, err, dir+": this is a folder, not a file")
	_, err = model.Load(filepath.Join(dir, "absent.yaml"))
	require.ErrorIs(t, err, os.ErrNotExist)
}

// A file is refused with its name, or gives a scenario that its own flags give again.
func FuzzLoad(f *testing.F) {
	for _, content := range savedFiles {
		f.Add(content)
	}
	for _, c := range badFiles {
		f.Add(c.content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		s, refusal := load(t, content)
		if refusal != "" {
			require.Regexp(t, `^s\.yaml:([1-9]\d*:)? \S`, refusal)
			return
		}
		again, err := model.Lookup(s.Name)
		require.NoError(t, err)
		for args := s.Args(); len(args) > 0; args = args[2:] {
			name, value, _ := strings.Cut(args[1], "=")
			switch args[0] {
			case "--set":
				require.NoError(t, again.Set(name, value))
			case "--reading":
				require.NoError(t, again.Read(name, value))
			default:
				require.NoError(t, again.Amend(name))
			}
		}
		require.Equal(t, s, again)
	})
}
