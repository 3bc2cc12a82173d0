// Ground states of half-tori by LEMON's MaxWeightedPerfectMatching on
// Kasteleyn cities. It speaks the protocol described in ../peer.go.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <vector>

namespace {

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<int64_t>;
using Clock = std::chrono::steady_clock;

enum Gate { kUp, kLeft, kDown, kRight };

double SecondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// Builds a K4 for each of the lx * (ly + 1) faces, where each outer face is a
// row of cities joined at no cost. Returns the edge that crosses each bond.
std::vector<Graph::Edge> BuildCities(Graph& graph, int lx, int ly) {
  const int cities = lx * (ly + 1);
  graph.reserveNode(4 * cities);
  graph.reserveEdge(8 * cities);
  for (int i = 0; i < 4 * cities; i++) graph.addNode();
  auto gate = [&](int x, int row, int side) { return graph.nodeFromId(4 * (row * lx + x) + side); };

  std::vector<Graph::Edge> crossing(2 * lx * ly, lemon::INVALID);
  for (int row = 0; row <= ly; row++) {
    for (int x = 0; x < lx; x++) {
      for (int a = 0; a < 4; a++) {
        for (int b = 0; b < a; b++) graph.addEdge(gate(x, row, a), gate(x, row, b));
      }
      const Graph::Edge sideways = graph.addEdge(gate(x, row, kLeft), gate((x + lx - 1) % lx, row, kRight));
      if (row == 0) continue;
      const int site = (row - 1) * lx + x;
      crossing[2 * site] = graph.addEdge(gate(x, row, kUp), gate(x, row - 1, kDown));
      if (row < ly) crossing[2 * site + 1] = sideways;
    }
  }
  return crossing;
}

}  // namespace

int main() {
  int64_t header[3];
  while (std::fread(header, sizeof header, 1, stdin) == 1) {
    const int lx = header[0], ly = header[1];
    std::vector<int64_t> couplings(2 * lx * ly);
    if (std::fread(couplings.data(), sizeof(int64_t), couplings.size(), stdin) != couplings.size()) return 1;

    auto start = Clock::now();
    Graph graph;
    const std::vector<Graph::Edge> crossing = BuildCities(graph, lx, ly);
    Weights weights(graph, 0);
    double setup = 0, solve = 0;
    for (int state = 0; state < 2; state++) {
      // The matched crossings are a cut, and H = -sum J + 2 * (J on the cut).
      int64_t sum = 0;
      for (size_t bond = 0; bond < couplings.size(); bond++) {
        if (crossing[bond] != lemon::INVALID) weights[crossing[bond]] = -couplings[bond];
        sum += couplings[bond];
      }
      setup += SecondsSince(start);

      start = Clock::now();
      lemon::MaxWeightedPerfectMatching<Graph, Weights> matching(graph, weights);
      if (!matching.run()) return 1;
      solve += SecondsSince(start);
      std::printf("%lld ", static_cast<long long>(-sum - 2 * matching.matchingWeight()));

      for (int y = 0; y < ly; y++) couplings[2 * (y * lx + lx - 1)] *= -1;
      start = Clock::now();
    }
    std::printf("%.9f %.9f\n", setup, solve);
    std::fflush(stdout);
  }
}
