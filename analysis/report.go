package analysis

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"

	"spinwall/domainwall"
	"spinwall/internal/picture"
	"spinwall/internal/shell"
	"spinwall/internal/version"
	"spinwall/lattice"
)

//go:embed report.html.tmpl
var reportTemplate string

// page is what the template shows. html/template escapes all its text.
type page struct {
	Dirs, Notes, Commands, Versions []string
	Version                         string
	Chapters                        []chapter
}

type chapter struct {
	Title, Counts string
	Warnings      []string
	Sections      []section
}

type section struct {
	Title  string
	Images []image
	Tables []table
}

type image struct {
	Caption string
	Source  template.URL
}

// inline makes an image of the bytes that a function writes.
func inline(caption, mediaType string, write func(io.Writer) error) (image, error) {
	var data bytes.Buffer
	err := write(&data)
	return image{caption, template.URL("data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(data.Bytes()))}, err
}

// WriteHTML writes the report: one page that needs no other file.
func (r *Result) WriteHTML(w io.Writer) error {
	p := page{Dirs: r.dirs, Notes: r.Notes, Version: version.String()}
	for _, dataset := range r.datasets {
		p.Commands, p.Versions = append(p.Commands, dataset.Commands()...), append(p.Versions, dataset.Versions...)
	}
	slices.Sort(p.Versions)
	p.Commands, p.Versions = append(p.Commands, r.command()), slices.Compact(p.Versions)

	var err error
	newSection := func(title string, figures []Figure, tables ...table) section {
		s := section{Title: title, Tables: slices.DeleteFunc(tables, func(t table) bool { return len(t.Rows) == 0 })}
		for _, f := range figures {
			drawn, drawErr := inline(f.caption, "image/svg+xml", func(w io.Writer) error { return f.Write(w, "svg") })
			s.Images, err = append(s.Images, drawn), cmp.Or(err, drawErr)
		}
		return s
	}
	for i, t := range r.Thresholds {
		p.Chapters = append(p.Chapters, chapter{Title: "Ferromagnet to glass: " + t.Scan, Warnings: t.Warnings, Sections: []section{newSection("", t.figures(i), t.table())}})
	}
	for _, s := range r.AllSeries {
		c := chapter{Title: s.title(), Counts: s.counts(), Warnings: s.Warnings, Sections: []section{newSection("", nil, s.fitsTable(), s.meansTable())}}
		for _, o := range s.observables() {
			if *o.result != nil {
				c.Sections = append(c.Sections, newSection(o.name, s.scalingFigures("", o), o.rangeTable()))
			}
		}
		for _, d := range s.distributions() {
			c.Sections = append(c.Sections, newSection("Distribution of "+d.name, s.distributionFigures("", d), d.tables(s.Sizes)...))
		}
		wall, wallErr := s.wallPicture()
		c.Sections, err = append(c.Sections, wall...), cmp.Or(err, wallErr)
		p.Chapters = append(p.Chapters, c)
	}
	if err != nil {
		return err
	}
	t, err := template.New("report").Parse(reportTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// command returns the command line that writes this report.
func (r *Result) command() string {
	words, o := append([]string{"spinwall", "report"}, r.dirs...), r.options
	for _, flag := range []struct {
		name       string
		value, off any
	}{{"min-size", o.MinSize, 0}, {"model", o.Model, Model("")}, {"omega", o.Omega, 0.0}, {"parity", o.Parity, ""}, {"keep-gaps", o.KeepGaps, false}} {
		if flag.value != flag.off {
			words = append(words, fmt.Sprintf("--%s=%v", flag.name, flag.value))
		}
	}
	return shell.Join(words...)
}

// wallPicture solves one sample again and draws it, so no stored path is read.
// It takes the largest size up to 128 x 128, or else the smallest if that is
// quick to solve.
func (s *Series) wallPicture() ([]section, error) {
	t := s.Sizes[0].tally
	for _, size := range s.Sizes {
		if size.LX*size.LY <= 128*128 {
			t = size.tally
		}
	}
	if !t.hasWalls || t.lx*t.ly > 1<<22 || (s.key.boundary == lattice.Torus && t.lx*t.ly > 256*256) {
		return nil, nil
	}
	sample := lattice.Sample{Shape: lattice.Shape{LX: t.lx, LY: t.ly, Boundary: s.key.boundary}, Couplings: s.key.couplings, Seed: t.seed, Number: t.sample}
	l, err := sample.Generate()
	if err != nil {
		return nil, err
	}
	finder, err := domainwall.NewFinder(domainwall.Options{Shortest: s.ShortestWall})
	if err != nil {
		return nil, err
	}
	wall, err := finder.Find(l)
	if err != nil {
		return nil, err
	}
	caption := fmt.Sprintf("Sample %d of seed %d on a %v, solved again by the default method", t.sample, t.seed, sample.Shape)
	drawn, err := inline(caption, "image/png", picture.Scene{Lattice: l, Wall: &wall}.WritePNG)
	return []section{{Title: "A wall", Images: []image{drawn}}}, err
}
