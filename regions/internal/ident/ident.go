// Package ident reads the words in C identifiers, for the conventions by which
// firmware names things.
package ident

import (
	"slices"
	"strings"
	"sync"
	"unicode"
)

// Words breaks an identifier at underscores and digits, and where its case changes.
// The words are in lower case: USART1_IRQHandler is usart, irq and handler. The list must not be changed.
func Words(identifier string) []string {
	known, ok := split.Load(identifier)
	if !ok {
		known, _ = split.LoadOrStore(identifier, slices.Clip(wordsOf(identifier)))
	}
	words, _ := known.([]string)
	return words
}

// split holds the words of each identifier, since the same few are asked about again and again.
var split sync.Map

func wordsOf(identifier string) []string {
	var words []string
	for part := range strings.FieldsFuncSeq(identifier, func(r rune) bool { return !unicode.IsLetter(r) }) {
		letters, start := []rune(part), 0
		for i := 1; i < len(letters); i++ {
			startsWord := unicode.IsLower(letters[i-1]) || i+1 < len(letters) && unicode.IsLower(letters[i+1])
			if unicode.IsUpper(letters[i]) && startsWord {
				words, start = append(words, strings.ToLower(string(letters[start:i]))), i
			}
		}
		words = append(words, strings.ToLower(string(letters[start:])))
	}
	return words
}
