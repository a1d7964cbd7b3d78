package sample

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"
)

// ReadXML returns the text that a reader sees, a line for each run of it, and how often each element occurs.
func ReadXML(t *testing.T, document string) (string, map[string]int) {
	t.Helper()
	d := xml.NewDecoder(strings.NewReader(document))
	d.AutoClose = []string{"br"}
	d.Strict = !strings.Contains(document, "<br>")
	var seen strings.Builder
	elements := map[string]int{}
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return seen.String(), elements
		}
		require.NoError(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			seen.WriteString(string(token) + "\n")
		}
	}
}

// ReadMarkdown renders GitHub's Markdown, raw HTML included, and reads it as ReadXML does.
func ReadMarkdown(t *testing.T, document string) (string, map[string]int) {
	t.Helper()
	var page strings.Builder
	renderer := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(html.WithUnsafe()))
	require.NoError(t, renderer.Convert([]byte(document), &page))
	return ReadXML(t, page.String())
}
