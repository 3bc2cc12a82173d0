"""Ground states of half-tori by PyMatching on the dual lattice.

It speaks the protocol described in ../peer.go. The top outer face is one
detector and the bottom one is the boundary, so the two signs of the column are
two syndromes on one graph. PyMatching rounds weights to 24 bits, so an energy
can be slightly above the optimum.
"""

import sys
import time

import numpy as np
import numpy.typing as npt
import pymatching
import scipy.sparse


def incidence(lx: int, ly: int) -> tuple[scipy.sparse.csc_matrix, npt.NDArray[np.int64]]:
    """Return the matrix of faces by real bonds, and the numbers of those bonds."""
    site = np.arange(lx * ly)
    inner = site[: lx * (ly - 1)]
    top = len(inner)
    above = np.where(site < lx, top, site - lx)
    left = inner - inner % lx + (inner - 1) % lx
    sideways = len(site) + inner
    faces = np.concatenate([above, inner, inner, left])
    columns = np.concatenate([site, inner, sideways, sideways])
    matrix = scipy.sparse.csc_matrix((np.ones(len(faces), np.uint8), (faces, columns)))
    return matrix, np.concatenate([2 * site, 2 * inner + 1])


def answer(lx: int, ly: int, scale: int, couplings: npt.NDArray[np.int64]) -> str:
    """Solve both signs of the column and return the protocol's line."""
    start = time.perf_counter()
    matrix, bonds = incidence(lx, ly)
    weights = np.abs(couplings[bonds])
    matching = pymatching.Matching.from_check_matrix(
        matrix, weights=weights / scale, use_virtual_boundary_node=True
    )
    syndrome = (matrix @ (couplings[bonds] < 0).astype(np.uint8)) % 2
    matching.decode(np.zeros_like(syndrome))  # the first call builds the search graph
    setup = time.perf_counter() - start

    start = time.perf_counter()
    joins = [matching.decode(syndrome)]
    syndrome[-1] ^= 1
    joins.append(matching.decode(syndrome))
    solve = time.perf_counter() - start
    first, second = (2 * int(weights[join == 1].sum()) - int(weights.sum()) for join in joins)
    return f"{first} {second} {setup:.9f} {solve:.9f}"


def main() -> None:
    """Answer instances until the input ends."""
    while header := sys.stdin.buffer.read(24):
        lx, ly, scale = (int(field) for field in np.frombuffer(header, "<i8"))
        couplings = np.frombuffer(sys.stdin.buffer.read(16 * lx * ly), "<i8")
        print(answer(lx, ly, scale, couplings), flush=True)


if __name__ == "__main__":
    main()
