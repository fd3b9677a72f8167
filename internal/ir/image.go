package ir

import "sort"

// PointerAt returns the address that starts at an offset of an image, if one does.
func PointerAt(image *Image, at int64) (Reloc, bool) {
	if i := firstPointer(image, at); i < len(image.Pointers) && image.Pointers[i].At == at {
		return image.Pointers[i], true
	}
	return Reloc{}, false
}

func firstPointer(image *Image, from int64) int {
	return sort.Search(len(image.Pointers), func(i int) bool { return image.Pointers[i].At >= from })
}

// PlainAt reports whether size bytes of an image are known, and are no part of an address.
func PlainAt(image *Image, at, size int64) bool {
	for _, h := range image.Holes {
		if h.Start < at+size && at < h.End {
			return false
		}
	}
	i := firstPointer(image, at+size)
	return i == 0 || image.Pointers[i-1].At+addressSize(image.Pointers[i-1].Target) <= at
}

func addressSize(o *Object) int64 {
	if o.Unit == nil {
		return 8
	}
	return int64(o.Unit.PointerBits+7) / 8
}

// IntAt returns size bytes of an image as an integer.
func IntAt(image *Image, at, size int64, signed bool) int64 {
	var bits uint64
	for i := size - 1; i >= 0; i-- {
		if bits <<= 8; at+i < int64(len(image.Bytes)) {
			bits |= uint64(image.Bytes[at+i])
		}
	}
	if shift := 64 - 8*size; signed {
		return int64(bits<<shift) >> shift
	}
	return int64(bits)
}
