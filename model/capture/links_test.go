package capture_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
	"github.com/gmmcheck/gmmcheck/model/capture"
	f "github.com/gmmcheck/gmmcheck/model/capture/internal/frames"
)

const (
	ann, bob               = "001010000000007", "001010000000008"
	bss, sgsnA, sgsnB      = "192.0.2.1", "192.0.2.2", "192.0.2.3"
	gnA, gnB, ggsn         = "2001:db8::2", "2001:db8::3", "2001:db8::4"
	grA, grB, hlr, gateway = "192.0.2.12", "192.0.2.13", "192.0.2.19", "192.0.2.20"
	gbPort, gtpPort        = 23000, 2123
)

var attachComplete, rauComplete = f.Hex("0803"), f.Hex("080a")

func newCapture(t *testing.T) *f.Capture {
	t.Parallel()
	need.Tool(t, "tshark")
	return new(f.Capture)
}

// expect compares the records of a capture, each after its subscriber's number, and checks that a trace file can say the same.
func expect(t *testing.T, pcap []byte, want string) capture.Summary {
	t.Helper()
	records, sum := read(t, pcap)
	var got, lines []string
	for _, r := range records {
		again, _ := read(t, r.String())
		assert.Equal(t, r.String(), again[0].String())
		r.Fields = slices.DeleteFunc(slices.Clone(r.Fields), func(f capture.Field) bool { return f.Value == none || f.Value == "no" })
		got = append(got, fmt.Sprint(r.Subscriber, " ", r))
	}
	for line := range strings.Lines(strings.TrimSpace(want)) {
		lines = append(lines, strings.TrimSpace(line))
	}
	assert.Equal(t, strings.Join(lines, "\n"), strings.Join(got, "\n"))
	return sum
}

func TestGbFollowsEachMSAcrossItsTLLIs(t *testing.T) {
	c := newCapture(t)
	up := func(tlli uint32, m []byte) { c.UDP(bss, sgsnA, gbPort, f.GbUp(tlli, f.RAI(1), m)) }
	down := func(tlli uint32, m []byte) { c.UDP(sgsnA, bss, gbPort, f.GbDown(tlli, m)) }
	up(0x7b000001, f.AttachRequest(f.IMSI(ann), f.RAI(9)))
	up(0x80000005, f.AttachRequest(f.TMSI(0xc0000005), f.RAI(9)))
	down(0x7b000001, f.AttachAccept(f.RAI(1), f.Hex("19aabbcc"), f.PTMSI(0xc0000005), f.TLV(0x23, f.TMSI(3)), f.Hex("2510")))
	up(0x80000005, slices.Concat(f.Hex("081608"), f.IMSI(bob)))
	up(0xc0000005, attachComplete)
	down(0x80000005, f.Hex("080407"))
	down(0xc0000005, slices.Concat(f.Hex("081005"), f.TMSI(0xc0000006), f.RAI(1), f.Hex("00")))
	up(0xc0000006, f.Hex("0811"))
	up(0x80000006, f.RAURequest(1, f.RAI(1), f.Hex("19aabbcc")))
	down(0x80000006, f.RAUAccept(f.RAI(2), f.Hex("26025010")))
	down(0xc0000006, f.Hex("0805012507"))
	up(0xc0000006, f.Hex("08050b"))
	up(0xc0000006, f.Hex("0a46 24"))
	c.UDP(sgsnA, bss, gbPort, f.GbCiphered(0xc0000006, f.Hex("0806")))
	down(0xc0000006, f.Hex("080201"))
	c.UDP(bss, sgsnA, 9, f.Hex("00"))
	sum := expect(t, c.Bytes(), `
		0 MS -> SGSN: Attach Request type=gprs old-rai=001-01-9-1 cell=001-01-1-1 identity=imsi
		1 MS -> SGSN: Attach Request type=gprs old-rai=001-01-9-1 cell=001-01-1-1 ptmsi=0xc0000005 identity=p-tmsi
		0 SGSN -> MS: Attach Accept result=gprs cause=16 rai=001-01-1-1 ptmsi=0xc0000005 signature=0xaabbcc tmsi=0x00000003
		1 MS -> SGSN: Identity Response identity=imsi
		0 MS -> SGSN: Attach Complete
		1 SGSN -> MS: Attach Reject cause=7
		0 SGSN -> MS: P-TMSI Reallocation Command rai=001-01-1-1 ptmsi=0xc0000006
		0 MS -> SGSN: P-TMSI Reallocation Complete
		0 MS -> SGSN: RAU Request type=combined old-rai=001-01-1-1 cell=001-01-1-1 signature=0xaabbcc
		0 SGSN -> MS: RAU Accept result=ra rai=001-01-2-1 npdu-numbers=yes
		0 SGSN -> MS: Detach Request type=reattach cause=7
		0 MS -> SGSN: Detach Request type=combined switch-off=yes`)
	assert.Equal(t, []string{"IMSI " + ann, "IMSI " + bob}, sum.Subscribers)
	assert.Equal(t, []capture.Skip{{"not mobility management", 2}, {"ciphered", 1}, {"malformed or cut short", 1}}, sum.Skipped)
	assert.Len(t, sum.Warnings, 2)
}

