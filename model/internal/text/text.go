// Package text reads a file as people save it. Whatever the encoding, the line
// ends and a word processor's punctuation, it gives the same plain lines.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// MaxLine is the length of the longest line, in bytes.
const MaxLine = 64 << 10

// Decode returns in as UTF-8 without a byte-order mark. UTF-16 is known by its
// mark or by its zero bytes, and UTF-32 by its mark.
func Decode(in io.Reader) *bufio.Reader {
	r := bufio.NewReaderSize(in, MaxLine)
	head, _ := r.Peek(4) // An error comes again with the first read.
	var enc encoding.Encoding
	switch s := string(head); {
	case s == "\xff\xfe\x00\x00", s == "\x00\x00\xfe\xff":
		enc = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(s, "\xff\xfe"), len(s) == 4 && s[0] != 0 && s[1] == 0 && s[3] == 0:
		enc = utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case strings.HasPrefix(s, "\xfe\xff"), len(s) == 4 && s[0] == 0 && s[1] != 0 && s[2] == 0:
		enc = utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	case strings.HasPrefix(s, "\ufeff"):
		_, _ = r.Discard(len("\ufeff")) // The bytes are in the buffer.
		return r
	default:
		return r
	}
	return bufio.NewReaderSize(enc.NewDecoder().Reader(r), MaxLine)
}

// Lines calls each for every line of what [Decode] returned. It stops at the
// first error. Its own errors start with the file's name.
func Lines(name string, in io.Reader, each func(number int, line string) error) error {
	number := 0
	scanner := bufio.NewScanner(in)
	scanner.Buffer(make([]byte, MaxLine+len("\r\n")), 0)
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		end := bytes.IndexAny(data, "\r\n")
		switch {
		case end > MaxLine, end < 0 && len(data) > MaxLine:
			return 0, nil, bufio.ErrTooLong
		case end < 0 && atEOF && len(data) > 0:
			return len(data), data, nil
		case end < 0, !atEOF && end == len(data)-1 && data[end] == '\r':
			return 0, nil, nil
		case bytes.HasPrefix(data[end:], []byte("\r\n")):
			return end + 2, data[:end], nil
		default:
			return end + 1, data[:end], nil
		}
	})
	for scanner.Scan() {
		number++
		if bytes.IndexByte(scanner.Bytes(), 0) >= 0 {
			return fmt.Errorf("%s:%d: this is not plain text: the line holds a zero byte", name, number)
		}
		if err := each(number, plain(scanner.Text())); err != nil {
			return err
		}
	}
	switch err := scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("%s:%d: the line is longer than the limit of %d KiB", name, number+1, MaxLine>>10)
	case err != nil:
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// colour is what a terminal's colours leave in a log.
var colour = regexp.MustCompile("\x1b\\[[0-9;]*[mK]")

// plain turns a word processor's spaces, dashes, quotes and arrows into ASCII.
// A line that is not UTF-8 is taken as Windows-1252. The guess is safe: every
// name is ASCII, so a wrong one ends in an unknown name or in a comment.
func plain(line string) string {
	if !strings.ContainsFunc(line, func(r rune) bool { return r < ' ' || r > '~' }) {
		return line
	}
	if !utf8.ValidString(line) {
		line, _ = charmap.Windows1252.NewDecoder().String(line) // Every byte has a meaning.
	}
	var b strings.Builder
	for _, r := range norm.NFKC.String(colour.ReplaceAllString(line, "")) {
		switch {
		case r == '\t':
			b.WriteString("    ")
		case unicode.IsSpace(r):
			b.WriteByte(' ')
		// Word keeps its non-breaking hyphen as U+001E.
		case unicode.Is(unicode.Pd, r), r == '−', r == '\x1e':
			b.WriteByte('-')
		// Word's AutoCorrect takes its arrows from Wingdings and Symbol, in the private use area.
		case strings.ContainsRune("→⇒⟶⟹⇨⭢➔➜➝➞➡🡪🡺\uf0e0\uf0e8\uf0ae", r):
			b.WriteString("->")
		case strings.ContainsRune("←⇐⟵⟸⇦⭠⬅🡨🡸\uf0df\uf0e7\uf0ac", r):
			b.WriteString("<-")
		case strings.ContainsRune("‘’‚‛", r):
			b.WriteByte('\'')
		case strings.ContainsRune("“”„‟«»", r):
			b.WriteByte('"')
		case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Variation_Selector):
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Quote quotes the user's text for an error message, cut short if it is long.
func Quote(s string) string { return fmt.Sprintf("%.60q", s) }

// Open opens a file for reading. Its error starts with the path.
func Open(path string) (*os.File, error) {
	f, err := os.Open(path)
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, pathErr.Err)
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		_ = f.Close()
		return nil, fmt.Errorf("%s: this is a folder, not a file", path)
	}
	return f, err
}
