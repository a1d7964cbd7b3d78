package frames

import "slices"

// RAI is routeing area 001-01-lac-1.
func RAI(lac int) []byte { return slices.Concat(Hex("00f110"), be(2, lac), Hex("01")) }

// IMSI is a mobile identity of 15 digits (24.008 10.5.1.4).
func IMSI(digits string) []byte { return BCD("9" + digits) }

// TMSI is a TMSI or P-TMSI as a mobile identity.
func TMSI(n uint32) []byte { return slices.Concat(Hex("f4"), be(4, n)) }

var radioCapability = lv(Hex("13f3032a8240"))

// AttachRequest asks for a GPRS attach.
func AttachRequest(identity, oldRAI []byte) []byte {
	return slices.Concat(Hex("0801 02e5e0 71 0a00"), lv(identity), oldRAI, radioCapability)
}

// AttachAccept grants a GPRS attach.
func AttachAccept(rai []byte, optional ...[]byte) []byte {
	return slices.Concat(Hex("0802 01 49 44"), rai, slices.Concat(optional...))
}

// RAURequest asks for an update of a type (24.008 10.5.5.18).
func RAURequest(kind byte, oldRAI []byte, optional ...[]byte) []byte {
	return slices.Concat(Hex("0808"), []byte{0x70 | kind}, oldRAI, radioCapability, slices.Concat(optional...))
}

// RAUAccept grants "RA updated".
func RAUAccept(rai []byte, optional ...[]byte) []byte {
	return slices.Concat(Hex("0809 00 49"), rai, slices.Concat(optional...))
}

// PTMSI is the optional element that presents or allocates a P-TMSI.
func PTMSI(n uint32) []byte { return TLV(0x18, TMSI(n)) }

// GSMTAP wraps a message as a modem log does.
func GSMTAP(uplink bool, message []byte) []byte {
	arfcn := "0000"
	if uplink {
		arfcn = "4000"
	}
	return slices.Concat(Hex("02040200", arfcn, "0000 00000000 06000000"), message)
}

// Um wraps a message as a BTS reports it from a stand-alone dedicated channel, under a LAPDm control field.
func Um(uplink bool, channel, control byte, message []byte) []byte {
	arfcn, address := "0064", "03"
	if uplink {
		arfcn, address = "4064", "01"
	}
	return slices.Concat(Hex("02040101", arfcn, "0000 00001234 0800"), []byte{channel, 0},
		Hex(address), []byte{control}, be(1, len(message)<<2|1), message)
}

// GbUp wraps a message in LLC, BSSGP UL-UNITDATA and NS.
func GbUp(tlli uint32, cell, message []byte) []byte {
	return slices.Concat(Hex("00000002 01"), be(4, tlli), Hex("000000 0888"), cell, Hex("0001"), llc("01c001", message))
}

// GbDown wraps a message in LLC, BSSGP DL-UNITDATA and NS.
func GbDown(tlli uint32, message []byte) []byte { return gbDown(tlli, llc("41c001", message)) }

// GbCiphered is [GbDown] with LLC's encryption bit set.
func GbCiphered(tlli uint32, message []byte) []byte { return gbDown(tlli, llc("41c003", message)) }

func gbDown(tlli uint32, pdu []byte) []byte {
	return slices.Concat(Hex("00000002 00"), be(4, tlli), Hex("000020 168203e8"), pdu)
}

// llc gives BSSGP's LLC-PDU element, with the check sequence of 44.064 5.5.
func llc(header string, message []byte) []byte {
	frame, crc := slices.Concat(Hex(header), message), uint32(0xffffff)
	for _, b := range frame {
		crc ^= uint32(b)
		for range 8 {
			crc = crc>>1 ^ 0xad85dd*(crc&1)
		}
	}
	fcs := be(3, ^crc)
	slices.Reverse(fcs)
	return slices.Concat(Hex("0e"), be(2, len(frame)+3), frame, fcs)
}

// InitialUE is RANAP's first message of a connection to the SGSN.
func InitialUE(cell, message []byte) []byte {
	return ranap(19, element(3, Hex("80")), element(15, Hex("00"), cell[:5]), element(55, cell[5:]), element(16, lv(message)))
}

// DirectUp is RANAP's Direct Transfer from the RNC.
func DirectUp(message []byte) []byte { return ranap(20, element(16, lv(message))) }

// DirectDown is RANAP's Direct Transfer to the RNC, which alone has a SAPI.
func DirectDown(message []byte) []byte {
	return ranap(20, element(16, lv(message)), element(59, Hex("00")))
}

// CommonID tells the RNC whose connection it is.
func CommonID(imsi string) []byte { return ranap(15, element(23, Hex("50"), BCD(imsi))) }

func ranap(procedure byte, elements ...[]byte) []byte {
	return slices.Concat([]byte{0, procedure, 0x40}, lv(be(3, len(elements)), slices.Concat(elements...)))
}

func element(id byte, value ...[]byte) []byte {
	return slices.Concat([]byte{0, id, 0x40}, lv(value...))
}

// Connect is SCCP's Connection Request to RANAP.
func Connect(source int, data []byte) []byte {
	return slices.Concat(Hex("01"), be(3, source), Hex("02 0204 02428e"), TLV(0x0f, data), Hex("00"))
}

// Confirm is SCCP's Connection Confirm.
func Confirm(destination, source int) []byte {
	return slices.Concat(Hex("02"), be(3, destination), be(3, source), Hex("02 00"))
}

// Data is SCCP's Data Form 1.
func Data(destination int, data []byte) []byte {
	return slices.Concat(Hex("06"), be(3, destination), Hex("00 01"), lv(data))
}
