package text_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/model/internal/text"
)

func lines(in io.Reader) (all []string, err error) {
	err = text.Lines("in", text.Decode(in), func(_ int, line string) error {
		all = append(all, line)
		return nil
	})
	return all, err
}

var saved = map[string]string{
	"no final line end":   "a-b\nc",
	"CRLF":                "a-b\r\nc\r\n",
	"CR":                  "a-b\rc\r",
	"UTF-8 mark":          "\ufeffa-b\n\ufeffc",
	"UTF-16LE":            "\xff\xfea\x00\x11\x20b\x00\n\x00c\x00",
	"UTF-16BE":            "\xfe\xff\x00a\x20\x11\x00b\x00\n\x00c",
	"UTF-16LE, no mark":   "a\x00-\x00b\x00\n\x00c\x00",
	"UTF-16BE, no mark":   "\x00a\x00-\x00b\x00\n\x00c",
	"UTF-32":              "\xff\xfe\x00\x00a\x00\x00\x00-\x00\x00\x00b\x00\x00\x00\n\x00\x00\x00c\x00\x00\x00",
	"Windows-1252":        "a\x96b\nc",
	"colour codes":        "\x1b[32ma-b\x1b[0m\nc",
	"Word's hyphen":       "a\x1eb\nc\x1a",
	"invisible and wide":  "ａ\u200b−b\u00ad\nc",
	"en dash, typed wide": "a–ｂ\nc",
}

func TestEveryFormGivesTheSameLines(t *testing.T) {
	for name, input := range saved {
		got, err := lines(iotest.OneByteReader(strings.NewReader(input)))
		require.NoError(t, err, name)
		assert.Equal(t, []string{"a-b", "c"}, got, name)
	}
}

func TestPunctuation(t *testing.T) {
	got, err := lines(strings.NewReader("“a”\u00a0‘b’\t→ ⇐"))
	require.NoError(t, err)
	assert.Equal(t, []string{`"a" 'b'    -> <-`}, got)
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, "xxxxxxxxxxxxxxxx"), nil }

func TestLineLimit(t *testing.T) {
	longest := strings.Repeat("x", text.MaxLine)
	got, err := lines(strings.NewReader(longest + "\r\n" + longest))
	require.NoError(t, err)
	assert.Len(t, got, 2)

	_, err = lines(io.MultiReader(strings.NewReader("a\n"), endless{}))
	assert.EqualError(t, err, "in:2: the line is longer than the limit of 64 KiB")
}

func FuzzLines(f *testing.F) {
	for _, input := range saved {
		f.Add(input)
	}
	f.Fuzz(func(t *testing.T, input string) {
		got, _ := lines(strings.NewReader(input))
		for _, line := range got {
			require.True(t, utf8.ValidString(line))
			require.False(t, strings.ContainsAny(line, "\r\n\t\x00"), "%q", line)
		}
	})
}
