package analysis

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// scalingFigures returns the figure of a fit, if there is a fit.
func (s *Series) scalingFigures(prefix string, o observable) []Figure {
	if *o.result == nil {
		return nil
	}
	fit := (*o.result).Fit
	return []Figure{{Name: prefix + o.file, caption: o.axis + " against L, with the fit and its residuals", panels: func() (*plot.Plot, *plot.Plot, error) {
		main, below := newPlot(s.title(), "", o.axis), newPlot("", "L", "resid. / error")
		var kept, dropped, residuals measured
		var ticks plot.ConstantTicks
		for _, size := range s.Sizes {
			l, e := float64(size.LY), size.estimate(o.quantity)
			ticks = append(ticks, plot.Tick{Value: l, Label: strconv.Itoa(size.LY)})
			switch {
			case o.leading == 0 && e.Value <= 0:
			case size.LY < fit.MinSize || e.Error == 0:
				dropped.add(l, e, o.leading == 0)
			default:
				kept.add(l, e, o.leading == 0)
				residuals.add(l, Estimate{(e.Value - o.curve(fit, l)) / e.Error, 1}, false)
			}
		}
		first, last := float64(fit.MinSize), ticks[len(ticks)-1].Value
		curve := make(plotter.XYs, 41)
		for i := range curve {
			l := first * math.Pow(last/first, float64(i)/40)
			curve[i] = plotter.XY{X: l, Y: o.curve(fit, l)}
		}
		low, high := ticks[0].Value/1.1, last*1.1
		err := errors.Join(
			addLine(main, fmt.Sprintf("%s = %v", o.name, fit.Estimate), 1, curve),
			kept.draw(main, "", colours[0], draw.CircleGlyph{}),
			dropped.draw(main, "not fitted", colours[0], draw.RingGlyph{}),
			addLine(below, "", 1, plotter.XYs{{X: low}, {X: high}}),
			residuals.draw(below, "", colours[0], draw.CircleGlyph{}),
		)
		for _, p := range []*plot.Plot{main, below} {
			p.X.Scale, p.X.Tick.Marker, p.X.Min, p.X.Max = plot.LogScale{}, ticks, low, high
		}
		below.Y.Label.TextStyle.Font.Size = 10
		if o.leading == 0 {
			main.Y.Scale, main.Y.Tick.Marker = plot.LogScale{}, plot.TickerFunc(roundTicks)
		}
		main.Legend.Left = curve[40].Y > curve[0].Y
		return main, below, err
	}}}
}

func (s *Series) distributionFigures(prefix string, d spreadOut) []Figure {
	densities := func(rescale bool) func() (*plot.Plot, *plot.Plot, error) {
		return func() (*plot.Plot, *plot.Plot, error) {
			p := newPlot(s.title(), d.name, "probability density")
			if rescale {
				p.X.Label.Text += " / its mean"
			}
			var err error
			widest := 0.0
			for i, size := range s.Sizes {
				of, unit := d.of(size), 1.0
				if rescale {
					unit = of.Mean
				}
				if unit > 0 {
					err = errors.Join(err, addLine(p, "L = "+size.name(), i, of.outline(unit)))
					widest = max(widest, of.Quantiles[len(of.Quantiles)-2]/unit)
				}
			}
			p.X.Min, p.X.Max, p.Y.Min = min(p.X.Min, 0), min(p.X.Max, 1.3*widest+1), 0
			return p, nil, err
		}
	}
	figures := []Figure{{Name: prefix + d.file, caption: "Distribution of " + d.name, panels: densities(false)}}
	if d.collapse != nil {
		figures = append(figures, Figure{Name: prefix + d.file + "-collapse", caption: "Collapse of " + d.name, panels: densities(true)})
	}
	return figures
}

// outline returns the histogram as a density of the quantity in a unit.
func (d *Distribution) outline(unit float64) (points plotter.XYs) {
	for i, count := range d.Counts {
		from, to := d.Edges[i]/unit, d.Edges[i+1]/unit
		density := count / float64(len(d.sorted)) / (to - from)
		points = append(points, plotter.XY{X: from, Y: density}, plotter.XY{X: to, Y: density})
	}
	return points
}

func (t Threshold) figures(index int) []Figure {
	if len(t.curves) == 0 {
		return nil
	}
	return []Figure{{Name: fmt.Sprintf("threshold%d", index+1), caption: "The crossing of sizes", panels: func() (*plot.Plot, *plot.Plot, error) {
		p := newPlot(t.Scan, t.Parameter, "mean of signed dE / its width")
		p.Legend.Left = t.Parameter == "mean"
		if t.Crossing != nil {
			p.Title.Text += fmt.Sprintf(": crossing at %s = %v", t.Parameter, t.Crossing.Estimate)
		}
		var err error
		for i, curve := range t.curves {
			var points measured
			for step, point := range curve.points {
				points.add(t.parameters[step], spread(point), false)
			}
			err = errors.Join(err, addLine(p, fmt.Sprintf("L = %d", curve.size), i, points.XYs), points.draw(p, "", colours[i%len(colours)], draw.CircleGlyph{}))
		}
		return p, nil, err
	}}}
}
