package pipeline

import (
	"errors"
	"io/fs"
)

// Scan calls visit for every row of a dataset, holding one file in memory at a
// time. Rows come series by series, but in no fixed order within a series, and
// no sample comes twice. A file that is damaged or does not belong is an error.
//
// An error from visit ends the scan and is returned, except that fs.SkipAll
// gives nil.
func Scan(dir string, visit func(Row) error) error {
	return scanFiles(dir, samplesDir, func(h *header, rows []result) error {
		row := Row{
			LX: h.LX, LY: h.LY, Boundary: h.Settings.Boundary, Couplings: h.Couplings, Seed: h.Settings.Seed,
			Method: string(h.settings.Solver.Method), HasWall: h.settings.hasWalls(), ShortestWall: h.Settings.ShortestWall,
		}
		for i := range rows {
			r := &rows[i]
			row.Sample, row.Energy, row.LowerBound = r.sample, r.energy, r.lowerBound
			row.Exact, row.Proven, row.BoundaryChoice = r.exact, r.proven, boundaryChoices[r.choice]
			row.EnergyFlipped, row.LowerBoundFlipped, row.DeltaE = r.energyFlipped, r.lowerBoundFlipped, r.deltaE
			row.WallLength, row.WallWidth, row.WallRoughness, row.WallWinding = int(r.length), int(r.width), r.roughness, r.winding
			row.Loops, row.LoopLength = int(r.loops), int(r.loopLength)
			if err := visit(row); err != nil {
				return err
			}
		}
		return nil
	})
}

// ScanWalls is like Scan for the paths of a dataset, of which there are none
// without Settings.Geometry.
func ScanWalls(dir string, visit func(WallPath) error) error {
	return scanFiles(dir, wallsDir, func(h *header, rows []result) error {
		wall := WallPath{LX: h.LX, LY: h.LY, Boundary: h.Settings.Boundary, Couplings: h.Couplings, Seed: h.Settings.Seed}
		for i := range rows {
			wall.Sample, wall.Path = rows[i].sample, rows[i].path
			if err := visit(wall); err != nil {
				return err
			}
		}
		return nil
	})
}

func scanFiles(dir, folder string, visit func(*header, []result) error) error {
	s, err := openStore(dir)
	if err != nil {
		return err
	}
	inv, err := s.soundInventory()
	if err != nil || (folder == wallsDir && !inv.Geometry) {
		return err
	}
	var rows []result
	for _, f := range inv.files {
		var h header
		if h, rows, err = s.readRows(folder, f.name, rows); err != nil {
			return s.advise(err)
		}
		if err := visit(&h, rows); errors.Is(err, fs.SkipAll) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return nil
}
