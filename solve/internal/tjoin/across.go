package tjoin

import (
	"math"
	"slices"
)

// topMates lists the regions that are matched to the top outer face.
func (s *search) topMates() []child {
	mates := s.cycle[:0]
	for id := firstTerminal; int(id) < len(s.labels); id++ {
		if region := s.label(id); region.match.to == topFace && region.state == vacant {
			mates = append(mates, child{id, region.match})
		}
	}
	s.cycle = mates
	return mates
}

// growAcross turns the dual solution of a half-torus into that of the other
// sign of the column. That changes no length and no plaquette, only the parity
// of the outer faces. So the top one and its mates become one root, which grows
// until it reaches the bottom one or one of its mates. The time taken is dE.
func (s *search) growAcross(mates []child) {
	// As in any blossom, the largest member lends its label.
	star := append(mates, child{label: topFace})
	s.cycle = star
	largest := s.largest(star)
	hub := star[largest]
	star = slices.Delete(star, largest, largest+1)
	root := s.label(hub.label)
	for _, member := range star {
		s.relabel(s.label(member.label), hub.label, s.label(member.label).base-root.base)
	}
	if len(star) > 0 {
		s.stack(hub.label, root.base, hub.link, star)
		s.star = root.blossom
	}
	root.match = edge{}
	s.run(hub.label, math.MaxInt)
	s.engine.dual += s.now
}
