package frames

import "slices"

// GTP is a GTPv1-C message.
func GTP(kind byte, teid uint32, sequence int, elements ...[]byte) []byte {
	body := slices.Concat(elements...)
	return slices.Concat([]byte{0x32, kind}, be(2, 4+len(body)), be(4, teid), be(2, sequence), be(2, 0), body)
}

// GSUP is a message in its IPA frame.
func GSUP(kind byte, imsi string, elements ...[]byte) []byte {
	body := slices.Concat([]byte{5, kind}, TLV(1, BCD(imsi)), slices.Concat(elements...))
	return slices.Concat(be(2, len(body)), Hex("ee"), body)
}

// The subsystem numbers of MAP's nodes.
const (
	HLR  = 6
	VLR  = 7
	SGSN = 149
)

// Unitdata is SCCP's connectionless message between two subsystems.
func Unitdata(from, to byte, data []byte) []byte {
	return slices.Concat(Hex("09 00 030507"), []byte{2, 0x42, to, 2, 0x42, from}, lv(data))
}

// Begin opens a TCAP dialogue in version 3 of a MAP application context.
func Begin(origin int, context byte, components ...[]byte) []byte {
	request := TLV(0x60, Hex("80020780"), TLV(0xa1, TLV(0x06, Hex("0400000100"), []byte{context, 3})))
	dialogue := TLV(0x6b, TLV(0x28, Hex("060700118605010101"), TLV(0xa0, request)))
	return TLV(0x62, TLV(0x48, be(4, origin)), dialogue, TLV(0x6c, components...))
}

// Continue goes on with a TCAP dialogue.
func Continue(origin, destination int, components ...[]byte) []byte {
	return TLV(0x65, TLV(0x48, be(4, origin)), TLV(0x49, be(4, destination)), TLV(0x6c, components...))
}

// End closes a TCAP dialogue.
func End(destination int, components ...[]byte) []byte {
	return TLV(0x64, TLV(0x49, be(4, destination)), TLV(0x6c, components...))
}

// Invoke is the component that asks for an operation.
func Invoke(id, operation byte, argument []byte) []byte {
	return TLV(0xa1, []byte{2, 1, id, 2, 1, operation}, argument)
}

// Result answers an invocation without naming its operation.
func Result(id byte) []byte { return TLV(0xa2, []byte{2, 1, id}) }

// ResultOf answers an invocation with its operation and a value.
func ResultOf(id, operation byte, value []byte) []byte {
	return TLV(0xa2, []byte{2, 1, id}, TLV(0x30, []byte{2, 1, operation}, value))
}

// Error refuses an invocation.
func Error(id, code byte) []byte { return TLV(0xa3, []byte{2, 1, id, 2, 1, code}) }
