package mend

import (
	"strings"

	"dspcheck/internal/frontend/pp"
)

// A class is the part that a reserved word plays.
type class uint8

const (
	plainName class = iota

	// These start or continue the specifiers of a declaration.
	storage
	qualifier
	basicType
	fixedType // a word of a fixed-point type
	oddType   // a type that cc/v4 has no equal of
	register  // declares a hardware register, whose initialiser is its address
	recordTag
	enumTag
	typeOf
	alignAs
	attribute
	marker // a vendor's word that stands for an attribute, or for nothing
	memory // a vendor's address space, which may change the width of a pointer

	assembly
	staticAssert
	jump
	otherKeyword
)

func (c class) specifies() bool { return storage <= c && c <= memory }

// A word is a keyword of C or of a dialect.
type word struct {
	class class
	// means is its standard spelling. For a marker it is the name of a GNU attribute.
	means string
	// soft says that other compilers take it for a name, so it is a keyword only
	// where no declaration is in sight and a name would make no sense.
	soft bool
	args bool // a parenthesised argument may follow
}

// A vocabulary lists words as spelling, spelling=meaning or spelling()=meaning,
// with + for a space in the meaning.
type vocabulary map[class]string

var keywords = vocabulary{
	storage:   "typedef extern static auto register _Thread_local __thread inline __inline __inline__ _Noreturn __auto_type",
	qualifier: "const __const __const__=const volatile __volatile __volatile__ restrict __restrict __restrict__ _Atomic",
	basicType: "void char short int long float double signed __signed __signed__ unsigned _Bool _Complex __complex __complex__ " +
		"_Imaginary __int128 __int128_t __uint128_t _Float16=__half __fp16=__half _Float32=float _Float32x=double _Float64=double",
	fixedType:    "_Fract _Accum _Sat",
	oddType:      "_BitInt() __bf16 _Float64x _Float128 _Float128x __float128 _Decimal32 _Decimal64 _Decimal128",
	recordTag:    "struct union",
	enumTag:      "enum",
	typeOf:       "typeof __typeof __typeof__ __typeof_unqual__=typeof",
	alignAs:      "_Alignas",
	attribute:    "__attribute__ __attribute __declspec",
	marker:       "_Nonnull _Nullable _Null_unspecified",
	assembly:     "asm __asm __asm__ __dspcheck_asm",
	staticAssert: "_Static_assert",
	jump:         "return goto break continue case default",
	otherKeyword: "if else for while do switch sizeof _Alignof __alignof __alignof__ _Generic __label__ __real __real__ __imag __imag__",
}

// dialects holds the words of C23, of vendors' compilers, and of the CMSIS
// headers that hide the differences between those.
var dialects = vocabulary{
	storage: "constexpr=const thread_local=_Thread_local __forceinline=inline _inline=inline " +
		"__INLINE=inline __STATIC_INLINE=static+inline __STATIC_FORCEINLINE=static+inline",
	qualifier: "__RESTRICT=restrict __IO=volatile __O=volatile __I=volatile+const __IOM=volatile __OM=volatile __IM=volatile+const " +
		"cregister=volatile __cregister=volatile ioport=volatile __ioport=volatile __io=volatile",
	basicType: "__int8=char __int16=short __int32=__dspcheck_int32 __int64=long+long bit=_Bool __bit=_Bool",
	oddType:   "__int24 __uint24 __int20 __int40_t",
	register: "sfr=unsigned+char __sfr=unsigned+char sfr16=unsigned+short __sfr16=unsigned+short __sfr32=unsigned+long " +
		"sbit=_Bool __sbit=_Bool",
	recordTag: "__PACKED_STRUCT=struct __PACKED_UNION=union",
	typeOf:    "typeof_unqual=typeof",
	alignAs:   "alignas",
	marker: "__packed=packed __PACKED=packed __align()=aligned __ALIGNED()=aligned __weak=weak __WEAK=weak " +
		"__noreturn=noreturn __NO_RETURN=noreturn __root=used __USED=used " +
		"__no_init=noinit __persistent=noinit persistent=noinit __at()=noinit _at_=noinit " +
		"interrupt()=interrupt __interrupt()=interrupt __irq=interrupt __fiq=interrupt __trap=interrupt " +
		"__ramfunc __intrinsic __task __monitor __nested __stackless __arm __thumb __interwork __nounwind __raw __regvar " +
		"__pure __value_in_regs __softfp __svc() __swi() __svc_indirect() __global_reg() __unaligned __cdecl __stdcall " +
		"reentrant __reentrant __critical __naked __banked __nonbanked __wparam using() __using() small compact large " +
		"__section() section() bank0 bank1 bank2 bank3 __bank() PROGMEM EEMEM __ro_placement",
	memory: "near far huge __near __far __huge __tiny _near _far __flash __farflash __hugeflash __memx __eeprom eeprom __generic " +
		"__flash1 __flash2 __flash3 __flash4 __flash5 __data16 __data20 __eds__ __psv__ __prog__ __pmp__ rom ram " +
		"data idata bdata pdata xdata code __data __idata __pdata __xdata __code pm dm __pm __dm",
	assembly:     "__ASM _asm",
	staticAssert: "static_assert",
	otherKeyword: "alignof",
}

// words is never changed after it is built.
var words = func() (t pp.Table[*word]) {
	for i, v := range []vocabulary{keywords, dialects} {
		for c, list := range v {
			for entry := range strings.FieldsSeq(list) {
				spelling, means, renamed := strings.Cut(entry, "=")
				spelling, args := strings.CutSuffix(spelling, "()")
				if !renamed && c != marker && c != memory {
					means = spelling
				}
				t.Set(pp.Intern(spelling), &word{c, strings.ReplaceAll(means, "+", " "), i > 0, args})
			}
		}
	}
	return t
}()

// classOf returns the class of a word that is reserved in every dialect.
func classOf(s pp.Sym) class {
	if w := words.Get(s); w != nil && !w.soft {
		return w.class
	}
	return plainName
}

var (
	symTypedef = pp.Intern("typedef")
	symExtern  = pp.Intern("extern")
	symStatic  = pp.Intern("static")
	symElse    = pp.Intern("else")
	symWhile   = pp.Intern("while")
	symDefault = pp.Intern("default")
	symAtomic  = pp.Intern("_Atomic")
)

// looksLikeMacro reports whether a name follows the convention for macros:
// capitals, perhaps after a prefix, as in MIN and portYIELD.
func looksLikeMacro(s pp.Sym) bool {
	name := s.String()
	first := strings.IndexFunc(name, func(r rune) bool { return 'A' <= r && r <= 'Z' })
	return first >= 0 && strings.ToUpper(name[first:]) == name[first:] && (first == 0 || len(name)-first > 2)
}

// looksLikeDecoration reports whether a name could be a macro for an attribute.
func looksLikeDecoration(s pp.Sym) bool {
	return looksLikeMacro(s) || strings.HasPrefix(s.String(), "_")
}