func TestAPTMSIBelongsToItsArea(t *testing.T) {
	c := newCapture(t)
	for i, imsi := range []string{ann, bob} {
		at := []string{sgsnA, sgsnB}[i]
		c.UDP(bss, at, gbPort, f.GbUp(0x7b000001, f.RAI(i), f.AttachRequest(f.IMSI(imsi), f.RAI(i))))
		c.UDP(at, bss, gbPort, f.GbDown(0x7b000001, f.AttachAccept(f.RAI(i), f.PTMSI(0xc0000001))))
	}
	c.UDP(bss, sgsnB, gbPort, f.GbUp(0x80000001, f.RAI(1), f.RAURequest(0, f.RAI(0))))
	c.UDP(bss, sgsnB, gbPort, f.GbUp(0xc0000001, f.RAI(1), f.Hex("080501")))
	c.UDP(sgsnB, bss, gbPort, f.GbDown(0x80000001, f.Hex("080b0900")))
	c.UDP(bss, sgsnA, gbPort, f.GbUp(0x80000001, f.RAI(0), f.RAURequest(0, f.RAI(7))))
	records, _ := read(t, c.Bytes())
	var got []int
	for _, r := range records {
		got = append(got, r.Subscriber)
	}
	assert.Equal(t, []int{0, 0, 1, 1, 0, 1, 0, 2}, got)
}

// twoPhonesOnIu bundles the messages of two connections, and then gives the reference of one to a third MS.
func twoPhonesOnIu() []byte {
	var c f.Capture
	request := func(ptmsi uint32) []byte { return f.InitialUE(f.RAI(1), f.RAURequest(3, f.RAI(1), f.PTMSI(ptmsi))) }
	c.M3UA(bss, sgsnA, f.Connect(1, request(0xc0000001)), f.Connect(2, request(0xc0000002)))
	c.M3UA(sgsnA, bss, f.Confirm(2, 1), f.Confirm(1, 2), f.Data(1, f.CommonID(ann)),
		f.Data(2, f.DirectDown(f.Hex("080502"))), f.Data(1, f.DirectDown(f.RAUAccept(f.RAI(1), f.PTMSI(0xc0000003)))))
	c.M3UA(bss, sgsnA, f.Data(1, f.DirectUp(f.Hex("0806"))), f.Data(2, f.DirectUp(rauComplete)))
	c.M3UA(bss, sgsnA, f.Data(2, f.DirectUp(f.Hex("080509"))))
	c.M3UA(bss, sgsnA, f.Connect(1, request(0xc0000009)))
	c.M3UA(bss, sgsnA, f.Connect(7, request(0xc0000003)))
	return c.Bytes()
}

