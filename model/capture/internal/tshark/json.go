package tshark

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// Limits on the JSON of one frame.
const (
	maxFrame = 16 << 20
	maxDepth = 200
)

// ErrCutOff says that the input ends in the middle. The frames before that point were delivered.
var ErrCutOff = errors.New("the file is cut off")

// ReadJSON calls each with the layers of every frame in the output of tshark -T json,
// written with or without --no-duplicate-keys. It returns what follows the JSON.
func ReadJSON(in io.Reader, each func(frame *Tree) error) (rest io.Reader, err error) {
	limited := &io.LimitedReader{R: in, N: maxFrame}
	p := parser{Decoder: jsontext.NewDecoder(limited, jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))}
	explain := func(err error) error {
		switch {
		case limited.N == 0:
			return fmt.Errorf("the JSON of one frame is larger than the limit of %d MiB", maxFrame>>20)
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			return ErrCutOff
		default:
			return fmt.Errorf("bad JSON: %s", strings.TrimPrefix(err.Error(), "jsontext: "))
		}
	}
	if open, err := p.ReadToken(); err != nil {
		return nil, explain(err)
	} else if open.Kind() != '[' {
		return nil, errors.New("this JSON is not a list of frames; write it with tshark -T json")
	}
	for n := 1; p.PeekKind() != ']'; n++ {
		limited.N, p.merged = maxFrame, false
		var packet Tree
		if err := p.value(&packet, ""); err != nil {
			return nil, explain(err)
		}
		frame := packet.Find("layers")
		if frame.Find("frame").Number("frame.number") < 0 {
			return nil, fmt.Errorf("entry %d of the JSON is not a whole frame; write it with tshark -T json, without -e or -j", n)
		}
		if p.merged {
			restoreOrder(frame)
		}
		if err := each(frame); err != nil {
			return nil, err
		}
	}
	if _, err := p.ReadToken(); err != nil {
		return nil, explain(err)
	}
	return io.MultiReader(strings.NewReader(string(p.UnreadBuffer())), in), nil
}

type parser struct {
	*jsontext.Decoder
	// merged says that the frame has layers of one protocol gathered in a list.
	merged bool
}

// value adds the next value to parent. A list adds an item for each of its elements.
func (p *parser) value(parent *Tree, key string) error {
	if strings.HasSuffix(key, "_raw") || key == "eth" || strings.HasSuffix(key, "payload") {
		return p.SkipValue()
	}
	if p.StackDepth() > maxDepth {
		return fmt.Errorf("nested deeper than the limit of %d levels", maxDepth)
	}
	token, err := p.ReadToken()
	if err != nil {
		return err
	}
	item := Tree{Key: key}
	switch token.Kind() {
	case '[':
		p.merged = p.merged || parent.Key == "layers"
		for p.PeekKind() != ']' {
			if err := p.value(parent, key); err != nil {
				return err
			}
		}
		_, err = p.ReadToken()
		return err
	case '{':
		for {
			name, err := p.ReadToken()
			if err != nil {
				return err
			}
			if name.Kind() == '}' {
				break
			}
			if err := p.value(&item, name.String()); err != nil {
				return err
			}
		}
	default:
		item.Value = token.String()
	}
	parent.Kids = append(parent.Kids, item)
	return nil
}

// restoreOrder undoes --no-duplicate-keys, which gathers the layers of a frame
// by protocol and so parts each message from its connection.
func restoreOrder(frame *Tree) {
	waiting := map[string][]int{}
	for i, layer := range frame.Kids {
		waiting[layer.Key] = append(waiting[layer.Key], i)
	}
	ordered, placed := make([]Tree, 0, len(frame.Kids)), make([]bool, len(frame.Kids))
	for protocol := range strings.SplitSeq("frame:"+frame.Text("frame.protocols"), ":") {
		if next := waiting[protocol]; len(next) > 0 {
			ordered, placed[next[0]], waiting[protocol] = append(ordered, frame.Kids[next[0]]), true, next[1:]
		}
	}
	for i, layer := range frame.Kids {
		if !placed[i] {
			ordered = append(ordered, layer)
		}
	}
	frame.Kids = ordered
}
