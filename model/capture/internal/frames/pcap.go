// Package frames builds packet captures for tests, for the links of which no
// real capture is at hand. The real tshark decodes them.
package frames

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"net/netip"
	"slices"
	"strings"
	"time"
)

// Capture is a pcap file of raw IP packets in the making.
type Capture struct {
	records bytes.Buffer
	last    []byte
	now     time.Duration
	// sent numbers what each direction has carried: SCTP chunks or TCP bytes.
	sent map[string]uint32
}

// Wait moves the clock, which otherwise advances 50 ms a frame.
func (c *Capture) Wait(d time.Duration) { c.now += d }

// Bytes returns the file.
func (c *Capture) Bytes() []byte {
	return slices.Concat(Hex("a1b2c3d4 0002 0004 00000000 00000000 0000ffff 00000065"), c.records.Bytes())
}

// UDP adds a datagram with the same port at both ends.
func (c *Capture) UDP(from, to string, port int, payload []byte) {
	c.ip(from, to, 17, slices.Concat(be(2, port), be(2, port), be(2, 8+len(payload)), be(2, 0), payload))
}

// Unreachable adds the ICMP error that quotes the last packet.
func (c *Capture) Unreachable(from, to string) {
	c.ip(from, to, 1, slices.Concat(Hex("0303 0000 00000000"), c.last))
}

// TCP adds a segment between two ADDRESS:PORT pairs.
func (c *Capture) TCP(from, to string, payload []byte) {
	src, dst := netip.MustParseAddrPort(from), netip.MustParseAddrPort(to)
	c.ip(src.Addr().String(), dst.Addr().String(), 6, slices.Concat(be(2, src.Port()), be(2, dst.Port()),
		be(4, c.advance(from+to, len(payload))), be(4, c.advance(to+from, 0)), Hex("5018 ffff 0000 0000"), payload))
}

// M3UA adds an SCTP packet with a chunk for each SCCP message. The last byte of an address is its point code.
func (c *Capture) M3UA(from, to string, messages ...[]byte) {
	pointCode := func(address string) []byte { return be(4, netip.MustParseAddr(address).As16()[15]) }
	packet := slices.Concat(Hex("0b59 0b59"), pointCode(from)[2:], pointCode(to)[2:], be(4, 0))
	for _, m := range messages {
		data := slices.Concat(Hex("0210"), be(2, 16+len(m)), pointCode(from), pointCode(to), Hex("03020000"), m, make([]byte, -len(m)&3))
		n := c.advance(from+to, 1)
		packet = slices.Concat(packet, Hex("0003"), be(2, 24+len(data)), be(4, n), be(2, 1), be(2, n), be(4, 3),
			Hex("01000101"), be(4, 8+len(data)), data)
	}
	c.ip(from, to, 132, packet)
}

func (c *Capture) advance(direction string, by int) uint32 {
	if c.sent == nil {
		c.sent = map[string]uint32{}
	}
	n := c.sent[direction]
	c.sent[direction] += uint32(by)
	return n + 1
}

func (c *Capture) ip(from, to string, protocol byte, payload []byte) {
	src, dst := netip.MustParseAddr(from), netip.MustParseAddr(to)
	header := slices.Concat(Hex("4500"), be(2, 20+len(payload)), Hex("0000 0000 40"), []byte{protocol, 0, 0})
	if src.Is6() {
		header = slices.Concat(Hex("60000000"), be(2, len(payload)), []byte{protocol, 64})
	}
	packet := slices.Concat(header, src.AsSlice(), dst.AsSlice(), payload)
	at := time.Unix(1e9, 0).Add(c.now)
	c.records.Write(slices.Concat(be(4, at.Unix()), be(4, at.Nanosecond()/1000), be(4, len(packet)), be(4, len(packet)), packet))
	c.last = packet
	c.now += 50 * time.Millisecond
}

// Hex joins and decodes hexadecimal digits, ignoring spaces.
func Hex(parts ...string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(strings.Join(parts, ""), " ", ""))
	if err != nil {
		panic(err)
	}
	return b
}

// be gives the low bytes of n, the most significant first.
func be[N ~int | ~int64 | ~uint8 | ~uint16 | ~uint32](size int, n N) []byte {
	return binary.BigEndian.AppendUint64(nil, uint64(n))[8-size:]
}

// lv puts a one-byte length before a value.
func lv(value ...[]byte) []byte {
	v := slices.Concat(value...)
	return slices.Concat(be(1, len(v)), v)
}

// TLV gives a tag, a one-byte length and a value.
func TLV(tag byte, value ...[]byte) []byte { return slices.Concat([]byte{tag}, lv(value...)) }

// BCD packs digits two to a byte, the first in the low half.
func BCD(digits string) []byte {
	b := Hex(digits, "f"[:len(digits)%2])
	for i := range b {
		b[i] = b[i]<<4 | b[i]>>4
	}
	return b
}