func TestIuTellsConnectionsApart(t *testing.T) {
	newCapture(t)
	sum := expect(t, twoPhonesOnIu(), `
		0 MS -> SGSN: RAU Request type=periodic old-rai=001-01-1-1 cell=001-01-1-1 ptmsi=0xc0000001
		1 MS -> SGSN: RAU Request type=periodic old-rai=001-01-1-1 cell=001-01-1-1 ptmsi=0xc0000002
		1 SGSN -> MS: Detach Request type=no-reattach
		0 SGSN -> MS: RAU Accept result=ra rai=001-01-1-1 ptmsi=0xc0000003
		1 MS -> SGSN: Detach Accept
		0 MS -> SGSN: RAU Complete
		0 MS -> SGSN: Detach Request type=gprs switch-off=yes
		2 MS -> SGSN: RAU Request type=periodic old-rai=001-01-1-1 cell=001-01-1-1 ptmsi=0xc0000009
		0 MS -> SGSN: RAU Request type=periodic old-rai=001-01-1-1 cell=001-01-1-1 ptmsi=0xc0000003`)
	assert.Equal(t, []string{"IMSI " + ann, "P-TMSI 0xc0000002", "P-TMSI 0xc0000009"}, sum.Subscribers)
}

func TestAProxyMakesCopiesAndNoSecondSGSN(t *testing.T) {
	c := newCapture(t)
	request, reject := f.GbUp(0xc0000001, f.RAI(1), f.RAURequest(3, f.RAI(1))), f.GbDown(0xc0000001, f.Hex("080b0a00"))
	for range 2 {
		c.UDP(bss, gateway, gbPort, request)
		c.UDP(gateway, sgsnA, gbPort, request)
	}
	c.UDP(sgsnA, gateway, gbPort, reject)
	c.UDP(gateway, bss, gbPort, reject)
	sum := expect(t, c.Bytes(), `
		0 MS -> SGSN: RAU Request type=periodic old-rai=001-01-1-1 cell=001-01-1-1
		0 MS -> SGSN: RAU Request type=periodic old-rai=001-01-1-1 cell=001-01-1-1
		0 SGSN -> MS: RAU Reject cause=10`)
	assert.Equal(t, 3, sum.Copies)
}

func TestABTSShowsOneMSToAChannel(t *testing.T) {
	c := newCapture(t)
	const sabm, ua, information = 0x3f, 0x73, 0
	request := func(tmsi uint32) []byte { return slices.Concat(f.Hex("050871 00f1100001 33 05"), f.TMSI(tmsi)) }
	c.UDP(bss, sgsnA, 4729, f.Um(true, 0, sabm, request(1)))
	c.UDP(bss, sgsnA, 4729, f.Um(false, 0, ua, request(1)))
	c.UDP(bss, sgsnA, 4729, f.Um(true, 1, sabm, request(2)))
	c.UDP(bss, sgsnA, 4729, f.Um(false, 0, information, f.Hex("05040b")))
	c.UDP(bss, sgsnA, 4729, f.Um(true, 0, sabm, request(3)))
	c.Unreachable(sgsnA, bss)
	sum := expect(t, c.Bytes(), `
		0 MS -> VLR: Location Updating Request type=periodic old-lai=001-01-1
		1 MS -> VLR: Location Updating Request type=periodic old-lai=001-01-1
		0 VLR -> MS: Location Updating Reject cause=11
		2 MS -> VLR: Location Updating Request type=periodic old-lai=001-01-1`)
	assert.Equal(t, []capture.Skip{{"not mobility management", 1}}, sum.Skipped)
}

func updateGPRSLocation(dialogue int, imsi string) []byte {
	argument := f.TLV(0x30, f.TLV(4, f.BCD(imsi)), f.TLV(4, f.Hex("912143")), f.TLV(4, f.Hex("04c0000202")))
	return f.Unitdata(f.SGSN, f.HLR, f.Begin(dialogue, 32, f.Invoke(1, 23, argument)))
}

