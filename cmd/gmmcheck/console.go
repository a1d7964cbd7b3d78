package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/mitchellh/go-wordwrap"
	"golang.org/x/term"

	"github.com/gmmcheck/gmmcheck/gen"
)

// console is where a command prints: results to out, progress and notes to err.
type console struct{ out, err io.Writer }

func (c *console) printf(format string, args ...any) { fmt.Fprintf(c.out, format, args...) }

// hang prints text beside a lead, wrapped. It prints nothing for no text.
func (c *console) hang(lead, text string) {
	const width, narrowest = 110, 40
	if text != "" {
		wrapped := wordwrap.WrapString(printable(text), uint(max(width-len(lead), narrowest)))
		c.printf("%s%s\n", lead, strings.ReplaceAll(wrapped, "\n", "\n"+strings.Repeat(" ", len(lead))))
	}
}

// printable keeps a user's text from breaking a line or steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}

func (c *console) json(v any) error {
	e := json.NewEncoder(c.out)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(v)
}

// emit writes a document to the file that -o names, or prints it if there is none.
func (c *console) emit(path string, data []byte) error {
	if path != "" && path != "-" {
		return gen.WriteFile(path, data)
	}
	_, err := c.out.Write(data)
	return err
}

// columns returns the width of w, or 0 if it is no terminal that can be drawn on.
func columns(w io.Writer) int {
	f, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

func (c *console) coloured() bool { return os.Getenv("NO_COLOR") == "" && columns(c.out) > 0 }

// colour is an ANSI graphic rendition.
type colour string

const (
	bold   colour = "1"
	red    colour = "31"
	green  colour = "32"
	yellow colour = "33"
)

func (c *console) paint(in colour, text string) string {
	if !c.coloured() {
		return text
	}
	return "\x1b[" + string(in) + "m" + text + "\x1b[0m"
}

// progress rewrites the status line, on a terminal only. An empty text clears it.
func (c *console) progress(text string) {
	if width := columns(c.err); width > 0 {
		fmt.Fprintf(c.err, "\r\x1b[K%.*s", width-1, text)
	}
}
