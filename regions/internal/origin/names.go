package origin

import (
	"slices"
	"strings"
	"sync"

	"dspcheck/regions/internal/ident"
)

// The words by which firmware names input and what is done with it.
var (
	receiveWords = strings.Fields("rx recv receive received rcv incoming input inbound")
	handleWords  = strings.Fields("parse parser decode handle handler process on dispatch unpack deserialize deserialise reply indication ind feed")
	sendWords    = strings.Fields("tx send transmit write put print printf output linkoutput encode serialize serialise compress make build emit pack log dump")
	readWords    = strings.Fields("read readf recv recvfrom receive rx scanf pull")
	moveWords    = strings.Fields("read write recv receive send transmit transfer xfer copy cpy memcpy crc checksum")
	formatWords  = strings.Fields("printf sprintf snprintf readf writef log debug trace")
	computeWords = strings.Fields("crc checksum chksum cksum sum hash sha md hmac digest init set clear zero fill random rand swap reverse reflect sort cmp compare free")

	packetWords = append(strings.Fields("msg message req request hdr header cmd command report adv"), frameWords...)
	frameWords  = strings.Fields("packet packetbuf pkt frame pdu apdu sdu payload datagram")
	// A descriptor may be the program's own. One that comes with its length is a peer's.
	descriptorWords = strings.Fields("desc descriptor")
	bufferWords     = strings.Fields("buf buff buffer pbuf mbuf netbuf pktbuf skb")
	payloadWords    = strings.Fields("payload data buf buffer bytes value")
	eventWords      = strings.Fields("event evt")
	lengthWords     = strings.Fields("len length size inlen datalen buflen nbytes sz")
	amountWords     = append(strings.Fields("bits bytes count num"), lengthWords...)
	capacityWords   = strings.Fields("tot total max size hdr header head")
	endWords        = strings.Fields("end limit")
	byteWords       = strings.Fields("c ch byte char")
	outputWords     = strings.Fields("out dst dest rsp result")
	tableWords      = strings.Fields("table tab tbl lut map key secret password iv state coeffs coef icdf cdf index indices idx perm order cfg config")

	registerWords   = strings.Fields("dr rdr rxdr rxd rx udr rbr rhr sbuf rcreg rxreg rxbuf rxdata rxfifo datar")
	statusWords     = strings.Fields("cnt count len length size level num idx index pos head tail ptr state status stat flag done ready in out wr rd")
	converterWords  = strings.Fields("adc dac rtc")
	transferWords   = strings.Fields("dma udma edma gpdma dmac")
	characterWords  = strings.Fields("getc fgetc getchar getch byte char")
	allocationWords = strings.Fields("alloc malloc calloc zalloc realloc allocate new create")
	queueWords      = strings.Fields("queue fifo mailbox mbox msgq mq")
	validateWords   = strings.Fields("valid validate validated check verify sane sanity ok legal")
	swapWords       = strings.Fields("ntohs ntohl htons htonl bswap byteswap letoh betoh toh")
)

// A name is an identifier split into lower-case words, without its digits.
type name []string

// names holds the name of each identifier that has been split. Every walk meets the same ones.
var names sync.Map

func split(identifier string) name {
	n, known := names.Load(identifier)
	if !known {
		n, _ = names.LoadOrStore(identifier, name(slices.Clip(ident.Words(identifier))))
	}
	return n.(name)
}

func (n name) has(words []string) bool {
	return slices.ContainsFunc(n, func(w string) bool { return slices.Contains(words, w) })
}

func (n name) receives() bool { return n.has(receiveWords) && !n.setsReceiver() || n.has(handleWords) }

// setsReceiver reports whether n is like set_rx_address: it gives a receiver a setting, and takes no input.
func (n name) setsReceiver() bool {
	i := slices.Index(n, "set")
	return i >= 0 && n[i:].has(receiveWords) && !n[i:].has(payloadWords) && !n[i:].has(packetWords)
}

func (n name) sends() bool { return n.has(sendWords) && !n.receives() && !n.has(readWords) }

func (n name) namesInput() bool { return (n.has(packetWords) || n.has(receiveWords)) && !n.sends() }

// namesInbox reports whether n is like rx_buf or in_msg.
func (n name) namesInbox() bool {
	return (n.has(receiveWords) || slices.Contains(n, "in")) && (n.has(bufferWords) || n.has(packetWords))
}

func (n name) validates() bool { return n.has(validateWords) && !n.has(computeWords) }

func (n name) swapsBytes() bool {
	return n.has(swapWords) || n.has([]string{"be", "le"}) && n.has([]string{"cpu"})
}

func (n name) isCount() bool { return len(n) == 1 && (n[0] == "n" || n[0] == "count") }

func (n name) isLength() bool { return n.has(lengthWords) || n.isCount() }

func (n name) isDataRegister() bool {
	return len(n) > 0 && slices.Contains(registerWords, n[len(n)-1]) && !n.has(statusWords) || slices.Equal(n, name{"rx", "data"})
}

// readsInteger reports whether n is like read_be16 or uart_getc: it takes the next integer from a stream.
func (n name) readsInteger() bool {
	takes := n.has(readWords) || n.has([]string{"get"})
	return n.has([]string{"getc", "getchar", "getch"}) || takes && n.has([]string{"be", "le"}) ||
		n.has([]string{"pull", "recv", "receive", "rx"}) && n.has([]string{"u", "byte", "char"})
}

func (n name) measuresPacket() bool {
	return (n.has(packetWords) || n.has(receiveWords)) && n.has(lengthWords) && !n.has([]string{"max", "mtu"})
}

func allCapitals(identifier string) bool { return identifier == strings.ToUpper(identifier) }
