package infer

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/internal/ir"
	"dspcheck/internal/report"
	"dspcheck/internal/source"
)

// WriteComments puts each design before its function, unless that has one already,
// and says what it did.
func (w *Writer) WriteComments(say func(...string)) error {
	written, files := 0, 0
	var left []*ir.Func
	for _, inFile := range grouped(w.listed, func(f *ir.Func) string { return f.Pos.File }) {
		path := inFile[0].Pos.File
		file, err := source.Read(path)
		if err != nil {
			return err
		}
		var edits []source.Edit
		for _, group := range grouped(inFile, func(f *ir.Func) ir.Pos { return f.Pos }) {
			clauses, ok := w.agreed(group)
			designed := slices.ContainsFunc(group, func(f *ir.Func) bool { return f.Object.Design != nil || f.Object.Linked().Design != nil })
			switch f := group[0]; {
			case designed || ok && clauses == nil:
			case !ok || w.files.Text(f.Pos) != f.Name:
				left = append(left, f)
			default:
				edits = append(edits, comment(file, f.Extent, clauses))
			}
		}
		if edits == nil {
			continue
		}
		data, err := file.Apply(edits)
		if err == nil {
			err = source.Replace(path, data)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", w.files.Local(path), err)
		}
		written, files = written+len(edits), files+1
	}
	if left != nil {
		say(fmt.Sprintf("left alone: %s made by a macro or differing between configurations, such as %s at %s",
			report.Count(len(left), "function"), left[0].Name, w.files.Place(left[0].Pos)))
	}
	say(fmt.Sprintf("wrote %s in %s", report.Count(written, "design"), report.Count(files, "file")))
	return nil
}

// comment returns the edit that puts a design before the definition at pos, with its indentation.
func comment(file *source.File, pos ir.Pos, clauses []string) source.Edit {
	const opening = "/* dspcheck: "
	at := file.Offset(int(pos.Line), int(pos.Col))
	before := file.Text[file.Offset(int(pos.Line), 1):at]
	margin := before[:len(before)-len(strings.TrimLeft(before, " \t"))]
	// A macro that expands to nothing may stand before the definition, and belongs with it.
	if !strings.ContainsAny(before, ";}/") {
		at -= len(before) - len(margin)
	}
	text := opening + strings.Join(clauses, ";\n"+margin+strings.Repeat(" ", len(opening))) + " */\n" + margin
	if strings.ContainsAny(before, ";}") {
		// On the line of a prototype, the comment would be that prototype's.
		text = "\n" + margin + text
	}
	return source.Edit{Start: at, End: at, New: text}
}
