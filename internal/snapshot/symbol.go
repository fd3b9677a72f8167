package snapshot

// symbols numbers the symbols of package cr by their content, for the plain forms.
type symbols struct {
	met      identities
	numbers  []int // of those that were met; 0 while one is being written, as it points to itself
	contents map[string]int
	depth    int    // of the symbols that are being written
	news     []byte // the contents that have got a number since the outermost began
}

// byValue writes a symbol, or something that lies in one. The content of a symbol is written
// once, and apart from those of its users, so that theirs have only its number.
func (w *Writer) byValue(p Pointer, isSymbol bool) {
	if w.Number(tagNew); !isSymbol {
		p.to.encode(w, p.at)
		return
	}
	s, id := &w.symbols, identity{at: p.at}
	i, met := s.met.find(id)
	if !met {
		i, s.numbers = len(s.numbers), append(s.numbers, 0)
		if s.met.add(id); w.Namer != nil {
			w.Namer.Name(p)
		}
		start := len(w.Data)
		s.depth++
		p.to.encode(w, p.at)
		s.depth--
		s.numbers[i], w.Data = s.number(w.Data[start:]), w.Data[:start]
	}
	if w.Number(uint64(s.numbers[i])); s.depth == 0 {
		w.Number(uint64(len(s.news)))
		w.Data, s.news = append(w.Data, s.news...), s.news[:0]
	}
}

func (s *symbols) number(content []byte) int {
	n, known := s.contents[string(content)]
	if !known {
		if s.contents == nil {
			s.contents = map[string]int{}
		}
		n = len(s.contents) + 1
		s.contents[string(content)], s.news = n, append(s.news, content...)
	}
	return n
}
