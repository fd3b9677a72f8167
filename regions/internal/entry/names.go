package entry

import (
	"slices"
	"strings"

	"dspcheck/regions/internal/ident"
)

// The words by which firmware names its entries, and the functions that register them.
var (
	initWords      = strings.Fields("init initialize initialise setup open create new begin configure construct main")
	undoWords      = strings.Fields("de un is get")
	taskWords      = strings.Fields("task thread pthread thd thrd core coroutine fiber")
	spawnWords     = strings.Fields("create new spawn start init launch add")
	interruptWords = strings.Fields("irq irqhandler isr interrupt interrupts intr vector nvic signal sigaction")
	vectorWords    = strings.Fields("vector vectors vectortable vect ivt")
	callbackWords  = strings.Fields("callback cb hook cbk")
	accessorWords  = strings.Fields("set get register unregister add remove clear enable disable install attach detach is invoke call")
	maskWords      = strings.Fields("disable lock save")
	oneLineWords   = strings.Fields("nvic line channel clear rx tx uart usart dma gpio spi timer tim adc")
	exceptionWords = strings.Fields("nmi fault manage svc sv mon tick systick int default exception trap")
)

// A name is an identifier split into lower-case words, without its digits.
type name []string

func split(identifier string) name { return ident.Words(identifier) }

func (n name) has(words []string) bool {
	return slices.ContainsFunc(n, func(w string) bool { return slices.Contains(words, w) })
}

func (n name) endsIn(words ...string) bool { return len(n) > 0 && slices.Contains(words, n[len(n)-1]) }

func (n name) namesReset() bool {
	return len(n) == 2 && (n[0] == "reset" && n.endsIn("handler", "isr") || n[0] == "system" && n[1] == "init")
}

// namesVector reports whether n is of the form that start-up files give to their vectors.
func (n name) namesVector() bool {
	if len(n) < 2 {
		return false
	}
	stem := n[:len(n)-1]
	return n.endsIn("irqhandler", "vect") || n.endsIn("handler") && (stem.endsIn("irq") || stem.endsIn(exceptionWords...))
}

// namesHandler reports whether n speaks of serving an interrupt, and not of managing one.
func (n name) namesHandler() bool {
	if len(n) == 0 || n.has(accessorWords) || n.has(initWords) {
		return false
	}
	return n.endsIn("isr", "irq", "interrupt", "vector") || n[0] == "isr" || n.endsIn("handler") && n.has(interruptWords)
}

func (n name) namesCallback() bool { return n.endsIn(callbackWords...) && !n.has(accessorWords) }

// NamesInit reports whether a function of this name sets something up.
func NamesInit(function string) bool {
	n := split(function)
	return n.has(initWords) && !n.has(undoWords)
}

// NamesCallback reports whether a library may well call a function of this name.
func NamesCallback(function string) bool { return split(function).namesCallback() }
