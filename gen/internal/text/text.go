// Package text keeps names as text in each output format, and wraps them.
package text

import (
	"fmt"
	"hash/crc32"
	"html"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Plain puts s on one line, with nothing in it that steers a terminal or that XML forbids.
func Plain(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Zl, unicode.Zp, unicode.Bidi_Control, unicode.Noncharacter_Code_Point) {
			return ' '
		}
		return r
	}, s)
}

// XML escapes s for SVG and HTML, in content or in a quoted attribute.
func XML(s string) string { return html.EscapeString(Plain(s)) }

// Graphviz escapes s for an HTML-like label, in which a backslash would start a substitution such as \N.
func Graphviz(s string) string { return strings.ReplaceAll(XML(s), `\`, `\\`) }

// Class is the class of what stands for a row in a diagram.
func Class(rowID string) string { return fmt.Sprintf("r%08x", crc32.ChecksumIEEE([]byte(rowID))) }

// Mermaid writes as an entity each character that has a meaning somewhere in Mermaid.
func Mermaid(s string) string {
	var b strings.Builder
	for _, r := range Plain(s) {
		if r >= utf8.RuneSelf || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" -.,=/()", r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "#%d;", r)
		}
	}
	return b.String()
}

var markdown = strings.NewReplacer("&", "&amp;", "<", "&lt;", `\`, `\\`, "`", "\\`",
	"*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`, "#", `\#`)

// Markdown escapes s for a paragraph, a heading, a list item or a table's cell.
func Markdown(s string) string {
	s = markdown.Replace(strings.TrimSpace(Plain(s)))
	rest := strings.TrimLeft(s, "0123456789")
	number := s[:len(s)-len(rest)]
	if number == "" && strings.IndexAny(s, "-+=>") == 0 || number != "" && (strings.HasPrefix(rest+" ", ". ") || strings.HasPrefix(rest+" ", ") ")) {
		return number + `\` + rest // it would open a list, a quotation or a rule
	}
	return s
}

// Fence returns a Markdown code block that nothing in body can close.
func Fence(language, body string) string {
	fence := "```"
	for strings.Contains(body, fence) {
		fence += "`"
	}
	return fence + language + "\n" + strings.TrimSuffix(body, "\n") + "\n" + fence + "\n"
}

// Cell keeps a spreadsheet from taking s for a formula.
func Cell(s string) string {
	if s = Plain(s); strings.IndexAny(strings.TrimSpace(s), "=+-@") == 0 {
		return "'" + s
	}
	return s
}

// Wrap breaks s between words into lines of at most limit characters. A longer word has a line to itself.
func Wrap(s string, limit int) []string {
	var lines []string
	for _, word := range strings.Fields(Plain(s)) {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+word) < limit {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// Hang wraps s to a width, with the lead before its first line and blanks before the others.
func Hang(lead, s string, width int) string {
	margin := utf8.RuneCountInString(lead)
	return lead + strings.Join(Wrap(s, width-margin), "\n"+strings.Repeat(" ", margin)) + "\n"
}

// Join joins the parts that are not empty.
func Join(separator string, parts ...string) string {
	var kept []string
	for _, p := range parts {
		if p != "" {
			kept = append(kept, p)
		}
	}
	return strings.Join(kept, separator)
}

// Prefixed puts a prefix before s, unless s is empty.
func Prefixed(prefix, s string) string {
	if s == "" {
		return ""
	}
	return prefix + s
}