// interSGSNUpdate is 03.60 6.9.1.2.2 for an MS with two PDP contexts, with another address for each link of each SGSN.
func interSGSNUpdate(c *f.Capture, radio bool) {
	gb := func(from, to string, pdu []byte) {
		if radio {
			c.UDP(from, to, gbPort, pdu)
		}
	}
	gb(bss, sgsnA, f.GbUp(0xc0000001, f.RAI(1), f.RAURequest(3, f.RAI(1))))
	gb(sgsnA, bss, f.GbDown(0xc0000001, f.RAUAccept(f.RAI(1))))
	c.UDP(gnA, ggsn, gtpPort, f.GTP(16, 0, 1, f.Hex("02"), f.BCD(ann), f.Hex("1000000001 1100000001 1405")))
	c.UDP(ggsn, gnA, gtpPort, f.GTP(17, 1, 1, f.Hex("0180 1000000044 1100000044")))
	c.Wait(time.Minute)
	gb(bss, sgsnB, f.GbUp(0x80000001, f.RAI(2), f.RAURequest(0, f.RAI(1))))
	c.UDP(gnB, gnA, gtpPort, f.GTP(50, 0, 1, f.Hex("03"), f.RAI(1), f.Hex("0480000001 1100000011")))
	c.UDP(gnA, gnB, gtpPort, f.GTP(51, 0x11, 1, f.Hex("0180 02"), f.BCD(ann), f.Hex("1100000022")))
	c.UDP(gnB, gnA, gtpPort, f.GTP(52, 0x22, 1, f.Hex("0180")))
	for nsapi := range 2 {
		c.UDP(gnB, ggsn, gtpPort, f.GTP(18, 0x44, 2+nsapi, f.Hex("1000000002 1100000002 14"), []byte{byte(5 + nsapi)}))
		c.UDP(ggsn, gnB, gtpPort, f.GTP(19, 2, 2+nsapi, f.Hex("0180")))
	}
	c.M3UA(grB, hlr, updateGPRSLocation(1, ann))
	c.M3UA(hlr, grA, f.Unitdata(f.HLR, f.SGSN, f.Begin(5, 2, f.Invoke(1, 3, f.TLV(0xa3, f.TLV(4, f.BCD(ann)), f.Hex("0a0100"))))))
	c.M3UA(grA, hlr, f.Unitdata(f.SGSN, f.HLR, f.End(5, f.Result(1))))
	c.M3UA(hlr, grB, f.Unitdata(f.HLR, f.SGSN, f.Continue(6, 1, f.Invoke(1, 7, f.TLV(0x30)), f.Invoke(2, 7, f.TLV(0x30)))))
	c.M3UA(grB, hlr, f.Unitdata(f.SGSN, f.HLR, f.Continue(1, 6, f.Result(1), f.Result(2))))
	c.M3UA(hlr, grB, f.Unitdata(f.HLR, f.SGSN, f.End(1, f.ResultOf(1, 23, f.TLV(0x30, f.TLV(4, f.Hex("912143")))))))
	gb(sgsnB, bss, f.GbDown(0x80000001, f.RAUAccept(f.RAI(2), f.PTMSI(0xc0000002))))
	gb(bss, sgsnB, f.GbUp(0xc0000002, f.RAI(2), rauComplete))
}

const coreOfUpdate = `
	0 SGSN-B -> SGSN-A: SGSN Context Request old-rai=001-01-1-1 ptmsi=0xc0000001
	0 SGSN-A -> SGSN-B: SGSN Context Response outcome=accepted
	0 SGSN-B -> SGSN-A: SGSN Context Acknowledge outcome=accepted
	0 SGSN-B -> GGSN: Update PDP Context Request
	0 GGSN -> SGSN-B: Update PDP Context Response outcome=accepted
	0 SGSN-B -> HLR: Update Location
	0 HLR -> SGSN-A: Cancel Location type=update
	0 SGSN-A -> HLR: Cancel Location Ack outcome=accepted
	0 HLR -> SGSN-B: Insert Subscriber Data
	0 SGSN-B -> HLR: Insert Subscriber Data Ack outcome=accepted
	0 HLR -> SGSN-B: Update Location Ack outcome=accepted`

