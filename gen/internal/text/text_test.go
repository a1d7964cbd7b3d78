package text_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gmmcheck/gmmcheck/gen/internal/sample"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

func TestAnyStringIsOneParagraphOfMarkdown(t *testing.T) {
	strs := rapid.StringOfN(rapid.RuneFrom([]rune("a1 .)-+=>#*_`[](!<&;|~\\\n\t")), 1, 8, -1)
	for seed := range 3000 {
		s := strs.Example(seed)
		if want := strings.TrimSpace(text.Plain(s)); want != "" {
			seen, elements := sample.ReadMarkdown(t, text.Markdown(s))
			require.Equal(t, want, strings.TrimSpace(seen))
			require.Equal(t, map[string]int{"p": 1}, elements, "%q", s)
		}
	}
}

func TestNothingClosesAFence(t *testing.T) {
	seen, elements := sample.ReadMarkdown(t, text.Fence("text", "```\n<b>\n````"))
	assert.Equal(t, "```\n<b>\n````", strings.TrimSpace(seen))
	assert.Equal(t, map[string]int{"pre": 1, "code": 1}, elements)
}

func TestCount(t *testing.T) {
	assert.Equal(t, "0 searches, 1 search, 1,200 properties",
		text.Join(", ", text.Count(0, "search"), text.Count(1, "search"), "", text.Count(1200, "property")))
}