func TestInterSGSNUpdateOnEveryLink(t *testing.T) {
	c := newCapture(t)
	interSGSNUpdate(c, true)
	expect(t, c.Bytes(), `
		0 MS -> SGSN-A: RAU Request type=periodic old-rai=001-01-1-1 cell=001-01-1-1
		0 SGSN-A -> MS: RAU Accept result=ra rai=001-01-1-1
		0 MS -> SGSN-B: RAU Request type=ra old-rai=001-01-1-1 cell=001-01-2-1`+coreOfUpdate+`
		0 SGSN-B -> MS: RAU Accept result=ra rai=001-01-2-1 ptmsi=0xc0000002
		0 MS -> SGSN-B: RAU Complete`)
}

func TestInterSGSNUpdateInTheCoreAlone(t *testing.T) {
	c := newCapture(t)
	interSGSNUpdate(c, false)
	expect(t, c.Bytes(), coreOfUpdate)
}

func TestGTPRetransmissionAndRefusal(t *testing.T) {
	c := newCapture(t)
	for range 2 {
		c.UDP(gnB, gnA, gtpPort, f.GTP(50, 0, 1, f.Hex("03"), f.RAI(1), f.Hex("05c0000001 0caabbcc 1100000011")))
	}
	c.UDP(gnB, gnA, gtpPort, f.GTP(48, 0, 2, f.Hex("03"), f.RAI(1), f.Hex("05c0000002")))
	c.UDP(gnA, gnB, gtpPort, f.GTP(51, 0x11, 1, f.Hex("01ce 02"), f.BCD(ann)))
	c.UDP(gnA, gnB, gtpPort, f.GTP(49, 0, 2, f.Hex("01c2")))
	c.UDP(gnB, gnA, gtpPort, f.GTP(50, 0, 3, f.Hex("02"), f.BCD(ann), f.Hex("03"), f.RAI(1), f.Hex("0dff 1100000011")))
	expect(t, c.Bytes(), `
		0 SGSN-B -> SGSN-A: SGSN Context Request old-rai=001-01-1-1 ptmsi=0xc0000001 signature=0xaabbcc
		0 SGSN-B -> SGSN-A: SGSN Context Request old-rai=001-01-1-1 ptmsi=0xc0000001 signature=0xaabbcc
		1 SGSN-B -> SGSN-A: Identification Request old-rai=001-01-1-1 ptmsi=0xc0000002
		0 SGSN-A -> SGSN-B: SGSN Context Response outcome=signature-mismatch
		1 SGSN-A -> SGSN-B: Identification Response outcome=ms-not-known
		0 SGSN-B -> SGSN-A: SGSN Context Request old-rai=001-01-1-1 ms-validated=yes`)
}

func TestAMAPErrorCodeIsNoOperationCode(t *testing.T) {
	c := newCapture(t)
	const roamingNotAllowed = 8 // As an operation, 8 is Delete Subscriber Data.
	c.M3UA(grA, hlr, updateGPRSLocation(1, ann), updateGPRSLocation(2, bob))
	c.M3UA(hlr, grA, f.Unitdata(f.HLR, f.SGSN, f.End(2, f.Error(1, roamingNotAllowed))), f.Unitdata(f.HLR, f.SGSN, f.End(9, f.Result(1))))
	c.M3UA(hlr, grA, f.Unitdata(f.HLR, f.SGSN, f.Continue(3, 1, f.Invoke(1, 7, f.TLV(0x30)))))
	c.M3UA(grA, hlr, f.Unitdata(f.SGSN, f.HLR, f.Continue(1, 3, f.ResultOf(1, 7, f.TLV(0x30, f.Hex("850100"))))))
	c.M3UA(hlr, gateway, f.Unitdata(f.HLR, f.VLR, f.Begin(5, 2, f.Invoke(1, 3, f.TLV(0xa3, f.TLV(4, f.BCD(bob)), f.Hex("0a0101"))))))
	sum := expect(t, c.Bytes(), `
		0 SGSN -> HLR: Update Location
		1 SGSN -> HLR: Update Location
		1 HLR -> SGSN: Update Location Ack outcome=refused
		0 HLR -> SGSN: Insert Subscriber Data
		0 SGSN -> HLR: Insert Subscriber Data Ack outcome=area-restricted
		1 HLR -> VLR: Cancel Location type=withdrawn`)
	assert.Equal(t, []capture.Skip{{"an answer whose request is not in the capture", 1}}, sum.Skipped)
}

func TestOsmocomAttachOnOneHost(t *testing.T) {
	c := newCapture(t)
	const host = "127.0.0.1"
	const sgsn, msc, hlr = host + ":40001", host + ":40002", host + ":4222"
	ps, cs := f.Hex("280101"), f.Hex("280102")
	c.UDP(host, host, gbPort, f.GbUp(0x7b000001, f.RAI(1), f.AttachRequest(f.IMSI(ann), f.RAI(1))))
	c.TCP(sgsn, hlr, slices.Concat(f.GSUP(8, ann, ps), f.GSUP(4, ann, ps)))
	c.TCP(msc, hlr, f.GSUP(4, ann, cs))
	c.TCP(hlr, sgsn, f.GSUP(16, ann, ps))
	c.TCP(sgsn, hlr, f.GSUP(18, ann))
	c.TCP(hlr, msc, f.GSUP(5, ann, f.Hex("020102")))
	c.TCP(hlr, sgsn, f.GSUP(6, ann))
	c.UDP(host, host, gbPort, f.GbDown(0x7b000001, f.AttachAccept(f.RAI(1))))
	c.TCP(hlr, sgsn, f.GSUP(28, ann, f.Hex("060101")))
	expect(t, c.Bytes(), `
		0 MS -> SGSN: Attach Request type=gprs old-rai=001-01-1-1 cell=001-01-1-1 identity=imsi
		0 SGSN -> HLR: Send Authentication Info
		0 SGSN -> HLR: Update Location
		0 VLR -> HLR: Update Location
		0 HLR -> SGSN: Insert Subscriber Data
		0 SGSN -> HLR: Insert Subscriber Data Ack outcome=accepted
		0 HLR -> VLR: Update Location Ack outcome=refused
		0 HLR -> SGSN: Update Location Ack outcome=accepted
		0 SGSN -> MS: Attach Accept result=gprs rai=001-01-1-1
		0 HLR -> SGSN: Cancel Location type=withdrawn`)
}

func BenchmarkGbCapture(b *testing.B) {
	need.Tool(b, "tshark")
	const subscribers, rounds = 10_000, 3
	var c f.Capture
	for n := range uint32(subscribers * rounds) {
		old, next := 0xc0000000+n, 0xc0000000+n+subscribers
		c.UDP(bss, sgsnA, gbPort, f.GbUp(old, f.RAI(1), f.RAURequest(3, f.RAI(1))))
		c.UDP(sgsnA, bss, gbPort, f.GbDown(old, f.RAUAccept(f.RAI(1), f.PTMSI(next))))
		c.UDP(bss, sgsnA, gbPort, f.GbUp(next, f.RAI(1), rauComplete))
	}
	for b.Loop() {
		sum, err := capture.Read(b.Context(), "in", bytes.NewReader(c.Bytes()), capture.Options{}, func(capture.Record) error { return nil })
		require.NoError(b, err)
		require.Len(b, sum.Subscribers, subscribers)
	}
}
